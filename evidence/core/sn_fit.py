"""A straight line of log life on log stress, fitted to specimens of which some did not fail.

Log life is normal about the line, with one scatter at all stresses. A failure adds its density to
the likelihood, and a run-out its chance of survival. With no run-outs this is least squares, as in
ASTM E739. Logarithms are to base 10.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evidence.core.late_scipy import special

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

_SAME_LEVEL = 0.002  # in log stress: half a per cent
_MOST_LEVELS = 100
_LEAST_SCATTER = 1e-9


class Specimens(NamedTuple):
    """The logarithms of each specimen's stress and life, and whether it failed."""

    stress: Floats
    life: Floats
    failed: Mask

    def only(self, chosen: Mask) -> "Specimens":
        """Those that `chosen` marks."""
        return Specimens(self.stress[chosen], self.life[chosen], self.failed[chosen])

    @property
    def failures(self) -> int:
        """How many failed."""
        return int(self.failed.sum())

    @property
    def levels(self) -> NDArray[np.intp]:
        """For each specimen, the number of its level of stress, from 0 for the lowest."""
        starts: list[float] = []
        for stress in np.unique(self.stress):
            if not starts or stress > starts[-1] + _SAME_LEVEL:
                starts.append(stress)
        return np.searchsorted(starts, self.stress, "right") - 1

    @property
    def failed_levels(self) -> int:
        """At how many levels a specimen failed."""
        return len(np.unique(self.levels[self.failed]))


class _Regression(NamedTuple):
    coefficients: Floats
    scatter: float  # the most likely, which is too small in a small sample
    log_likelihood: float
    weights: Floats  # what each specimen tells of the mean; 1 for a failure


@dataclass(frozen=True)
class Fit:
    """log N = intercept - slope log S."""

    specimens: Specimens
    intercept: float
    slope: float
    regression: _Regression

    @property
    def unbiased_scatter(self) -> float:
        """The scatter, with allowance for the two constants that were fitted."""
        failures = self.specimens.failures
        return self.regression.scatter * math.sqrt(failures / (failures - 2))

    @property
    def scatter(self) -> float:
        """The standard deviation of log life: that of least squares, or else the most likely."""
        if self.specimens.failed.all():
            return self.unbiased_scatter
        return self.regression.scatter

    @property
    def residuals(self) -> Floats:
        """How far each log life lies above the line."""
        return self.specimens.life - (self.intercept - self.slope * self.specimens.stress)

    @property
    def tested(self) -> tuple[float, float]:
        """The lowest and highest log stress. A run-out counts only if it outlasted the line."""
        bears_out = self.specimens.failed | (self.residuals >= 0)
        stresses = self.specimens.stress[bears_out]
        return float(stresses.min()), float(stresses.max())

    def leverage(self, stress: float) -> float:
        """The variance of the line at this log stress, over that of one specimen."""
        weights = self.regression.weights
        centre = np.average(self.specimens.stress, weights=weights)
        spread = weights @ (self.specimens.stress - centre) ** 2
        return float(1 / weights.sum() + (stress - centre) ** 2 / spread)

    def tolerance_factor(self, survival: float, confidence: float) -> float:
        """q such that the line, lowered by q times the scatter, is a lower tolerance limit.

        It comes from the noncentral t distribution, at the end of the tested stresses where the
        line is least certain. It is exact there if all specimens failed.
        """
        error = math.sqrt(max(map(self.leverage, self.tested)))
        shift = special.ndtri(survival) / error
        quantile = special.nctdtrit(self.specimens.failures - 2, shift, confidence)
        return float(quantile * error * self.unbiased_scatter / self.scatter)


def fit_line(specimens: Specimens) -> Fit | None:
    """The most likely line. It needs three failures, at two levels or more."""
    if specimens.failures < 3 or specimens.failed_levels < 2:
        return None
    regression = _regress(_powers(specimens, 1), specimens)
    at_centre, rise = regression.coefficients
    intercept = at_centre - rise * specimens.stress.mean()
    return Fit(specimens, float(intercept), float(-rise), regression)


def chance_of_straight(fit: Fit) -> float:
    """How often data from one straight line would depart from it as far as these do.

    The line is set against a parabola, against a mean for each level (the F test of ASTM E739),
    and against a line of their own for the stresses above all run-outs. The least of these
    chances is multiplied by their number. It is NaN if the data allow none of the tests.
    """
    tests = (_against_parabola(fit), _against_levels(fit), _against_two_zones(fit))
    chances = [chance for chance in tests if not math.isnan(chance)]
    if not chances:
        return math.nan
    return min(1.0, min(chances) * len(chances))


def _against_parabola(fit: Fit) -> float:
    specimens = fit.specimens
    if specimens.levels.max() < 2 or specimens.failures < 4:
        return math.nan
    return _f_test(fit, _regress(_powers(specimens, 2), specimens).log_likelihood, 3)


def _against_levels(fit: Fit) -> float:
    """A level with only run-outs is fitted perfectly by an endless life, and so adds nothing."""
    levels = fit.specimens.levels
    with_failures = np.unique(levels[fit.specimens.failed])
    count = len(with_failures)
    if not 3 < count < min(fit.specimens.failures - 1, _MOST_LEVELS):
        return math.nan  # at three levels, this is the parabola
    kept = np.isin(levels, with_failures)
    design = np.equal.outer(levels[kept], with_failures).astype(float)
    return _f_test(fit, _regress(design, fit.specimens.only(kept)).log_likelihood, count)


