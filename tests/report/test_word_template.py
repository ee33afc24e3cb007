"""A company's template gives the look, and nothing that runs or fetches."""

import datetime
import io
import random
import re

import docx
import pytest
from docx.enum.section import WD_SECTION
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn

import evidence
from evidence.reading.package import sections
from evidence.reading.package.document import Document
from evidence.report.word import template
from evidence.report.word.write import render_word
from evidence.storage.cache import Cache
from tests.support import HEAD, write_package
from tests.word import Word, assert_sound, company_template, rezipped

DOCUMENT = Document.model_construct(
    number="T-1", title="Spar & <rib>", revision="B", date=datetime.date(2026, 1, 2)
)
HTML = """<style>.marking { string-set: marking content(); font-size: 0 }
@page { @top-left { content: "Stock header" } }</style><p class="marking">Export controlled</p>
<h1><span class="number">1</span> Loads</h1><div class="landscape">Wide</div>"""
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def filled(content):
    read = template.read_template(content, "house.dotx", DOCUMENT)
    word = Word(io.BytesIO(render_word(HTML, DOCUMENT, read, Cache())))
    return word, read.warnings


def replacing(name, old, new):
    def change(files):
        assert old.encode() in files[name]
        files[name] = files[name].replace(old.encode(), new.encode())

    return change


def package_with(folder, content):
    head = HEAD.replace("title: Test", "title: Test, word_template: house.dotx")
    return write_package(folder, "", {"house.dotx": content}, head=head)


def test_a_dotx_gives_its_cover_styles_header_and_footer(tmp_path):
    as_dotx = replacing("[Content_Types].xml", "document.main+xml", "template.main+xml")
    package = package_with(tmp_path, rezipped(company_template(), as_dotx))
    evidence.build(package, tmp_path / "out", formats=["docx"])
    word = Word(tmp_path / "out" / "report.docx")
    assert_sound(word)
    assert word.text().startswith("Kestrel AeroTest of 2026-01-02Certification reportDocument")
    assert "SignatureDatePrepared" in word.text()
    assert word.margins() == ["Kestrel Aero, in confidence", "T-1, issue A"]
    opened = docx.Document(tmp_path / "out" / "report.docx")
    heading = next(p for p in opened.paragraphs if p.text == "Summary")
    assert (heading.style.name, str(heading.style.font.color.rgb)) == ("Heading 1", "800000")
    assert word.find("w:p[.//w:t='Summary']/w:r/w:rPr") == []  # nothing overrides the style


def test_the_template_is_an_input_whatever_the_format(tmp_path, cli):
    package = package_with(tmp_path / "p", company_template())
    cli("build", package, "--format", "html", "--out", "out")
    cli("build", package, "--format", "docx", "--out", "out")
    cli("verify", "out", "--package", package)
    (package / "house.dotx").write_bytes(company_template(lambda word: word.add_paragraph()))
    assert "house.dotx has changed" in cli("verify", "out", "--package", package, code=1).err


def test_the_marking_is_on_every_page_and_only_the_first_section_has_a_title_page():
    word, warnings = filled(company_template())
    assert warnings == []
    assert word.text().startswith("Kestrel AeroSpar & <rib> of 2026-01-02Loads")
    assert sorted(word.margins()) == [
        "Export controlled", "Export controlledT-1, issue B", "Kestrel Aero, in confidence",
    ]  # fmt: skip
    assert [bool(word.find("w:titlePg", end)) for end in word.find(".//w:sectPr")] == [True, False]


def test_the_report_goes_where_the_template_says_and_the_rest_stays():
    def change(word):
        word.add_paragraph("Distribution list")
        word.add_paragraph("{{report}}")
        word.add_paragraph("End of {{number}}")

    word, warnings = filled(company_template(change))
    assert word.text().endswith("Distribution listLoadsWideEnd of T-1")
    assert [bool(word.find("w:pgSz/@w:orient", end)) for end in word.find(".//w:sectPr")] == [
        False, True, False,
    ]  # fmt: skip
    assert warnings == []


def test_sample_text_is_left_out_with_a_warning():
    def change(word):
        word.add_paragraph("Write your introduction here")
        word.add_section(WD_SECTION.NEW_PAGE).header.is_linked_to_previous = False
        word.sections[1].header.paragraphs[0].text = "Annex"

    word, [warning] = filled(company_template(change))
    assert "'Write your introduction here' on is left out" in warning
    assert "introduction" not in word.text()
    assert not any("Annex" in margin for margin in word.margins())


def test_pages_of_sample_text_are_no_cover():
    def change(word):
        word.paragraphs[1].text = "Describe the method here. " * 200

    word, [warning] = filled(company_template(change))
    assert word.text() == "LoadsWide"
    assert "'Kestrel Aero Describe" in warning


def test_styles_are_found_by_name_and_those_that_are_missing_are_added():
    word, _ = filled(
        rezipped(company_template(), replacing("word/styles.xml", '"Heading1"', '"1"'))
    )
    assert word.find("w:p[.//w:t='Loads']/w:pPr/w:pStyle/@w:val") == ["1"]

    def bare(files):
        files["word/_rels/document.xml.rels"] = files["_rels/.rels"].partition(b"<Relationship ")[0]
        files["word/_rels/document.xml.rels"] += b"</Relationships>"

    word, _ = filled(rezipped(company_template(), bare))
    assert word.styled("heading 1") == ["Loads"]
    assert any("Stock header" in margin for margin in word.margins())


