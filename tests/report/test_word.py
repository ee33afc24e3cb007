"""report.docx has the PDF's content, in Word's own terms."""

import base64
import datetime
import io
import re
import shutil
import subprocess
import sys
from types import SimpleNamespace
from unittest import mock

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree
from PIL import Image

import evidence
from evidence.report import typesetting
from evidence.report.equations import in_numbers, in_symbols
from evidence.report.word import maths
from evidence.report.word.tree import Printed
from evidence.report.word.write import render_word
from evidence.storage.cache import Cache
from tests.expressions import trees
from tests.report.test_equations import evaluated, read_back
from tests.reports import pages
from tests.support import HEAD, ROOT, command, write_package
from tests.word import Word, assert_same_report, assert_sound

SHEET = """
analyses:
  strut:
    kind: calculation
    title: Strut
    steps:
      L: 400 mm
      r: 10 mm
      ratio: =(L / r)**2
      root: =sqrt(ratio) + abs(-2)
      chosen: =where(ratio > 1, root, 0)
requirements:
  - {id: R-1, text: The strut shall be stocky., criterion: strut.root < 30}
"""
DOCUMENT = SimpleNamespace(
    title="T", number="1", revision="A", organisation=None, language="en",
    date=datetime.date(2026, 1, 2),
)  # fmt: skip


def converted(body, style=""):
    html = f"<html><head><style>{style}</style></head><body>{body}</body></html>"
    word = Word(io.BytesIO(render_word(html, DOCUMENT, None, Cache())))
    assert_sound(word)
    return word


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("word")
    head = HEAD.replace("2026-01-02", "2026-01-02, marking: In confidence")
    evidence.build(write_package(folder, SHEET, head=head), folder / "out", formats="docx,html")
    return folder / "out"


def test_headings_captions_and_contents_are_words_own(built):
    word = Word(built / "report.docx")
    assert_same_report((built / "report.html").read_text("utf-8"), word)
    assert word.styled("heading 1")[0] == "Summary"
    assert word.styled("Title") == ["Test"]
    assert "Table 3.1. Given" in word.styled("caption")
    assert word.styled("TOC Heading") == ["Revision record", "Contents"]
    assert len(word.styled("toc 1")) == len(word.styled("heading 1"))
    assert {field.split()[0] for field in word.fields()} == {"TOC", "PAGEREF", "SEQ", "REF"}
    assert "Appendix A" in word.numbers().values()
    [given] = word.find("w:tbl[w:tr[1]//w:t='Where it comes from']")
    assert len(word.find("w:tr/w:trPr/w:tblHeader", given)) == 1
    assert word.margins() == ["2026-01-02Page 1 of 1", "T-1In confidenceRevision A"]
    assert word.find("w:updateFields", word.part("word/settings.xml"))


def test_its_properties_are_the_documents_and_say_what_is_unmet(built):
    properties = docx.Document(built / "report.docx").core_properties
    assert (properties.title, properties.identifier, properties.version) == ("Test", "T-1", "A")
    assert properties.keywords == "evidence-unmet-1"  # the root is 42
    assert properties.modified.date() == datetime.date(2026, 1, 2)


def test_another_process_at_another_time_writes_the_same_bytes(built, tmp_path):
    arguments = ("build", built.parent, "--format", "docx", "--no-cache", "--out", tmp_path)
    done = command(*arguments, cwd=tmp_path, TZ="Asia/Seoul", PYTHONHASHSEED="7")
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "report.docx").read_bytes() == (built / "report.docx").read_bytes()


def test_it_is_loaded_only_when_asked_for(tmp_path):
    script = (
        "import sys, evidence\n"
        "evidence.build(sys.argv[1], sys.argv[1] + '/out', formats='html')\n"
        "print([name for name in ('docx', 'resvg_py', 'pyhanko') if name in sys.modules])"
    )
    package = write_package(tmp_path, "")
    assert (
        subprocess.check_output([sys.executable, "-c", script, package], cwd=ROOT).strip() == b"[]"
    )


