"""Checks each mode: its ratings are there, and agree with its rate and the sheet's own product."""

import math
import re
from dataclasses import replace

from evidence.analyses.fmea.measures import Measure, Rated, level_of_rate, mode_rate, rated
from evidence.analyses.fmea.modes import Mode
from evidence.analyses.fmea.ratings import product, stated_number
from evidence.analyses.fmea.roles import AFTER_RATINGS, LABELS, role_at_stage
from evidence.analyses.fmea.scales import Scale
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.words import joined, some, tr
from evidence.reading.tables.grid import Cell
from evidence.reading.text import key

# A cell after action that says there is no new rating. Any other text may hide one.
_UNCHANGED = re.compile(
    r"[-–—/.]*|0(\.0+)?|n\.?/?a\.?|not applicable|none|same|unchanged"
    r"|no (change|action)( required)?|없음|동일|해당 ?없음"
)
_PROVISIONAL = re.compile(
    r"\b(tb[acdr]|to be (confirmed|checked|verified|decided|determined)|provisional|prelim\w*"
    r"|tentative|est|estimated?|assum\w+|guess\w*|approx\w*|pending|draft|unconfirmed|unsure|maybe"
    r"|placeholder|at least|or (more|higher|worse|above)|min|minimum)\b|\?|미정|잠정|추정"
)


def audit(every: list[Rated], measure: Measure, scales: dict[str, Scale], sheet: Sheet) -> None:
    """A finding blocks only the results that it could raise."""
    _note_faults([each.mode for each in every], sheet)
    # On a scale that is counted otherwise than it is written, the sheet's product is another one.
    is_comparable = all(scales[rating].is_literal for rating in measure.ratings)
    for each in every:
        _check_rate(each.mode, measure, scales["occurrence"], sheet)
        _check_complete(each, measure, sheet)
        for rating in measure.ratings:
            _check_final(each.mode, rating, sheet)
            _check_after_action(each.mode, f"after_{rating}", sheet)
        if is_comparable:
            _check_products(each, measure, sheet)


def of_mode(mode: Mode, message: str) -> str:
    """The message, opened by the name of its mode."""
    return joined([tr("‘{mode}’", mode=mode.title), message], ": ")


def _check_complete(each: Rated, measure: Measure, sheet: Sheet) -> None:
    pairs = zip(measure.ratings, each.ratings, strict=True)
    missing = [name for name, rating in pairs if rating is None]
    if missing:
        message = tr("no rating for {what}.", what=joined(LABELS[name] for name in missing))
        sheet.finding("unrated", "ranking", of_mode(each.mode, message), each.mode.at(missing[0]))


def _check_final(mode: Mode, role: str, sheet: Sheet) -> None:
    """`6 (TBC)` is read as 6, and may turn out higher."""
    if _is_provisional(mode, role):
        sheet.finding("unrated", "ranking", _not_final(mode, role), mode.at(role))


def _check_after_action(mode: Mode, role: str, sheet: Sheet) -> None:
    """A rating that is still to come may be higher than the first one, which stands in for it."""
    is_open = role not in mode.numbers and not _UNCHANGED.fullmatch(key(mode.text(role)))

    if is_open or _is_provisional(mode, role):
        results = ("after_action.critical_item", "after_action.priorities")
        bears_on = [name for name in results if name in sheet]
        message = _not_final(mode, role)
        sheet.finding("unrated", "ranking", message, mode.at(role), bears_on=bears_on)


def _is_provisional(mode: Mode, role: str) -> bool:
    text = key(mode.text(role))
    has_number = role in mode.numbers and any(char.isdigit() for char in text)
    return has_number and bool(_PROVISIONAL.search(text))


def _not_final(mode: Mode, role: str) -> str:
    message = tr(
        "{name} is ‘{text}’, which is not a final rating.", name=LABELS[role], text=mode.text(role)
    )
    return of_mode(mode, message)


def raised_by(score: float | None, is_after: bool, measure: Measure, sheet: Sheet) -> list[str]:
    """What a higher score of one mode would change: the highest only if it exceeds that."""
    prefix = "after_action." if is_after else ""
    highest = f"{prefix}max_{measure.name}"
    if not score or highest not in sheet:
        return []
    if score <= sheet[highest]:
        return [f"{prefix}total_{measure.name}"]
    return [f"{prefix}critical_item"]


