"""Rule texts. Every rule here is invented; only the structure of the XML is the publishers'."""

import io
import json
import random
import re
import zipfile

import pytest

import evidence
from evidence.reading.exchange.rule_texts import files
from tests.support import edit, write_package

WORD = (
    'xmlns:pkg="http://schemas.microsoft.com/office/2006/xmlPackage" '
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" '
    'xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships" '
    'xmlns:er="http://www.easa.europa.eu/erules-export"'
)
CS = "CS (Certification specification);"


def p(text, style="Normal", more=""):
    runs = "<w:tab/>".join(f"<w:t>{piece}</w:t>" for piece in text.split("\t"))
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr><w:r>{runs}</w:r>{more}</w:p>'


def easa(*topics, picture="AAAA", amendment="Amendment 1;"):
    """Each topic is its title, its type and its body. One with no type is a heading."""
    index, body = "<er:toc>", ""
    for number, (title, type, text) in enumerate(topics):
        if type is None:
            index += f'</er:toc><er:heading title="{title}"/><er:toc>'
            continue
        index += (
            f'<er:topic sdt-id="-{number}" source-title="{title}" TypeOfContent="{type}" '
            f'AmendedBy="{amendment}"/>'
        )
        head = p(title, "Heading2CS") + p("ED Decision 0/R", "Dxshortdesc")
        body += f'<w:sdt><w:sdtPr><w:id w:val="-{number}"/></w:sdtPr>'
        body += f"<w:sdtContent>{head}{text}</w:sdtContent></w:sdt>"
    note = f'<w:footnote w:id="2">{p("At sea level.")}</w:footnote>'
    parts = {
        "/customXml/item9.xml": f"<er:document><er:toc>{index}</er:toc></er:toc></er:document>",
        "/word/document.xml": f"<w:document><w:body>{body}</w:body></w:document>",
        "/word/footnotes.xml": f"<w:footnotes>{note}</w:footnotes>",
        "/word/_rels/document.xml.rels": '<Relationship Id="rId1" Target="media/a.png"/>',
        "/word/media/a.png": f"<pkg:binaryData>{picture}</pkg:binaryData>",
    }
    inside = "".join(f'<pkg:part pkg:name="{n}">{x}</pkg:part>' for n, x in parts.items())
    return f'<?mso-application progid="Word.Document"?><pkg:package {WORD}>{inside}</pkg:package>'


LINE = (
    p("(a)\tThe line must:", "ListLevel0")
    + p("(1)\tcarry 2 kN; and", "ListLevel1")
    + p("(2)\tfloat.", "ListLevel1")
    + p("(b)\tThe reel has a brake.", "ListLevel0")
    + p("(c)\t(reserved)", "ListLevel0")
    + p("[Amdt K/1]")
)
KITES = (
    ("Disclaimer", "Easy access rules;", p("No liability.")),
    ("SUBPART A — LINES", None, ""),
    ("CS\xa0K.10 Line", CS, LINE),
    ("AMC1 K.10 Line", "AMC to CS (Acceptable means);", p("Pull it.")),
    ("CS K.15", CS, p("(reserved)", "ListLevel0")),
    ("SUBPART B — SAILS", None, ""),
    ("CS K.20 Sail", CS, p("The sail must be red.")),
)


def section(number, *paragraphs, title="Line."):
    body = "\n".join(x if x.startswith("<") else f"<P>{x}</P>" for x in paragraphs)
    return f'<DIV8 N="{number}" TYPE="SECTION"><HEAD>§ {number}   {title}</HEAD>\n{body}</DIV8>\n'


def part(number, **subparts):
    inside = "".join(
        f"<DIV6><HEAD>Subpart {letter}—Things {letter}</HEAD>{sections}</DIV6>"
        for letter, sections in subparts.items()
    )
    source = f"<SOURCE><HED>Source:</HED><PSPACE>Amdt. {number}-1, 9 FR 1</PSPACE></SOURCE>"
    return f'<DIV5 N="{number}"><HEAD>PART {number}—KITES</HEAD>{source}{inside}</DIV5>'


