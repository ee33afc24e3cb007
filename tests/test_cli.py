import json

import jsonschema
import pytest
import yaml

import evidence
from tests.support import ROOT, command, contents, write_package

BODY = """
    parameters: {mass: 48 kg}
    requirements: [{id: 요구-1, text: Light., criterion: mass <= 50 kg}]
    """


def test_check_prints_the_results_even_on_a_console_that_is_not_utf_8(tmp_path):
    package = write_package(tmp_path, BODY)
    run = command("check", ".", "--json", cwd=tmp_path, PYTHONIOENCODING="cp1252")
    assert json.loads(run.stdout) == evidence.check(package)
    assert command("check", ".", cwd=tmp_path, PYTHONIOENCODING="ascii").returncode == 0


@pytest.mark.parametrize(("mass", "code"), [("48 kg", 0), ("51 kg", 1), ("=1 kg / 0", 1)])
def test_strict(tmp_path, mass, code):
    write_package(tmp_path, BODY.replace("48 kg", mass))
    assert command("check", ".", cwd=tmp_path).returncode == 0
    assert command("check", ".", "--strict", cwd=tmp_path).returncode == code


def test_the_command_counts_the_findings_that_the_report_lists(cli, tmp_path):
    write_package(tmp_path, "parameters: {lost: =1 / 0, twice: =2 * lost, thrice: =3 * lost}")
    findings = json.loads(cli("check", ".", "--json").out)["findings"]
    assert {own["about"]: own.get("id") for own in findings} == {
        "lost": "F1",
        "twice": None,
        "thrice": None,
    }
    listed, summary = cli("check", ".").out.splitlines()
    assert "(lost)" in listed
    assert summary.endswith("; 1 finding")


def test_a_refusal_leaves_the_earlier_outputs_untouched(tmp_path):
    write_package(tmp_path / "p", BODY)
    assert command("build", "p", "--format", "html", cwd=tmp_path).returncode == 0
    before = {path.name: path.read_bytes() for path in (tmp_path / "outputs" / "p").iterdir()}
    assert set(before) == {"report.html", "results.json", "manifest.json"}
    write_package(tmp_path / "p", BODY.replace("48 kg", "48"))
    run = command("build", "p", cwd=tmp_path)
    assert (run.returncode, run.stdout) == (2, "")
    assert run.stderr.startswith("package.yaml:4: criterion:")
    assert {p.name: p.read_bytes() for p in (tmp_path / "outputs" / "p").iterdir()} == before


def test_outputs_that_cannot_all_be_written_are_not_changed(tmp_path):
    (tmp_path / "out" / "results.json").mkdir(parents=True)
    (tmp_path / "out" / "report.html").write_text("earlier")
    with pytest.raises(evidence.OutputError, match="--out"):
        evidence.build(write_package(tmp_path / "p", BODY), tmp_path / "out", formats=["html"])
    assert (tmp_path / "out" / "report.html").read_text() == "earlier"
    assert len(list((tmp_path / "out").iterdir())) == 2


def test_one_bad_package_does_not_stop_the_others(tmp_path):
    write_package(tmp_path / "good", BODY)
    run = command("build", "none", "good", "--out", "o", "--format", "html", cwd=tmp_path)
    assert run.returncode == 2
    assert "not a package" in run.stderr
    assert (tmp_path / "o" / "good" / "report.html").is_file()


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"numpy", "pydantic", "pint", "jinja2", "yaml"}),
        (["check", "."], {"matplotlib", "weasyprint", "jinja2"}),
    ],
)
def test_heavy_libraries_are_imported_only_where_needed(tmp_path, arguments, unwanted):
    write_package(tmp_path, "analyses: {a: {kind: allowables, data: [1 MPa, 2 MPa]}}")
    run = command(*arguments, cwd=tmp_path, PYTHONPROFILEIMPORTTIME="1")
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "argparse" in imported
    assert not imported & unwanted


def test_a_build_in_which_nothing_changed_imports_nothing_heavy(tmp_path):
    write_package(tmp_path / "p", BODY)
    assert "Reran" in command("build", "p", "--format", "html", cwd=tmp_path).stdout
    run = command("build", "p", "--format", "html", cwd=tmp_path, PYTHONPROFILEIMPORTTIME="1")
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "Nothing has changed" in run.stdout
    assert not imported & {"numpy", "pydantic", "pint", "jinja2", "yaml"}


def test_new_writes_a_package_that_builds_and_never_overwrites(cli, tmp_path):
    cli("new", "내 패키지")
    assert "1 compliant, 1 open" in cli("build", "내 패키지", "--format", "html").out
    (tmp_path / "내 패키지" / "package.yaml").write_text("mine")
    (tmp_path / "내 패키지" / "coupons.csv").unlink()
    (tmp_path / "내 패키지" / ".gitattributes").unlink()
    assert "nothing is overwritten" in cli("new", "내 패키지", code=2).err
    assert contents(tmp_path / "내 패키지") == {"package.yaml": b"mine"}
    assert "'uav'" in cli("new", "x", "--example", "../uav", code=2).err
    cli("new", "x", "--example", "korean")
    assert (tmp_path / "x" / "templates" / "house.css").is_file()


def test_the_schema_takes_the_examples_and_marks_mistakes(cli):
    checker = jsonschema.Draft7Validator(schema := json.loads(cli("schema").out))
    checker.check_schema(schema)
    for path in (ROOT / "inputs").glob("*/*.yaml"):
        data = json.loads(json.dumps(yaml.safe_load(path.read_bytes()), default=str))
        assert [error.message for error in checker.iter_errors(data)] == [], path
    for analysis in (
        "{kind: allowable}",
        "{kind: allowables, dta: x}",
        "{kind: safety_target, basis: X}",
    ):
        assert not checker.is_valid(yaml.safe_load(f"analyses: {{a: {analysis}}}"))


def test_without_pango_the_message_says_what_to_do(tmp_path):
    write_package(tmp_path / "p", BODY)
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library libgobject')")
    run = command("build", "p", cwd=tmp_path)
    assert run.returncode == 2
    assert "apt install libpango" in run.stderr
    assert "--format html" in run.stderr
