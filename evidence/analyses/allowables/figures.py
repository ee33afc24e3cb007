"""The figures of the basis values."""

import numpy as np
from numpy.typing import NDArray

from evidence.analyses.allowables.specimens import Sample, by_name
from evidence.core import normal
from evidence.core.late_scipy import special
from evidence.core.sample_tests import LEAST_FOR_FIT
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.figures import Axis, Layer, Line, Names, Points, Rule
from evidence.ledger.words import joined, tr

_MOST_BATCHES = 6  # that have a colour of their own


def _bases(sheet: Sheet, axis: str) -> list[Layer]:
    """A line across the axis `x` or `y` for each basis value that is established."""
    rules: list[Layer] = []
    for letter in "BA":
        name = f"{letter.lower()}_basis"
        if sheet.known(name):
            rules.append(Rule(tr("{letter}-basis", letter=letter), **{axis: sheet[name]}))
    return rules


def fitted_normal(sample: Sample | None, sheet: Sheet) -> None:
    """The normal density, with the basis values and any specimens."""
    if not sheet.known("mean", "std", "n"):
        return
    mean = sheet["mean"]
    std = sheet["std"]
    unit = sheet.value("mean").unit
    strength = np.linspace(min(mean - 4 * std, sheet["a_basis"] - std / 2), mean + 4 * std, 300)
    density = normal.density(strength, mean, std)
    layers = [
        Line(tr("Fitted normal distribution"), strength, density, filled=True),
        *_bases(sheet, "x"),
    ]
    shown = tr("Fitted")
    if sample:
        shown = tr("Specimens, fitted")
        layers.append(Points(tr("Specimens"), sample.values, np.zeros(len(sample))))
    density_unit = ""
    if unit:
        density_unit = units.spell(f"1/({unit})")
    sheet.figure(
        "distribution",
        tr("{specimens} distribution and basis values", specimens=shown),
        Axis(tr("Strength"), unit),
        Axis(tr("Probability density"), density_unit),
        layers,
        inputs=["b_basis", "a_basis"],
    )


def specimens(sample: Sample, sheet: Sheet) -> None:
    """Each result above its condition, or else above its batch, with the basis values."""
    conditions = sample.by("condition")
    batches = sample.by("batch")
    if len(conditions) > 1:
        series = [sample]
        caption = tr("Specimens by condition")
        if 0 < len(batches) <= _MOST_BATCHES:
            series = batches
        if len(series) > 1:
            caption = tr("Specimens by condition and batch")
        bases = [sheet[f"{name}.b_basis"] for name in by_name(conditions)]
        layers = _points(series, conditions)
        layers.append(Points(tr("B-basis"), range(len(bases)), bases, strong=True))
        names = Names.of([condition.name for condition in conditions], tr("Condition"))
    elif len(batches) > 1:
        caption = tr("Specimens by batch")
        layers = _points([sample], batches) + _bases(sheet, "y")
        names = Names.of([batch.name for batch in batches], tr("Batch"))
    else:
        return
    strength = Axis(tr("Strength"), sample.unit)
    sheet.figure("specimens", caption, names, strength, layers, inputs=["data", "b_basis"])


def _points(series: list[Sample], groups: list[Sample]) -> list[Layer]:
    """Each series in its own colour, a little to one side of the place of its group."""
    place = {row: index for index, group in enumerate(groups) for row in group.rows}
    layers: list[Layer] = []
    for index, part in enumerate(series):
        label = tr("Specimens")
        if part.name:
            label = tr("Batch {name}", name=part.name)
        offset = 0.1 * (index - (len(series) - 1) / 2)
        layers.append(Points(label, [place[row] + offset for row in part.rows], part.values))
    return layers


def _scores(count: int) -> NDArray[np.float64]:
    """The normal quantile of each rank i, at the share (i - 0.5) / n."""
    return np.asarray(special.ndtri((np.arange(count) + 0.5) / count))


def _share_axis() -> Axis:
    marks = (1, 10, 50, 90, 99)
    return Axis(tr("Share below"), "%", ticks=[(special.ndtri(m / 100), str(m)) for m in marks])


def probability_plot(sample: Sample, sheet: Sheet) -> None:
    """The ordered results against the three fits, on a scale on which a normal one is straight."""
    if len(sample) < LEAST_FOR_FIT or not sheet.known("std"):
        return
    z = np.linspace(-2.8, 2.8, 60)
    logs = np.log(sample.values)
    layers: list[Layer] = [Line(tr("Normal"), sheet["mean"] + z * sheet["std"], z)]
    if "shape" in sheet:
        weibull = sheet["scale"] * (-special.log_ndtr(-z)) ** (1 / sheet["shape"])
        layers.append(Line(tr("Weibull"), weibull, z))
    layers.append(Line(tr("Lognormal"), np.exp(logs.mean() + z * logs.std(ddof=1)), z))
    sheet.figure(
        "probability_plot",
        joined([tr("Probability plot, with the three fitted distributions"), sample.name], ": "),
        Axis(tr("Strength"), sample.unit),
        _share_axis(),
        [*layers, Points(tr("Specimens"), np.sort(sample.values), _scores(len(sample)))],
        inputs=["data"],
    )


def pooled_plot(normalised: NDArray[np.float64], sheet: Sheet) -> None:
    """The same for all conditions together, each result divided by the mean of its condition."""
    z = np.array([-2.8, 2.8])
    sheet.figure(
        "probability_plot",
        tr("Probability plot of all conditions together"),
        Axis(tr("Strength over the mean of its condition")),
        _share_axis(),
        [
            Line(tr("Normal"), 1 + z * normalised.std(ddof=1), z),
            Points(tr("Specimens"), np.sort(normalised), _scores(len(normalised))),
        ],
        inputs=["data"],
    )
