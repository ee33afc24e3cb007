"""Real kills at every step of writing, a full disk, a file held open, and builds at once."""

import errno
import itertools
import os
import resource
import shutil
import signal
from pathlib import Path

import pytest

import evidence
from evidence.cli import main
from tests.support import checked, contents, edit, started, write_package

BODY = "parameters: {x: 1}\nrequirements: [{id: R, text: T., criterion: x < 2}]"
BUILD = "build", "p", "--format", "html,xlsx", "--out", "o"
pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


def killed_at(step, arguments):
    """Runs the command in a child that is killed just before its n-th change to the disk."""
    if child := os.fork():
        return os.WIFSIGNALED(os.waitpid(child, 0)[1])
    try:
        count = itertools.count()

        def deadly(function):
            def call(*given, **named):
                if next(count) == step:
                    os.kill(os.getpid(), signal.SIGKILL)
                return function(*given, **named)

            return call

        for name in ("fsync", "replace", "link", "unlink"):
            setattr(os, name, deadly(getattr(os, name)))
        main(arguments)
    finally:
        os._exit(0)


def reports(folder):
    return {name: content for name, content in contents(folder).items() if name[0] != "."}


def test_a_build_killed_at_any_step(tmp_path, cli, monkeypatch):
    monkeypatch.setenv("EVIDENCE_CACHE", str(tmp_path / "cache"))
    package, out = write_package(tmp_path / "p", BODY), tmp_path / "o"
    cli(*BUILD)
    (out / "notes.txt").write_text("mine")
    shutil.copytree(out, tmp_path / "old")
    old = contents(out)
    edit(package / "package.yaml", "x: 1", "x: 3")
    cli(*BUILD)
    new, mixed = contents(out), 0
    for step in itertools.count():
        shutil.copytree(tmp_path / "old", out, dirs_exist_ok=True)
        if step < 8:  # the first steps of a cold build write the cache
            shutil.rmtree(tmp_path / "cache")
        if not killed_at(step, BUILD) or (step < 8 and not killed_at(step, BUILD)):
            break
        left = reports(out)
        assert left.keys() == old.keys()
        assert all(content in (old[name], new[name]) for name, content in left.items())
        mixed += left not in (old, new)
        cli("verify", "o", code=0 if left in (old, new) else 1)
        cli(*BUILD)
        assert contents(out) == new
    assert step > 12
    assert mixed


def test_a_review_killed_at_any_step(tmp_path, cli):
    package = write_package(tmp_path / "p", BODY)
    cli("review", "p", "R", "--by", "first")
    for step in itertools.count():
        was_killed = killed_at(step, ["review", "p", "R", "--by", "second"])
        names = [own["by"] for own in checked(package)["requirements"]["R"]["reviews"]]
        assert names in (["first"], ["first", "second"])
        if not was_killed:
            break
    assert step >= 3
    assert contents(package).keys() == {"package.yaml", "reviews.yaml"}


def test_a_disk_that_takes_no_more(tmp_path, cli):
    package = write_package(tmp_path / "p", BODY)
    cli(*BUILD)
    cli("review", "p", "R", "--by", "first")
    before, reviews = contents(tmp_path / "o"), (package / "reviews.yaml").read_bytes()

    def small_files_only():
        resource.setrlimit(resource.RLIMIT_FSIZE, (len(reviews), len(reviews)))

    for arguments in (BUILD, ("review", "p", "R", "--by", "second")):
        run = started(
            *arguments, cwd=tmp_path, script=("-B", "-m", "evidence"), preexec_fn=small_files_only
        )
        assert "free some space" in run.communicate()[0]
        assert run.returncode == 2
    assert contents(tmp_path / "o") == before
    assert contents(package)["reviews.yaml"] == reviews


def test_a_report_that_a_viewer_holds_open(tmp_path, monkeypatch):
    """Windows refuses to replace it."""
    package = write_package(tmp_path / "p", BODY)
    evidence.build(package, tmp_path / "o", formats=["html", "xlsx"])
    before, replace = contents(tmp_path / "o"), os.replace

    def refusing(source, target):
        if Path(target).name == "report.html":
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", refusing)
    edit(package / "package.yaml", "x: 1", "x: 3")
    with pytest.raises(
        evidence.OutputError, match=r"report\.html: it cannot be replaced.*close it"
    ):
        evidence.build(package, tmp_path / "o", formats=["html", "xlsx"])
    assert contents(tmp_path / "o") == before


def test_builds_at_once_leave_one_whole_set(tmp_path, cli):
    for name in "abc":
        write_package(tmp_path / name, BODY.replace("T.", name))
    runs = [started("build", name, *BUILD[2:], cwd=tmp_path) for name in "abca"]
    assert all("Wrote" in run.communicate()[0] for run in runs)
    cli("verify", "o")
    assert len(contents(tmp_path / "o")) == 4
