import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from evidence.ledger import units
from evidence.ledger.entries import Column, Table, Value
from evidence.ledger.expression import ExpressionError, Type, names, parse, write
from tests.expressions import in_si, ledger, trees


def evaluate(text, **values):
    book = ledger()
    book.add(Value(id="missing", value=None, label="Missing", source="test"))
    for id, (value, unit) in values.items():
        book.add(Value(id=id, value=value, unit=unit, label=id, source="test"))
    program = book.compile(parse(text, book.values))
    return book.evaluate(program), program.unit


@given(trees)
def test_a_tree_that_is_written_reads_back_the_same(tree):
    assert parse(write(tree), ledger().values) == tree


@given(trees)
def test_the_value_is_that_of_plain_python_in_si_units(tree):
    book = ledger()
    try:
        program, expected = book.compile(tree), in_si(tree)
    except (ValueError, ArithmeticError):
        assume(False)
    value = book.evaluate(program)
    assume(value is not None and 1e-100 < abs(expected) < 1e100)
    size = math.prod(
        {"mm": 1e-3, "h": 3600, "%": 0.01}.get(name, 1) ** power
        for name, power in units.powers(program.unit)
    )
    assert value * size == pytest.approx(expected, rel=1e-6)


@given(st.text("ab1e.5 +-*/^()<=,%mh'\"_°") | st.text())
def test_any_text_gives_a_result_or_a_clean_refusal(text):
    try:
        value, _ = evaluate(text)
    except ExpressionError as error:
        value = str(error)
    assert value is None or isinstance(value, float | bool | str)


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("-2**2", -4, ""),
        ("2^-1", 0.5, ""),
        ("2**3**2", 512, ""),
        ("12 / 3 / 2", 2, ""),
        ("10 - 3 - 2", 5, ""),
        ("3 kN * 1.1 <= 3.3 kN and 0.1 + 0.2 == 0.3 and 1 / 3 * 3 == 1", True, ""),
        ("1 < 2 < 2", False, ""),
        ("3e-5 1/h * 30 min", 1.5e-5, ""),
        ("1e-6 / FH == 1 FPMH", True, ""),
        ("5 % * 100 MPa", 5, "MPa"),
        ("1 m + 50 cm", 1.5, "m"),
        ("10 kN / (2 mm)^2 == 2.5 GPa", True, ""),
        ("sqrt(9 mm^2)", 3, "mm"),
        ("sin(30 deg)", 0.5, ""),
        ("360 rpm * 1 h >= 21600", True, ""),
        ("-40 °C == -40 °F", True, ""),
        ("85 °C - 10 K", 75, "degC"),
        ("50 °C - 104 °F == 10 K", True, ""),
        ("max(-2 N, 0)", 0, "N"),
        ("Phi(-10)", 7.619853024e-24, ""),  # Abramowitz and Stegun, table 26.2: 10^-23.11805
        ("'pitting' != \"bending\"", True, ""),
    ],
)
def test_closed_forms(text, value, unit):
    assert evaluate(text) == (pytest.approx(value, rel=1e-9, abs=0), unit)


@pytest.mark.parametrize(
    "text",
    [
        "missing < 1",
        "not missing < 1",
        "missing != 1",
        "missing == missing",
        "missing ** 0 == 1",
        "1 ** missing == 1",
        "0 * missing == 0",
        "min(missing, 1) <= 1",
        "where(missing > 0, 1, 1) == 1",
        "1 / 0 > 1",
        "1 / (1 / 0) < 1",
        "exp(-exp(1000)) < 1",
        "not sqrt(-1) > 0",
        "log(0) < 0",
        "1 < 2 and missing < 1",
        "2 < 1 or missing < 1",
    ],
)
def test_what_is_not_established_decides_nothing(text):
    assert evaluate(text)[0] is None


def test_a_known_part_may_decide_alone():
    assert evaluate("2 < 1 and missing < 1")[0] is False
    assert evaluate("1 < 2 or missing < 1")[0] is True


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("d < 5", "do not fit"),
        ("missing < 5 kg", "do not fit"),
        ("0.4 deg < 0.5", "angle"),
        ("50 °C - 40 °C < 5 °C", "difference"),
        ("350 K - 300 K < 5 °C", "difference"),
        ("2 * 20 °C", "cannot be multiplied"),
        ("exp(d)", "do not fit"),
        ("d ** a", "fixed power"),
        ("2 mm ** a", "two ways"),
        ("a = 1", "=="),
        ("a < 1,5", "decimal point"),
        ("a and b", "true or false"),
        ("(a < b) + 1", "number"),
        ("2 a", r"write \*"),
        ("sqr(4)", "sqrt"),
        ("__import__('os').system('x')", "expected an operator"),
        ("(" * 500 + "1" + ")" * 500, "nested"),
        ("*".join("1" * 500), "deep"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(ExpressionError, match=words):
        evaluate(text)


def test_a_name_is_not_taken_for_a_unit():
    assert evaluate("6/h", h=(2.0, "mm")) == (3, "1/mm")
    assert evaluate("6 N / t", t=(2.0, "mm")) == (3, "N/mm")
    with pytest.raises(ExpressionError, match="both a unit and a name"):
        evaluate("6 N/t", t=(2.0, "mm"))


def test_one_tree_gives_names_type_and_a_value_for_a_million_samples():
    book, tree = ledger(), parse("where(d > 1 cm, d, 0) + box.first.c * 1 m")
    program, samples = book.compile(tree), np.linspace(0, 20, 1_000_000)
    assert (names(tree), program.type, program.unit) == (("d", "box.first.c"), Type.NUMBER, "mm")
    result = program({"d": samples, "box.first.c": 0.002})
    np.testing.assert_allclose(result, np.where(samples > 10, samples, 0) + 2)
    book.add(Table(id="history", label="", columns=(Column("x", "", result),), inputs=("d",)))
    assert book.tables["history"]["x"].cells is result
