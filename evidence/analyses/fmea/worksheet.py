"""The modes of a worksheet, with their ratings and rates, as the sheet gives them."""

import re
from dataclasses import dataclass, field, replace

from evidence.analyses.fields import Number
from evidence.analyses.fmea.columns import RATINGS, ROLES, find_header, severity_class
from evidence.analyses.fmea.rows import select_modes
from evidence.analyses.fmea.scales import Scale
from evidence.analyses.sheet import Sheet, part_names
from evidence.ledger.entries import Column, Scalar
from evidence.ledger.source import Problems, Source, refusal
from evidence.ledger.words import joined, tr
from evidence.reading.grid import Cell
from evidence.reading.records import Records
from evidence.reading.table_source import TableSource
from evidence.reading.yaml_file import Written

_NUMBERS = {
    "failure_rate": Number(
        tr("Failure rate"),
        "λ",
        "FPMH",
        at_least=0,
        unsafe="higher",
        hint="or add units: {failure_rate: FPMH}",
    ),
    "mode_ratio": Number(
        tr("Mode ratio"), "α", unsafe="higher", at_least=0, at_most=1, percent=True
    ),
    "effect_probability": Number(
        tr("Effect probability"), "β", unsafe="higher", at_least=0, at_most=1, percent=True
    ),
    "time": Number(tr("Operating time"), "t", "h", above=0),
}
_SHORT = {
    "severity": "S", "occurrence": "O", "detection": "D", "after_severity": tr("S after"),
    "after_occurrence": tr("O after"), "after_detection": tr("D after"),
    "after_rpn": tr("RPN after"),
}  # fmt: skip
_RATING = re.compile(r"([-+−]?\d+(?:[.,]\d+)?)(?:\s*[-–:=(]?\s*[^\W\d]{2}\D*|\.)?")
_REFERENCE = re.compile(r"=.+|[^\W\d]\w*(\.\w+){2,}")


@dataclass
class Mode:
    source: Source
    cells: dict[str, Cell]
    numbers: dict[str, float] = field(default_factory=dict)  # ratings and rates that it has
    links: dict[str, str] = field(default_factory=dict)  # the expressions in its cells

    def text(self, role: str) -> str:
        return self.cells[role].text if role in self.cells else ""

    @property
    def item(self) -> str:
        return self.text("item") or self.text("function") or self.text("mode")

    @property
    def title(self) -> str:
        parts = dict.fromkeys(" ".join(text.split()) for text in (self.item, self.text("mode")))
        return ": ".join(filter(None, parts))

    def at(self, role: str) -> Source:
        """The cell of that role in this row, also where it repeats one above."""
        cell = self.cells.get(role)
        return cell.source if cell and cell.source.line >= self.source.line else self.source


def read_worksheet(
    table: TableSource, scales: dict[str, Scale], sheet: Sheet
) -> tuple[list[Mode], Records]:
    records = sheet.read(table, ROLES, find_header, screen=False)
    select_modes(records)
    if not records.rows:
        raise refusal(records.layout.source, "no row under this header describes a failure")
    at = {role: header.index for role, header in records.layout.columns.items()}
    modes = [
        Mode(source, {role: row[index] for role, index in at.items()})
        for source, row in zip(records.row_sources, records.rows, strict=True)
    ]
    problems, linked = Problems(), list[str]()
    for role in at:
        with problems.gather():
            if role in _NUMBERS:
                linked += _read_numbers(role, records, modes, sheet)
            elif (rating := role.removeprefix("after_")) in RATINGS:
                _read_ratings(role, scales[rating], modes)
            elif not role.endswith("rpn"):
                records.texts(role)
    for mode in modes:
        text = mode.text("severity_class")
        if re.fullmatch(r"\d+|[IVX]+", text) and not severity_class(text):
            message = f"severity_class: '{text}' is not a class; give I, II, III or IV"
            problems.add(mode.at("severity_class"), message)
    problems.refuse_if_any()
    sheet.keep("worksheet", tr("The worksheet"), records, _columns(records, modes), inputs=linked)
    return modes, records


def stated_number(cell: Cell) -> float | None:
    """`7`, also typed as text or with its words, as in `7 - High`."""
    if cell.number is not None:
        return cell.number
    match = _RATING.fullmatch(cell.text)
    return float(match[1].replace(",", ".").replace("−", "-")) if match else None


def _read_ratings(role: str, scale: Scale, modes: list[Mode]) -> None:
    problems = Problems()
    for mode in modes:
        cell = mode.cells[role]
        number = stated_number(cell)
        if cell.fault:
            problems.add(cell.source, f"the {role} cannot be used: {cell.fault}")
        elif number in scale.levels and not cell.percent:
            mode.numbers[role] = int(number)
        elif number is not None or cell.text[:1].isdigit():
            span = f"{scale.levels[0]} to {scale.levels[-1]}"
            message = (
                f"{role}: '{cell.text}' is not on the scale; give one whole number from {span}"
            )
            problems.add(cell.source, f"{message}, or the package's own 'scales'")
    problems.refuse_if_any()


def _read_numbers(role: str, records: Records, modes: list[Mode], sheet: Sheet) -> list[str]:
    """Gives the ids of the values that cells refer to."""
    problems, mark = Problems(), _NUMBERS[role]
    linked: dict[str, str] = {}
    texts = records.written(role)
    formulas = sorted({text for text in texts if text and _REFERENCE.fullmatch(text)})
    names = dict(zip(formulas, part_names(formulas), strict=True))
    for mode, text in zip(modes, texts, strict=True):
        if text and text in names:
            if text not in linked:
                name = f"linked.{role}.{names[text]}"
                named = replace(mark, label=joined([mode.item, mark.label], ": "))
                sheet.enter(name, Written("=" + text.lstrip("="), text.source), named, text.source)
                linked[text] = sheet.id(name)
            mode.links[role] = text.lstrip("=").strip()
            if sheet.known(linked[text]):
                mode.numbers[role] = sheet[linked[text]]
        elif text and any(char.isdigit() for char in text):
            try:
                mode.numbers[role] = mark.read(text)
            except ValueError as error:
                problems.add(text.source, f"{role}: {error}")
        if len(problems) > 9:
            break
    problems.refuse_if_any()
    return list(linked.values())


def _columns(records: Records, modes: list[Mode]) -> list[Column]:
    """Every column of the sheet, in its order, whether it has a role or not."""
    roles = {header.index: role for role, header in records.layout.columns.items()}
    columns = []
    for header in records.layout.headers:
        role, own = roles.get(header.index, ""), [row[header.index] for row in records.rows]
        cells: list[Scalar] = [cell.text for cell in own]
        if role in _NUMBERS or role.removeprefix("after_") in RATINGS:
            cells = [
                mode.numbers[role] if role in mode.numbers else mode.text(role) or None
                for mode in modes
            ]
        elif role.endswith("rpn"):
            cells = [
                int(x) if (x := stated_number(c)) and x % 1 == 0 else c.text or None for c in own
            ]
        columns.append(
            Column(
                role or f"column_{header.index + 1}",
                _SHORT.get(role) or (records.roles[role].label if role else header.text),
                cells,
                _NUMBERS[role].unit or "" if role in _NUMBERS else "",
                [cell.source for cell in own],
                formulas=[mode.links.get(role, "") for mode in modes] if role in _NUMBERS else (),
            )
        )
    return columns