def _against_two_zones(fit: Fit) -> float:
    """Near a fatigue limit, life has another slope and far more scatter than above it."""
    specimens = fit.specimens
    if specimens.failed.all():
        return math.nan
    is_above = specimens.levels > specimens.levels[~specimens.failed].max()
    gain = -fit.regression.log_likelihood
    added = -3  # parameters, beyond the three of the one line
    for zone in (specimens.only(is_above), specimens.only(~is_above)):
        degree = min(zone.failed_levels - 1, 1)
        if degree < 0 or zone.failures < degree + 2:
            return math.nan
        gain += _regress(_powers(zone, degree), zone).log_likelihood
        added += degree + 2
    small_sample = (specimens.failures - added - 2) / specimens.failures
    return float(special.chdtrc(added, max(2 * gain * small_sample, 0)))


def _f_test(fit: Fit, log_likelihood: float, terms: int) -> float:
    """The likelihood ratio as an F test, which is exact where all specimens failed."""
    failures = fit.specimens.failures
    gain = max(log_likelihood - fit.regression.log_likelihood, 0)
    f = math.expm1(2 * gain / failures) * (failures - terms) / (terms - 2)
    return float(special.fdtrc(terms - 2, failures - terms, f))


def worst_level(fit: Fit) -> tuple[float, float]:
    """The log stress at which the failures lie furthest below the line, and by how much."""
    levels = fit.specimens.levels[fit.specimens.failed]
    stresses = fit.specimens.stress[fit.specimens.failed]
    residuals = fit.residuals[fit.specimens.failed]
    worst = min(np.unique(levels), key=lambda level: residuals[levels == level].mean())
    return float(stresses[levels == worst].mean()), float(-residuals[levels == worst].mean())


def lift_by_run_outs(fit: Fit) -> float:
    """How far the run-outs raise log life at the stresses above them, where all specimens failed.

    Run-outs that belong to the line hardly do. Those at a fatigue limit do, even in a sample too
    small for a test to show it.
    """
    specimens = fit.specimens
    alone = fit_line(specimens.only(specimens.failed))
    if alone is None or specimens.failed.all():
        return 0.0
    above = specimens.stress[specimens.levels > specimens.levels[~specimens.failed].max()]
    lifts = fit.intercept - alone.intercept - (fit.slope - alone.slope) * above
    return float(lifts.max(initial=0))


def longest_lived(fit: Fit) -> tuple[int, float]:
    """The specimen furthest above the line, and the chance that one of so many lies that far."""
    specimens = fit.specimens
    index = int(fit.residuals.argmax())
    others = fit_line(specimens.only(np.arange(len(specimens.life)) != index))
    if others is None:
        return index, 1.0
    stress = specimens.stress[index]
    excess = specimens.life[index] - (others.intercept - others.slope * stress)
    t = excess / (others.unbiased_scatter * math.sqrt(1 + others.leverage(stress)))
    return index, float(len(specimens.life) * special.stdtr(others.specimens.failures - 2, -t))


def chance_of_one_group(fit: Fit, groups: NDArray[np.intp]) -> float:
    """How often groups from one line, such as two materials, would lie as far apart as these."""
    specimens = fit.specimens
    others = np.equal.outer(groups, np.unique(groups)[1:]).astype(float)
    design = np.column_stack([_powers(specimens, 1), others])
    terms = design.shape[1]
    follows_stress = all(np.ptp(groups[specimens.levels == n]) == 0 for n in set(specimens.levels))
    if follows_stress or terms >= min(specimens.failures, _MOST_LEVELS):
        return 1.0
    return _f_test(fit, _regress(design, specimens).log_likelihood, terms)


def _powers(specimens: Specimens, degree: int) -> Floats:
    centred = specimens.stress - specimens.stress.mean()
    return np.asarray(np.vander(centred, degree + 1, increasing=True), float)


def _regress(design: Floats, specimens: Specimens) -> _Regression:
    """Newton's method on the coefficients over the scatter, and on one over the scatter.

    In these the log likelihood is concave, so it has one summit. The start is least squares.
    """
    coefficients = np.linalg.lstsq(design, specimens.life, rcond=None)[0]
    scatter = math.sqrt(np.mean((specimens.life - design @ coefficients) ** 2))
    point = np.append(coefficients, 1) / max(scatter, _LEAST_SCATTER)
    rows = np.column_stack([-design, specimens.life])  # times the point: each standard score
    height, pulls, weights = _likelihood(rows @ point, point[-1], specimens.failed)
    for _ in range(100):
        if specimens.failed.all() or point[-1] * _LEAST_SCATTER >= 1:
            break
        gradient = -pulls @ rows
        gradient[-1] += specimens.failures / point[-1]
        curvature = rows.T @ (weights[:, np.newaxis] * rows)
        curvature[-1, -1] += specimens.failures / point[-1] ** 2
        step = np.linalg.lstsq(curvature, gradient, rcond=None)[0]
        if gradient @ step < 1e-18:
            break
        for _ in range(40):
            trial = point + step
            if trial[-1] > 0:
                reached = _likelihood(rows @ trial, trial[-1], specimens.failed)
                if reached[0] >= height - 1e-12:
                    point = trial
                    height, pulls, weights = reached
                    break
            step /= 2
    return _Regression(point[:-1] / point[-1], 1 / float(point[-1]), height, weights)


def _likelihood(scores: Floats, precision: float, failed: Mask) -> tuple[float, Floats, Floats]:
    """The log likelihood, and minus its first and second derivatives by each score."""
    log_density = -(scores**2) / 2 - math.log(2 * math.pi) / 2
    log_survival = special.log_ndtr(-scores)
    hazards = math.sqrt(2 / math.pi) / special.erfcx(scores / math.sqrt(2))
    terms = np.where(failed, log_density + math.log(precision), log_survival)
    pulls = np.where(failed, scores, hazards)
    return float(terms.sum()), pulls, np.where(failed, 1, hazards * (hazards - scores))