TITLE = "<DLPSTEXTCLASS><TEXT><DIV1>{}{}</DIV1></TEXT></DLPSTEXTCLASS>".format(
    part(
        9,
        A=section("9.1", "(a) One.", "(b) Two.") + section("9.10", "Ten."),
        B=section("9.20", "Twenty.") + section("9.21", title="[Reserved]"),
    ),
    part(90, A=section("90.1", "Other.")),
)


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in members.items():
            archive.writestr(name.replace("_", "."), text)
    return content.getvalue()


@pytest.fixture
def read(check):
    def requirements(xml, settings="depth: 6"):
        body = f"requirements: [{{file: r.xml, {settings}}}]"
        return check(body, {"r.xml": xml})["requirements"]

    return requirements


def test_easa_gives_one_requirement_for_each_rule(check):
    results = check("requirements: [{file: r.xml}]", {"r.xml": easa(*KITES)})
    rule = results["requirements"]["CS K.10"]
    assert list(results["requirements"]) == ["CS K.10", "CS K.20"]
    assert rule["text"].splitlines()[:2] == ["(a) The line must:", "(1) carry 2 kN; and"]
    assert rule["columns"] == {
        "Title": "Line",
        "Subpart": "SUBPART A — LINES",
        "Amendment": "Amendment 1",
        "History": "[Amdt K/1]",
    }
    left_out = {"front matter": 1, "guidance": 1, "reserved paragraphs": 1}
    assert results["imports"][0]["left_out"] == left_out


def test_depth_is_the_number_of_labels(read):
    one = read(easa(*KITES), "depth: 1")
    assert list(one) == ["CS K.10", "CS K.10(a)", "CS K.10(b)", "CS K.20"]
    assert one["CS K.10(a)"]["text"].endswith("(2) float.")
    two = read(easa(*KITES), "depth: 2")
    assert two["CS K.10(a)"]["children"] == ["CS K.10(a)(1)", "CS K.10(a)(2)"]
    assert two["CS K.10(a)"]["text"] == "(a) The line must:"
    assert two["CS K.10(a)(2)"]["columns"]["Context"] == "(a) The line must:"


@pytest.mark.parametrize(
    ("title", "id"),
    [
        ("CS-VLA 301 Loads", "CS-VLA 301"),
        ("CS 25J901 Installation", "CS 25J901"),
        ("CS ADR-DSN.B.055 Distance", "CS ADR-DSN.B.055"),
        ("21.A.15 Application", "21.A.15"),
        ("VTOL.2510 Equipment", "VTOL.2510"),
        ("Article 4a - Frequency", "Article 4a"),
        ("Appendix F — Tests", "Appendix F"),
        ("General conditions", "General conditions"),
    ],
)
def test_the_id_is_the_published_number(read, title, id):
    assert list(read(easa((title, "IR (Implementing rule);", p("Text."))))) == [id]


def test_equal_numbers_stay_apart_and_a_heading_chooses_one(read):
    article = ("Article 1 Scope", "IR;", p("1.\tOne:") + p("(a)\tx") + p("(b)\ty") + p("2.\tTwo."))
    xml = easa(("Regulation 2000/1", None, ""), article, ("Regulation 2000/2", None, ""), article)
    assert list(read(xml, "depth: 0")) == ["Article 1", "Article 1 [2]"]
    labels = [id.removeprefix("Article 1") for id in read(xml, "parts: 2000/2, depth: 2")]
    assert labels == ["", "(1)", "(1)(a)", "(1)(b)", "(2)"]