def test_macros_and_links_to_other_files_stay_behind():
    def field(*instruction):
        runs = "".join(f"<w:r><w:instrText>{piece}</w:instrText></w:r>" for piece in instruction)
        begin, middle, end = (
            f'<w:r><w:fldChar w:fldCharType="{mark}"/></w:r>'
            for mark in ("begin", "separate", "end")
        )
        return f"{begin}{runs}{middle}<w:r><w:t>stored</w:t></w:r>{end}"

    def add_to_cover(word):
        runs = field("INCLUDE", "TEXT other.docx") + field("NUMPAGES")
        runs += '<w:fldSimple w:instr="LINK Excel other.xlsx"><w:r><w:t>!</w:t></w:r></w:fldSimple>'
        runs += '<w:r><w:drawing><a:blip r:link="linked"/></w:drawing></w:r>'
        word.element.body.insert(0, parse_xml(f"<w:p {nsdecls('w', 'r', 'a')}>{runs}</w:p>"))
        word.element.body.insert(0, parse_xml(f'<w:altChunk {nsdecls("w", "r")} r:id="chunk"/>'))
        attached = f'<w:attachedTemplate {nsdecls("w", "r")} r:id="other"/>'
        word.settings.element.append(parse_xml(attached))
        word.part._settings_part.rels.add_relationship(
            f"{RELATIONS}/attachedTemplate", "other.dotm", "other", is_external=True
        )

    def add_parts(files):
        files["word/vbaProject.bin"] = files["word/other.html"] = b"other"
        added = (
            f'<Relationship Id="m" Type="{RELATIONS}/vbaProject" Target="vbaProject.bin"/>'
            f'<Relationship Id="chunk" Type="{RELATIONS}/aFChunk" Target="other.html"/>'
            f'<Relationship Id="linked" Type="{RELATIONS}/image" Target="other.png" '
            'TargetMode="External"/></Relationships>'
        )
        replacing("word/_rels/document.xml.rels", "</Relationships>", added)(files)

    word, [warning] = filled(rezipped(company_template(add_to_cover), add_parts))
    assert warning.endswith(
        "another file or an embedded object, macros, the field INCLUDETEXT, the field LINK"
    )
    everything = b" ".join([*map(str.encode, word.files), *word.files.values()])
    assert re.findall(rb"other\.\w+|vba|altChunk|attachedTemplate|External|blip ", everything) == []
    assert word.fields() == ["NUMPAGES"]
    assert word.text().startswith("storedstored!Kestrel")


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("{{numbre}}", "house.dotx: {{numbre}} stands for nothing; did you mean 'number'"),
        ("See {{report}}", "on a line of its own"),
    ],
)
def test_a_wrong_placeholder_is_refused(typed, message):
    content = company_template(lambda word: word.paragraphs[0].add_run(typed))
    with pytest.raises(evidence.InputError, match=re.escape(message)):
        filled(content)


def test_a_missing_or_large_template_is_refused_at_its_line(tmp_path, monkeypatch):
    package = package_with(tmp_path, bytes(2_000_001))
    monkeypatch.setattr(sections, "MOST_TEMPLATE_BYTES", 2_000_000)
    with pytest.raises(evidence.InputError, match=r"package.yaml:2.*larger than 2 MB"):
        evidence.check(package)
    (package / "house.dotx").unlink()
    with pytest.raises(evidence.InputError, match=r"package.yaml:2.*no file 'house.dotx'"):
        evidence.check(package)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda files: files.pop("word/document.xml"), "damaged"),
        (lambda files: files.pop("_rels/.rels"), "damaged"),
        (lambda files: files.update({"word/styles.xml": b"<workbook/>"}), "damaged"),
        (replacing("word/document.xml", "w:body", "w:other"), "damaged"),
        (
            replacing(
                "word/document.xml", "<w:document", '<!DOCTYPE a [<!ENTITY a "b">]><w:document'
            ),
            "damaged",
        ),
        (lambda files: files.update(big=bytes(template.MOST_UNPACKED)), "more than 100 MB"),
        (lambda files: files.update({"word/styles.xml": bytes(10_000_001)}), "more than 10 MB"),
    ],
)
def test_what_is_no_template_is_refused(change, message):
    with pytest.raises(evidence.InputError, match=f"house.dotx.*{message}"):
        filled(rezipped(company_template(), change))


def small_template():
    """Without python-docx's many styles, so that the damage falls on what matters."""

    def change(word):
        for style in list(word.styles.element):
            if style.get(qn("w:styleId")) not in ("Normal", "Title", "Heading1"):
                word.styles.element.remove(style)

    return rezipped(company_template(change), lambda files: files.pop("word/stylesWithEffects.xml"))


def damaged(content, chance):
    if chance.random() < 0.2:
        at = chance.randrange(len(content))
        return content[:at] + chance.choice([b"", b"\xff" + content[at + 1 :]])

    def change(files):
        name = chance.choice([name for name in files if re.search(r"rels|Types|word/\w+\.", name)])
        spots = list(re.finditer(rb'(?<==")[^"]*|<[^<>]*/>| [\w:]+="[^"]*"', files[name]))
        spot = chance.choice(spots)
        other = chance.choice([b"", b"", b"-1", b"x", chance.choice(spots).group()])
        files[name] = files[name][: spot.start()] + other + files[name][spot.end() :]

    return rezipped(content, change)


def test_a_damaged_template_gives_a_whole_report_or_a_refusal():
    content = small_template()
    outcomes = set()
    for seed in range(60):
        try:
            word, _ = filled(damaged(content, random.Random(seed)))
            outcomes.add(word.text()[-9:])
        except evidence.InputError as error:
            outcomes.add(str(error)[:10])
    assert outcomes == {"LoadsWide", "house.dotx"}
