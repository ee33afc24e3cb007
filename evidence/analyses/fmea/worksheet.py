"""The modes of a worksheet, with their ratings and rates, as the sheet gives them."""

import re
from dataclasses import replace

from evidence.analyses.fmea.modes import Mode, count_merged_once
from evidence.analyses.fmea.ratings import CLASSES, severity_class, stated_number
from evidence.analyses.fmea.roles import AFTER_RATINGS, RATINGS, STATED
from evidence.analyses.fmea.scales import Scale
from evidence.engine.fields import Number
from evidence.engine.sheet import Sheet, part_names
from evidence.ledger.entries import Column, Scalar
from evidence.ledger.source import Problems
from evidence.ledger.words import joined, tr
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.headers import Header
from evidence.reading.tables.records import Records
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
    "quantity": Number(tr("Count"), "N", at_least=0, whole=True),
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
# They are printed under the sheet's own headers. A stored review knows them as having no role.
_UNNAMED = ("risk", "priority", "after_risk", "after_priority")
_REFERENCE = re.compile(r"=.+|[^\W\d]\w*(\.\w+){2,}")


def read_modes(
    name: str, label: str, records: Records, scales: dict[str, Scale], sheet: Sheet
) -> list[Mode]:
    """Enters the sheet as the table `name`, and gives its modes."""
    at = {role: header.index for role, header in records.layout.columns.items()}
    modes = [
        Mode(source, {role: row[index] for role, index in at.items()})
        for source, row in zip(records.row_sources, records.rows, strict=True)
    ]
    problems = Problems()
    linked = list[str]()
    for role in at:
        with problems.gather():
            if role in _NUMBERS:
                linked += _read_numbers(role, records, modes, _linked_part(name), sheet)
            elif role in (*RATINGS, *AFTER_RATINGS):
                _read_ratings(role, scales[role.removeprefix("after_")], modes)
            elif role.removeprefix("after_") not in STATED:
                records.texts(role)
    for mode in modes:
        text = mode.text("severity_class")
        is_known = severity_class(text) or scales["severity"].of_words(text) is not None
        if re.fullmatch(r"\d+|[IVX]+", text) and not is_known:
            message = f"severity_class: '{text}' is not a class; give I, II, III or IV"
            problems.add(mode.at("severity_class"), message)
    problems.refuse_if_any()
    sheet.keep(name, label, records, _columns(records, modes, scales), inputs=linked)
    return count_merged_once(modes)


def rate_by_class(modes: list[Mode], scale: Scale) -> None:
    """Where a sheet has no severity, its classes are looked up on the scale of severity."""
    values = {level.name: level.value for level in scale.levels}
    for mode in modes:
        text = mode.text("severity_class")
        name = severity_class(text)
        value = scale.of_words(text)
        if value is None and name:
            number = list(CLASSES).index(name) + 1  # 2 for class II
            value = values.get(name, scale.of_number(number))
        if value is not None:
            mode.numbers["severity"] = value


def _linked_part(table: str) -> str:
    """Where the values go that this table's cells refer to."""
    if table == "worksheet":
        return "linked"
    return f"linked.{table}"


def _read_ratings(role: str, scale: Scale, modes: list[Mode]) -> None:
    """Words that are no level leave the mode unrated. A number off the scale is refused."""
    problems = Problems()
    for mode in modes:
        cell = mode.cells[role]
        number = stated_number(cell)
        value = None
        if number is None:
            value = scale.of_words(cell.text)
        elif not cell.percent:
            value = scale.of_number(number)
        if cell.fault:
            problems.add(cell.source, f"the {role} cannot be used: {cell.fault}")
        elif number == 0 and role in AFTER_RATINGS:
            continue  # no action was taken
        elif value is not None:
            mode.numbers[role] = value
        elif number is not None or cell.text[:1].isdigit():
            problems.add(cell.source, _off_the_scale(role, cell.text, scale))
    problems.refuse_if_any()


def _off_the_scale(role: str, text: str, scale: Scale) -> str:
    message = f"{role}: '{text}' is not on the scale; give one level from {scale.span}"
    if not scale.is_own:
        line = f"scales: {{{role.removeprefix('after_')}: {{best: …, worst: …}}}}"
        message += f", or the sheet's own scale as {line}"
    return message


def _read_numbers(
    role: str, records: Records, modes: list[Mode], part: str, sheet: Sheet
) -> list[str]:
    """Gives the ids of the values that cells refer to."""
    problems = Problems()
    mark = _NUMBERS[role]
    linked: dict[str, str] = {}
    texts = records.written(role)
    formulas = sorted({text for text in texts if text and _REFERENCE.fullmatch(text)})
    names = dict(zip(formulas, part_names(formulas), strict=True))
    for mode, text in zip(modes, texts, strict=True):
        if text and text in names:
            if text not in linked:
                name = f"{part}.{role}.{names[text]}"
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
        elif text and role == "quantity":
            problems.add(text.source, f"quantity: '{text}' is not a number; give one")
        if len(problems) > 9:
            break
    problems.refuse_if_any()
    return list(linked.values())


def _columns(records: Records, modes: list[Mode], scales: dict[str, Scale]) -> list[Column]:
    """Every column of the sheet, in its order, whether it has a role or not."""
    columns = records.layout.columns
    roles = {header.index: role for role, header in columns.items() if role not in _UNNAMED}
    return [
        _column(header, roles.get(header.index, ""), records, modes, scales)
        for header in records.layout.headers
    ]


def _column(
    header: Header, role: str, records: Records, modes: list[Mode], scales: dict[str, Scale]
) -> Column:
    """Ratings and rates are given as the numbers that were read, and all else as text."""
    cells = [row[header.index] for row in records.rows]
    sources = [cell.source for cell in cells]
    values: list[Scalar] = [cell.text for cell in cells]
    if not role:
        return Column(f"column_{header.index + 1}", header.text, values, "", sources)
    label = _SHORT.get(role) or records.roles[role].label
    scale = scales.get(role.removeprefix("after_"))
    if role in _NUMBERS or (scale and scale.is_literal):
        values = [mode.numbers.get(role, mode.text(role) or None) for mode in modes]
    elif role.endswith("rpn"):
        values = [_stated_rpn(cell) for cell in cells]
    if role in _NUMBERS:
        formulas = [mode.links.get(role, "") for mode in modes]
        return Column(role, label, values, _NUMBERS[role].unit or "", sources, formulas=formulas)
    is_as_written = bool(scale) and not any(isinstance(value, str) for value in values)
    return Column(role, label, values, "", sources, is_as_written=is_as_written)


def _stated_rpn(cell: Cell) -> Scalar:
    number = stated_number(cell)
    if number and number % 1 == 0:
        return int(number)
    return cell.text or None
