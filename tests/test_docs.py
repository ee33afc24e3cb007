import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT, edit
from tools import reference

BLOCK = re.compile(r'```(\w+)(?: title="(.*?)")?(?: after="(.*?)")?\n(.*?)```', re.DOTALL)


PAGES = sorted((ROOT / "docs").glob("*.md"))
WITH_EXAMPLES = [page.stem for page in PAGES if "```text" in page.read_text("utf-8")]


def in_shell(text, folder):
    program = f'evidence() {{ "{sys.executable}" -m evidence "$@"; }}\n'
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.check_output(
        ["bash", "-ec", program + text], cwd=folder, env=environment, text=True
    )


def run(line, folder, cli):
    """A plain command runs in this process, which has loaded the libraries already."""
    if line.startswith("evidence ") and not re.search(r"[|&<>$*;]", line):
        return cli(*shlex.split(line, comments=True)[1:]).out
    return in_shell(line, folder)


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_a_page_does_what_it_says(name, tmp_path, cli):
    """A block with a title is a file, `sh` is run, and `text` is among what that printed."""
    if name == "adding-a-kind":
        for folder in ("evidence", "templates"):
            shutil.copytree(ROOT / folder, tmp_path / folder)
    printed, checks = "", 0
    for kind, file, after, text in BLOCK.findall((ROOT / "docs" / f"{name}.md").read_text("utf-8")):
        if after:
            edit(tmp_path / file, after + "\n", after + "\n" + text)
        elif file:
            (tmp_path / file).parent.mkdir(exist_ok=True, parents=True)
            (tmp_path / file).write_text(text, encoding="utf-8")
        elif kind == "sh" and name == "adding-a-kind":  # it runs the copy that it has changed
            printed = in_shell(text, tmp_path)
        elif kind == "sh":
            printed = "".join(run(line, tmp_path, cli) for line in text.splitlines())
        elif kind == "text":
            assert [line for line in text.splitlines() if line not in printed] == [], printed
            checks += 1
    assert checks


@pytest.mark.parametrize("page", reference.PAGES, ids=lambda page: page.name)
def test_a_generated_page_is_up_to_date(page):
    assert page.read_text("utf-8") == reference.PAGES[page](), "run: make generated"


def test_every_link_leads_to_a_file():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        text = re.sub(r"`[^`]*`", "", page.read_text("utf-8"))
        links = re.findall(r"\]\((?!http|#)([^)#]*)", text)
        assert [link for link in links if not (page.parent / link).exists()] == [], page
