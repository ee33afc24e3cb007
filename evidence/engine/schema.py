"""The JSON Schema of `package.yaml`, from the input models.

pydantic's own would describe the models after conversion. An editor sees the file before it,
with its shorthands, and with `1.10` and `2026-12-21` read as YAML reads them.
"""

import re
from collections.abc import Iterable
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from evidence.engine.fields import Number, Word
from evidence.engine.kinds import KINDS, load_kind
from evidence.engine.parameters import Parameter
from evidence.ledger import units
from evidence.reading.exchange.reqif.settings import ReqifSource
from evidence.reading.exchange.requirement_tables.read import RequirementTable
from evidence.reading.exchange.rule_texts.settings import RuleTextSource
from evidence.reading.model import LooksLike, Model, OneOf, OneOrMore
from evidence.reading.package.document import Document
from evidence.reading.package.prose import ProseSource
from evidence.reading.package.requirements import Requirement, Verification
from evidence.reading.package.sections import Claim, Confirmation, Justification
from evidence.reading.tables.source import TableSource

Json = dict[str, Any]
_SCALAR = {"type": ["string", "number", "boolean"]}


def package_schema() -> Json:
    """The schema of a package, with every kind in it."""
    maker = _Maker()
    analysis = {
        "type": "object",
        "required": ["kind"],
        "properties": {"kind": {"enum": list(KINDS)}},
        "allOf": [
            {
                "if": {"required": ["kind"], "properties": {"kind": {"const": kind}}},
                "then": maker.of(load_kind(kind).model),
            }
            for kind in KINDS
        ],
    }
    sections = {
        "format": {"enum": [1, "1"]},
        "include": maker.of(list[str], [OneOrMore]),
        "document": maker.of(Document),
        "parameters": maker.of(dict[str, Parameter]),
        "analyses": {"type": "object", "additionalProperties": analysis},
        "requirements": maker.of(
            list[Requirement | RequirementTable | ReqifSource | RuleTextSource]
        ),
        "verification": maker.of(dict[str, Verification]),
        "claims": maker.of(list[Claim]),
        "justifications": maker.of(list[Justification]),
        "confirmed": maker.of(list[Confirmation]),
        "prose": maker.of(list[ProseSource] | str),
    }
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "An evidence package, or a file that it includes",
        "type": "object",
        "properties": sections,
        "additionalProperties": False,
        "dependencies": {"document": ["format"]},
        "definitions": maker.definitions,
    }


def _described(mark: Number | Word) -> str:
    if isinstance(mark, Word):
        return str(mark.label)
    if mark.whole:
        words = "a whole number"
    elif mark.unit is None:
        words = "a quantity in any unit"
    else:
        words = units.describe(mark.unit)
    if mark.label:
        words = f"{mark.label}: {words}"
    if mark.allowed:
        words += f", {mark.allowed}"
    return words


class _Maker:
    def __init__(self) -> None:
        self.definitions: Json = {}

    def of(self, kind: Any, marks: Iterable[object] = ()) -> Json:
        """The schema of a type. `marks` are what `Annotated` says of it."""
        marks = list(marks)
        if get_origin(kind) is Annotated:
            plain, *further = get_args(kind)
            return self.of(plain, [*further, *marks])
        described = [mark for mark in marks if isinstance(mark, Number | Word)]
        words = {}
        if described:
            words = {"description": _described(described[0])}
        for mark in marks:
            if isinstance(mark, Number) and mark.takes_pair:
                return words | {"type": ["string", "number", "array"]}
            if isinstance(mark, LooksLike):
                return {"anyOf": list(map(self.of, mark.forms))}
            if isinstance(mark, OneOf):
                choice = _choice(mark)
                if get_origin(kind) is tuple:
                    choice["anyOf"].append({"type": "array"})
                return words | choice
        if get_origin(kind) in (Union, UnionType, list, dict):
            return self._composite(kind, marks)
        if isinstance(kind, type) and issubclass(kind, Model):
            return self._model(kind)
        if kind is Any:
            return {}
        if kind is bool:
            return words | {"type": "boolean"}
        return words | _SCALAR

    def _composite(self, kind: Any, marks: list[object]) -> Json:
        """A list, a mapping, or a choice of types."""
        parts = get_args(kind)
        if get_origin(kind) is dict:
            return {"type": "object", "additionalProperties": self.of(parts[1])}
        if get_origin(kind) is list:
            listed = {"type": "array", "items": self.of(parts[0])}
            if OneOrMore in marks:
                return {"anyOf": [listed, listed["items"]]}
            return listed
        forms = [self.of(part, marks) for part in parts if part is not NoneType]
        if len(forms) == 1:
            return forms[0]
        return {"anyOf": forms}

    def _model(self, model: type[Model]) -> Json:
        name = f"{model.__module__.removeprefix('evidence.')}.{model.__name__}"
        if name not in self.definitions:
            if not model.__pydantic_complete__:
                model.model_rebuild()
            fields = {info.alias or field: info for field, info in model.model_fields.items()}
            self.definitions[name] = {
                "title": model.__name__,
                "type": "object",
                "properties": {field: self._field(info) for field, info in fields.items()},
                "required": [field for field, info in fields.items() if info.is_required()],
                "additionalProperties": False,
            }
        in_full = {"$ref": f"#/definitions/{name}"}
        if model is TableSource:
            return {"anyOf": [in_full, _SCALAR, {"type": "array"}]}
        own_classes = model.__mro__[: model.__mro__.index(Model)]
        has_short_form = any("expand" in vars(parent) for parent in own_classes)
        if has_short_form and not issubclass(model, TableSource):
            return {"anyOf": [in_full, _SCALAR]}
        return in_full

    def _field(self, info: FieldInfo) -> Json:
        schema = self.of(info.annotation, info.metadata)
        if isinstance(info.default, str | bool) and info.default != "":
            return schema | {"default": info.default}
        return schema


def _choice(mark: OneOf) -> Json:
    """The options to complete, and a pattern for their other spellings."""

    def any_case(character: str) -> str:
        if character.isalpha():
            return f"[{character}{character.upper()}]"
        return re.escape(character)

    def loose(spelling: str) -> str:
        return r"[\s_-]*".join(map(any_case, spelling))

    numbers = [float(option) for option in mark.spellings if re.fullmatch(r"\d+(\.\d+)?", option)]
    pattern = {"type": "string", "pattern": f"^({'|'.join(map(loose, mark.spellings))})$"}
    return {"anyOf": [{"enum": [*mark.options, *numbers]}, pattern]}
