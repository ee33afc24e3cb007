"""The shape that every kind has, and what a kind must declare."""

import ast
import re
from importlib import import_module

import pytest

from evidence.engine.kinds import KINDS, WITH_LATER_CHECKS
from evidence.engine.sheet import Sheet
from evidence.engine.workspace import Workspace
from evidence.ledger.references import reference_for
from evidence.ledger.registry import ADVICE, Declared, declare
from evidence.ledger.source import Source
from tests.support import ROOT

CODE = ROOT / "evidence"


def test_analyses_holds_the_kinds_and_each_has_the_same_files():
    found = {path.name for path in (CODE / "analyses").iterdir() if path.name[0] != "_"}
    assert found == KINDS.keys()
    for kind in KINDS:
        files = {path.stem for path in (CODE / "analyses" / kind).glob("*.py")}
        assert files >= {"inputs", "run", "findings", "references"}, kind


def test_no_later_check_of_a_kind_is_passed_over():
    modules = {kind: vars(import_module(f"evidence.analyses.{kind}.run")) for kind in KINDS}
    with_checks = {kind for kind in KINDS if modules[kind].keys() & {"afterwards", "on_criterion"}}
    assert with_checks == WITH_LATER_CHECKS


def test_an_init_file_only_names_things():
    for path in CODE.rglob("__init__.py"):
        for node in ast.parse(path.read_text("utf-8")).body[1:]:
            assert ast.unparse(node).startswith(("from ", "__all__")), path


def test_what_a_template_cites_has_an_entry():
    texts = [path.read_text("utf-8") for path in (ROOT / "templates").rglob("*.html")]
    cited = re.findall(r'cite\("(.*?)"', "".join(texts))
    assert cited
    assert [citation for citation in cited if reference_for(citation) is None] == []


def test_a_kind_cannot_cite_what_has_no_entry():
    sheet = Sheet(Workspace(None, frozenset(), set()), "a", Source("package.yaml"))
    sheet.constant("known", "1", "Known", citation="NSWC-11, ch. 7")
    with pytest.raises(KeyError, match="Nobody 1999"):
        sheet.constant("unknown", "1", "Unknown", citation="Nobody 1999")


def test_a_code_has_one_meaning():
    with pytest.raises(ValueError, match="declared twice"):
        declare("Other", (Declared("outlier", "Outlier", ADVICE, "", ""),))
