import hashlib
import io
import zipfile

import pytest

from evidence.ledger.source import Source
from evidence.reading.exchange.reqif.read import read_reqif
from evidence.reading.exchange.reqif.settings import ReqifSource
from evidence.reading.folder import Folder
from evidence.reading.yaml_file import Keyed, Written
from tests.reqif import DOCUMENT, item, module, node, relation, reqif
from tests.workbooks import zipped


def test_hierarchy_relations_and_what_is_left_out(check):
    body = "requirements: [{file: r.reqif}]\nverification: {'1.10': {criterion: 1 < 2}}"
    results = check(body, {"r.reqif": DOCUMENT})
    assert {id: own["parents"] for id, own in results["requirements"].items()} == {
        "007": [],
        "1.10": ["007"],
        "g": [],
    }
    assert results["requirements"]["1.10"]["source"] == "r.reqif:4"
    assert results["imports"][0]["left_out"] == {
        "headings": 2,
        "flagged as deleted": 1,
        "with no text": 1,
    }
    assert results["links"] == [{"from": "g", "type": "refines", "to": "007"}]
    doubt, loose = results.findings("relation-not-read")
    assert (doubt["about"], doubt["blocks"], loose["blocks"]) == ("007", True, False)
    assert "1.10" in loose["message"]


def test_an_archive_with_settings(check):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("../inner.reqif", DOCUMENT)
        archive.writestr("picture.png", b"")
    settings = "prefix: S-, parent_relations: Refines, where: {Status: approved}"
    body = f"requirements: [{{file: r.reqifz, {settings}}}]"
    found = check(body, {"r.reqifz": content.getvalue()})["requirements"]
    assert {id: own["parents"] for id, own in found.items()} == {"S-007": [], "S-g": ["S-007"]}


@pytest.mark.parametrize(
    ("xhtml", "text"),
    [
        ("Below 10<x:sup>-9</x:sup> for V<x:sub>NE</x:sub>", "Below 10⁻⁹ for V_(NE)"),
        (
            "<x:p>One\n  line</x:p><x:ol><x:li>a</x:li><x:li><x:p>b</x:p></x:li></x:ol>",
            "One line\n1. a\n2. b",
        ),
        ("<x:table><x:tr><x:td>1</x:td><x:td>5</x:td></x:tr></x:table>", "1 | 5"),
        ('10<x:span style="vertical-align: super;">5</x:span> times', "10⁵ times"),
        ('5 <x:span style="font-family: Symbol">m</x:span>m', "5 μm"),
        ('<x:ol start="4" type="a"><x:li>x</x:li></x:ol>', "d. x"),
        ("At <x:del>5</x:del>0 g", "At [struck out: 5] 0 g"),
        ("a &lt;b&gt;<x:script>alert(1)</x:script> <x:b>c</x:b>d", "a <b> cd"),
        (
            '<x:object data="a.ole"><x:object data="a.png">A drawing</x:object></x:object>',
            "A drawing",
        ),
    ],
)
def test_xhtml_keeps_its_meaning(check, xhtml, text):
    results = check("requirements: [{file: r.reqif}]", {"r.reqif": reqif(item("a", text=xhtml))})
    assert results["requirements"]["a"]["text"] == text


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (reqif(item("a", id="X", text="T"), item("b", id="X", text="T")), "r.reqif:3: the id 'X'"),
        (
            reqif(item("a", text="T"), item("b", text="T"), node("a", node("b", node("a")))),
            "form a loop",
        ),
        (reqif(item("a", state="T")), "columns: {text: NAME}"),
        (reqif(item("a", text="T"), item("a", text="U")), "r.reqif:2 has this IDENTIFIER"),
        (DOCUMENT[:-30], "not well-formed"),
        ("<html/>", "no ReqIF document"),
        (
            '<!DOCTYPE a [<!ENTITY e SYSTEM "package.yaml">]>' + reqif(item("a", text="&e;")),
            "entities",
        ),
    ],
)
def test_refusals(refusal, content, said):
    assert said in refusal("requirements: [{file: r.reqif}]", {"r.reqif": content})


def test_several_parents_in_one_cell_of_a_table(check):
    rows = 'Id,Text,Parent,Criterion\nA,T,,\nB,T,,\nC,T,"A; B",1 > 2\n'
    results = check("requirements: [{file: r.csv}]", {"r.csv": rows})
    assert [results.status(id) for id in "AB"] == ["not compliant"] * 2


