"""The table of contents, as a TOC field with its entries stored in it."""

from collections.abc import Iterator, Sequence

from evidence.report.word.markup import Element, format_paragraph, twips, xml
from evidence.report.word.references import heading_number
from evidence.report.word.roles import CONTENTS
from evidence.report.word.runs import Runs, Tools
from evidence.report.word.tree import Node

UNKNOWN_PAGE = "–"  # only the program that lays out the pages knows the number
_NUMBER_WIDTH = 24  # points


def is_contents(node: Node) -> bool:
    """Whether it is the list of links to the chapters."""
    if not node.has_class("contents"):
        return False
    return any(child.attributes.get("href", "").startswith("#") for child in node.children)


def is_left_out_of_contents(heading: Node) -> bool:
    """As the heading of the contents themselves is, and that of the revision record."""
    in_front = not any(node.tag == "main" for node in heading.outwards())
    return in_front and heading.id in ("contents", "revisions")


def contents(entries: Sequence[Node], tools: Tools, width: float) -> Iterator[Element]:
    """A paragraph for each link to a chapter."""
    for entry in entries:
        target = tools.references.target(entry)
        assert target is not None
        name = tools.references.bookmarks[target]
        runs = Runs(tools, tools.styles.of(CONTENTS), width)
        if entry is entries[0]:
            runs.open_field('TOC \\o "1-1" \\h \\z', entry.look)
        with runs.linking(xml("w:hyperlink", anchor=name)):
            number = heading_number(entry)
            if number is not None:
                runs.add(number.children)
                runs.mark("w:tab")
            runs.add(child for child in entry.children if child is not number)
            runs.mark("w:tab")
            runs.field(f"PAGEREF {name} \\h", UNKNOWN_PAGE, entry.look)
        if entry is entries[-1]:
            runs.close_field(entry.look)
        stops = [
            xml("w:tab", val="left", pos=twips(_NUMBER_WIDTH)),
            xml("w:tab", val="right", leader="dot", pos=twips(width)),
        ]
        format_paragraph(runs.paragraph, xml("w:tabs", *stops))
        yield runs.finished()
