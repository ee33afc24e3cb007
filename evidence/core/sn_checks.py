"""Whether one straight line suits the specimens of a fatigue test. Logarithms are to base 10."""

import math
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from evidence.core.late_scipy import special
from evidence.core.sn_fit import Fit, fit_line, powers, regress

_MOST_LEVELS = 100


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
    return _f_test(fit, regress(powers(specimens, 2), specimens).log_likelihood, 3)


def _against_levels(fit: Fit) -> float:
    """A level with only run-outs is fitted perfectly by an endless life, and so adds nothing."""
    levels = fit.specimens.levels
    with_failures = np.unique(levels[fit.specimens.failed])
    count = len(with_failures)
    if not 3 < count < min(fit.specimens.failures - 1, _MOST_LEVELS):
        return math.nan  # at three levels, this is the parabola
    kept = np.isin(levels, with_failures)
    design = np.equal.outer(levels[kept], with_failures).astype(float)
    return _f_test(fit, regress(design, fit.specimens.only(kept)).log_likelihood, count)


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
        gain += regress(powers(zone, degree), zone).log_likelihood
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
    """The log stress at which the failures lie furthest below the line, and by how much.

    Where most specimens ran out, the few failures are the weakest, so such a level comes last.
    """
    specimens = fit.specimens
    levels = specimens.levels
    found = []
    for level in np.unique(levels[specimens.failed]):
        failures = specimens.failed & (levels == level)
        most_failed = 2 * failures.sum() > np.sum(levels == level)
        shortfall = float(-fit.residuals[failures].mean())
        found.append((most_failed, shortfall, float(specimens.stress[failures].mean())))
    _, shortfall, stress = max(found)
    return stress, shortfall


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
    shorter = others.chance_of_shorter(specimens.stress[index], specimens.life[index])
    return index, len(specimens.life) * (1 - shorter)


def _follow_the_stress(groups: NDArray[np.intp], levels: NDArray[np.intp]) -> bool:
    """Whether each group has a range of stress to itself. A bend would then look the same."""
    spans = sorted(
        (levels[groups == own].min(), levels[groups == own].max()) for own in set(groups)
    )
    return all(lower[1] < higher[0] for lower, higher in pairwise(spans))


def chance_of_one_group(fit: Fit, groups: NDArray[np.intp]) -> float:
    """How often groups from one line, such as two materials, would lie as far apart as these."""
    specimens = fit.specimens
    others = np.equal.outer(groups, np.unique(groups)[1:]).astype(float)
    design = np.column_stack([powers(specimens, 1), others])
    terms = design.shape[1]
    are_too_many = terms >= min(specimens.failures, _MOST_LEVELS)
    if are_too_many or _follow_the_stress(groups, specimens.levels):
        return 1.0
    return _f_test(fit, regress(design, specimens).log_likelihood, terms)
