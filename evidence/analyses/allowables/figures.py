"""The figures of the basis values."""

import numpy as np
from numpy.typing import NDArray
from scipy import special

from evidence.analyses.allowables.specimens import Sample, by_name
from evidence.core import normal
from evidence.core.sample_tests import LEAST_FOR_FIT
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.figures import Axis, Layer, Line, Names, Points, Rule
from evidence.ledger.words import joined, tr

_MOST_BATCHES = 6  # that have a colour of their own


def _bases(sheet: Sheet, axis: str) -> list[Layer]:
    known = [letter for letter in "BA" if sheet.known(f"{letter.lower()}_basis")]
    return [
        Rule(tr("{letter}-basis", letter=x), **{axis: sheet[f"{x.lower()}_basis"]}) for x in known
    ]


def fitted_normal(sample: Sample | None, sheet: Sheet) -> None:
    if not sheet.known("mean", "std", "n"):
        return
    mean, std, unit = sheet["mean"], sheet["std"], sheet.value("mean").unit
    strength = np.linspace(min(mean - 4 * std, sheet["a_basis"] - std / 2), mean + 4 * std, 300)
    density = normal.density(strength, mean, std)
    layers = [
        Line(tr("Fitted normal distribution"), strength, density, filled=True),
        *_bases(sheet, "x"),
    ]
    sheet.figure(
        "distribution",
        tr(
            "{specimens} distribution and basis values",
            specimens=tr("Specimens, fitted") if sample else tr("Fitted"),
        ),
        Axis(tr("Strength"), unit),
        Axis(tr("Probability density"), units.spell(f"1/({unit})") if unit else ""),
        layers
        + ([Points(tr("Specimens"), sample.values, np.zeros(len(sample)))] if sample else []),
        inputs=["b_basis", "a_basis"],
    )


def specimens(sample: Sample, sheet: Sheet) -> None:
    conditions, batches = sample.by("condition"), sample.by("batch")
    groups = conditions if len(conditions) > 1 else batches
    if len(groups) < 2:
        return
    place = {row: index for index, group in enumerate(groups) for row in group.rows}
    series = batches if groups is conditions and 0 < len(batches) <= _MOST_BATCHES else [sample]
    layers: list[Layer] = [
        Points(
            tr("Batch {name}", name=part.name) if part.name else tr("Specimens"),
            [place[row] + 0.1 * (index - (len(series) - 1) / 2) for row in part.rows],
            part.values,
        )
        for index, part in enumerate(series)
    ]
    if groups is conditions:
        bases = [sheet[f"{name}.b_basis"] for name in by_name(conditions)]
        layers.append(Points(tr("B-basis"), range(len(bases)), bases, strong=True))
    what = tr("Condition") if groups is conditions else tr("Batch")
    caption = tr("Specimens by condition") if groups is conditions else tr("Specimens by batch")
    sheet.figure(
        "specimens",
        tr("Specimens by condition and batch") if len(series) > 1 else caption,
        Names.of([group.name for group in groups], what),
        Axis(tr("Strength"), sample.unit),
        layers + ([] if groups is conditions else _bases(sheet, "y")),
        inputs=["data", "b_basis"],
    )


def _scores(count: int) -> NDArray[np.float64]:
    return np.asarray(special.ndtri((np.arange(count) + 0.5) / count))


def _share_axis() -> Axis:
    marks = (1, 10, 50, 90, 99)
    return Axis(tr("Share below"), "%", ticks=[(special.ndtri(m / 100), str(m)) for m in marks])


def probability_plot(sample: Sample, sheet: Sheet) -> None:
    if len(sample) < LEAST_FOR_FIT or not sheet.known("std"):
        return
    z, logs = np.linspace(-2.8, 2.8, 60), np.log(sample.values)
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
