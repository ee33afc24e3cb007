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
from evidence.reading.model import LooksLike, Model, OneOf, OneOrMore
from evidence.reading.package.document import Document
from evidence.reading.package.prose import ProseSource
from evidence.reading.package.requirements import Requirement, Verification
from evidence.reading.package.sections import Claim, Justification
from evidence.reading.tables.source import TableSource

Json = dict[str, Any]
_SCALAR = {"type": ["string", "number", "boolean"]}


def package_schema() -> Json:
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
        "requirements": maker.of(list[Requirement | RequirementTable | ReqifSource]),
        "verification": maker.of(dict[str, Verification]),
        "claims": maker.of(list[Claim]),
        "justifications": maker.of(list[Justification]),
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
    what = "a quantity in any unit" if mark.unit is None else units.describe(mark.unit)
    what = "a whole number" if mark.whole else what
    return ", ".join(filter(None, [f"{mark.label}: {what}" if mark.label else what, mark.allowed]))


class _Maker:
    def __init__(self) -> None:
        self.definitions: Json = {}

    def of(self, kind: Any, marks: Iterable[object] = ()) -> Json:
        origin, parts, marks = get_origin(kind), get_args(kind), list(marks)
        if origin is Annotated:
            return self.of(parts[0], [*parts[1:], *marks])
        own = [mark for mark in marks if isinstance(mark, Number | Word)]
        words = {"description": _described(own[0])} if own else {}
        for mark in marks:
            if isinstance(mark, Number) and mark.takes_pair:
                return words | {"type": ["string", "number", "array"]}
            if isinstance(mark, LooksLike):
                return {"anyOf": list(map(self.of, mark.forms))}
            if isinstance(mark, OneOf):
                choice = _choice(mark)
                choice["anyOf"] += [{"type": "array"}] * (get_origin(kind) is tuple)
                return words | choice
        if origin in (Union, UnionType):
            forms = [self.of(part, marks) for part in parts if part is not NoneType]
            return forms[0] if len(forms) == 1 else {"anyOf": forms}
        if origin is list:
            listed = {"type": "array", "items": self.of(parts[0])}
            return {"anyOf": [listed, listed["items"]]} if OneOrMore in marks else listed
        if origin is dict:
            return {"type": "object", "additionalProperties": self.of(parts[1])}
        if isinstance(kind, type) and issubclass(kind, Model):
            return self._model(kind)
        return {} if kind is Any else words | ({"type": "boolean"} if kind is bool else _SCALAR)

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
        own = {"$ref": f"#/definitions/{name}"}
        shorthands = [_SCALAR, {"type": "array"}] if model is TableSource else [_SCALAR]
        return {"anyOf": [own, *shorthands]} if "expand" in vars(model) else own

    def _field(self, info: FieldInfo) -> Json:
        has_default = isinstance(info.default, str | bool) and info.default != ""
        default = {"default": info.default} if has_default else {}
        return self.of(info.annotation, info.metadata) | default


def _choice(mark: OneOf) -> Json:
    """The options to complete, and a pattern for their other spellings."""

    def loose(spelling: str) -> str:
        letters = (f"[{c}{c.upper()}]" if c.isalpha() else re.escape(c) for c in spelling)
        return r"[\s_-]*".join(letters)

    numbers = [float(option) for option in mark.spellings if re.fullmatch(r"\d+(\.\d+)?", option)]
    pattern = {"type": "string", "pattern": f"^({'|'.join(map(loose, mark.spellings))})$"}
    return {"anyOf": [{"enum": [*mark.options, *numbers]}, pattern]}
