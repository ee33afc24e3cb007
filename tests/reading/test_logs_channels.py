"""What a package makes of a log's own units."""

import pytest

from tests import logs

CENTIDEGREES = logs.dataflash([[0, 1000, 0, 500]], b"h", b"d", b"B")
LOAD = "{model: proportional, max_torque: 25 Nm, max_deflection: 25 deg}"


def package(keys):
    fields = f"flights: [f], channels: {{deflection: {{name: SRV.Pos, {keys}}}}}, load: {LOAD}"
    return f"analyses:\n  s: {{kind: load_spectrum, {fields}}}\n"


@pytest.mark.parametrize(
    ("keys", "peak", "is_doubted"),
    [
        ("", 10, False),
        ("unit: deg", 10, False),
        ("unit: cdeg", 10, False),
        ("unit: cdeg, zero: 100", 9, False),
        ("unit: deg, scale: 0.01, zero: 100", 9, False),
        ("unit: deg, scale: 0.02", 20, True),
        ("unit: deg, zero: 100", 900, True),
    ],
)
def test_zero_and_scale_start_from_the_raw_value(check, keys, peak, is_doubted):
    results = check(package(keys), {"f": CENTIDEGREES})
    assert results.value("s.max_load") == pytest.approx(peak)
    assert bool(results.findings("doubtful-units")) == is_doubted


@pytest.mark.parametrize(
    ("keys", "said"), [("unit: rad", "in deg, not rad"), ("scale: 2", "has no unit")]
)
def test_a_unit_in_doubt_is_refused(refusal, keys, said):
    assert said in refusal(package(keys), {"f": CENTIDEGREES})
