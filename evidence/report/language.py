"""The report's language. The catalogues are gettext files in `templates/locale`."""

import dataclasses
import itertools
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, TypeVar

from markupsafe import Markup, escape

from evidence.ledger.source import Source
from evidence.ledger.words import Message, filled
from evidence.storage.shipped import shipped

_Item = TypeVar("_Item")
_CATALOGUE: ContextVar[Mapping[str, str]] = ContextVar("catalogue")
_JINJA = r"\{\{.*?\}\}|\{%.*?%\}"
_BREAK = re.compile(
    rf"(?P<kept>\{{\{{.*?\}}\}}|</?[bi]>)|\{{#.*?#\}}|\{{%.*?%\}}|<[a-zA-Z/!](?:{_JINJA}|[^>])*>",
    re.DOTALL,
)
_EXPRESSION = re.compile(r"\{\{.*?\}\}", re.DOTALL)


@cache
def catalogue(language: str) -> Mapping[str, str]:
    """The translation of each English message. One that has none yet is left out."""
    if language == "en":
        return {}
    from babel.messages.pofile import read_po

    with (shipped("templates") / "locale" / f"{language}.po").open("rb") as file:
        entries = read_po(file)
    messages = [*entries.obsolete.values(), *entries]  # a package's own template may be an old one
    return {str(entry.id): str(entry.string) for entry in messages if entry.id and entry.string}


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Within it, everything that this module translates is in that language."""
    token = _CATALOGUE.set(catalogue(language))
    try:
        yield
    finally:
        _CATALOGUE.reset(token)


def look_up(pattern: str) -> str:
    """Its translation, or else the English."""
    return _CATALOGUE.get({}).get(pattern, pattern)


def say(pattern: str, /, **arguments: object) -> str:
    """What `tr` is in a template: the words at once, as HTML if any argument is."""
    if any(isinstance(argument, Markup) for argument in arguments.values()):
        escaped = {name: escape(argument) for name, argument in arguments.items()}
        return Markup(filled(escape(look_up(pattern)), escaped))
    return filled(look_up(pattern), arguments)


def translated(item: _Item) -> _Item:
    """A copy of entries, or of whatever holds them, with the product's own words translated."""
    if not _CATALOGUE.get({}):
        return item
    copy: _Item = _translated(item)
    return copy


def _translated(item: Any) -> Any:
    if isinstance(item, Message):
        return item.translated(look_up)
    if type(item) in (list, tuple):
        return type(item)(map(_translated, item))
    if type(item) is dict:
        return {_translated(name): _translated(value) for name, value in item.items()}
    if dataclasses.is_dataclass(item) and not isinstance(item, type | Source):
        fields = {f.name: _translated(getattr(item, f.name)) for f in dataclasses.fields(item)}
        return dataclasses.replace(item, **fields)
    return item


def passages(template: str) -> Iterator[tuple[slice, str, list[str]]]:
    """Each run of prose in a template: its place, its message, and the expressions in it.

    A run ends at any statement, and at any tag but <b> and <i>. In its message each `{{ ... }}`
    stands as {0}, {1}, so that a translation can put them in its own order.
    """
    start = 0
    for end in _BREAK.finditer(template + "<end>"):
        if end["kept"]:
            continue
        run = template[start : end.start()]
        if _has_words(run):
            first = start + len(run) - len(run.lstrip())
            place = slice(first, first + len(run.strip()))
            yield place, _message(run), _EXPRESSION.findall(run)
        start = end.end()


def _has_words(run: str) -> bool:
    """Expressions, entities such as `&nbsp;` and marks such as `/*fonts*/` are no words."""
    text = re.sub(r"&\w+;|/\*\w+\*/", "", _EXPRESSION.sub("", run))
    return re.search("[A-Za-z]{2}", text) is not None


def _message(run: str) -> str:
    numbers = itertools.count()
    numbered = _EXPRESSION.sub(lambda _: "{" + str(next(numbers)) + "}", run)
    return " ".join(numbered.split())


def translated_template(template: str) -> str:
    """The template with its prose translated, and every later line at its own number."""
    known = _CATALOGUE.get({})
    if not known:
        return template
    # From the end, so that the places of the earlier passages stay right.
    for place, message, expressions in reversed(list(passages(template))):
        if message not in known:
            continue
        numbered = {str(number): expression for number, expression in enumerate(expressions)}
        text = filled(known[message], numbered)
        lost_lines = template[place].count("\n") - text.count("\n")
        padding = '{{ ""' + "\n" * lost_lines + "}}"  # prints nothing
        template = template[: place.start] + padding + text + template[place.stop :]
    return template
