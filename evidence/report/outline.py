"""The numbers of chapters, equations, tables and figures, and the references to them."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache

from markupsafe import Markup, escape

from evidence.report.language import say


def _named(kind: str, number: str) -> str:
    names = {
        "chapter": say("Chapter {number}", number=number),
        "appendix": say("Appendix {number}", number=number),
        "table": say("Table {number}", number=number),
        "equation": say("Equation {number}", number=number),
        "figure": say("Figure {number}", number=number),
    }
    return names[kind].replace(" ", "\u00a0")


@lru_cache(1 << 16)
def anchor(kind: str, id: str) -> str:
    """An HTML id that is plain ASCII, and different for different ids."""
    return f"{kind}-" + re.sub(r"[^A-Za-z0-9_.-]", lambda match: f"~{ord(match[0]):x}~", id)


@dataclass(frozen=True)
class Heading:
    number: str
    title: str
    anchor: str
    level: int


@dataclass
class Outline:
    """Filled as the templates run. A reference may come first, and is resolved at the end."""

    headings: list[Heading] = field(default_factory=list)
    places: dict[str, str] = field(default_factory=dict)  # anchor: "Table 4.1"
    _chapter: str = ""
    _chapters: Counter[bool] = field(default_factory=Counter)
    _counts: Counter[str] = field(default_factory=Counter)

    def chapter(self, title: str, anchor: str, appendix: bool = False) -> Heading:
        self._chapters[appendix] += 1
        count = self._chapters[appendix]
        self._chapter = chr(ord("A") + count - 1) if appendix else str(count)
        self._counts.clear()
        self.places[anchor] = _named("appendix" if appendix else "chapter", self._chapter)
        self.headings.append(Heading(self._chapter, title, anchor, 1))
        return self.headings[-1]

    def section(self, title: str) -> Heading:
        number = self.next("section")
        self.headings.append(Heading(number, title, f"section-{number}", 2))
        return self.headings[-1]

    def next(self, kind: str) -> str:
        self._counts[kind] += 1
        return f"{self._chapter}.{self._counts[kind]}"

    def place(self, anchor: str, kind: str, number: str) -> Markup:
        """The `id` attribute for an entry's home, which is where it is first shown."""
        if anchor in self.places:
            return Markup()
        self.places[anchor] = _named(kind, number)
        return Markup(' id="{}"').format(anchor)

    def reference(self, anchor: str) -> Markup:
        # Text from the package is escaped, so it cannot hold a comment like this one.
        return Markup('<a class="ref" href="#{0}"><!--place:{0}--></a>').format(anchor)

    def resolve(self, html: str) -> str:
        return re.sub(
            "<!--place:(.*?)-->(?=</a>)", lambda m: escape(self.places.get(m[1], "–")), html
        )
