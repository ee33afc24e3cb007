"""Any input gives a result or a clean refusal, and one past a limit is refused within caps.

Refusing everything would be clean too, so each test also counts what is accepted. Its inputs are
noise, and well-formed texts with and without a piece of noise put in.
"""

import io
import json
import resource
import tempfile
import zipfile
from pathlib import Path

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import evidence
from evidence.ledger.expression import ExpressionError, Operand, compile_tree, names, parse
from evidence.ledger.quantity import parse_quantity
from evidence.ledger.units import UnitError
from tests.support import HEAD, checked, started, workbook, write_package


def made_of(pieces, most=12):
    piece = st.one_of(
        st.sampled_from(pieces), st.sampled_from(pieces), st.characters(codec="utf-8")
    )
    return st.lists(piece, max_size=most).map("".join)


UNITS = [
    "1",
    "0",
    "-",
    ".",
    ",",
    "e",
    "e400",
    "9",
    " ",
    "kg",
    "m",
    "°C",
    "K",
    "%",
    "/",
    "^",
    "²",
    "(",
    ")",
    "*",
    "h",
]


@st.composite
def spoilt(draw, texts, pieces):
    text = draw(texts)
    at = draw(st.integers(0, len(text)))
    return text[:at] + draw(made_of(pieces, 2)) + text[at:]


def near(texts, pieces, most=12):
    return st.one_of(made_of(pieces, most), spoilt(texts, pieces), texts)


def assert_both_outcomes(inputs, is_accepted, examples=200, least=0.15):
    """`is_accepted` raises on anything but a result or a clean refusal."""
    outcomes = []

    @settings(max_examples=examples)
    @given(inputs)
    def run(item):
        outcomes.append(is_accepted(item))

    run()
    assert least < sum(outcomes) / len(outcomes) < 0.9


QUANTITIES = st.builds(
    "{:g} {}".format,
    st.floats(-1e6, 1e6, allow_subnormal=False),
    st.sampled_from(["", "kg", "m/s^2", "°C", "%", "1/h", "N*m", "mm²"]),
)


def test_quantities():
    def is_accepted(text):
        try:
            quantity = parse_quantity(text)
        except UnitError:
            return False
        assert parse_quantity(str(quantity)) == quantity
        return True

    assert_both_outcomes(near(QUANTITIES, UNITS), is_accepted)


SIGNS = [
    *UNITS, "x", " + ", "**", "<", "==", " and ", "not ", "exp(", "where(", "min(", "'a'",
    "1 - exp(x)",
]  # fmt: skip
TERMS = st.sampled_from(["x", "0", "2.5", "exp(x)", "(1 - x)", "min(x, 9)", "where(x < 1, x, 0)"])
FORMULAS = st.builds("{} {} {}".format, TERMS, st.sampled_from([*"+-*/<", "**"]), TERMS)


def test_expressions():
    def is_accepted(text):
        try:
            tree = parse(text)
            result = compile_tree(tree, lambda _: Operand())(dict.fromkeys(names(tree), 2.0))
        except ExpressionError:
            return False
        assert result is not None
        return True

    assert_both_outcomes(near(FORMULAS, SIGNS), is_accepted)


def is_checked(body, files=None, head=HEAD):
    """False for a refusal, which must name its file and say why."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            json.dumps(checked(write_package(Path(folder), body, files, head)), allow_nan=False)
        except evidence.InputError as error:
            problems = error.problems
        else:
            return True
    assert problems
    assert all(problem.source.file and problem.message for problem in problems)
    return False


CELLS = [
    "Strength [MPa]",
    "Batch",
    "\n",
    "\n",
    ",",
    ";",
    "\t",
    '"',
    "812",
    "9.5",
    "1,027",
    "-",
    "Mean",
    "1e999",
    "\r",
    "# ",
]


ROWS = st.lists(st.integers(780, 840), min_size=2, max_size=3).map(
    lambda strengths: "".join(f"{strength}\n" for strength in strengths)
)


def test_tables():
    def is_accepted(table):
        header, text, encoding = table
        files = {"t.csv": (header + text).encode(encoding, "replace")}
        return is_checked("analyses: {a: {kind: allowables, data: t.csv}}", files)

    headers = st.sampled_from(["Strength [MPa]\n", "Strength (MPa)\n", "Strength [ksi]\n", ""])
    encodings = st.sampled_from(["utf-8", "utf-16", "cp949"])
    assert_both_outcomes(st.tuples(headers, near(ROWS, CELLS, 30), encodings), is_accepted)


PACKAGE = yaml.safe_load(
    HEAD
    + """
include: []
prose: []
parameters: {x: 1.5, y: {value: =2 * x, source: S}}
analyses:
  t: {kind: safety_target, basis: STANAG 4703, mtow: 50 kg}
  a: {kind: allowables, data: [800 MPa, 820 MPa, 790 MPa]}
  s: {kind: safety_factor, factor: =x, stress_cv: 10 %, strength_cv: =a.cv}
  r: {kind: failure_rates, parts: {m: {rate: 5 FPMH, source: S}}}
  f:
    kind: fault_tree
    flight_time: 1 h
    gates: {top: {or: [a, {atleast: 1, of: [a, b]}]}}
    events: {a: {probability: =s.failure_probability}, b: {rate: =r.total}}
  b: {kind: safety_budget, target: t,
      conditions: {c: {severity: catastrophic, probability: =f.rate}}}
