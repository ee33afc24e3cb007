import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT, edit
from tools import reference

BLOCK = re.compile(r'```(\w+)(?: title="(.*?)")?(?: after="(.*?)")?\n(.*?)```', re.DOTALL)


PAGES = sorted((ROOT / "docs").glob("*.md"))
WITH_EXAMPLES = [page.stem for page in PAGES if "```text" in page.read_text("utf-8")]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_a_page_does_what_it_says(name, tmp_path):
    """A block with a title is a file, `sh` is run, and `text` is among what that printed."""
    if name == "adding-a-kind":
        for folder in ("evidence", "templates"):
            shutil.copytree(ROOT / folder, tmp_path / folder)
    program = f'evidence() {{ "{sys.executable}" -m evidence "$@"; }}\n'
    printed, checks = "", 0
    for kind, file, after, text in BLOCK.findall((ROOT / "docs" / f"{name}.md").read_text("utf-8")):
        if after:
            edit(tmp_path / file, after + "\n", after + "\n" + text)
        elif file:
            (tmp_path / file).parent.mkdir(exist_ok=True, parents=True)
            (tmp_path / file).write_text(text, encoding="utf-8")
        elif kind == "sh":
            environment = os.environ | {"PYTHONPATH": str(ROOT)}
            printed = subprocess.check_output(
                ["bash", "-ec", program + text], cwd=tmp_path, env=environment, text=True
            )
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
