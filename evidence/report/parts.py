"""Cuts the HTML of a long report into its front pages and two parts of about equal length.

The front pages end where `<main>` starts. The second part starts a new page, at a section or at
one of its headings or tables. Within `<main>`, the style sheets may neither print a page's number
nor change a running head.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

LEAST_TAGS = 8000  # about twenty pages; below that, starting again costs more than it saves
_FEW_TAGS = 20
# The headings, and all that may hold one.
_BLOCK = re.compile(
    r"<(?P<closes>/?)"
    r"(?P<name>h[123]|section|article|aside|blockquote|details|div|dl|figure|nav|ol|table|ul)"
    r"\b[^>]*>"
)
_NO_MARGINS = " ".join(
    f"@{edge}-{place} {{ content: none !important; }}"
    for edge in ("top", "bottom")
    for place in ("left", "center", "right")
)


@dataclass(frozen=True)
class Parts:
    """`head`, `front`, the `bodies` and `end`, one after another, are the whole document."""

    head: str
    front: str
    bodies: list[str]
    end: str

    def documents(self) -> list[str]:
        """Each part as a document with nothing in its margins."""
        head = f"{self.head}<style>@page {{ {_NO_MARGINS} }}</style></head><body><main>"
        return [head + body + self.end for body in self.bodies]

    def frame(self, pages: Sequence[tuple[float, float, list[str]]]) -> str:
        """The front pages, and then an empty page for each width, height and list of anchors."""
        sizes = dict.fromkeys((width, height) for width, height, _ in pages)
        names = {size: f"size-{number}" for number, size in enumerate(sizes)}
        rules = "".join(
            f"@page {name} {{ size: {width}px {height}px; }}"
            for (width, height), name in names.items()
        )
        linked = set(re.findall(r' href="#([^"]*)"', self.front))
        empty_pages = []
        for width, height, anchors in pages:
            targets = "".join(f'<div id="{escape(id)}"></div>' for id in anchors if id in linked)
            style = f"page: {names[width, height]}; break-before: page; height: 1px"
            empty_pages.append(f'<div style="{style}">{targets}</div>')
        return f"{self.head}<style>{rules}</style>{self.front}{''.join(empty_pages)}{self.end}"


def in_parts(html: str) -> Parts | None:
    """As evenly as can be, by the number of tags. None if it is short, or has no place to cut."""
    before, opening, rest = html.partition("<main>")
    main, closing, after = rest.rpartition("</main>")
    tags = main.count("<")
    if tags < LEAST_TAGS:
        return None
    cuts = dict(_cuts(main))
    if not cuts:
        return None
    at = min(cuts, key=lambda place: abs(main.count("<", 0, place) - tags / 2))
    bodies = [main[:at], main[at:]]
    if section := cuts[at]:
        bodies = [main[:at] + "</section>", section + main[at:]]
    head, end_of_head, front = before.partition("</head>")
    return Parts(head, end_of_head + front + opening, bodies, closing + after)


def _cuts(main: str) -> Iterator[tuple[int, str]]:
    """Each place where a page may start, with the opening tag of the section that it lies in."""
    opened: list[str] = []
    last_heading = 0
    for tag in _BLOCK.finditer(main):
        is_in_a_section = len(opened) == 1 and opened[0].startswith("<section")
        # What is just after a heading stays with it.
        if main.count("<", last_heading, tag.start()) > _FEW_TAGS and not tag["closes"]:
            if tag["name"] == "section" and not opened:
                yield tag.start(), ""
            elif tag["name"] in ("h2", "h3", "table") and is_in_a_section:
                yield tag.start(), opened[0]
        if tag["name"] in ("h1", "h2", "h3"):
            last_heading = tag.start()
        elif tag["closes"]:
            opened = opened[:-1]
        else:
            opened.append(tag.group())
