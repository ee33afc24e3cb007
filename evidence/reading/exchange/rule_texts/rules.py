"""A rule as both publishers give it: a number, some headings, and a flat run of blocks."""

import re
from dataclasses import dataclass, field

from evidence.ledger.source import Source
from evidence.ledger.words import tr
from evidence.reading.text import tidy

GUIDANCE = tr("guidance")
RESERVED = tr("reserved paragraphs")
FRONT_MATTER = tr("front matter")
NOT_CHOSEN = tr("rules not chosen")

_RESERVED = re.compile(r"[\[(]?\s*(reserved|deleted|removed( and reserved)?)\W*", re.IGNORECASE)


@dataclass(frozen=True)
class Label:
    """The `a` of `(a)`, with what the file says of its level."""

    text: str
    is_italic: bool = False  # the CFR sets its fifth and sixth levels in italics
    last: str = ""  # the `d` of `(b)-(d) [Reserved]`


@dataclass(frozen=True)
class Block:
    """A paragraph, a table or a picture. Its text starts with its label, if it has one."""

    text: str
    source: Source
    label: Label | None = None
    level: int | None = None  # by its style in Word; `(a)` is at 1, and so is text set under it


@dataclass
class Rule:
    """One numbered rule, or one appendix."""

    number: str
    title: str
    source: Source
    blocks: list[Block]
    parts: list[str] = field(default_factory=list)  # the headings above its subpart
    subpart: str = ""
    subject: str = ""  # the headings below its subpart
    notes: dict[str, str] = field(default_factory=dict)  # its amendment and the like, by header

    @property
    def is_reserved(self) -> bool:
        """Whether it only keeps a number free."""
        if self.blocks:
            return all(says_reserved(block.text) for block in self.blocks)
        return says_reserved(self.title)


def says_reserved(text: str) -> bool:
    """Whether the text is no more than `[Reserved]`, `(deleted)` or the like."""
    return bool(_RESERVED.fullmatch(text))


def one_line(text: str) -> str:
    """The text with one plain space wherever it has any kind of space."""
    return " ".join(tidy(text).split())


def squeezed(id: str) -> str:
    """An id as it is matched. Letter case counts, since `(a)` and `(A)` are different levels."""
    return re.sub(r"[\s§]", "", id).replace("\u2011", "-")


def table_text(rows: list[list[str]]) -> str:
    """A table as one run of text, with `|` between its cells and `;;` between its rows."""
    return "[table: " + " ;; ".join(" | ".join(row) for row in rows) + "]"
