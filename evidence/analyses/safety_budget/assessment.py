"""The table of the hazard assessment, and its figure of severity against probability."""

import math
from collections import Counter

from evidence.analyses.safety_budget.conditions import WORDS, title_of
from evidence.analyses.safety_budget.hazards import DESCRIPTIONS
from evidence.analyses.safety_budget.inputs import Condition
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column, Scalar
from evidence.ledger.figures import Axis, Layer, Line, Names, Points
from evidence.ledger.source import Source
from evidence.ledger.words import tr
from evidence.methods.safety import SEVERITIES

_OUTCOMES: dict[Scalar, str] = {True: tr("Met"), False: tr("Not met"), None: tr("Not yet shown")}
_MOST_NAMED = 6  # conditions, each with a colour of its own


def describe(conditions: dict[str, Condition], source: Source | None, sheet: Sheet) -> None:
    """Enters the table `hazards`, if any condition is described.

    With a `source`, it is what a review rests on. A table's rows have hashes of their own.
    """
    every = list(conditions.values())
    if not any(getattr(condition, name) for condition in every for name in DESCRIPTIONS):
        return

    def column(name: str, label: str) -> Column:
        return Column(name, label, [getattr(condition, name) or "" for condition in every])

    severities = [condition.severity for condition in every]
    columns = [
        column("id", tr("Identifier")),
        column("function", tr("Function")),
        Column(
            "name",
            tr("Condition"),
            [own.name or title_of(name, own) for name, own in conditions.items()],
        ),
        column("phase", tr("Phase")),
        column("effect", tr("Effect")),
        Column("severity", tr("Severity"), severities, words=[WORDS[own] for own in severities]),
        column("mitigation", tr("Mitigation")),
    ]
    sheet.table(
        "hazards",
        tr("The hazard assessment"),
        [column for column in columns if any(column.cells)],
        method="",
        inputs=[f"conditions.{name}.severity" for name in conditions],
        source=source,
    )


def draw_severities(conditions: dict[str, Condition], target: str, sheet: Sheet) -> None:
    """Each condition with a probability, under the steps of the limits for the severities."""
    drawn = {
        name: SEVERITIES.index(condition.severity)
        for name, condition in conditions.items()
        if condition.severity in SEVERITIES and sheet[f"conditions.{name}.rate"] > 0
    }
    if not drawn:
        return
    counts = Counter(drawn.values())
    taken: Counter[int] = Counter()
    series: dict[str, list[tuple[float, float]]] = {}
    for name, place in drawn.items():
        taken[place] += 1
        x = place - 0.4 + 0.8 * taken[place] / (counts[place] + 1)
        label = title_of(name, conditions[name])
        if len(drawn) > _MOST_NAMED:
            label = _OUTCOMES[sheet.value(f"conditions.{name}.met").value]
        series.setdefault(label, []).append((x, sheet[f"conditions.{name}.rate"]))
    layers: list[Layer] = list(_steps(target, sheet))
    for label, points in series.items():
        layers.append(Points(label, [x for x, _ in points], [y for _, y in points]))
    axis = Names.of([WORDS[severity] for severity in SEVERITIES], tr("Severity"))
    caption = tr("Severity against probability. A condition must lie on or below the line")
    probability = Axis(tr("Probability"), "1/h", log=True)
    sheet.figure("severities", caption, axis, probability, layers, inputs=["summary"])


def _steps(target: str, sheet: Sheet) -> list[Line]:
    x: list[float] = []
    y: list[float] = []
    for place, severity in enumerate(SEVERITIES):
        ids = [f"{target}.{severity}", sheet.new_id(f"limits.{severity}")]
        x += [place - 0.5, place + 0.5]
        y += 2 * [min((sheet[id] for id in ids if sheet.known(id)), default=math.nan)]
    if all(map(math.isnan, y)):
        return []
    return [Line(tr("Limit"), x, y, fine=True)]