def with_priorities(raised: list[str], sheet: Sheet) -> list[str]:
    """The Action Priority may rise with the ratings, at the same stage."""
    tables = []
    for name in raised:
        if name.startswith("after_action."):
            tables.append("after_action.priorities")
        else:
            tables.append("priorities")
    return [*raised, *(name for name in dict.fromkeys(tables) if name in sheet)]


def report(code: str, mode: Mode, role: str, message: str, raised: list[str], sheet: Sheet) -> None:
    """A finding on one cell, which blocks the results in `raised` and no others."""
    raised = with_priorities(raised, sheet)
    message = of_mode(mode, message)
    sheet.finding(code, "ranking", message, mode.at(role), harmless=not raised, bears_on=raised)


def _check_rate(mode: Mode, measure: Measure, scale: Scale, sheet: Sheet) -> None:
    rate = mode_rate(mode)
    level = level_of_rate(mode, scale)
    if not rate or level is None or mode.numbers.get("occurrence", level) >= level:
        return
    names = {step.value: step.name for step in scale.levels}
    message = tr(
        "its occurrence is rated {stated}, and its rate of {rate} is level {level}.",
        stated=names[mode.numbers["occurrence"]],
        rate=with_unit(rate, "FPMH"),
        level=names[level],
    )
    higher = rated(replace(mode, numbers=mode.numbers | {"occurrence": level}), measure, scale)
    raised = raised_by(higher.score, False, measure, sheet)
    if "after_occurrence" not in mode.numbers:
        raised += raised_by(product(higher.after), True, measure, sheet)
    report("occurrence-understated", mode, "occurrence", message, raised, sheet)


def _check_products(each: Rated, measure: Measure, sheet: Sheet) -> None:
    """A sheet with two ratings may call their product its RPN or its risk."""
    for name in dict.fromkeys(["rpn", measure.name]):
        for is_after in (False, True):
            role = role_at_stage(name, is_after)
            if role in each.mode.cells:
                _check_product(each, role, is_after, measure, sheet)


def _check_product(each: Rated, role: str, is_after: bool, measure: Measure, sheet: Sheet) -> None:
    cell = each.mode.cells[role]
    factors = each.stage(is_after)
    score = product(factors)
    if score is None:
        return
    stated = stated_number(cell)
    if stated is not None:
        is_idle = is_after and stated == 0  # a formula on cells that are blank
        if is_idle or math.isclose(stated, score):
            return
        shown = f"{stated:g}"
    else:
        stated = _least_in(cell, role)
        if stated <= score:
            return
        shown = cell.text
    message = tr(
        "{name} is given as {stated}, and {factors} is {rpn}.",
        name=LABELS[role],
        stated=shown,
        factors=" × ".join(map(str, factors)),
        rpn=score,
    )
    raised = []
    if stated > score:
        raised = raised_by(stated, is_after, measure, sheet)
        if is_after and each.mode.cells.keys().isdisjoint(AFTER_RATINGS):
            raised += raised_by(stated, False, measure, sheet)  # it may revise the only ratings
    report("rpn-differs", each.mode, role, message, raised, sheet)


def _least_in(cell: Cell, role: str) -> float:
    """The least that `>400`, `400+` or `300-400` can mean. It is 0 for `<100`, and for words."""
    text = key(cell.text).rpartition("=")[2]
    is_bound = bool(re.match(r"[>≥~≈]", cell.text))
    if cell.fault or re.search("[<≤]|below|under|less", key(cell.text)):
        return 0
    if not (is_bound or role.endswith("rpn")):  # a risk may be a code, such as 3C
        return 0
    numbers = re.findall(r"(?<![\w.])\d+(?:\.\d+)?", text)
    return min(map(float, numbers), default=0)


def _note_faults(modes: list[Mode], sheet: Sheet) -> None:
    stated = [mode.cells.get(role) for mode in modes for role in ("rpn", "after_rpn")]
    cells = [cell for cell in stated if cell and cell.fault]
    if cells:
        message = tr(
            "The RPN at {places} is a formula in error, or one that was never calculated. The "
            "product of the ratings is used.",
            places=some(str(cell.source) for cell in cells),
        )
        sheet.finding("rpn-unusable", "ranking", message, cells[0].source)
