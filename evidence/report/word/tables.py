"""Tables, with fixed columns and with a head that is repeated on each page."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from evidence.report.word.look import SIDES
from evidence.report.word.markup import Element, format_paragraph, named, put, shading, twips, xml
from evidence.report.word.roles import CELL, HEAD_CELL, Role
from evidence.report.word.styles import CELL_MARGIN, Styles, line
from evidence.report.word.tree import Node

# Gives the blocks of a cell from its node, its role, its width, and the targets that it starts.
Filler = Callable[[Node, Role, float, list[Node]], list[Element]]
_MOST_COLUMNS = 63  # Word opens no file with more
_LEAST_WIDTH = 12  # points
_LONG_CELL = 400  # letters; Word cuts off a row that may not split and is higher than the page


@dataclass(frozen=True)
class _Slot:
    """A cell's place in one row. In the rows below its first, it only `goes_on`."""

    cell: Node
    column: int
    span: int
    goes_on: bool = False


def rows_of(table: Node) -> list[Node]:
    """Those of the head first and those of the foot last, as they are printed."""
    groups = [
        group for tag in ("thead", "tbody", "tfoot") for group in table.children if group.tag == tag
    ]
    return [row for group in groups for row in group.children if row.child("td", "th")]


class Table:
    """One table that has `room` points of width."""

    def __init__(self, node: Node, rows: list[Node], styles: Styles, room: float) -> None:
        self.styles = styles
        self.rows = dict(zip(rows, _slots(rows), strict=True))
        count = max(slots[-1].column + slots[-1].span for slots in self.rows.values())
        if count > _MOST_COLUMNS:
            raise ValueError(f"a table has {count} columns, and Word allows {_MOST_COLUMNS}")
        width = min(node.look.length("width", room) or room, room)
        self.widths = _widths(node, next(iter(self.rows.values())), count, width)
        self.top = node.look.border("top")

    def written(self, fill: Filler, indent: float) -> Element:
        """The `w:tbl`."""
        has_head = _is_head(next(iter(self.rows)))
        properties = xml(
            "w:tblPr",
            xml("w:tblStyle", val=self.styles.table),
            xml("w:tblW", w=sum(map(twips, self.widths)), type="dxa"),
            xml("w:tblInd", w=twips(indent), type="dxa"),
            xml("w:tblLayout", type="fixed"),
            xml("w:tblLook", val="0620" if has_head else "0600", firstRow=int(has_head)),
        )
        if self.top:
            properties.insert(3, xml("w:tblBorders", line("top", self.top)))
        grid = xml("w:tblGrid", *(xml("w:gridCol", w=twips(width)) for width in self.widths))
        return xml("w:tbl", properties, grid, *(self._row(row, fill) for row in self.rows))

    def _row(self, row: Node, fill: Filler) -> Element:
        slots = self.rows[row]
        properties = xml("w:trPr")
        if all(len(slot.cell.text) < _LONG_CELL for slot in slots):
            properties.append(xml("w:cantSplit"))
        if height := max(slot.cell.look.length("height") for slot in slots):
            properties.append(xml("w:trHeight", val=twips(height), hRule="atLeast"))
        targets = [row]
        if row.parent and row is row.parent.child("tr"):
            targets.append(row.parent)
        written = xml("w:tr", properties)
        for slot in slots:
            written.append(self._cell(slot, row, fill, targets))
            if not slot.goes_on:
                targets = []
        if _is_head(row):
            properties.append(xml("w:tblHeader"))
            for paragraph in written.iter(named("w:p")):
                format_paragraph(paragraph, xml("w:keepNext"))
        return written

    def _cell(self, slot: _Slot, row: Node, fill: Filler, targets: list[Node]) -> Element:
        cell = slot.cell
        role = HEAD_CELL if _is_head(row) else CELL
        usual = self.styles.of(role).look
        width = sum(self.widths[slot.column : slot.column + slot.span])
        properties = xml("w:tcPr", xml("w:tcW", w=twips(width), type="dxa"))
        if slot.span > 1:
            put(properties, xml("w:gridSpan", val=slot.span))
        borders = [
            line(side, cell.look.border(side))
            for side in SIDES
            if cell.look.border(side) != usual.border(side)
        ]
        if borders:
            put(properties, xml("w:tcBorders", *borders))
        background = cell.look.background or row.look.background
        if background != usual.background:
            put(properties, shading(background or "FFFFFF"))
        margins = {side: cell.look.length(f"padding-{side}") for side in ("left", "right")}
        if any(abs(margin - CELL_MARGIN) > 1 for margin in margins.values()):
            within = [xml(f"w:{side}", w=twips(size), type="dxa") for side, size in margins.items()]
            put(properties, xml("w:tcMar", *within))
        if cell.look["vertical-align"] == "middle":
            put(properties, xml("w:vAlign", val="center"))
        if slot.goes_on:
            return xml("w:tc", put(properties, xml("w:vMerge")), xml("w:p"))
        if _span(cell, "rowspan") > 1:
            put(properties, xml("w:vMerge", val="restart"))
        inner = max(width - sum(margins.values()), 1)
        return xml("w:tc", properties, *fill(cell, role, inner, [*targets, cell]))


def _is_head(row: Node) -> bool:
    return row.parent is not None and row.parent.tag == "thead"


def _span(cell: Node, name: str) -> int:
    written = cell.attributes.get(name, "").strip()
    if not written.isdecimal():
        return 1
    return min(max(1, int(written)), 1000)


def _slots(rows: list[Node]) -> Iterator[list[_Slot]]:
    """Row by row, with room left for the cells that reach down from above."""
    reaching: dict[int, tuple[_Slot, int]] = {}  # by column, with the last row that it reaches
    for number, row in enumerate(rows):
        reaching = {column: pair for column, pair in reaching.items() if pair[1] >= number}
        above = {column: slot for column, (slot, _) in reaching.items()}
        cells = [child for child in row.children if child.tag in ("td", "th")]
        slots = []
        column = 0
        while cells or any(start >= column for start in above):
            if column in above:
                slot = _Slot(above[column].cell, column, above[column].span, goes_on=True)
            else:
                cell = cells.pop(0) if cells else Node("td", row.look, row)
                slot = _Slot(cell, column, _span(cell, "colspan"))
                reaching[column] = (slot, number + _span(cell, "rowspan") - 1)
            slots.append(slot)
            column += slot.span
        yield slots


def _widths(table: Node, first_row: list[_Slot], count: int, width: float) -> list[float]:
    """As `col` or the first row gives them. The other columns share what is left."""
    given = [0.0] * count
    for slot in first_row:
        if slot.span == 1:
            given[slot.column] = slot.cell.look.length("width", width)
    groups = [group for group in table.children if group.tag == "colgroup"]
    columns = [
        column
        for group in groups
        for column in group.children
        if column.tag == "col"
        for _ in range(_span(column, "span"))
    ]
    for index, column in enumerate(columns[:count]):
        given[index] = column.look.length("width", width) or given[index]
    share = (width - sum(given)) / max(1, given.count(0))
    widths = [max(_LEAST_WIDTH, own or share) for own in given]
    return [own * width / sum(widths) for own in widths]
