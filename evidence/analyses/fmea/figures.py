"""The figures of an FMEA."""

from collections import defaultdict

import numpy as np

from evidence.analyses.fmea.measures import RISK, Measure, Rated
from evidence.analyses.fmea.modes import Mode
from evidence.analyses.fmea.ratings import product
from evidence.analyses.fmea.roles import LABELS
from evidence.analyses.fmea.scales import Scale
from evidence.engine.sheet import Sheet
from evidence.ledger.figures import Axis, Branches, Cells, Names, Rows
from evidence.ledger.words import tr

_SHOWN = 15
_MOST_LEVELS = 12  # on an axis of the matrix


def breakdown(name: str, modes: list[Mode], tables: list[str], sheet: Sheet) -> None:
    """Draws the system with its subsystems and their items, or with its items alone."""
    items = defaultdict(list)
    for mode in modes:
        items[mode.text("subsystem")].append(mode.item)
    branches = [(subsystem, list(dict.fromkeys(names))) for subsystem, names in items.items()]
    if not any(items):
        branches = [(item, []) for item in dict.fromkeys(items[""])]
    caption = tr("Breakdown of the system")
    layers = [Branches(name, branches)]
    sheet.figure("breakdown", caption, Axis(""), Axis(""), layers, inputs=tables)


def risks(every: list[Rated], measure: Measure, scales: dict[str, Scale], sheet: Sheet) -> None:
    """Draws the highest scores as bars, and all modes by severity and occurrence."""
    complete = [each for each in every if each.score is not None]
    complete.sort(key=lambda each: each.order)
    if complete:
        _bars(complete, measure, sheet)
        _matrix(complete, measure, scales, sheet)


def _bars(complete: list[Rated], measure: Measure, sheet: Sheet) -> None:
    top = complete[:_SHOWN]
    axis = Axis(LABELS[measure.name])
    names = Names.of([each.mode.title for each in top])
    before = [each.score or 0 for each in top]
    counted: dict[Mode, float] = {}  # merged ratings count once, as in the sum
    for each in top:
        counted.setdefault(each.mode.rated_with or each.mode, each.score or 0)
    share = f"{sum(counted.values()) / (sheet[f'total_{measure.name}'] or 1):.0%}"
    words = {"count": len(top), "share": share}
    if measure is RISK:
        highest = tr("The {count} highest risks, which make up {share} of the sum", **words)
        changed = tr("Risk before and after action")
    else:
        highest = tr("The {count} highest RPN, which make up {share} of the sum", **words)
        changed = tr("RPN before and after action")
    sheet.figure("pareto", highest, axis, names, [Rows("", before)], inputs=["ranking"])
    if any(each.after != each.ratings for each in complete):
        after = [product(each.after) or 0 for each in top]
        layers = [Rows(tr("Before"), before), Rows(tr("After"), after)]
        sheet.figure("actions", changed, axis, names, layers, inputs=["ranking"])


def _matrix(
    complete: list[Rated], measure: Measure, scales: dict[str, Scale], sheet: Sheet
) -> None:
    pairs = [(each.ratings[0] or 0, each.ratings[1] or 0) for each in complete]
    is_short = measure is RISK and max(map(max, pairs)) <= 5
    across = _places(scales["severity"], {severity for severity, _ in pairs}, is_short)
    up = _places(scales["occurrence"], {occurrence for _, occurrence in pairs}, is_short)
    counts = np.zeros((len(up), len(across)), int)
    for severity, occurrence in pairs:
        counts[list(up).index(occurrence), list(across).index(severity)] += 1
    x = np.arange(len(across) + 1) - 0.5  # the edges of the cells
    y = np.arange(len(up) + 1) - 0.5
    caption = tr("The number of modes at each severity and occurrence")
    shades = None
    if measure is RISK:
        caption = tr(
            "Risk matrix: the number of modes in each cell. A darker cell is a higher risk"
        )
        shades = np.outer(list(up), list(across))
    sheet.figure(
        "matrix",
        caption,
        Names.of(list(across.values()), tr("Severity")),
        Names.of(list(up.values()), tr("Occurrence")),
        [Cells(tr("Modes"), x, y, counts, numbered=True, shades=shades)],
        inputs=["ranking"],
    )


def _places(scale: Scale, used: set[float], is_short: bool) -> dict[float, str]:
    """The levels along one axis, by what they count as. Of a long scale, those that are used."""
    levels = scale.levels
    if is_short and not scale.is_own:
        levels = levels[:5]
    if len(levels) > _MOST_LEVELS:
        levels = [level for level in levels if level.value in used]
    return {level.value: level.name for level in levels}
