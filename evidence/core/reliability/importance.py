"""Importance sampling from a mixture of standard normal densities, set on the known failures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from evidence.core.late_scipy import special
from evidence.core.reliability.problem import CONVERGED, Estimate, Problem
from evidence.core.reliability.variables import Floats

_BLOCK = 10_000
_ROUNDS = (16, 48, 128, 256)  # blocks in all
_AIM = 0.01  # coefficient of variation


@dataclass(frozen=True)
class Mixture:
    centres: Floats  # a row for each
    weights: Floats

    def log_ratio(self, u: Floats) -> Floats:
        """Of the standard normal density to this one."""
        offsets = np.log(self.weights) - (self.centres**2).sum(axis=1) / 2
        terms = self.centres @ u + offsets[:, None]
        top = terms.max(axis=0)
        return np.asarray(-top - np.log(np.exp(terms - top).sum(axis=0)))


class _Block(NamedTuple):
    """What one block of samples adds to the estimate."""

    log_sum: float  # of the weights of its failures
    log_squares: float  # of the sum of their squares
    failed: Floats  # some typical failures
    keys: Floats  # one for each; the highest keys are a draw by weight


def _clusters(points: Floats, count: int, random: np.random.Generator) -> Mixture:
    """k-means, started from points that lie far from those already taken."""
    lengths = (points**2).sum(axis=1)
    taken = [0]
    distance = np.full(len(points), np.inf)
    while len(taken) < count:
        last = taken[-1]
        distance = np.minimum(distance, lengths + lengths[last] - 2 * points @ points[last])
        taken.append(int(np.argmax(distance * random.uniform(0.7, 1, len(points)))))
    centres = points[taken]
    for _ in range(8):
        nearest = np.argmax(points @ centres.T - (centres**2).sum(axis=1) / 2, axis=1)
        members = (nearest == np.unique(nearest)[:, None]).astype(float)
        sizes = members.sum(axis=1, keepdims=True)
        centres = members @ points / sizes
        if points.shape[1] > 10:  # among many variables, noise in the centres adds up
            centres[np.abs(centres) < 2.5 / np.sqrt(sizes)] = 0
    return Mixture(centres, sizes[:, 0] / len(points))


def _fitted(u: Floats, random: np.random.Generator) -> Mixture:
    """With as many centres as best explain the points that were held back."""
    points = u.T[random.permutation(u.shape[1])[:5000]]
    every_fourth = slice(None, None, 4)
    held = points[every_fourth]
    used = np.delete(points, every_fourth, axis=0)
    counts = [count for count in (1, 4, 16, 64, 200) if count <= len(used)] or [1]
    if len(counts) > 1:
        losses = [_clusters(used, count, random).log_ratio(held.T).mean() for count in counts]
        counts = [n for n, loss in zip(counts, losses, strict=True) if loss < min(losses) + 0.02]
    return _clusters(points, counts[0], random)


def _mixture(problem: Problem, groups: Sequence[Floats]) -> Mixture:
    """Half of each group's samples go by its numbers, and half to the centres nearest the mean."""
    parts = [_fitted(u, problem.random(3, index)) for index, u in enumerate(groups)]
    nearness = [special.softmax(-(part.centres**2).sum(axis=1) / 2) for part in parts]
    weights = np.concatenate([p.weights + near for p, near in zip(parts, nearness, strict=True)])
    return Mixture(np.vstack([part.centres for part in parts]), weights / weights.sum())


def _block(problem: Problem, mixture: Mixture, index: int) -> _Block:
    random = problem.random(4, index)
    u = mixture.centres[random.choice(len(mixture.weights), _BLOCK, p=mixture.weights)].T
    u = u + random.standard_normal(u.shape)
    u = u[:, problem.margin(u) < 0]
    if not u.size:
        return _Block(-math.inf, -math.inf, u, np.empty(0))
    logs = mixture.log_ratio(u)
    keys = logs + random.gumbel(size=len(logs))
    best = np.argsort(keys)[-300:]
    return _Block(special.logsumexp(logs), special.logsumexp(2 * logs), u[:, best], keys[best])


def importance_sampling(problem: Problem, groups: Sequence[Floats]) -> Estimate | None:
    """`groups` are failed points from different searches. Without any, there is no estimate."""
    groups = [u for u in groups if u.size]
    if not groups:
        return None
    work = partial(_block, problem, _mixture(problem, groups))
    blocks: list[_Block] = []
    for count in _ROUNDS:
        blocks += problem.spread(work, range(len(blocks), count))
        sums = np.logaddexp.accumulate([block.log_sum for block in blocks])
        squares = np.logaddexp.accumulate([block.log_squares for block in blocks])
        if not math.isfinite(sums[-1]):
            return None
        samples = _BLOCK * np.arange(1, count + 1)
        with np.errstate(all="ignore"):
            cv = np.sqrt(np.maximum(np.exp(squares - 2 * sums) - 1 / samples, 0))
        if cv[-1] <= _AIM:
            break
    if cv[-1] > CONVERGED or sums[-1] < -690:  # exp(-690) is near the smallest float
        return None
    probability = np.minimum(np.exp(sums) / samples, 1)
    bound = np.minimum(probability * np.exp(special.ndtri(problem.confidence) * cv), 1)
    best = np.argsort(np.concatenate([block.keys for block in blocks]))[-2000:]
    failed = np.hstack([block.failed for block in blocks])[:, best]
    history = np.column_stack([samples, probability, bound])
    return Estimate(probability[-1], bound[-1], cv[-1], int(samples[-1]), history, failed)
