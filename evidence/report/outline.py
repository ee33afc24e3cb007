"""The numbers of chapters, equations, tables and figures, and the references to them."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache

from markupsafe import Markup, escape

from evidence.report.language import say
from evidence.report.shapes import shaped


def _named(kind: str, number: str) -> str:
    names = {
        "chapter": say("Chapter {number}", number=number),
        "appendix": say("Appendix {number}", number=number),
        "section": say("Section {number}", number=number),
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
    is_appendix: bool = False


@dataclass
class Outline:
    """Filled as the templates run. A reference may come first, and is resolved at the end.

    A chapter writes its working while it runs, between `enter_working` and `leave_working`. That is
    numbered as part of the first appendix, where it is printed.
    """

    sets_working_apart: bool = True  # false for a package's own, earlier `report.html`
    headings: list[Heading] = field(default_factory=list)
    places: dict[str, str] = field(default_factory=dict)  # anchor: "Table 4.1"
    _chapters: int = 0
    _appendices: int = 0
    _chapter: str = ""
    _is_working: bool = False
    _counts: Counter[tuple[str, str]] = field(default_factory=Counter)  # by chapter and kind

    @property
    def is_in_body(self) -> bool:
        """The body gives labels only. Ids and source lines stand in the appendices."""
        return self.sets_working_apart and not self._is_working and not self._appendices

    def enter_working(self) -> str:
        """What follows is numbered A.1, A.2 and so on. It prints nothing."""
        self._is_working = self.sets_working_apart
        return ""

    def leave_working(self) -> str:
        """Back to the numbers of the chapter. It prints nothing."""
        self._is_working = False
        return ""

    def chapter(self, title: str, anchor: str, appendix: bool = False) -> Heading:
        """Starts the next chapter or appendix. Its tables and figures count from 1 again."""
        if appendix:
            self._chapter = chr(ord("A") + self._appendices)
            self._appendices += 1
            self.places[anchor] = _named("appendix", self._chapter)
        else:
            self._chapters += 1
            self._chapter = str(self._chapters)
            self.places[anchor] = _named("chapter", self._chapter)
        self.headings.append(Heading(self._chapter, title, anchor, 1, appendix))
        return self.headings[-1]

    def section(self, title: str, anchor: str = "") -> Heading:
        """Starts the next section of the current chapter."""
        number = self.next("section")
        anchor = anchor or f"section-{number}"
        self.places[anchor] = _named("section", number)
        if self._is_working:
            self.places[anchor] = _named("appendix", number)
        self.headings.append(Heading(number, title, anchor, 2))
        return self.headings[-1]

    def next(self, kind: str) -> str:
        """Takes the next number of a table, figure, equation or section, such as `4.1`."""
        chapter = self._chapter
        if self._is_working:
            chapter = "A"
        self._counts[chapter, kind] += 1
        return f"{chapter}.{self._counts[chapter, kind]}"

    def place(self, anchor: str, kind: str, number: str) -> Markup:
        """The `id` attribute for an entry's home, which is where it is first shown."""
        if anchor in self.places:
            return Markup()
        self.places[anchor] = _named(kind, number)
        return shaped(' id="{}"', anchor)

    def alias(self, anchor: str, original: str) -> Markup:
        """The `id` attribute for an entry that repeats one which is printed elsewhere."""
        if anchor in self.places:
            return Markup()
        self.places[anchor] = self.places[original]
        return shaped(' id="{}"', anchor)

    def reference(self, anchor: str) -> Markup:
        """A link, whose words are filled in by `resolve`."""
        # Text from the package is escaped, so it cannot hold a comment like this one.
        return shaped('<a class="ref" href="#{0}"><!--place:{0}--></a>', anchor)

    def resolve(self, html: str) -> str:
        """Gives each reference its words, such as `Table 4.1`, now that all places are known."""

        def words(reference: re.Match[str]) -> str:
            return escape(self.places.get(reference[1], "–"))

        return re.sub("<!--place:(.*?)-->(?=</a>)", words, html)