def test_word_tables_formulas_pictures_and_footnotes_are_kept(read):
    def math(text):
        return f"<m:r><m:t>{text}</m:t></m:r>"

    fraction = f"<m:f><m:num>{math('F')}</m:num><m:den>{math('A')}</m:den></m:f>"
    more = (
        '<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr><w:t>-9</w:t></w:r>'
        '<w:r><w:sym w:font="Symbol" w:char="F0A3"/></w:r>'
        "<w:del><w:r><w:t>gone</w:t></w:r></w:del>"
        f'<m:oMath>{fraction}</m:oMath><w:r><w:footnoteReference w:id="2"/></w:r>'
        '<w:r><w:drawing><blip r:embed="rId1"/></w:drawing></w:r>'
    )
    table = f"<w:tbl><w:tr><w:tc>{p('(a)')}</w:tc><w:tc>{p('2 kN')}</w:tc></w:tr></w:tbl>"
    topic = ("CS K.1 Line", CS, p("Use 10", more=more) + table)
    text = read(easa(topic))["CS K.1"]["text"]
    assert re.sub("[0-9a-f]{12}", "#", text).splitlines() == [
        "Use 10⁻⁹≤ [formula: (F)/(A)] [footnote: At sea level.] [picture #]",
        "[table: (a) | 2 kN]",
    ]
    assert read(easa(topic, picture="AAAB"))["CS K.1"]["text"] != text


def test_ecfr_tables_pictures_and_notes(read):
    xml = section(
        "9.1",
        'At 1<FR>1/2</FR> <I>V</I><E T="52">2</E> use:',
        '<MATH><img src="http://example.org/graphics/ER01JA26.000.gif"/></MATH>',
        "<DIV><TABLE><TR><TH>Class</TH><TH>Load</TH></TR><TR><TD>A</TD><TD>2</TD></TR></TABLE></DIV>",
        "<EXTRACT><P>(a) Quoted.</P></EXTRACT>",
        "<XREF>Link to an amendment.</XREF>",
        "<CITA>[Amdt. 9-1, 9 FR 1, Jan. 5, 2020; Amdt. No. 9-12, 9 FR 7, May 1, 2021]</CITA>",
    )
    (rule,) = read(xml).values()
    assert rule["text"].splitlines() == [
        "At 1 1/2 V₂ use:",
        "[picture er01ja26.000]",
        "[table: Class | Load ;; A | 2]",
        "(a) Quoted.",
    ]
    assert rule["columns"]["Amendment"] == "Amendment 9-12"
    assert rule["columns"]["Editor's note"] == "Link to an amendment."


@pytest.mark.parametrize("dash", ["—", " - "])
def test_an_appendix_is_one_requirement(read, dash):
    xml = f"<DIV9><HEAD>Appendix A to Part 9{dash}Tests</HEAD><P>(a) x</P><P>(b) y</P></DIV9>"
    assert list(read(xml)) == ["Appendix A to Part 9"]


UP_TO_H = [f"({letter}) x." for letter in "abcdefgh"]


@pytest.mark.parametrize(
    ("paragraphs", "last"),
    [
        ([*UP_TO_H, "(i) x."], "(i)"),
        ([*UP_TO_H, "(1) x.", "(2) x.", "(i) x."], "(i)"),
        ([*UP_TO_H, "(1) x.", "(2) x:", "(i) x.", "(ii) x."], "(h)(2)(ii)"),
        (
            [*UP_TO_H, "(1) x:", "(i) x.", "(ii) x.", "(2) x.", "(i) x:", "(1) x.", "(2) x."],
            "(i)(2)",
        ),
        (["(a)(1) x.", "(2) x."], "(a)(2)"),
        (["(a) <I>Heading.</I> (1) <I>More</I>—(i) x.", "(ii) x."], "(a)(1)(ii)"),
        (["(a)(1)(i)(A) x:", "(<I>1</I>) x.", "(<I>2</I>) x."], "(a)(1)(i)(A)(2)"),
        (["(a)(1)(i)(A) x:", "(<I>1</I>) x.", "(2) x."], "(a)(2)"),
        (["(a) x.", "(b)-(g) [Reserved]", "(h) x."], "(h)"),
        (["(a) x.", "(aa) x.", "(b) x.", "(d) x."], "(d)"),
    ],
)
def test_the_labels_around_show_the_level(check, paragraphs, last):
    body = "requirements: [{file: r.xml, depth: 6}]"
    results = check(body, {"r.xml": section("9.1", *paragraphs)})
    assert list(results["requirements"])[-1] == f"9.1{last}"
    assert results["findings"] == []


