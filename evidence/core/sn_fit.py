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


class Regression(NamedTuple):
    """The most likely coefficients of a design."""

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
    regression: Regression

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

    def chance_of_shorter(self, stress: float, life: float) -> float:
        """How often a new specimen at this log stress would have a shorter log life than this."""
        excess = life - (self.intercept - self.slope * stress)
        t = excess / (self.unbiased_scatter * math.sqrt(1 + self.leverage(stress)))
        return float(special.stdtr(self.specimens.failures - 2, t))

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
    regression = regress(powers(specimens, 1), specimens)
    at_centre, rise = regression.coefficients
    intercept = at_centre - rise * specimens.stress.mean()
    return Fit(specimens, float(intercept), float(-rise), regression)


def powers(specimens: Specimens, degree: int) -> Floats:
    """The design of a polynomial in log stress."""
    centred = specimens.stress - specimens.stress.mean()
    return np.asarray(np.vander(centred, degree + 1, increasing=True), float)


def regress(design: Floats, specimens: Specimens) -> Regression:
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
    return Regression(point[:-1] / point[-1], 1 / float(point[-1]), height, weights)


def _likelihood(scores: Floats, precision: float, failed: Mask) -> tuple[float, Floats, Floats]:
    """The log likelihood, and minus its first and second derivatives by each score."""
    log_density = -(scores**2) / 2 - math.log(2 * math.pi) / 2
    log_survival = special.log_ndtr(-scores)
    hazards = math.sqrt(2 / math.pi) / special.erfcx(scores / math.sqrt(2))
    terms = np.where(failed, log_density + math.log(precision), log_survival)
    pulls = np.where(failed, scores, hazards)
    return float(terms.sum()), pulls, np.where(failed, 1, hazards * (hazards - scores))
