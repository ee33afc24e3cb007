"""What the chapters leave for the appendices, and what they have said already."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from markupsafe import Markup

from evidence.ledger.source import Source
from evidence.report.outline import Heading, Outline

_PIECE = re.compile(r"<(p|li)>.*?</\1>", re.DOTALL)
_SCREEN_MARKS = re.compile("<!--/?screen-->")


class SourceLine(NamedTuple):
    """Where something that the body prints was read."""

    label: str
    id: str  # of its value or table, if it is one
    source: Source


class Unsaid(NamedTuple):
    """A text without what earlier chapters have said, and the anchors of those chapters."""

    html: Markup
    earlier: list[str]


@dataclass
class Layout:
    """Filled as the templates run."""

    outline: Outline
    workings: list[Markup] = field(default_factory=list)
    sources: dict[Heading, dict[SourceLine, None]] = field(
        default_factory=lambda: defaultdict(dict)
    )
    _said: dict[str, str] = field(default_factory=dict)  # a paragraph: the anchor of its chapter

    def add_working(self, html: Markup) -> str:
        """Keeps a chapter's working for the appendix. It prints nothing."""
        self.workings.append(html)
        return ""

    def add_source(self, label: str, source: Source, id: str = "") -> str:
        """Keeps a source line for the appendix. It prints nothing."""
        self.sources[self._chapter][SourceLine(label, id, source)] = None
        return ""

    def unsaid(self, html: Markup) -> Unsaid:
        """Leaves out each paragraph and list item that an earlier chapter has, word for word."""
        earlier: dict[str, None] = {}

        def unless_said(piece: re.Match[str]) -> str:
            chapter = self._said.setdefault(" ".join(piece[0].split()), self._chapter.anchor)
            if chapter == self._chapter.anchor:
                return piece[0]
            earlier[chapter] = None
            return ""

        return Unsaid(Markup(_PIECE.sub(unless_said, str(html))), list(earlier))

    @property
    def _chapter(self) -> Heading:
        return next(heading for heading in reversed(self.outline.headings) if heading.level == 1)


def screen_only(html: Markup) -> Markup:
    """For the HTML, and not for the PDF. Such marks do not nest, so the inner ones go."""
    return Markup("<!--screen-->{}<!--/screen-->").format(Markup(_SCREEN_MARKS.sub("", str(html))))