@pytest.mark.parametrize(
    ("paragraphs", "whole"),
    [
        ([*UP_TO_H, "(1) x.", "(2) x:", "(i) last."], "9.1"),
        (["(a) x.", "(b) Terms:", "A:", "(1) x", "(2) x", "B:", "(1) x", "(2) last."], "9.1(b)"),
        (["(a) x.", "(b) x.", "(a) x.", "(b) last."], "9.1"),
        (["Terms:", "A is a.", "B is:", "(1) x", "(2) last."], "9.1"),
    ],
)
def test_unclear_nesting_is_kept_whole_and_told(check, paragraphs, whole):
    body = "requirements: [{file: r.xml, depth: 3}]"
    results = check(body, {"r.xml": section("9.1", *paragraphs)})
    kept = results["requirements"][whole]
    assert kept["children"] == []
    assert kept["text"].endswith("last.")
    (finding,) = results.findings("rule-kept-whole")
    assert whole in finding["message"]


SHOWN = """
parameters: {x: 1}
requirements: [{file: r.xml, depth: 1}]
verification:
  9.1(a): {criterion: x > 0}
  9.1(b): {criterion: x > 0}
"""


@pytest.mark.parametrize(
    ("before", "after", "status"),
    [
        ("", "", "compliant"),
        ("The line must:", "", "compliant"),
        ("For each kite with a reel—", "", "compliant"),
        ("The line must be designed and installed so that:", "", "compliant"),
        ("The line must:", "The reel must be tested.", "open"),
        ("", "<img src='a.gif'/>", "open"),
        ("The line must float. It must also:", "", "open"),
        ("The line must float.", "", "open"),
        ("The line must float, unless:", "", "open"),
        ("The line must carry all loads, including:", "", "open"),
        ("The line must carry 2 kN in:", "", "open"),
        ("The line must float and be:", "", "open"),
        ("All loads, including:", "", "open"),
    ],
)
def test_children_do_not_show_a_duty_of_their_parent(check, before, after, status):
    results = check(SHOWN, {"r.xml": section("9.1", before, "(a) One.", "(b) Two.", after)})
    assert results.status("9.1") == status
    assert bool(results.findings("own-text-not-shown")) == (status == "open")


@pytest.mark.parametrize(
    "answer",
    [
        "  9.1: {criterion: x > 0}",
        "justifications: [{finding: own-text-not-shown, about: 9.1, reason: It defines a term.}]",
    ],
)
def test_a_duty_of_a_parent_can_be_settled(check, answer):
    xml = section("9.1", "A line is a cord.", "(a) One.", "(b) Two.")
    assert check(SHOWN + answer, {"r.xml": xml}).status("9.1") == "compliant"


def test_text_with_no_label_stays_with_a_paragraph_that_leads_to_it(read):
    xml = section("9.1", "(a) x.", "(b) Use this:", "<FP>F = m g</FP>", "Each must be logged.")
    found = read(xml)
    assert found["9.1(b)"]["text"] == "(b) Use this:\nF = m g"
    assert found["9.1"]["text"] == "…\nEach must be logged."


