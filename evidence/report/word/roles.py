"""What each paragraph is for, and the name of its style in Word."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Role:
    """What a paragraph is for. `sample` is the path to an element whose look is usual for it."""

    name: str  # of Word's style
    sample: str
    before: float = 0  # points
    after: float = 0
    level: int | None = None  # in the outline, from 0
    is_own: bool = False  # not one of the styles that Word has built in


BODY = Role("Body Text", "p", 4, 4)
TITLE = Role("Title", "header.cover p.title", 2, 6)
HEADINGS = {
    "h1": Role("heading 1", "h1", 22, 8, 0),
    "h2": Role("heading 2", "h2", 11, 3, 1),
    "h3": Role("heading 3", "h3", 10, 2, 2),
    "h4": Role("heading 4", "h4", 8, 2, 3),
    "h5": Role("heading 5", "h5", 8, 2, 4),
    "h6": Role("heading 6", "h6", 8, 2, 5),
}
FRONT_HEADING = Role("TOC Heading", "h1")  # which the contents do not list
CONTENTS = Role("toc 1", "nav.contents a", 2, 2)
CAPTION = Role("caption", "table caption", 7, 3)
LIST = Role("List Paragraph", "ul li", 2, 2)
HEADER = Role("header", "p.note")
FOOTER = Role("footer", "p.note")
NOTE = Role("Report Note", "p.note", 3, 4, is_own=True)
LABEL = Role("Report Equation Label", "div.equation p.label", 6, 1, is_own=True)
EQUATION = Role("Report Equation", "div.equation div.math", 1, 3, is_own=True)
DETAIL = Role("Report Detail", "article.statement dl dd", 1, 1, is_own=True)
FIGURE = Role("Report Figure", "p", 7, 0, is_own=True)
CELL = Role("Report Table Text", "table tbody tr td", is_own=True)
HEAD_CELL = Role("Report Table Heading", "table thead tr th", is_own=True)
