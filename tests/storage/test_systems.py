"""What must be the same on Windows, macOS and Linux."""

import datetime
import errno
import mimetypes
import shutil
import subprocess
import unicodedata
from pathlib import Path

import pytest

from evidence.ledger.entries import Column, Table
from evidence.ledger.source import InputError, Source
from evidence.reading.folder import Folder
from evidence.report.pdf import render_pdf
from evidence.storage.outputs import OutputError, replace_files
from tests.support import contents, write_package

AT = Source("package.yaml")
FILES = ("f/b.csv", "f/C.CSV", "f/a.Csv", "f/.a.csv", "f/~$a.csv", "f/Day1/d.csv", "f/[x].txt")


@pytest.fixture
def folder(tmp_path):
    names = [*FILES, unicodedata.normalize("NFD", "비행/시험1.csv")]
    return Folder(write_package(tmp_path / "p", "", {name: name for name in names}))


@pytest.mark.parametrize(
    ("pattern", "names"),
    [
        ("f/*.csv", ["f/C.CSV", "f/a.Csv", "f/b.csv"]),
        ("f\\*.CSV", ["f/C.CSV", "f/a.Csv", "f/b.csv"]),
        ("F/[B-C].csv", ["F/C.CSV", "F/b.csv"]),
        ("*/day1/*", ["f/Day1/d.csv"]),
        ("**/**/D.csv", ["f/Day1/d.csv"]),
        ("f/[[]x].txt", ["f/[x].txt"]),
        ("비행/시험?.csv", ["비행/시험1.csv"]),
        ("g/*", []),
        ("f/b.csv/*", []),
    ],
)
def test_patterns_take_no_notice_of_letter_case(folder, pattern, names):
    assert folder.match(pattern, AT) == names
    assert all(folder.read(name, AT) for name in names)


def test_a_name_takes_no_notice_of_letter_case(folder):
    assert folder.has("F/c.csv")
    assert folder.read("F/c.csv", AT) == b"f/C.CSV"


def test_another_letter_case_is_no_way_out_of_the_package(folder, tmp_path):
    (tmp_path / "other.csv").write_text("x")
    (folder.root / "link.csv").symlink_to(tmp_path / "other.csv")
    (folder.root / "loop").symlink_to(folder.root)
    for name in ("LINK.csv", "../OTHER.csv"):
        with pytest.raises(InputError, match="outside the package"):
            folder.read(name, AT)
    assert folder.match("**/d.csv", AT) == ["f/Day1/d.csv"]


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_a_clone_that_converts_line_ends_has_the_same_bytes(cli, tmp_path):
    def git(*arguments):
        settings = ("core.autocrlf=true", "user.name=T", "user.email=t@example.com")
        options = [word for setting in settings for word in ("-c", setting)]
        subprocess.run(["git", *options, *arguments], check=True, capture_output=True)

    cli("new", "ours/p")
    git("init", "ours")
    git("-C", "ours", "add", ".")
    git("-C", "ours", "commit", "-m", "Start")
    git("clone", "ours", "theirs")
    assert contents(tmp_path / "theirs/p") == contents(tmp_path / "ours/p")


def test_attributes_that_exist_are_kept(cli, tmp_path):
    (tmp_path / ".gitattributes").write_text("mine")
    assert "* -text" in cli("new", ".").out
    assert (tmp_path / ".gitattributes").read_text() == "mine"


def test_the_pdf_does_not_depend_on_the_table_of_mime_types(monkeypatch):
    table = Table(id="t", label="T", columns=(Column("x", "X", [1.0]),), method="")

    def with_type(kind):
        monkeypatch.setattr(mimetypes.MimeTypes, "guess_type", lambda *_, **__: (kind, None))
        return render_pdf("<title>T</title>", datetime.date(2026, 1, 2), [table])

    assert with_type(None) == with_type("application/vnd.ms-excel")


def test_an_output_that_cannot_even_be_read_is_named(tmp_path, monkeypatch):
    def locked(path):
        raise PermissionError(errno.EACCES, "Permission denied")

    (tmp_path / "compliance.xlsx").write_bytes(b"old")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "read_bytes", locked)
        with pytest.raises(OutputError, match=r"compliance\.xlsx: it cannot be replaced"):
            replace_files(tmp_path, {"report.html": b"new", "compliance.xlsx": b"new"})
    assert contents(tmp_path) == {"compliance.xlsx": b"old"}