@pytest.mark.parametrize(
    ("choice", "ids"),
    [
        ("depth: 0", ["9.1", "9.10", "9.20", "90.1"]),
        ("parts: 9", ["9.1", "9.10", "9.20"]),
        ("parts: [Part 90], prefix: FAR-", ["FAR-90.1"]),
        ("parts: 9, subparts: [a]", ["9.1", "9.10"]),
        ("subparts: Things B", ["9.20"]),
        ("paragraphs: [9.10, § 90.1]", ["9.10", "90.1"]),
        ("paragraphs: 9.1*", ["9.1", "9.10"]),
        ("paragraphs: 9.10 to 9.21", ["9.10", "9.20"]),
        ("paragraphs: [9.1(b)]", ["9.1(b)"]),
        ("paragraphs: [9.1(b), 9.1], depth: 1", ["9.1", "9.1(a)", "9.1(b)"]),
    ],
)
def test_choosing(read, choice, ids):
    assert list(read(TITLE, choice)) == ids


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ("parts: [9, 8]", "there is no part '8'"),
        ("parts: 90, subparts: B", "there is no subpart 'B'"),
        ("subparts: B, paragraphs: 9.1", "there is no rule '9.1'"),
        ("paragraphs: 9.20 to 9.1", "there is no rule"),
        ("paragraphs: 9.1(c)", "9.1 has no paragraph (c)"),
        ("paragraphs: 9.21", "is reserved"),
        ("depth: -1", "depth"),
        ("where: {a: b}", "'where' is not a key here"),
    ],
)
def test_a_choice_of_nothing_is_refused(refusal, choice, message):
    error = refusal(f"requirements: [{{file: r.xml, {choice}}}]", {"r.xml": TITLE})
    assert error.startswith("package.yaml:3")
    assert message in error


@pytest.mark.parametrize("id", ["CS K.10(b)", "CSK.10(b)", "CS\xa0K.10 (b)", "CS  K.10( b )"])
def test_spaces_in_an_id_do_not_count(check, id):
    body = f"""
        parameters: {{x: 1}}
        requirements: [{{file: r.xml, depth: 1}}, {{id: S-1, text: Brake, parent: "{id}"}}]
        verification: {{"{id}": {{criterion: x > 2}}}}
    """
    paragraph = check(body, {"r.xml": easa(*KITES)})["requirements"]["CS K.10(b)"]
    assert (paragraph["status"], paragraph["children"]) == ("not compliant", ["S-1"])


def test_a_paragraph_below_the_depth_is_refused_with_the_cure(refusal):
    body = "requirements: [{file: r.xml}]\nverification: {9.1(a)(1): {means: MC1}}"
    assert "9.1 is not split; give its file a greater 'depth'" in refusal(body, {"r.xml": TITLE})


def test_an_amendment_touches_only_what_was_reworded(tmp_path, cli):
    ids = ["CS K.10(a)(1)", "CS K.10(a)(2)", "CS K.10(b)", "CS K.20"]
    body = "requirements: [{file: r.xml, depth: 2}]\nverification:\n"
    body += "".join(f"  {id}: {{evidence: e.txt}}\n" for id in ids)
    package = write_package(tmp_path / "p", body, {"r.xml": easa(*KITES), "e.txt": "Shown."})
    cli("review", "p", *ids, "--by", "A. Checker")
    evidence.build(package, tmp_path / "old", formats=["html"])

    def stale():
        return [
            id for id in ids if evidence.check(package)["requirements"][id]["review"] == "stale"
        ]

    amended = easa(*KITES, ("CS K.30 Tail", CS, p("New.")), amendment="Amendment 2;")
    (package / "r.xml").write_text(amended.replace("2 kN", "3 kN"), encoding="utf-8")
    changes = json.loads(cli("diff", "old", "p", "--json").out)
    edits = {edit["id"]: edit["change"] for edit in changes["inputs"]}
    assert edits == {"CS K.10(a)(1)": "changed", "CS K.30": "added"}
    assert "CS K.10(b)" in changes["relabelled"]
    assert stale() == ["CS K.10(a)(1)"]

    # Words two levels above a paragraph bear on it too.
    first = p("(a)\tThe line must:", "ListLevel0")
    edit(package / "r.xml", first, p("For wet lines:") + first)
    assert stale() == ids[:3]


def test_diff_prints_only_the_reworded_paragraph_of_a_whole_rule(tmp_path, cli):
    for name, xml in (("old", easa(*KITES)), ("new", easa(*KITES).replace("2 kN", "3 kN"))):
        write_package(tmp_path / name, "requirements: [{file: r.xml}]", {"r.xml": xml})
    printed = cli("diff", "old", "new").out
    assert "text: '(1) carry 2 kN; and' -> '(1) carry 3 kN; and'" in printed
    assert "brake" not in printed


