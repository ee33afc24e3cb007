"""Risk priority numbers (Kim and Han 2023, eq. 1): audit, ranking and critical items."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from evidence.analyses.fmea.columns import RATINGS, ROLES
from evidence.analyses.fmea.scales import Scale
from evidence.analyses.fmea.worksheet import Mode, stated_number
from evidence.analyses.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.entries import Column, Finding
from evidence.ledger.expression import Type
from evidence.ledger.words import joined, some, tr
from evidence.reading.text import key

LABELS = {role.name: role.label for role in ROLES}
_SYMBOLS = {"severity": "S", "occurrence": "O", "detection": "D"}


@dataclass(frozen=True)
class Rated:
    mode: Mode
    ratings: tuple[int | None, ...]  # severity, occurrence, detection
    after: tuple[int | None, ...]  # the same where no action is rated

    @property
    def rpn(self) -> int | None:
        return product(self.ratings)

    @property
    def order(self) -> tuple[int, ...]:
        return -(self.rpn or 0), -(self.ratings[0] or 0), -(self.ratings[1] or 0)


def product(ratings: Sequence[int | None]) -> int | None:
    return math.prod(rating or 0 for rating in ratings) or None


def assess_risk(modes: list[Mode], occurrence: Scale, sheet: Sheet) -> list[Rated]:
    """Gives the modes in the order of their rank, with the unrated ones last."""
    remarks: list[_Remark] = []
    rated = [_rate(mode, occurrence, sheet.new_id("ranking"), remarks) for mode in modes]
    ranked = sorted(rated, key=lambda each: each.order)
    scales = [f"scales.{rating}" for rating in RATINGS]
    how = tr("By RPN, then severity, then occurrence, then the order of the sheet.")
    _table("ranking", tr("Ranking"), ranked, how, ["worksheet", *scales], sheet)
    _note_faults(modes, sheet)
    complete = [each for each in ranked if each.rpn]
    unrated = len(ranked) - len(complete)
    count, inputs = tr("Counted."), ["worksheet"]
    sheet.record("unrated_modes", unrated, tr("Unrated modes"), method=count, inputs=inputs)
    _extremes(complete, False, sheet)
    first = {key(each.mode.text("subsystem")): each for each in reversed(complete)}
    order = dict.fromkeys(key(mode.text("subsystem")) for mode in modes)
    if critical := [first[name] for name in order if name in first]:
        how = tr("The first in rank of each subsystem.")
        _table("critical", tr("Critical items"), critical, how, ["ranking"], sheet)
    _severe(ranked, sheet)
    if any(f"after_{rating}" in modes[0].cells for rating in RATINGS):
        done = [each for each in ranked if product(each.after)]
        _extremes(
            sorted(done, key=lambda e: -(product(e.after) or 0)), True, sheet.part("after_action")
        )
    _enter_remarks(remarks, sheet)
    return ranked


@dataclass(frozen=True)
class _Remark:
    finding: Finding
    before: float = 0  # the RPN by the other reading, where that is higher
    after: float = 0


def _enter_remarks(remarks: list[_Remark], sheet: Sheet) -> None:
    """A doubt about one mode blocks the highest RPN only if it could raise that."""
    for remark in remarks:
        if remark.finding.code == "unrated":
            sheet.ledger.findings.append(remark.finding)
            continue
        raised = []
        for prefix, rpn in (("", remark.before), ("after_action.", remark.after)):
            if rpn and f"{prefix}max_rpn" in sheet:
                is_highest = not rpn <= sheet[f"{prefix}max_rpn"]
                raised.append(prefix + ("critical_item" if is_highest else "total_rpn"))
        entries = tuple(map(sheet.id, raised))
        sheet.ledger.findings.append(replace(remark.finding, entries=entries, harmless=not raised))


def _rate(mode: Mode, scale: Scale, about: str, remarks: list[_Remark]) -> Rated:
    def note(code: str, role: str, message: str, before: float = 0, after: float = 0) -> None:
        message = joined([tr("‘{mode}’", mode=mode.title), message], ": ")
        remarks.append(_Remark(Finding(code, about, message, mode.at(role)), before, after))

    numbers = dict(mode.numbers)
    rate = numbers.get("failure_rate")
    level = None if rate is None else scale.level_of(rate := rate * numbers.get("mode_ratio", 1))
    if level and not mode.text("occurrence"):
        numbers["occurrence"] = level
    if level and rate and numbers.get("occurrence", level) < level:
        message = tr(
            "its occurrence is rated {stated}, and its rate of {rate} is level {level}.",
            stated=numbers["occurrence"],
            rate=with_unit(rate, "FPMH"),
            level=level,
        )
        raised = numbers | {"occurrence": level}
        first = math.prod(raised.get(name, 0) for name in RATINGS)
        second = math.prod(raised.get(f"after_{name}", raised.get(name, 0)) for name in RATINGS)
        if "after_occurrence" in numbers:
            second = 0
        note("occurrence-understated", "occurrence", message, first, second)
    if missing := [rating for rating in RATINGS if rating not in numbers]:
        what = joined(LABELS[rating] for rating in missing)
        note("unrated", missing[0], tr("no rating for {what}.", what=what))
    ratings = tuple(int(numbers.get(name, 0)) or None for name in RATINGS)
    after = tuple(int(numbers.get(f"after_{n}", numbers.get(n, 0))) or None for n in RATINGS)
    for role, factors in (("rpn", ratings), ("after_rpn", after)):
        stated = stated_number(mode.cells[role]) if role in mode.cells else None
        is_idle = role == "after_rpn" and stated == 0  # a formula on cells that are blank
        if stated is not None and product(factors) not in (None, stated) and not is_idle:
            message = tr(
                "{name} is given as {stated}, and {factors} is {rpn}.",
                name=LABELS[role],
                stated=f"{stated:g}",
                factors=" × ".join(map(str, factors)),
                rpn=product(factors),
            )
            higher = stated if stated > (product(factors) or 0) else 0
            if role == "rpn":
                note("rpn-differs", role, message, before=higher)
            else:
                note("rpn-differs", role, message, after=higher)
    return Rated(mode, ratings, after)


def _note_faults(modes: list[Mode], sheet: Sheet) -> None:
    cells = [
        c for mode in modes for role, c in mode.cells.items() if role.endswith("rpn") and c.fault
    ]
    if cells:
        message = tr(
            "The RPN at {places} is a formula in error, or one that was never calculated. The "
            "product of the ratings is used.",
            places=some(str(cell.source) for cell in cells),
        )
        sheet.finding("rpn-unusable", "ranking", message, cells[0].source)


def _table(
    name: str, label: str, rows: list[Rated], how: str, inputs: list[str], sheet: Sheet
) -> None:
    present = rows[0].mode.cells
    columns = [
        Column(
            role, LABELS[role], [r.mode.item if role == "item" else r.mode.text(role) for r in rows]
        )
        for role in ("subsystem", "item", "mode")
        if role in present or role == "item"
    ]
    for index, rating in enumerate(RATINGS):
        columns.append(Column(rating, _SYMBOLS[rating], [row.ratings[index] for row in rows]))
    columns.append(Column("rpn", LABELS["rpn"], [row.rpn for row in rows]))
    if any(f"after_{rating}" in present for rating in RATINGS):
        columns.append(Column("after_rpn", LABELS["after_rpn"], [product(r.after) for r in rows]))
    if name == "ranking":
        ranks = [rank if row.rpn else None for rank, row in enumerate(rows, 1)]
        columns.insert(0, Column("rank", tr("Rank"), ranks))
    sources = [row.mode.source for row in rows]
    sheet.table(name, label, columns, method=how, inputs=inputs, row_sources=sources)


def _extremes(complete: list[Rated], is_after: bool, sheet: Sheet) -> None:
    def named(label: str) -> str:
        return tr("{label}, after action", label=label) if is_after else label

    top, how, inputs = (
        next(iter(complete), None),
        tr("Of the mode with the highest RPN."),
        ["ranking"],
    )
    why = "unrated", tr("No mode has all three ratings.")
    for name, label, text in (
        ("critical_item", tr("Critical item"), top and top.mode.item),
        ("critical_mode", tr("Its failure mode"), top and top.mode.text("mode")),
    ):
        value = text if isinstance(text, str) else None
        sheet.record(
            name, value, named(label), method=how, inputs=inputs, type=Type.TEXT, unless=why
        )
    for index, rating in enumerate(RATINGS):
        number = (top.after if is_after else top.ratings)[index] if top else None
        label, symbol = named(LABELS[rating]), _SYMBOLS[rating]
        sheet.record(rating, number, label, symbol, method=how, inputs=[*inputs, "critical_item"])
    label = named(tr("Highest RPN"))
    sheet.derive("max_rpn", "severity * occurrence * detection", label, "RPN", exact=True)
    total = sum(product(each.after if is_after else each.ratings) or 0 for each in complete) or None
    label, inputs = named(tr("Sum of all RPN")), [*inputs, "critical_item"]
    sheet.record("total_rpn", total, label, method=tr("Added up."), inputs=inputs)


def _severe(ranked: list[Rated], sheet: Sheet) -> None:
    highest = max((each.ratings[0] or 0 for each in ranked), default=0) or None
    why, how = ("unrated", tr("No mode has a severity.")), tr("Of all modes.")
    label = tr("Highest severity")
    sheet.record("max_severity", highest, label, method=how, inputs=["ranking"], unless=why)
    severe = [each for each in ranked if (each.ratings[0] or 0) >= sheet["severity_threshold"]]
    inputs, label = ["ranking", "severity_threshold"], tr("Modes of high severity")
    sheet.record("high_severity_modes", len(severe), label, method=tr("Counted."), inputs=inputs)
    if severe:
        severe.sort(key=lambda each: -(each.ratings[0] or 0))
        _table("high_severity", label, severe, tr("Listed whatever their RPN."), inputs, sheet)
