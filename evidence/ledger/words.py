"""The product's own words. They are English text that remembers how to be translated.

What a user wrote is a plain `str`, and so is never translated.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Self

_FIELD = re.compile(r"\{(\w+)\}")


def filled(pattern: str, arguments: Mapping[str, object]) -> str:
    """Not `str.format`, through which a package's template could reach any attribute."""
    if not arguments:
        return pattern
    return _FIELD.sub(lambda field: str(arguments.get(field[1], field[0])), pattern)


class Message(str):
    """Text in English, with the pattern and the arguments that it was made from."""

    pattern: str  # as it stands in the catalogues, with {names} for the arguments
    arguments: Mapping[str, object]

    def __new__(cls, pattern: str, /, **arguments: object) -> Self:
        message = super().__new__(cls, filled(pattern, arguments))
        message.pattern = pattern
        message.arguments = arguments
        return message

    def __reduce__(self) -> tuple[Callable[[], Self], tuple[()]]:
        return partial(type(self), self.pattern, **self.arguments), ()

    def translated(self, look_up: Callable[[str], str]) -> str:
        """The text in another language. `look_up` translates a pattern."""
        arguments = dict(self.arguments)
        for name, value in self.arguments.items():
            if isinstance(value, Message):
                arguments[name] = value.translated(look_up)
        return filled(look_up(self.pattern), arguments)


def tr(pattern: str, /, **arguments: object) -> str:
    """Marks the product's own words. `make generated` puts each pattern in the catalogues."""
    return Message(pattern, **arguments)


def joined(parts: Iterable[object], between: str = ", ") -> str:
    """Several texts as one. Empty ones are left out."""
    named = {f"p{index}": part for index, part in enumerate(parts) if part != ""}
    return Message(between.join(f"{{{name}}}" for name in named), **named)


def some(items: Iterable[object], most: int = 12) -> str:
    """A list for a sentence, cut short if it is long."""
    every = list(items)
    if len(every) <= most:
        return joined(every)
    return tr("{items} and {count} more", items=joined(every[:most]), count=len(every) - most)