def test_a_download_is_read_without_unpacking(check, refusal):
    body = "requirements: [{file: r.zip}]"
    archive = zipped(rules_xml=easa(*KITES).encode("utf-16"), schema_xml="<schema/>", a_pdf="%PDF")
    assert list(check(body, {"r.zip": archive})["requirements"]) == ["CS K.10", "CS K.20"]
    assert "several rule texts" in refusal(body, {"r.zip": zipped(a_xml=TITLE, b_xml=TITLE)})


def test_reqif_is_no_rule_text_whatever_is_attached():
    assert files.find_rule_text(b"<!-- <DIV5> --><REQ-IF/>", "r.xml") is None
    assert files.find_rule_text(zipped(a_xml=TITLE, b_xml="<REQ-IF/>"), "r.zip") is None
    assert files.find_rule_text(zipped(a_xml=TITLE, b_reqif="<REQ-IF/>"), "r.zip") is None


@pytest.mark.parametrize(
    ("xml", "message"),
    [
        ("<html>Too many requests</html>", "neither EASA's eRules XML nor the eCFR's"),
        ("<CFRDOC/>", "annual edition"),
        (f"<pkg:package {WORD}/>", "no index of eRules topics"),
        (easa(*KITES).replace('w:val="-2"', 'w:val="7"'), "'CS K.10 Line', which has no text"),
        (easa(KITES[3]), "has no rule to read"),
        (TITLE[:-30], "not well-formed"),
    ],
    ids=range(6),
)
def test_what_cannot_be_read_is_refused(refusal, xml, message):
    assert message in refusal("requirements: [{file: r.xml, depth: 1}]", {"r.xml": xml})


def test_a_file_that_is_too_large_is_refused(refusal, monkeypatch):
    monkeypatch.setattr(files, "MOST_BYTES", 100)
    assert "it is larger than" in refusal("requirements: [{file: r.xml}]", {"r.xml": TITLE})


def test_no_paragraph_is_lost_or_doubled_whatever_the_labels(read):
    chance = random.Random(1)
    labels = ["", "", "(ii)", "(1a)", *(f"({name})" for name in "aabbchiiv11223AB")]
    words = iter(range(10_000))
    sections = [
        section(
            f"9.{number}",
            *(f"{chance.choice(labels)} w{next(words)}{chance.choice('.:')}" for _ in range(5)),
        )
        for number in range(400)
    ]
    found = read(part(9, A="".join(sections)))
    kept = re.findall(r"w(\d+)", " ".join(rule["text"] for rule in found.values()))
    assert sorted(map(int, kept)) == list(range(2000))
    assert len(found) > 500


@pytest.mark.parametrize("xml", [easa(*KITES), TITLE], ids=["easa", "ecfr"])
def test_a_damaged_file_is_read_or_refused(tmp_path, xml):
    chance = random.Random(2)
    pieces = list(re.finditer(r' [\w:-]+="[^"]*"|(?<=>)[^<]+|<([\w:]+)>[^<]*</\1>', xml))
    outcomes = set()
    for _ in range(60):
        piece = chance.choice(pieces)
        damaged = xml[: piece.start()] + chance.choice(["", "", "(", "<"]) + xml[piece.end() :]
        body = "requirements: [{file: r.xml, depth: 3}]"
        try:
            outcomes.add(bool(evidence.check(write_package(tmp_path, body, {"r.xml": damaged}))))
        except evidence.InputError:
            outcomes.add(False)
    assert outcomes == {True, False}


def test_the_paragraphs_of_a_rule_that_does_not_apply_take_its_reason(check):
    body = """
    parameters: {x: 1}
    requirements: [{file: r.xml, depth: 2}]
    verification:
      CS K.10: {not_applicable: No line is fitted}
      CS K.10(b): {criterion: x < 0}
    """
    results = check(body, {"r.xml": easa(*KITES)})
    statuses = [results.status(id) for id in ("CS K.10(a)(2)", "CS K.10(b)", "CS K.20")]
    assert statuses == ["not applicable", "not compliant", "open"]
