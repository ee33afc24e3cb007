"""A failure mode, and the rows that share one set of ratings through merged cells."""

from dataclasses import dataclass, field

from evidence.analyses.fmea.roles import AFTER_RATINGS
from evidence.ledger.source import Source
from evidence.reading.tables.grid import Cell

# With one of these of its own, a row says more than a further effect or cause does.
_SETS_APART = (
    "item", "mode", "failure_rate", "mode_ratio", "effect_probability", "severity_class", "time",
    *AFTER_RATINGS,
)  # fmt: skip


@dataclass(eq=False)
class Mode:
    """One row of the worksheet, with its cells by their roles."""

    source: Source
    cells: dict[str, Cell]
    numbers: dict[str, float] = field(default_factory=dict)  # ratings and rates that it has
    links: dict[str, str] = field(default_factory=dict)  # the expressions in its cells
    rated_with: "Mode | None" = None  # the first of the modes over which its ratings are merged

    def text(self, role: str) -> str:
        """Nothing where the sheet has no such column."""
        if role not in self.cells:
            return ""
        return self.cells[role].text

    @property
    def item(self) -> str:
        """Its item. A sheet with no items names it by the function, or by the mode."""
        return self.text("item") or self.text("function") or self.text("mode")

    @property
    def title(self) -> str:
        """The item and the mode, as findings and figures name it."""
        parts = dict.fromkeys(" ".join(text.split()) for text in (self.item, self.text("mode")))
        return ": ".join(filter(None, parts))

    def at(self, role: str) -> Source:
        """The cell of that role in this row, also where it repeats one above."""
        cell = self.cells.get(role)
        if cell and cell.source.line >= self.source.line:
            return cell.source
        return self.source

    def has_own(self, role: str) -> bool:
        """Whether it is written in this row."""
        cell = self.cells.get(role)
        return bool(cell and cell.text and cell.source.line >= self.source.line)

    def is_merged(self, role: str) -> bool:
        """Whether the cell reaches down from a row above."""
        cell = self.cells.get(role)
        return bool(cell and cell.text and cell.merged and cell.source.line < self.source.line)


def count_merged_once(rows: list[Mode]) -> list[Mode]:
    """A row that only adds an effect or a cause under merged ratings is no mode of its own.

    The mode takes the highest severity of its effects. Different modes under merged ratings are
    all kept, and add to a sum once.
    """
    modes: list[Mode] = []
    for row in rows:
        if not (modes and _shares_ratings(row)):
            modes.append(row)
            continue
        above = modes[-1]
        is_rated = "severity" in row.numbers and "severity" in above.numbers
        if any(map(row.has_own, _SETS_APART)) or (row.has_own("severity") and not is_rated):
            row.rated_with = above.rated_with or above
            modes.append(row)
        elif is_rated and row.numbers["severity"] > above.numbers["severity"]:
            above.numbers["severity"] = row.numbers["severity"]
            above.cells["severity"] = row.cells["severity"]
    return modes


def mode_of_each_row(sources: list[Source], modes: list[Mode]) -> list[Mode]:
    """For each row of one sheet its mode, which is the one above if the row only adds to that."""
    by_source = {mode.source: mode for mode in modes}
    of_rows: list[Mode] = []
    for source in sources:
        of_rows.append(by_source.get(source) or of_rows[-1])
    return of_rows


def _shares_ratings(row: Mode) -> bool:
    others = [role for role in ("occurrence", "detection") if role in row.cells]
    if not others or not all(map(row.is_merged, others)) or row.has_own("rpn"):
        return False
    if row.is_merged("severity") or row.is_merged("rpn"):
        return True
    # Without a detection, one likelihood and two severities are two risks.
    return "detection" in others and not row.has_own("mode")
