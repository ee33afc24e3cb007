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
    return _FIELD.sub(lambda m: str(arguments.get(m[1], m[0])), pattern) if arguments else pattern


class Message(str):
    pattern: str  # as it stands in the catalogues, with {names} for the arguments
    arguments: Mapping[str, object]

    def __new__(cls, pattern: str, /, **arguments: object) -> Self:
        message = super().__new__(cls, filled(pattern, arguments))
        message.pattern, message.arguments = pattern, arguments
        return message

    def __reduce__(self) -> tuple[Callable[[], Self], tuple[()]]:
        return partial(type(self), self.pattern, **self.arguments), ()

    def translated(self, look_up: Callable[[str], str]) -> str:
        arguments = {
            name: value.translated(look_up) if isinstance(value, Message) else value
            for name, value in self.arguments.items()
        }
        return filled(look_up(self.pattern), arguments)


def tr(pattern: str, /, **arguments: object) -> str:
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