@pytest.mark.skipif(shutil.which("soffice") is None, reason="LibreOffice is not installed")
def test_libreoffice_shows_the_equations_numbers_and_references(built, tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    arguments = ["--headless", "--convert-to", "pdf", "--outdir", tmp_path, built / "report.docx"]
    subprocess.run(["soffice", profile, *arguments], check=True, capture_output=True)
    texts = pages(tmp_path / "report.pdf")
    assert all("In confidence" in text for text in texts)
    assert f"Page 2 of {len(texts)}" in texts[1]
    text = "".join("".join(texts).split())
    assert "¿" not in text  # its mark for an equation that it cannot read
    assert "Error" not in text
    for words in (
        "3Strut",
        "Table3.1.Given",
        "(3.3)",
        "Chapter3",
        "AppendixA",
        "1600",
        "otherwise",
    ):
        assert words in text


def as_html(element):
    """An equation of Word in the shapes that `read_back` knows. A power takes its whole base."""
    name = etree.QName(element).localname
    parts = [as_html(child) for child in element if not child.tag.endswith("Pr")]
    marks = element.xpath("*[local-name()='dPr']/*/@*")
    if name == "t":
        return element.text.replace("<", "&lt;").replace("\u2002if\u2002", "§")
    if name == "m":
        value, condition = parts[0].split("§")
        return f"where({condition}, {value}, {parts[1].replace('otherwise', '')})"
    if name == "d":
        return {"": "({})", "||": "abs({})", "{": "{}"}["".join(marks)].format(*parts)
    shapes = {"f": "(({0})/({1}))", "rad": "sqrt({1})", "sSup": "{0}<sup>{1}</sup>"}
    if name == "sSup":
        assert len(element[0]) == 1  # one number, name or bracket
    return shapes.get(name, "{}" * len(parts)).format(*parts)


@pytest.mark.parametrize("typeset", [in_symbols, in_numbers])
@settings(max_examples=100)
@given(tree=trees, widest=st.sampled_from([typesetting.WIDEST, 12]))
def test_an_equation_in_word_has_the_value_of_its_tree(typeset, tree, widest):
    book, program, value = evaluated(tree)
    with mock.patch.object(typesetting, "WIDEST", widest):
        step = Printed(f'<span id="step">{typeset(tree, book)}</span>').by_id["step"]
    html = as_html(maths.Maths(10, "").equation(step.children))
    html = re.sub(r"\s*([+−×≤≥>]|&lt;|\band\b|\bor\b|\bnot\b)(?<!sup>)\s*", r" \1 ", html)
    html = re.sub(r"\u2002", " ", html)
    again = book.compile(read_back(html)).to(program.unit)
    assert book.evaluate(again) == pytest.approx(value, rel=1e-6, abs=1e-100)


def test_a_power_within_a_power_is_not_flattened():
    word = converted("<p>2<sup>3<sup>2</sup></sup> m<sup>2</sup></p>")
    assert word.find(".//m:sup//m:sup//m:t/text()") == ["2"]
    assert word.find(".//w:r[w:rPr/w:vertAlign]/w:t/text()") == ["2"]


def test_what_no_template_has_used_yet_keeps_its_text():
    body = """Loose <x-new>words<div>and a block</div></x-new>
    <dl><dt>Term<dd>Meaning</dl><details><summary>More</summary>Within</details>
    <ol start="3"><li>Three<ul><li><p>Below</p><p>Again</p></ul><li>Four</ol><hr>
    <table><tr><td><table><tr><td>Inner</table><td></table><h5>Small</h5><pre>a  b\nc\x0b</pre>"""
    word = converted(body)
    assert word.text() == (
        "Loose wordsand a blockTermMeaningMoreWithinThreeBelowAgainFourInnerSmalla  bc\ufffd"
    )
    assert list(word.numbers().values()) == ["3.", "•", "4."]


def test_the_style_sheets_decide_what_shows_and_how():
    style = """:root { --bad: #a00 } .bad { color: var(--bad); font-weight: 600 }
    .bad::after { content: " (see " attr(data-see) ")" } @media print { .away { display: none } }
    @media screen { .kept { display: none } } @page { size: letter; margin: 1in }"""
    word = converted(
        '<p><i class="bad" data-see="F1">No</i><b class="away">x</b><u class="kept">!', style
    )
    assert word.text() == "No (see F1)!"
    assert word.find(".//w:r[w:t='No']/w:rPr/*/@w:val") == ["1", "1", "AA0000"]
    assert word.find("w:sectPr/w:pgSz/@*") == ["12240", "15840"]


def test_cells_span_rows_and_columns():
    word = converted(
        '<table><col style="width: 50%"><tr><td rowspan=2>a<td colspan=2>b<tr><td>c<td>d</table>'
    )
    half, quarter, _ = map(int, word.find(".//w:gridCol/@w:w"))
    assert half == pytest.approx(2 * quarter, abs=2)
    assert [[word.text(cell) for cell in row[1:]] for row in word.find(".//w:tr")] == [
        ["a", "b"], ["", "c", "d"],
    ]  # fmt: skip
    assert len(word.find(".//w:vMerge")) == 2
    assert word.find(".//w:gridSpan/@w:val") == ["2"]


def test_wide_parts_get_turned_pages():
    table = "<table><tr><td>Wide</table>"
    word = converted(
        f'a<section><div class="landscape">{table}</div>b</section><p class="turned">c'
    )
    turned = [bool(word.find("w:pgSz/@w:orient", end)) for end in word.find(".//w:sectPr")]
    assert turned == [False, True, False, True]
    assert int(word.find(".//w:tblW/@w:w")[0]) > 14000  # A4 is 11906 wide and 16838 high


def test_a_heading_whose_number_word_would_not_give_has_it_written_out():
    numbers = "".join(f'<h1><span class="number">{n}</span> H</h1>' for n in (1, 5, "IV"))
    assert converted(numbers).styled("heading 1") == ["H", "5 H", "IV H"]


def test_pictures_are_sharp_upright_and_within_the_page():
    photograph = io.BytesIO()
    turned = Image.Exif()
    turned[274] = 6  # the camera was held upright
    Image.new("RGB", (2000, 100)).save(photograph, "JPEG", exif=turned)
    word = converted(
        '<svg width="2in" height="1in" viewBox="0 0 20 10"><text y="8" font-size="8" '
        'font-family="Unknown">A한</text></svg>'
        f'<img src="data:image/jpeg;base64,{base64.b64encode(photograph.getvalue()).decode()}">'
    )
    drawing = Image.open(io.BytesIO(word.files["word/media/image1.png"]))
    assert drawing.size == (600, 300)
    assert drawing.getbbox()[2] > 300  # both letters were drawn
    _, _, across, down = map(int, word.find(".//wp:extent/@*"))
    assert down == pytest.approx(20 * across, rel=0.01)
    assert down < 257 * 36000


@pytest.mark.parametrize("picture", ['<img src="a.png">', '<svg><image href="a.png"/></svg>'])
def test_a_template_of_the_package_cannot_make_it_read_a_file(tmp_path, picture):
    package = write_package(tmp_path, "", {"templates/report.html": picture})
    with pytest.raises(evidence.InputError, match=r"templates/report.html.*fetches nothing"):
        evidence.build(package, tmp_path / "out", formats=["docx"])


def test_korean_has_its_font_and_no_hidden_joiners(tmp_path):
    head = HEAD.replace("title: Test", "title: 주익 구조, language: ko")
    evidence.build(write_package(tmp_path, SHEET, head=head), tmp_path / "out", formats=["docx"])
    word = Word(tmp_path / "out" / "report.docx")
    assert word.styled("Title") == ["주익 구조"]
    assert "부록 A" in word.numbers().values()
    assert word.find(".//@w:eastAsia", word.part("word/styles.xml")) == ["Malgun Gothic", "ko-KR"]
    assert any(field.startswith("REF") for field in word.fields())
    assert "\u2060" not in word.text()
