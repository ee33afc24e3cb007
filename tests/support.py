"""Helpers that the tests share. Test input sits in the tests themselves."""

import io
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import openpyxl
import pytest

import evidence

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


def refused(folder):
    with pytest.raises(evidence.InputError) as error:
        evidence.check(folder)
    return str(error.value)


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