def test_where_knows_defaults_and_several_choices_and_refuses_a_slip(check, refusal):
    default = '<V THE-VALUE="Approved"><DEFINITION><REF>state</REF></DEFINITION></V>'
    default = f"<D><DEFAULT-VALUE>{default}</DEFAULT-VALUE></D>"
    kind = f'<SPEC-OBJECT-TYPE IDENTIFIER="own">{default}</SPEC-OBJECT-TYPE>'
    objects = (
        item("a", "own", text="T"),
        item("b", text="T", state="Old&#10;Approved"),
        item("c", text="T"),
    )
    body, files = (
        "requirements: [{file: r.reqif, where: {Status: [Approved]}}]",
        {"r.reqif": reqif(kind, *objects)},
    )
    results = check(body, files)
    assert list(results["requirements"]) == ["a", "b"]
    assert results.findings("rows-left-out")[0]["source"] == "r.reqif:5"
    assert "no object has 'Olde'" in refusal(body.replace("Approved", "Approved, Olde"), files)


def test_pictures_are_told_apart_by_their_whole_path(tmp_path):
    objects = [
        item(name, text=f'See <x:object data="{path}"/>')
        for name, path in (("a", "one/p.png"), ("b", "two/p.png"), ("c", "../two/p%2Epng"))
    ]
    members = {"m/r.reqif": reqif(*objects), "m/one/p.png": b"1", "two/p.png": b"2"}
    (tmp_path / "r.reqifz").write_bytes(zipped(members))
    at = Source("package.yaml")
    given = ReqifSource.read(Keyed.of(at, file=Written("r.reqifz", at)), at)
    imported = read_reqif(given, Folder(tmp_path))
    one, two = (hashlib.sha256(content).hexdigest() for content in (b"1", b"2"))
    assert imported.pictures_by_path == {"a": [one], "b": [two], "c": [two]}
    assert imported.pictures == {"a": [two], "b": [two], "c": [two]}


# A holds by itself and B fails, so A is compliant only if B is not its child.
JUDGED = """
    parameters: {mass: 60 kg}
    requirements: [{file: r.reqif}]
    verification: {A: {criterion: mass < 70 kg}, B: {criterion: mass < 50 kg}}
    """
A, B = item("a", id="A", text="It shall fly."), item("b", id="B", text="It shall land.")


def judged(check, *parts, settings=""):
    return check(JUDGED.replace("r.reqif}", f"r.reqif, {settings}}}"), {"r.reqif": reqif(*parts)})


def texts(results):
    return {id: own["text"] for id, own in results["requirements"].items()}


@pytest.mark.parametrize(
    ("parts", "code", "settings", "settled"),
    [
        ([A, B, relation("b", "a")], "relation-not-read", "parent_relations: refines", False),
        ([A, B, relation("a", "b", "has")], "relation-not-read", "child_relations: has", False),
        ([A, B, relation("b", "a", "needs")], "relation-not-read", "ignore: needs", True),
        ([A, B, relation("gone", "a")], "relation-not-read", "ignore: refines", True),
        (
            [A, item("b", id="B", text="T", trace="A")],
            "column-not-read",
            "columns: {parent: trace}",
            False,
        ),
        (
            [item("a", id="A", text="T", check="mass &lt; 5 kg"), B],
            "column-not-read",
            "ignore: check",
            True,
        ),
        (
            [A, B, item("c", "other", one="It shall stop.", two="It shall turn.")],
            "objects-left-out",
            "columns: {text: [ReqIF.Text, one]}",
            True,
        ),
        ([A, B, item("c", "other", id="C")], "objects-left-out", "ignore: other", True),
    ],
)
def test_what_may_hide_a_failure_blocks_until_it_is_settled(check, parts, code, settings, settled):
    results = judged(check, *parts)
    assert (results.status("A"), results.findings(code)[0]["blocks"]) == ("open", True)
    status = judged(check, *parts, settings=settings).status("A")
    assert status == ("compliant" if settled else "not compliant")


def test_an_object_that_is_listed_and_missing_blocks(check):
    assert judged(check, A, B, node("a", node("gone"))).status("A") == "open"


