"""Latent failures flight by flight, and items that are tested at intervals."""

import math
from dataclasses import replace

import numpy as np
import pytest

from evidence.core.fault_tree.diagram import Gate, build
from evidence.core.fault_tree.flights import Ageing, Schedule
from evidence.core.fault_tree.intervals import LONGEST, longest_interval
from evidence.core.fault_tree.periodic_test import PeriodicTest

RATES = {"a": 1e-4, "b": 2e-5}


def both(a, b, flight=2.0, kind="and"):
    diagram = build({"top": Gate(kind, ("a", "b"))}, "top", {})
    ageing = [Ageing(name, rate, (name,)) for name, rate in RATES.items()]
    return Schedule(diagram, [0, 0], ageing, {"a": a, "b": b}, flight)


def average(schedule):
    cycle = schedule.cycle()
    each = schedule.probabilities(schedule.exposures(cycle), cycle.flights)
    return each.mean() / schedule.flight_time


def by_markov_chain(flights_a, flights_b):
    """Four states. A check moves the failed states of its item back to the working ones."""
    steps = [math.exp(-2 * rate) for rate in RATES.values()]
    flight = np.kron(*(np.array([[lasts, 1 - lasts], [0, 1]]) for lasts in steps))
    check = np.array([[1, 0], [1, 0]])
    states, both_failed = np.array([1.0, 0, 0, 0]), []
    for number in range(1, math.lcm(flights_a, flights_b) + 1):
        states = states @ flight
        both_failed.append(states[3])
        due = [np.eye(2) if number % every else check for every in (flights_a, flights_b)]
        states = states @ np.kron(*due)
    return np.mean(both_failed) / 2


@pytest.mark.parametrize(("a", "b"), [(2, 2), (2, 500), (100, 500), (500, 500), (60, 100)])
def test_the_average_is_that_of_a_markov_chain(a, b):
    assert average(both(a, b)) == pytest.approx(by_markov_chain(a // 2, b // 2), rel=1e-9)


def test_checks_that_fall_within_a_flight_still_coincide():
    """Counted in whole flights of 1.5 h, the two checks would drift apart, and seem independent."""
    assert average(both(100, 500, 1.5)) * 1.5 == pytest.approx(2 * 1.354012e-5, rel=0.02)
    assert average(both(100, 500, 1.5)) * 1.5 > 2 * 1.354012e-5


def test_too_many_flights_give_an_upper_bound():
    schedule = both(194, 202)
    cycle = schedule.cycle(most_work=200 * schedule.nodes)
    each = schedule.probabilities(schedule.exposures(cycle), cycle.flights)
    assert cycle == (97, ("b",))
    assert each.mean() / 2 > by_markov_chain(97, 101)


@pytest.mark.parametrize("a", [2, 60])
def test_every_interval_up_to_the_longest_meets_the_limit(a):
    limit = by_markov_chain(a // 2, 60) * 1.001
    longest = longest_interval(both(a, 20), ["b"], limit, is_average=True)
    assert all(by_markov_chain(a // 2, n) <= limit for n in range(1, int(longest) // 2 + 1))
    assert longest == 120 if a == 2 else 96 <= longest < 120


def test_the_longest_interval_in_the_worst_flight():
    hours = -math.log1p(-2 * 1e-6 / -math.expm1(-2e-4)) / 2e-5
    assert longest_interval(both(2, 20), ["b"], 1e-6, is_average=False) == hours // 2 * 2
    assert longest_interval(both(2, 20), ["b"], 1e-12, is_average=False) == 0
    assert longest_interval(both(2, 20), ["b"], 1e-3, is_average=False) == LONGEST


REPAIRED = PeriodicTest(7e-4, 120, 4740, repair_rate=4e-4)
IN_FULL = replace(
    REPAIRED, rate_in_test=6e-4, failed_by_test=0.01, test_duration=20, coverage=0.9,
    bad_restart=0.01,
)  # fmt: skip


@pytest.mark.parametrize(
    ("test", "time", "expected"),
    [
        (PeriodicTest(0.1, 1, 2), 5, 0.0951626),
        (PeriodicTest(0.1, 1, 2), 5.5, 1 - math.exp(-0.05)),
        (replace(REPAIRED, interval=4020), 8760, 0.8175079),
        (replace(REPAIRED, interval=2010), 8760, 0.7366112),
        (REPAIRED, 8760, 0.6453771),
        (replace(REPAIRED, repair_rate=7e-4), 8760, 0.5115793),
        (replace(REPAIRED, repair_rate=0), 8760, 0.9978278),
        (IN_FULL, 8760, 0.6683157),
        (replace(IN_FULL, available_in_test=False), 4870, 0.9967152),
        (replace(IN_FULL, available_in_test=False), 8710, 0.9974783),
    ],
)
def test_periodic_tests_give_the_values_of_scram(test, time, expected):
    assert test.probability(time) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(
    "test",
    [PeriodicTest(1e-4, 100, 30), replace(REPAIRED, first_test=0), replace(IN_FULL, first_test=9)],
)
def test_no_time_is_worse_than_the_worst(test):
    times = np.arange(1, 200) * test.interval + test.first_test
    sampled = [test.probability(time) for time in [*times, *(times + 20), *(times * 0.37)]]
    assert max(sampled) <= test.worst() * (1 + 1e-9)
    assert test.worst() == pytest.approx(max(sampled), rel=1e-3)
