"""The equation printed is the equation evaluated: the HTML is read back as an engineer reads it."""

import re
from unittest import mock
from xml.etree import ElementTree

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from evidence.build import open_package
from evidence.ledger.expression import ExpressionError, parse
from evidence.programme import assess_folder
from evidence.report import typesetting
from evidence.report.equations import digits_for, in_numbers, in_symbols, in_words
from evidence.report.known_digits import known_digits
from evidence.storage.cache import Cache
from tests.expressions import ledger, trees
from tests.support import write_package

SHAPES = {"root": "sqrt({})", "absolute": "abs({})", "brackets": "({})"}
WORDS = {"−": "-", "·": "*", "\u00a0": " ", "Φ": "Phi", "ln": "log", "π": "pi", "√": "sqrt"}


def read_aloud(element):
    """Only what the eye sees groups terms: brackets, bars, roots and raised text."""
    shape = element.get("class", "").removesuffix(" tall")
    parts = list(element)
    if shape == "fraction":
        return f"(({read_aloud(parts[0])})/({read_aloud(parts[2])}))"
    if shape == "cases":
        value, condition = read_aloud(parts[0]).split("§")
        return f"where({condition}, {value}, {read_aloud(parts[1]).replace('§', '')})"
    if shape == "if":
        return "§"
    text = (element.text or "") + "".join(read_aloud(p) + (p.tail or "") for p in parts)
    return f"^({text})" if element.tag == "sup" else SHAPES.get(shape, "{}").format(text)


def read_back(html):
    text = read_aloud(ElementTree.fromstring(f"<p>{html}</p>"))
    # 3 × 10⁻⁵ h⁻¹ is a number times a unit; it is not grouped unless the page brackets it.
    text = re.sub(r"(?<=[\d)])\u00a0(mm|m|h|%)", r" * (1 \1)", text).replace("/s^", "/(1 s)^")
    for sign, word in WORDS.items():
        text = text.replace(sign, word)
    return parse(re.sub(r"(?<![.\w])c\b", "box.first.c", text), ledger().values)


@pytest.mark.parametrize("typeset", [in_symbols, in_numbers, in_words])
@settings(max_examples=400)
@given(tree=trees, widest=st.sampled_from([typesetting.WIDEST, 12, 3]))
def test_what_is_printed_has_the_same_value_and_unit(typeset, tree, widest):
    book = ledger()
    try:
        program = book.compile(tree)
    except ExpressionError:
        assume(False)
    value = book.evaluate(program)
    assume(value is not None and abs(value) < 1e100)
    with mock.patch.object(typesetting, "WIDEST", widest):
        html = typeset(tree, book)
    again = book.compile(read_back(html)).to(program.unit)
    assert book.evaluate(again) == pytest.approx(value, rel=1e-6, abs=1e-100)


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("a - b", "2.5 − (−3)"),
        ("b**2", "(−3)^(2)"),
        ("box.first.c**-2", "(4 × 10^(−7))^(−2)"),
        ("d**2", "(12 mm)^(2)"),
        ("a - (a - 1)", "2.5 − (2.5 − 1)"),
        ("f * 2 h", "3 × 10^(−5) h^(−1) × (2 h)"),
    ],
)
def test_brackets_signs_and_units_survive(text, printed):
    html = in_numbers(parse(text), ledger())
    assert read_aloud(ElementTree.fromstring(f"<p>{html}</p>")).replace("\u00a0", " ") == printed


def terms(text):
    """The pieces of a long equation, each of which stays on one line."""
    [long] = ElementTree.fromstring(f"<p>{in_numbers(parse(text), ledger())}</p>")
    assert long.get("class") == "long"
    return [read_aloud(term).replace("\u00a0", " ") for term in long]


def test_a_long_equation_breaks_only_before_its_top_level_operators():
    product = "1001 * 1002 * (1003 + 1004)"
    shown = "1001 × 1002 × (1003 + 1004)"
    assert terms(f"{product} + {product} - 1 / 3") == [shown, f"+ {shown}", "− ((1)/(3))"]


def test_a_fraction_too_wide_for_a_line_is_written_with_a_slash():
    total = " + ".join(["1001 * 1002"] * 5)
    middle = ["+ 1001 × 1002"] * 3
    assert terms(f"({total}) / 7") == ["(1001 × 1002", *middle, "+ 1001 × 1002)", "/ 7"]


def test_digits_from_the_cache_are_those_worked_out(tmp_path):
    cache = Cache(tmp_path / "cache")
    for beta in ("1 / 3", "14 / 3", "1 / 3"):
        body = f"parameters: {{beta: ={beta}, p: =Phi(-beta)}}"
        book = assess_folder(open_package(write_package(tmp_path / "p", body))).ledger
        assert known_digits(book.values["p"], book, cache) == digits_for(book.values["p"], book)
    assert len(list(cache.folder.iterdir())) == 2
