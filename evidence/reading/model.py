"""The base of all input models: pydantic's checks, told as `file:line` and plain words."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainValidator,
    PrivateAttr,
    StringConstraints,
    ValidationError,
    model_validator,
)
from pydantic_core import ErrorDetails

from evidence.ledger.source import InputError, Problem, Source, nearest, refusal, suggestion
from evidence.reading.yaml_file import Data, Items, Keyed, Written


def located(data: object) -> Written:
    """One value with its line. Raises `ValueError` for a list, a mapping or nothing."""
    if not isinstance(data, Written) or not data:
        raise ValueError(f"expected one value, found {_shape(data)}")
    return data


def _listed(data: object) -> object:
    if isinstance(data, str):
        return [data]
    return data


Words = Annotated[str, StringConstraints(min_length=1)]
Located = Annotated[Written, PlainValidator(located)]
OneOrMore = BeforeValidator(_listed)


@dataclass(frozen=True)
class OneOf(BeforeValidator):
    """The check that `one_of` makes, with what the schema and the reference say of it."""

    options: tuple[str, ...] = ()
    spellings: tuple[str, ...] = ()


class LooksLike:
    """The forms of a field that is checked by code of its own, for the schema and the reference."""

    def __init__(self, *forms: Any) -> None:
        self.forms = forms


def one_of(*options: str, also: Mapping[str, str] | None = None) -> OneOf:
    """Takes one of `options`, or a spelling in `also`, in any letter case and spacing."""

    def squeezed(text: str) -> str:
        return re.sub(r"[\s_-]", "", text).casefold()

    spellings = {option: option for option in options} | dict(also or {})
    known = {squeezed(spelling): option for spelling, option in spellings.items()}

    def choose(data: object) -> str:
        text = located(data)
        if squeezed(text) not in known:
            raise ValueError(f"'{text}' is not known; the choices are {', '.join(options)}")
        return known[squeezed(text)]

    return OneOf(choose, options=options, spellings=tuple(known))


class _NestedError(ValueError):
    """Carries an inner model's problems through pydantic to the outer one."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        self.problems = problems


class Model(BaseModel):
    """An input that refuses unknown keys, and remembers the line of each key."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    _written: Keyed = PrivateAttr()

    @classmethod
    def expand(cls, data: Written | Items) -> Data:
        """The full form of a shorthand, such as a file name for a table."""
        return data

    def check(self) -> None:
        """Refuses fields that do not go together."""

    def at(self, key: str = "") -> Source:
        """The line of a key, or of the whole entry where the key was not written."""
        return self._written.at(key)

    def joined_with(self, other: "Model", names: Iterable[str]) -> Self:
        """A copy with these fields of another entry. Each keeps the line that it was written on."""
        copy = self.model_copy(update={name: getattr(other, name) for name in names})
        copy._written = Keyed.of(self._written.source, **self._written)
        copy._written.places = self._written.places | {name: other.at(name) for name in names}
        return copy

    @classmethod
    def read(cls, data: Data, at: Source) -> Self:
        """Checks the data, and refuses with all its problems at once."""
        if data is None:
            data = Keyed(at)
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError(_problems(error, cls, Keyed(at))) from error

    @model_validator(mode="wrap")
    @classmethod
    def _locate(cls, data: Any, handler: Callable[[Any], Self]) -> Self:
        if isinstance(data, Written | Items):
            data = cls.expand(data)
        if not isinstance(data, Keyed):
            keys = ", ".join(list(cls.keys())[:4])
            message = f"expected keys such as {keys}, found {_shape(data)}"
            if isinstance(data, Written | Items):
                raise _NestedError([Problem(data.source, message)])
            raise ValueError(message)
        try:
            model = handler(data)
            model._written = data
            model.check()
        except ValidationError as error:
            raise _NestedError(_problems(error, cls, data)) from error
        except InputError as error:
            raise _NestedError(error.problems) from error
        return model

    @classmethod
    def keys(cls) -> list[str]:
        """The keys that a package may write."""
        return [field.alias or name for name, field in cls.model_fields.items()]

    def require(self, keys: Iterable[str], by: str) -> None:
        """Refuses unless all these fields are given. `by` names what needs them."""
        if missing := [key for key in keys if getattr(self, key) is None]:
            raise InputError(
                Problem(self.at(), f"'{key}' is missing; {by} needs it") for key in missing
            )

    def forbid(self, keys: Iterable[str], by: str) -> None:
        """Refuses each of these keys. `by` names what does not use them."""
        if unused := sorted(keys):
            raise InputError(
                Problem(self.at(key), f"{by} does not use '{key}'; delete it") for key in unused
            )

    def require_one(self, *keys: str) -> None:
        """Refuses unless exactly one of these fields is given."""
        given = [key for key in keys if getattr(self, key) is not None]
        choices = " or ".join(f"'{key}'" for key in keys)
        if not given:
            raise refusal(self.at(), f"give {choices}")
        if len(given) > 1:
            raise refusal(self.at(given[-1]), f"give {choices}, not both")


def _shape(data: object) -> str:
    if isinstance(data, dict):
        return "keys and values"
    if isinstance(data, list):
        return "a list"
    if data:
        return f"'{data}'"
    return "nothing"


def _problems(error: ValidationError, model: type[Model], data: Keyed) -> list[Problem]:
    details = error.errors()
    unused = [key for key in model.keys() if key not in data]  # noqa: SIM118
    unknown = [str(d["loc"][0]) for d in details if d["type"] == "extra_forbidden"]
    misspelt = {match for key in unknown for match in nearest(key, unused, 1)}
    problems: list[Problem] = []
    for detail in details:
        cause = detail.get("ctx", {}).get("error")
        if isinstance(cause, _NestedError):
            problems += cause.problems
        elif not (detail["type"] == "missing" and detail["loc"][0] in misspelt):
            problems.append(Problem(_place(data, detail["loc"]), _message(detail, model)))
    return problems


def _place(data: Data, path: Sequence[int | str]) -> Source:
    source = getattr(data, "source", Source(""))
    for step in path:
        if isinstance(data, Keyed) and isinstance(step, str) and step in data:
            source = data.at(step)
            data = data[step]
        elif isinstance(data, Items) and isinstance(step, int) and step < len(data):
            data = data[step]
            source = getattr(data, "source", source)
    return source


_EXPECTED = {
    "string_type": "text (in quotes if it holds a colon or starts with a bracket)",
    "string_too_short": "text",
    "list_type": "a list",
    "tuple_type": "a list",
    "dict_type": "keys and values",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "int_type": "a whole number",
    "int_parsing": "a whole number",
}


def _message(detail: ErrorDetails, model: type[Model]) -> str:
    key = ".".join(step for step in detail["loc"] if isinstance(step, str))
    kind = detail["type"]
    if kind == "missing" and isinstance(detail["loc"][-1], str):
        return f"'{key}' is missing; add it"
    if kind == "extra_forbidden":
        if detail["input"] is None and not nearest(key, model.keys()):
            return f"'{key}' is not a key here; put quotes round text that holds a comma"
        return f"'{key}' is not a key here; {suggestion(key, model.keys())}"
    if kind in _EXPECTED:
        message = f"expected {_EXPECTED[kind]}, found {_shape(detail['input'])}"
    elif kind == "value_error":
        message = str(detail["ctx"]["error"])
    else:
        message = detail["msg"][:1].lower() + detail["msg"][1:]
    if key:
        return f"{key}: {message}"
    return message
