"""Checks each mode: its ratings are there, and agree with its rate and the sheet's own product."""

import math
from dataclasses import replace

from evidence.analyses.fmea.measures import RPN, Measure, Rated, level_of_rate, mode_rate, rated
from evidence.analyses.fmea.modes import Mode
from evidence.analyses.fmea.ratings import product, stated_number
from evidence.analyses.fmea.roles import LABELS
from evidence.analyses.fmea.scales import Scale
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.words import joined, some, tr


def audit(every: list[Rated], measure: Measure, scales: dict[str, Scale], sheet: Sheet) -> None:
    _note_faults([each.mode for each in every], sheet)
    # On a scale that is counted otherwise than it is written, the sheet's product is another one.
    is_comparable = all(scales[rating].is_literal for rating in measure.ratings)
    for each in every:
        _check_rate(each.mode, measure, scales["occurrence"], sheet)
        pairs = zip(measure.ratings, each.ratings, strict=True)
        if missing := [name for name, rating in pairs if rating is None]:
            message = tr("no rating for {what}.", what=joined(LABELS[name] for name in missing))
            sheet.finding(
                "unrated", "ranking", of_mode(each.mode, message), each.mode.at(missing[0])
            )
        if is_comparable:
            _check_products(each, measure, sheet)


def of_mode(mode: Mode, message: str) -> str:
    return joined([tr("‘{mode}’", mode=mode.title), message], ": ")


def _raised(score: float | None, prefix: str, measure: Measure, sheet: Sheet) -> list[str]:
    """What a higher score of one mode would change: the highest only if it exceeds that."""
    highest = f"{prefix}max_{measure.name}"
    if not score or highest not in sheet:
        return []
    return [prefix + (f"total_{measure.name}" if score <= sheet[highest] else "critical_item")]


def _report(
    code: str, mode: Mode, role: str, message: str, raised: list[str], sheet: Sheet
) -> None:
    if raised and "priorities" in sheet:
        raised = [*raised, "priorities"]
    message = of_mode(mode, message)
    sheet.finding(code, "ranking", message, mode.at(role), harmless=not raised, bears_on=raised)


def _check_rate(mode: Mode, measure: Measure, scale: Scale, sheet: Sheet) -> None:
    rate = mode_rate(mode)
    level = level_of_rate(mode, scale)
    if not rate or level is None or mode.numbers.get("occurrence", level) >= level:
        return
    names = {own.value: own.name for own in scale.levels}
    message = tr(
        "its occurrence is rated {stated}, and its rate of {rate} is level {level}.",
        stated=names[mode.numbers["occurrence"]],
        rate=with_unit(rate, "FPMH"),
        level=names[level],
    )
    higher = rated(replace(mode, numbers=mode.numbers | {"occurrence": level}), measure, scale)
    raised = _raised(higher.score, "", measure, sheet)
    if "after_occurrence" not in mode.numbers:
        raised += _raised(product(higher.after), "after_action.", measure, sheet)
    _report("occurrence-understated", mode, "occurrence", message, raised, sheet)


def _check_products(each: Rated, measure: Measure, sheet: Sheet) -> None:
    mode = each.mode
    for name in ("rpn",) if measure is RPN else ("rpn", "risk"):
        for is_after, role in ((False, name), (True, f"after_{name}")):
            stated = stated_number(mode.cells[role]) if role in mode.cells else None
            factors = each.stage(is_after)
            score = product(factors)
            is_idle = is_after and stated == 0  # a formula on cells that are blank
            if stated is None or score is None or is_idle or math.isclose(stated, score):
                continue
            message = tr(
                "{name} is given as {stated}, and {factors} is {rpn}.",
                name=LABELS[role],
                stated=f"{stated:g}",
                factors=" × ".join(map(str, factors)),
                rpn=score,
            )
            prefix = "after_action." if is_after else ""
            raised = _raised(stated, prefix, measure, sheet) if stated > score else []
            _report("rpn-differs", mode, role, message, raised, sheet)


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
