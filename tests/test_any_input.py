"""Any input gives a result or a clean refusal, and one past a limit is refused within caps."""

import io
import json
import resource
import tempfile
import zipfile
from contextlib import suppress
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


@given(made_of(UNITS))
def test_quantities(text):
    with suppress(UnitError):
        assert parse_quantity(str(quantity := parse_quantity(text))) == quantity


@given(
    made_of(
        [
            *UNITS,
            "x",
            " + ",
            "**",
            "<",
            "==",
            " and ",
            "not ",
            "exp(",
            "where(",
            "min(",
            "'a'",
            "1 - exp(x)",
        ]
    )
)
def test_expressions(text):
    with suppress(ExpressionError):
        program = compile_tree(tree := parse(text), lambda _: Operand())
        assert program(dict.fromkeys(names(tree), 2.0)) is not None


def outcome(body, files=None, head=HEAD):
    with tempfile.TemporaryDirectory() as folder:
        try:
            json.dumps(checked(write_package(Path(folder), body, files, head)), allow_nan=False)
        except evidence.InputError as error:
            return (
                all(problem.source.file and problem.message for problem in error.problems)
                and error.problems
            )
    return True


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


@given(
    made_of(CELLS, 30),
    st.sampled_from(["utf-8", "utf-16", "cp949"]),
    st.sampled_from(["", "Strength [MPa]\n"]),
)
def test_tables(text, encoding, header):
    files = {"t.csv": (header + text).encode(encoding, "replace")}
    assert outcome("analyses: {a: {kind: allowables, data: t.csv}}", files)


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
    parts = (
        data.items()
        if isinstance(data, dict)
        else enumerate(data)
        if isinstance(data, list)
        else ()
    )
    return [path] + [place for key, part in parts for place in places(part, (*path, key))]


def with_replaced(data, path, new):
    if not path:
        return new
    copy = data.copy()
    copy[path[0]] = with_replaced(data[path[0]], path[1:], new)
    return copy


@settings(max_examples=250)
@given(st.sampled_from(places(PACKAGE)), st.sampled_from(WRONG))
def test_packages(path, new):
    assert outcome(yaml.safe_dump(with_replaced(PACKAGE, path, new), sort_keys=False), head="")


@given(
    made_of(
        [
            "a: ",
            "- ",
            "\n",
            "  ",
            "{",
            "}",
            "[",
            "]",
            "&a ",
            "*a",
            "<<: ",
            "!!python/object ",
            "'",
            "parameters:",
            "? ",
        ]
    )
)
def test_yaml(text):
    assert outcome(text)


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
