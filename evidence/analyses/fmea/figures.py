"""The figures of an FMEA."""

import numpy as np

from evidence.analyses.fmea.risk import Rated, product
from evidence.analyses.fmea.scales import Scale
from evidence.analyses.fmea.worksheet import Mode
from evidence.analyses.sheet import Sheet
from evidence.ledger.figures import Axis, Branches, Cells, Names, Rows
from evidence.ledger.words import tr

_SHOWN = 15


def breakdown(name: str, modes: list[Mode], sheet: Sheet) -> None:
    groups: dict[str, dict[str, None]] = {}
    for mode in modes:
        groups.setdefault(mode.text("subsystem"), {})[mode.item] = None
    branches = [(subsystem, list(items)) for subsystem, items in groups.items()]
    if len(branches) == 1 and not branches[0][0]:
        branches = [(item, []) for item in branches[0][1]]
    caption, layers = tr("Breakdown of the system"), [Branches(name, branches)]
    sheet.figure("breakdown", caption, Axis(""), Axis(""), layers, inputs=["worksheet"])


def risks(ranked: list[Rated], scales: dict[str, Scale], sheet: Sheet) -> None:
    if not (complete := [each for each in ranked if each.rpn]):
        return
    top = complete[:_SHOWN]
    names, before = Names.of([each.mode.title for each in top]), [each.rpn or 0 for each in top]
    caption = tr(
        "The {count} highest RPN, which make up {share} of the sum",
        count=len(top),
        share=f"{sum(before) / sheet['total_rpn']:.0%}",
    )
    sheet.figure("pareto", caption, Axis(tr("RPN")), names, [Rows("", before)], inputs=["ranking"])
    if "after_action.max_rpn" in sheet:
        after = [product(each.after) or 0 for each in top]
        layers = [Rows(tr("Before"), before), Rows(tr("After"), after)]
        caption = tr("RPN before and after action")
        sheet.figure("actions", caption, Axis(tr("RPN")), names, layers, inputs=["ranking"])
    across, up = scales["severity"].levels, scales["occurrence"].levels
    counts = np.zeros((len(up), len(across)), int)
    for each in complete:
        counts[up.index(each.ratings[1] or 0), across.index(each.ratings[0] or 0)] += 1
    edges = [np.arange(len(levels) + 1) - 0.5 for levels in (across, up)]
    sheet.figure(
        "matrix",
        tr("The number of modes at each severity and occurrence"),
        Names.of(list(map(str, across)), tr("Severity")),
        Names.of(list(map(str, up)), tr("Occurrence")),
        [Cells(tr("Modes"), edges[0], edges[1], counts, numbered=True)],
        inputs=["ranking"],
    )
