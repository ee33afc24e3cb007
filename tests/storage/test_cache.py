import pickle
import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import evidence
from evidence.report import figures
from evidence.storage import cache
from tests.support import contents, edit, write_package

BODY = """
parameters:
  time: 2 h
  factor: 1.5
analyses:
  tree:
    kind: fault_tree
    flight_time: =time
    gates: {top: {or: [spar, motor]}}
    events:
      spar: {probability: =spar.failure_probability}
      motor: {rate: =rates.motor.rate}
  spar: {kind: safety_factor, factor: =factor, stress_cv: 10 %, strength_cv: =coupons.cv}
  coupons: {kind: allowables, method: normal, data: c.csv}
  rates:
    kind: failure_rates
    parts: [{name: motor, rate: 5 FPMH, source: S}, {name: lamp, rate: 7 FPMH, source: S}]
  loads: {kind: load_spectrum, flights: 'f*.csv', channels: {load: T}}
  test: {kind: life_test, spectrum: loads, mttf: 100 h, confidence: 90 %, shape: 2,
         heat_treatment: nitrided, test_torque: 9 Nm, frequency: 1 Hz}
requirements:
  - {id: R, text: Safe., criterion: tree.rate < 1e-4 1/h}
"""
FLIGHT = "Time [s],T [Nm]\n0,0\n1,5\n2,1\n3,3\n4,0\n"
FILES = {"c.csv": "Strength [MPa]\n800\n820\n790\n850\n", "f1.csv": FLIGHT}
EDITS = [  # the file, the text before and after, and what must run again
    ("package.yaml", "parameters:", "# A comment\nparameters:", ""),
    ("package.yaml", "Safe.", "Very safe.", ""),
    ("package.yaml", "    gates:", "\n    gates:", ""),
    ("package.yaml", "time: 2 h", "time: 3 h", "tree"),
    ("package.yaml", "factor: 1.5", "factor: 1.6", "spar tree"),
    ("package.yaml", "rate: 5 FPMH", "rate: 6 FPMH", "rates tree"),
    ("package.yaml", "rate: 7 FPMH", "rate: 8 FPMH", "rates"),
    ("package.yaml", "kind: fault_tree", "kind:  fault_tree", ""),
    (
        "package.yaml",
        "  coupons: {",
        "  new: {kind: safety_target, basis: FAR 25}\n  coupons:  {",
        "new",
    ),
    ("package.yaml", "title: Test", "language: ko, title: Test", ""),
    ("c.csv", "820", "720", "coupons spar tree"),
    ("f1.csv", "2,1", "2,2", "loads test"),
    ("f2.csv", None, FLIGHT.replace("1,5", "1,6"), "loads test"),
    ("templates/house.css", None, "p { color: red; }", ""),
]


def apply(package, file, old, new, _):
    if old is None:
        (package / file).parent.mkdir(exist_ok=True)
        (package / file).write_text(new)
    else:
        edit(package / file, old, new)


def test_only_what_a_change_reaches_is_rerun(tmp_path, cli, monkeypatch):
    monkeypatch.setenv("EVIDENCE_CACHE", str(tmp_path / "cache"))
    package = write_package(tmp_path / "p", BODY, FILES)
    cli("build", "p", "--format", "xlsx")
    for change in EDITS:
        apply(package, *change)
        reran = cli("build", "p", "--format", "xlsx").out.splitlines()[0].removeprefix("Reran: ")
        assert sorted(reran.split(", ")) == (sorted(change[-1].split()) or ["no analysis"]), change
    assert "Nothing has changed" in cli("build", "p", "--format", "xlsx").out


@pytest.fixture(scope="module")
def cold_build():
    """With no cache. Figures take most of its time, so equal ones are drawn once for all of these.

    The cached builds draw their own, so each figure is still compared with a second drawing.
    """
    figure_svg, drawn = figures.figure_svg, {}

    def drawn_once(figure):
        key = pickle.dumps(figure)
        if key not in drawn:
            drawn[key] = figure_svg(figure)
        return drawn[key]

    def build(package, out):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(figures, "figure_svg", drawn_once)
            evidence.build(package, out, formats=["html", "xlsx"], cache=False)

    return build


@settings(max_examples=3)
@given(st.lists(st.sampled_from(EDITS), min_size=3, max_size=7, unique=True))
def test_a_cached_build_has_the_bytes_of_a_cold_one(tmp_path_factory, cold_build, changes):
    folder = tmp_path_factory.mktemp("edits")
    package = write_package(folder / "p", BODY, FILES)
    evidence.build(package, folder / "warm", formats=["html", "xlsx"])
    for change in changes:
        apply(package, *change)
        evidence.build(package, folder / "warm", formats=["xlsx"])
    evidence.build(package, folder / "warm", formats=["html", "xlsx"])
    cold_build(package, folder / "cold")
    assert contents(folder / "warm") == contents(folder / "cold")


def test_a_finding_follows_its_line_through_the_cache(tmp_path):
    body = """
        analyses:
          a:
            kind: allowables
            data:
              - {specimen: A, value: 800 MPa}
              - {specimen: A, value: 800 MPa}
              - {specimen: B, value: 830 MPa}
        """
    package = write_package(tmp_path / "p", body)
    before = evidence.build(package, tmp_path / "warm", formats=["xlsx"])["findings"]
    edit(package / "package.yaml", "analyses:", "# Two more\n# lines\nanalyses:")
    after = evidence.build(package, tmp_path / "warm", formats=["xlsx"])["findings"]
    assert "Row 7, 8" in before[0]["message"]
    assert "Row 9, 10" in after[0]["message"]
    assert after == evidence.check(package)["findings"]


@pytest.mark.parametrize(
    "damage",
    [
        lambda b: b"",
        lambda b: b[: len(b) // 2],
        lambda b: b.replace(b"1.5", b"1.4"),
        lambda b: b"\x80\x04.",
    ],
)
def test_a_damaged_cache_is_worked_out_again(tmp_path, cli, monkeypatch, damage):
    monkeypatch.setenv("EVIDENCE_CACHE", str(tmp_path / "cache"))
    write_package(tmp_path / "p", "analyses: {t: {kind: safety_target, basis: FAR 25}}")
    cli("build", "p", "--format", "xlsx", "--out", "first")
    for path in (tmp_path / "cache").iterdir():
        path.write_bytes(damage(path.read_bytes()))
    assert "Reran: t" in cli("build", "p", "--format", "xlsx", "--out", "second").out
    assert contents(tmp_path / "first") == contents(tmp_path / "second")
    shutil.rmtree(tmp_path / "cache")
    (tmp_path / "cache").write_text("not a folder")
    cli("build", "p", "--format", "xlsx", "--out", "second")


def test_other_code_finds_nothing_and_trimming_spares_other_files(tmp_path, monkeypatch):
    store = cache.Cache(tmp_path)
    store.put("key", b"content")
    assert store.get("key") == b"content"
    monkeypatch.setattr(cache, "code_hash", lambda: "another version")
    assert store.get("key") is None
    (tmp_path / "mine.txt").write_text("mine")
    monkeypatch.setattr(cache, "MOST_BYTES", 1)
    store.trim()
    assert contents(tmp_path) == {"mine.txt": b"mine"}
