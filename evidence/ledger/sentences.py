"""Sentences with numbers in them. A command prints them as text, and the report with links."""

from dataclasses import dataclass
from typing import NamedTuple

from evidence.ledger import units
from evidence.ledger.digits import ALL_DIGITS, DIGITS, signed_margin, with_unit
from evidence.ledger.entries import MARGIN, Value
from evidence.ledger.expression import Node
from evidence.ledger.words import Message


@dataclass(frozen=True)
class Amount:
    """A number in a sentence. `id` is that of the value which it shows, if there is one."""

    number: float
    unit: str = ""
    digits: int = DIGITS
    id: str = ""
    is_margin: bool = False

    @classmethod
    def of(cls, value: Value, digits: int = DIGITS) -> "Amount":
        """A value that is established, in the unit that the report prints it in."""
        if MARGIN in value.tags:
            return cls(float(value.plain), "", value.digits, value.id, is_margin=True)
        unit = value.shown_unit or value.unit
        if value.percent:
            unit = "%"
        if value.is_as_written:
            digits = ALL_DIGITS
        return cls(units.convert(float(value.plain), value.unit, unit), unit, digits, value.id)

    def __str__(self) -> str:
        if self.is_margin:
            return signed_margin(self.number, self.digits)
        return with_unit(self.number, self.unit, self.digits)


@dataclass(frozen=True)
class Formula:
    """An expression in a sentence. `words` is the same with labels in place of its ids."""

    tree: Node
    words: str

    def __str__(self) -> str:
        return self.words


@dataclass(frozen=True)
class Sentence:
    """A message whose arguments stay what they are until it is printed."""

    pattern: str
    arguments: dict[str, object]

    @classmethod
    def of(cls, message: str) -> "Sentence":
        """From what `tr` gives. Any other text is the user's, and is not translated."""
        if isinstance(message, Message):
            return cls(message.pattern, dict(message.arguments))
        return cls("{text}", {"text": message})

    @property
    def message(self) -> Message:
        """As plain text, which can still be translated."""
        return Message(self.pattern, **self.arguments)

    def __str__(self) -> str:
        return str(self.message)


class Explanation(NamedTuple):
    """What a kind says of one of its values: the part, row or specimen that decides it."""

    ids: tuple[str, ...]
    message: str