@pytest.mark.parametrize(
    "parts",
    [
        [A, B, relation("b", "a", "See also")],
        [A, B, relation("a", "elsewhere")],
        [A, B, item("h", title="Loads"), item("e", text="")],
        [A, B, item("c", "note", words="Some words of advice")],
        [item("a", id="A", text="At <x:del>5</x:del> 6 g"), B],
        [item("a", id="A", text="T", acceptance="Delay &lt; 5 ms", comment="unlike B"), B],
        [A, B, item("c", text="T", gone="true"), relation("c", "a", "Parent")],
    ],
)
def test_ordinary_files_raise_no_doubt(check, parts):
    results = judged(check, *parts)
    assert results.status("A") == "compliant"
    assert not any(finding["blocks"] for finding in results["findings"])


def test_a_struck_reason_not_to_apply_is_a_doubt(check):
    struck = item("a", id="A", text="T", waiver="<x:del>Not fitted</x:del>")
    assert (
        judged(check, struck, B, settings="columns: {not_applicable: waiver}").status("A") == "open"
    )


def test_each_type_has_its_own_text(check):
    objects = (
        item("a", text="Usual."),
        item("b", "fun", words="It shall extend.", owner="Kim"),
        item("c", "per", plaintext="Below 10-9 it shall be", richtext="Below 10⁻⁹ it shall be"),
    )
    results = check("requirements: [{file: r.reqif}]", {"r.reqif": reqif(*objects)})
    assert texts(results) == {"a": "Usual.", "b": "It shall extend.", "c": "Below 10⁻⁹ it shall be"}


def test_a_table_is_shown_and_reviewed_with_its_requirement(tmp_path):
    def read(limit):
        cells = item("row"), item("one", text="Load"), item("two", text=limit)
        tree = node("a", node("row", node("one"), node("two"), in_table=True))
        (tmp_path / "r.reqif").write_text(reqif(A, *cells, tree), encoding="utf-8")
        at = Source("package.yaml")
        given = ReqifSource.read(Keyed.of(at, file=Written("r.reqif", at)), at)
        return read_reqif(given, Folder(tmp_path))

    imported = read("5 kN")
    assert [entry["id"] for entry in imported.entries] == ["A"]
    (finding,) = imported.findings
    assert ("Load | 5 kN" in finding.message, finding.blocks) == (True, False)
    assert imported.pictures_by_path["A"] != read("6 kN").pictures_by_path["A"]


def test_modules_that_each_number_from_one(check):
    def document(name, *more):
        return reqif(item(name, id="1", text="T"), module(name, node(name)), *more)

    members = {
        "a.reqif": document("System"),
        "b.reqif": document("Wing", relation("Wing", "System", "Parent")),
        "note.xml": "<not closed",
    }
    body, files = "requirements: [{file: r.reqifz}]", {"r.reqifz": zipped(members)}
    found = check(body, files)["requirements"]
    parents = {id: own["parents"] for id, own in found.items()}
    assert parents == {"System-1": [], "Wing-1": ["System-1"]}
    body = body.replace("reqifz}", "reqifz, prefixes: {System: S, Wing: W}}")
    assert list(check(body, files)["requirements"]) == ["S1", "W1"]


def test_an_archive_inside_the_archive_blocks(check):
    content = zipped({"a.reqif": reqif(A, B), "more.reqifz": b""})
    assert check(JUDGED.replace("reqif", "reqifz"), {"r.reqifz": content}).status("A") == "open"


def test_a_relation_into_another_file_keeps_the_parent_open(check):
    body = JUDGED.replace("r.reqif}", "r.reqif}, {file: s.reqif}")
    files = {"r.reqif": reqif(A), "s.reqif": reqif(B, relation("b", "a", "Parent"))}
    assert check(body, files).status("A") == "open"


def test_parents_outside_and_usual_means(check):
    own = item("a", id="1", text="T", up="HAZ-3", verificationmethod="Test&#10;Analysis")
    body = "requirements: [{file: r.reqif, prefix: S-, columns: {parent: up}, outside: HAZ-*}]"
    results = check(body, {"r.reqif": reqif(own)})
    assert results["outside"] == {"S-1": ["HAZ-3"]}
    assert results["requirements"]["S-1"]["means"] == ["Test", "Analysis"]


def test_too_many_objects_are_refused_before_they_are_read(refusal):
    content = reqif("<SPEC-OBJECT />" * 500_001)
    assert "500,000 objects" in refusal("requirements: [{file: r.reqif}]", {"r.reqif": content})
