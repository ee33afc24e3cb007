"""Values that pass only because they are negative, and their ordinary look-alikes."""

import pytest

PACKAGE = """
parameters:
  s: -500 MPa
  small: -300 MPa
  t: 100 MPa
  al: 400 MPa
  al_c: -600 MPa
  used: =s / al
  reserve: =al - s
  net: =al + small
  error: =(24 V - nominal) / nominal
  nominal: 28 V
  cold: -55 °C
  loss: =3 dB - 20 dB
analyses:
  a:
    kind: calculation
    rows: [{name: A, f: 300 MPa}, {name: B, f: -500 MPa}]
    steps: {left: =al - f, ratio: =f / al, sized: =al - abs(f) / 2, above: =f - al_c}
requirements: [{id: R, text: T., criterion: '%s'}]
"""


@pytest.mark.parametrize(
    "criterion",
    ["used <= 100 %", "reserve >= 0", "1 - used >= 0", "max(s, t) <= al", "s + t / 2 <= al",
     "s / al + t / al <= 1", "a.left.min >= 0 MPa", "a.ratio.max <= 1", "error <= 2 %",
     "(24 V) / nominal - 1 <= 0.02"],
)  # fmt: skip
def test_a_sign_does_not_pass(check, criterion):
    results = check(PACKAGE % criterion)
    assert results.status("R") == "open"
    assert {own["code"] for own in results.blocking()} == {"doubtful-sign"}


@pytest.mark.parametrize(
    "criterion",
    ["small / al <= 1", "s / al_c <= 1", "al_c / s - 1 >= 0", "s >= al_c", "t - al >= al_c",
     "net <= 150 MPa", "max(s, 0) <= al", "abs(small) <= al", "al_c <= s <= al", "error <= 15 %",
     "-20 % <= error <= 2 %", "cold <= 20 °C", "loss <= 3 dB", "a.sized.min >= 0",
     "a.above.min >= 0", "a.ratio.max <= 1 and a.ratio.min >= -1.5"],
)  # fmt: skip
def test_a_sign_that_is_dealt_with_passes(check, criterion):
    assert check(PACKAGE % criterion).status("R") == "compliant"
