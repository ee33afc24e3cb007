"""The tables of a kind's fields, from the schema of a package."""

import re
from collections.abc import Iterator
from typing import Any

Json = dict[str, Any]
_OF_EVERY_KIND = ("kind", "title", "purpose")


def fields(kind: str, schema: Json) -> Iterator[str]:
    """A table for the kind's own model, and one for each model that it leads to."""
    first = _model_of(kind, schema)
    names = [first]
    for name in names:  # the list grows as further models are met
        model = schema["definitions"][name]
        yield from ("", f"| {model['title']} | Holds | Default |", "|---|---|---|")
        for key, field in model["properties"].items():
            if name == first and key in _OF_EVERY_KIND:
                continue
            words, others = _form(field)
            default = field.get("default", "")
            if key in model["required"]:
                default = "required"
            words = re.sub(r"\[(\w+)\](?!\()", r"*\1*", words)
            yield f"| `{key}` | {words} | {default} |"
            names += [other for other in dict.fromkeys(others) if other not in names]


def _model_of(kind: str, schema: Json) -> str:
    for case in schema["properties"]["analyses"]["additionalProperties"]["allOf"]:
        if case["if"]["properties"]["kind"]["const"] == kind:
            return _definition(case["then"]["$ref"])
    raise KeyError(kind)


def _definition(reference: str) -> str:
    return reference.removeprefix("#/definitions/")


def _form(field: Json) -> tuple[str, list[str]]:
    """A field in words, and the models that it leads to. A model stands as `[Name]`."""
    match field:
        case {"$ref": reference}:
            _, _, title = reference.rpartition(".")
            return f"[{title}]", [_definition(reference)]
        case {"anyOf": [{"enum": options}, *_]}:
            words = ", ".join(f"`{option}`" for option in options if isinstance(option, str))
            parts = [field.get("description"), words]
            return ": ".join(part for part in parts if part), []
        case {"anyOf": [{"type": "array", "items": items}, _, {"type": "object"}, *_]} if not items:
            return "names, or entries of this same form", []
        case {"anyOf": alternatives}:
            return _any_of(alternatives)
        case {"items": item}:
            words, models = _form(item)
            return f"a list of {words}", models
        case {"additionalProperties": item}:
            words, models = _form(item)
            return f"names, each with {words}", models
        case {"description": description}:
            return description, []
        case {"type": "boolean"}:
            return "true or false", []
    return "text", []


def _any_of(alternatives: list[Json]) -> tuple[str, list[str]]:
    forms = [_form(alternative) for alternative in alternatives]
    first, _ = forms[0]
    if first == "[TableSource]" and len(forms) == 3:
        return "a [table](tables.md)", []
    # One item may always stand for a list of them, so that is not said.
    words = [text for text, _ in forms if not first.endswith(f"of {text}")]
    models = [name for _, names in forms for name in names]
    return " or ".join(dict.fromkeys(words)), models
