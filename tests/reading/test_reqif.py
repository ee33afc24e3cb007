import hashlib
import io
import zipfile

import pytest

from evidence.ledger.source import Source
from evidence.reading.folder import Folder
from evidence.reading.reqif import ReqifSource, read_reqif
from evidence.reading.yaml_file import Keyed, Written
from tests.workbooks import zipped


def item(name, kind="req", **values):
    parts = "".join(
        f"<ATTRIBUTE-VALUE-XHTML><THE-VALUE><x:div>{value}</x:div></THE-VALUE>"
        f"<DEFINITION><ATTRIBUTE-DEFINITION-XHTML-REF>{attribute}</ATTRIBUTE-DEFINITION-XHTML-REF>"
        "</DEFINITION></ATTRIBUTE-VALUE-XHTML>"
        if attribute == "text"
        else f'<ATTRIBUTE-VALUE-STRING THE-VALUE="{value}"><DEFINITION><REF> {attribute} </REF>'
        "</DEFINITION></ATTRIBUTE-VALUE-STRING>"
        for attribute, value in values.items()
    )
    inside = f"<VALUES>{parts}</VALUES><TYPE><REF>{kind}</REF></TYPE>"
    return f'<SPEC-OBJECT IDENTIFIER="{name}">{inside}</SPEC-OBJECT>'


def node(name, *children):
    inside = f"<OBJECT><REF>{name}</REF></OBJECT><CHILDREN>{''.join(children)}</CHILDREN>"
    return f"<SPEC-HIERARCHY>{inside}</SPEC-HIERARCHY>"


def relation(start, end):
    ends = f"<SOURCE><REF>{start}</REF></SOURCE><TARGET><REF>{end}</REF></TARGET>"
    return f"<SPEC-RELATION><TYPE><REF>rel</REF></TYPE>{ends}</SPEC-RELATION>"


def reqif(*parts):
    """Each part is on its own line, from line 2."""
    names = {
        "id": "ReqIF.ForeignID", "text": "ReqIF.Text", "title": "ReqIF.ChapterName",
        "gone": "ReqIF.ForeignDeleted", "state": "Status", "req": "Requirement", "head": "Heading",
        "rel": "refines",
    }  # fmt: skip
    kinds = "".join(f'<KIND IDENTIFIER="{id}" LONG-NAME="{name}"/>' for id, name in names.items())
    spaces = 'xmlns="urn:reqif" xmlns:x="http://www.w3.org/1999/xhtml"'
    return "\n".join([f"<REQ-IF {spaces}>{kinds}", *parts, "</REQ-IF>"])


DOCUMENT = reqif(
    item("a", id="007", text="Top.", state="Approved"),
    item("b", title="Only a heading"),
    item("c", id="1.10", text="Child.", state="Draft"),
    item("d", "head", id="H", text="A heading with text."),
    item("e", id="E", text="Old.", gone="true"),
    item("f", id="F", text=" "),
    item("g", text="No id.", state="Approved"),
    node("a", node("b", node("c")), node("nowhere")),
    relation("g", "a"),
    relation("c", "outside"),
)


def test_hierarchy_relations_and_what_is_left_out(check):
    body = "requirements: [{file: r.reqif}]\nverification: {'1.10': {criterion: 1 < 2}}"
    results = check(body, {"r.reqif": DOCUMENT})
    assert {id: own["parents"] for id, own in results["requirements"].items()} == {
        "007": [],
        "1.10": ["007"],
        "g": [],
    }
    assert (results.status("007"), results["requirements"]["1.10"]["source"]) == (
        "compliant",
        "r.reqif:4",
    )
    assert results["imports"][0]["left_out"] == {
        "headings": 2,
        "flagged as deleted": 1,
        "with no text": 1,
    }
    assert results["links"] == [{"from": "g", "type": "refines", "to": "007"}]
    assert "1.10" in results.findings("relation-not-read")[0]["message"]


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
