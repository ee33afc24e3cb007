"""Fatigue damage by Miner's rule: the sum of n / N over all cycles.

Each cycle is turned into the stress at which the S-N curve is read, and the curve gives its N.
Stresses are signed, with tension positive, and all are in one unit.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from evidence.core.late_scipy import optimize

Floats = NDArray[np.float64]

_AT_THE_KNEE = 1 - 1e-9  # a stress that was rounded to just below the knee still does damage
_FARTHEST_FACTOR = 2.0**20


@dataclass(frozen=True)
class Curve:
    """N = knee_cycles ((S - threshold) / knee_stress)^-slope, with another slope below the knee.

    An infinite `slope_below` is a fatigue limit. The handbook's form has a `threshold`, its A4.
    """

    slope: float
    knee_stress: float
    knee_cycles: float
    slope_below: float
    threshold: float = 0.0

    @property
    def fatigue_limit(self) -> float:
        """The stress below which a cycle does no damage."""
        if math.isinf(self.slope_below):
            return self.threshold + self.knee_stress
        return self.threshold

    def damage(self, stresses: Floats) -> Floats:
        """1 / N for one cycle at each stress. No cycle does more than break the part."""
        ratios = (stresses - self.threshold) / self.knee_stress
        ratios[ratios < 0] = 0
        slopes: float | Floats = self.slope
        if self.slope_below != self.slope:
            slopes = np.where(ratios >= _AT_THE_KNEE, self.slope, self.slope_below)
        with np.errstate(over="ignore", divide="ignore"):
            damages = np.exp(slopes * np.log(ratios)) / self.knee_cycles  # quicker than a power
        damages[damages > 1] = 1
        return np.asarray(damages)

    def stress_at(self, cycles: Floats | float) -> Floats:
        """The stress that gives this life."""
        lives = np.asarray(cycles) / self.knee_cycles
        slopes = np.where(lives <= 1, self.slope, self.slope_below)
        return np.asarray(self.threshold + self.knee_stress * lives ** (-1 / slopes))


@dataclass(frozen=True)
class MeanStress:
    """How a cycle with a mean is turned into the stress of the curve.

    The formulas are those of Goodman, Gerber and Walker, as fatpack gives them. Smith, Watson and
    Topper's is Walker's with the exponent 0.5. `handbook` is Smax (1 - R)^A3 of MIL-HDBK-5.
    """

    method: str = "none"
    ultimate: float = math.inf
    exponent: float = 0.5
    ratio: float = -1.0  # lowest over highest stress, in the tests that the curve is from
    credits_compression: bool = False  # on Goodman's line

    def equivalent(self, amplitudes: Floats, means: Floats) -> Floats:
        """The amplitude at the curve's own ratio that does the same damage, or Seq."""
        if self.method == "none":
            return amplitudes
        if self.method in ("goodman", "gerber"):
            return self._by_ultimate(amplitudes, means)
        peaks = np.maximum(means + amplitudes, 0)
        reversed_amplitudes = peaks ** (1 - self.exponent) * amplitudes**self.exponent
        if self.method == "handbook":
            return np.asarray(np.where(peaks > 0, reversed_amplitudes, 0) * 2**self.exponent)
        return np.asarray(reversed_amplitudes * ((1 - self.ratio) / 2) ** (1 - self.exponent))

    def _by_ultimate(self, amplitudes: Floats, means: Floats) -> Floats:
        """A mean at the ultimate strength leaves no strength, and so gives an infinite stress."""
        shares = means / self.ultimate
        if self.method == "gerber":
            shares = shares**2
        elif not self.credits_compression:
            shares = np.maximum(shares, 0)
        is_broken = shares >= 1
        stresses = amplitudes / np.where(is_broken, 1, 1 - shares)
        # On the curve, the mean is (1 + R) / (1 - R) times the amplitude.
        tested_shares = (1 + self.ratio) / (1 - self.ratio) * stresses / self.ultimate
        if self.method == "gerber":
            stresses = 2 * stresses / (1 + np.sqrt(1 + 4 * tested_shares**2))
        else:
            stresses = stresses / (1 + tested_shares)
        return np.where(is_broken, np.inf, stresses)


def factor_at_damage(damage_at: Callable[[float], float], allowed: float) -> float:
    """The factor on all stresses at which the damage reaches `allowed`, or NaN if none does.

    It is at least 1 exactly if the damage as it stands is allowed.
    """

    def excess(factor: float) -> float:
        return math.log(max(damage_at(factor) / allowed, 1e-300))

    is_met = excess(1.0) <= 0
    step = 0.5
    if is_met:
        step = 2.0
    near = 1.0
    while (excess(near * step) <= 0) == is_met:
        near *= step
        if not 1 / _FARTHEST_FACTOR < near < _FARTHEST_FACTOR:
            return math.nan
    factor = float(optimize.brentq(excess, near, near * step, xtol=1e-15, rtol=1e-9, maxiter=500))
    if is_met:
        return factor
    return min(factor, math.nextafter(1, 0))
