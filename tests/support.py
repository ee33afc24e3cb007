"""Helpers that the tests share. Test input sits in the tests themselves."""

import io
import os
import subprocess
import sys
import textwrap
from functools import cache
from pathlib import Path

import openpyxl
import pytest

import evidence
from evidence.build import open_package
from evidence.programme import assess_folder
from evidence.storage.cache import Cache

ROOT = Path(__file__).parents[1]
HEAD = "format: 1\ndocument: {number: T-1, title: Test, revision: A, date: 2026-01-02}\n"


def write_package(folder, body, files=None, head=HEAD):
    """The body starts on line 3 of package.yaml."""
    folder.mkdir(parents=True, exist_ok=True)
    text = head + textwrap.dedent(body).lstrip("\n")
    (folder / "package.yaml").write_text(text, encoding="utf-8")
    for name, content in (files or {}).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


class Results(dict):
    def value(self, id):
        return self["values"][id]["value"]

    def unit(self, id):
        return self["values"][id]["unit"]

    def status(self, id):
        return self["requirements"][id]["status"]

    def column(self, id, name):
        return [row[name] for row in self["tables"][id]["rows"]]

    def findings(self, code):
        return [finding for finding in self["findings"] if finding["code"] == code]

    def blocking(self):
        return [finding for finding in self["findings"] if finding["blocks"]]

    def about(self, code):
        return [finding["about"] for finding in self.findings(code)]


def checked(folder):
    """The results, after a check of what the format promises for every package."""
    results = Results(evidence.check(folder))
    entries = results["values"] | results["tables"]
    for entry in entries.values():
        assert entry.get("source") or entry["from"]
        assert set(entry["from"]) <= entries.keys()
    explained = {finding["about"] for finding in results["findings"]}
    assert {id for id in results["values"] if results.value(id) is None} <= explained
    return results


@cache
def example(name):
    return assess_folder(open_package(ROOT / "inputs" / name), Cache.of_user())


def refused(folder):
    with pytest.raises(evidence.InputError) as error:
        evidence.check(folder)
    return str(error.value)


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def started(*arguments, cwd, script=("-m", "evidence"), **options):
    return subprocess.Popen(
        [sys.executable, *script, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        **options,
    )


def command(*arguments, cwd, **environment):
    return subprocess.run(
        [sys.executable, "-m", "evidence", *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {"PYTHONPATH": str(ROOT)} | environment,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )


def workbook(edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