requirements: [{id: R, text: T, criterion: b.met, means: MC3}, {id: S, parent: R, text: T}]
verification: {S: {not_applicable: Not fitted}}
claims: [{value: y, stated: 3}]
"""
)
DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
RIGHT = [
    (("document", "title"), "날개"),
    (("parameters", "x"), "=3 / 2"),
    (("analyses", "t", "mtow"), "110 lb"),
    (("analyses", "a", "data", 0), "0.81 GPa"),
    (("analyses", "s", "stress_cv"), "0.2"),
    (("analyses", "r", "parts", "m", "rate"), "1e-6 1/h"),
    (("analyses", "f", "gates", "top"), {"and": ["a", "b"]}),
    (("analyses", "b", "conditions", "c", "probability"), "1e-9 1/h"),
    (("requirements", 0, "criterion"), "y > x"),
    (("claims", 0, "stated"), "4"),
]
WRONG = [
    None,
    "",
    "0",
    "-1",
    "1e308",
    "=1 / 0",
    "=x",
    "a",
    "R",
    "t",
    "*",
    "5 kg",
    "../x",
    [],
    [[]],
    [None],
    ["a"],
    {},
    {"file": "x"},
    {"a": None},
]


def places(data, path=()):
    parts = ()
    if isinstance(data, dict):
        parts = data.items()
    elif isinstance(data, list):
        parts = enumerate(data)
    return [path] + [place for key, part in parts for place in places(part, (*path, key))]


def with_replaced(data, path, new):
    if not path:
        return new
    copy = data.copy()
    copy[path[0]] = with_replaced(data[path[0]], path[1:], new)
    return copy


def test_packages():
    def is_accepted(package):
        return is_checked(yaml.dump(package, Dumper=DUMPER, sort_keys=False), head="")

    for path, new in RIGHT:
        assert is_accepted(with_replaced(PACKAGE, path, new)), path
    changed = st.builds(
        with_replaced, st.just(PACKAGE), st.sampled_from(places(PACKAGE)), st.sampled_from(WRONG)
    )
    # Each of these has a value that is wrong in most places.
    assert_both_outcomes(changed, is_accepted, examples=250, least=0.05)


MARKS = [
    "a: ", "- ", "\n", "  ", "{", "}", "[", "]", "&a ", "*a", "<<: ", "!!python/object ", "'",
    "parameters:", "? ",
]  # fmt: skip
SECTIONS = st.builds(
    str.format,
    st.sampled_from(
        ["parameters: {{a: {}}}", "parameters:\n  a: &a {}\n  b: *a", "parameters:\n  a: '{}' # b"]
    ),
    QUANTITIES,
)


def test_yaml():
    assert_both_outcomes(near(SECTIONS, MARKS), is_checked)


def swollen():
    with zipfile.ZipFile(
        content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(410_000_000))
    return content.getvalue()


def merged_to_the_end():
    """A merged range counts as far as the cells are filled."""
    content, rows = io.BytesIO(), [["x"]] * 400 + [{"XFD": "x"}]
    with (
        zipfile.ZipFile(io.BytesIO(workbook(S=rows))) as old,
        zipfile.ZipFile(content, "w") as new,
    ):
        merge = b'</sheetData><mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells>'
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", merge))
    return content.getvalue()


TABLE = "analyses: {a: {kind: allowables, data: t}}"
LAUGHS = "claims:\n- &a0 [x]\n" + "".join(f"- &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(30))
SAMPLES = (
    "analyses: {a: {kind: limit_state, variables: {x: {mean: 1, std: 1}}, g: x, samples: 1e15}}"
)
GATES = ", ".join(f"g{n}: {{or: [g{n + 1}]}}" for n in range(10_001))


@pytest.mark.parametrize(
    ("body", "make", "said"),
    [
        pytest.param(LAUGHS, bytes, "2,000,000 entries", id="aliases"),
        pytest.param("claims: " + "[" * 90 + "]" * 90, bytes, "50 levels", id="nesting"),
        pytest.param(
            "parameters: {x: =" + "(" * 900 + "1" + ")" * 900 + "}",
            bytes,
            "package.yaml:3",
            id="brackets",
        ),
        pytest.param(
            "parameters: {x: =" + "1+" * 10**6 + "1}", bytes, "longer than", id="expression"
        ),
        pytest.param(SAMPLES, bytes, "out of range", id="samples"),
        pytest.param(TABLE, lambda: b"1\n" * 2_000_000, "1,000,000 lines", id="rows"),
        pytest.param(TABLE, lambda: bytes(100_000_001), "larger than 100 MB", id="size"),
        pytest.param(TABLE, swollen, "unpacks to more than", id="archive"),
        pytest.param(TABLE, merged_to_the_end, "5,000,000 cells", id="merged"),
        pytest.param(
            f"analyses: {{t: {{kind: fault_tree, gates: {{{GATES}}}}}}}",
            bytes,
            "10,000 gates",
            id="gates",
        ),
    ],
)
def test_past_a_limit(tmp_path, monkeypatch, body, make, said):
    def capped():
        resource.setrlimit(resource.RLIMIT_DATA, (1_500_000_000,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")  # each thread reserves memory
    write_package(tmp_path, body, {"t": make()})
    run = started("check", ".", cwd=tmp_path, preexec_fn=capped)
    assert said in run.communicate()[0]
    assert run.returncode == 2
