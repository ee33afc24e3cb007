from collections import Counter

import numpy as np
import pytest
import rainflow as peer
from hypothesis import given
from hypothesis import strategies as st

from evidence.core import rainflow
from evidence.core.rainflow import count_cycles


def tally(cycles):
    total = Counter()
    for size, mean, count in zip(cycles.ranges, cycles.means, cycles.counts, strict=True):
        total[size, mean] += count
    return total


def peer_tally(signal):
    total = Counter()
    # The peer loses the last point of a two-sample signal, and a repeat does not change a count.
    for size, mean, count, *_ in peer.extract_cycles([*signal, signal[-1]]):
        total[size, mean] += count if size else 0
    return +total


def test_the_example_of_astm_e1049():
    cycles = count_cycles(np.array([-2, 1, -3, 5, -1, 3, -4, 4, -2]))
    totals = {size: cycles.counts[cycles.ranges == size].sum() for size in set(cycles.ranges)}
    assert totals == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}


@pytest.mark.parametrize(
    ("signal", "expected"),
    [
        ([], {}),
        ([3], {}),
        ([3, 3, 3], {}),
        ([1, 4], {(3, 2.5): 0.5}),
        ([1, 2, 2, 3, 5, 5], {(4, 3): 0.5}),
        (np.array([0, 255, 0], np.uint8), {(255, 127.5): 1}),
        (np.array([-32768, 32767], np.int16), {(65535, -0.5): 0.5}),
    ],
)
def test_edges(signal, expected):
    assert tally(count_cycles(np.array(signal))) == expected


@given(
    st.lists(st.integers(-4, 4), min_size=2, max_size=120)
    | st.lists(st.integers(-(10**9), 10**9).map(lambda n: n / 1024), min_size=2, max_size=120),
    st.sampled_from([2, 3, 7, 64, 1 << 16]),
)
def test_against_the_rainflow_package_at_any_block_size(signal, block):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rainflow, "BLOCK", block)
        patch.setattr(rainflow, "_SMALL", 3)
        assert tally(count_cycles(np.array(signal))) == peer_tally(signal)


def test_long_signals_against_the_rainflow_package():
    steps = np.arange(150_000)
    noise = np.random.default_rng(1).integers(1000, 1020, len(steps))
    hourglass = (np.abs(steps - 70_000) + 1) * (-1) ** steps
    for signal in (noise, hourglass):
        assert tally(count_cycles(signal)) == peer_tally(signal.tolist())


def test_a_cycle_takes_the_label_of_its_larger_load():
    cycles = count_cycles(np.array([0, 5, 1, 2, -9]), np.array([0, 1, 2, 3, 4], np.uint8))
    assert dict(zip(cycles.ranges, cycles.labels, strict=True)) == {1: 3, 5: 1, 14: 4}
