"""Reading Word documents back, and making templates."""

import io
import re
import zipfile
from collections import Counter

import docx
import lxml.html
from docx.enum.text import WD_BREAK
from docx.oxml.ns import nsmap, qn
from docx.shared import Pt, RGBColor
from lxml import etree

from evidence.report.pdf import on_paper


class Word:
    def __init__(self, file):
        with zipfile.ZipFile(file) as archive:
            self.files = {name: archive.read(name) for name in archive.namelist()}
        self.body = self.part("word/document.xml")[0]

    def part(self, name):
        return etree.fromstring(self.files[name])

    def find(self, path, within=None):
        return (self.body if within is None else within).xpath(path, namespaces=nsmap)

    def text(self, within=None):
        return "".join(self.find(".//w:t/text() | .//m:t/text()", within))

    def margins(self):
        names = sorted(name for name in self.files if re.match(r"word/(header|footer)", name))
        return [self.text(self.part(name)) for name in names]

    def fields(self):
        return [text.strip() for text in self.find(".//w:instrText/text()")]

    def styled(self, name):
        """The text of each paragraph in the style of that name."""
        styles = self.part("word/styles.xml")
        [id] = self.find(f"w:style[w:name/@w:val='{name}']/@w:styleId", styles)
        return [self.text(p) for p in self.find(f".//w:p[w:pPr/w:pStyle/@w:val='{id}']")]

    def numbers(self):
        """The number that Word shows before each paragraph that it numbers."""
        lists = self.part("word/numbering.xml")
        counts = {}
        shown = {}
        for setting in self.find(".//w:p/w:pPr/w:numPr[w:numId/@w:val!='0']"):
            depth, id = map(int, self.find("*/@w:val", setting))
            [definition] = self.find(f"w:num[@w:numId={id}]/w:abstractNumId/@w:val", lists)
            levels = self.find(f"w:abstractNum[@w:abstractNumId={definition}]/w:lvl", lists)
            start = int(self.find("w:start/@w:val", levels[depth])[0])
            earlier = [*counts.get(id, []), start - 1][: depth + 1]
            counts[id] = [*earlier[:depth], earlier[depth] + 1]
            [number] = self.find("w:lvlText/@w:val", levels[depth])
            for index, count in enumerate(counts[id]):
                if self.find("w:numFmt/@w:val", levels[index]) == ["upperLetter"]:
                    count = chr(ord("A") + count - 1)
                number = number.replace(f"%{index + 1}", str(count))
            shown[setting.getparent().getparent()] = number
        return shown

    def updated_fields(self):
        """What is stored for each SEQ and REF, and what Word will make of it."""
        numbers = self.numbers()
        counts = Counter()
        for code in self.find(".//w:instrText"):
            stored = "".join(self.find("../following-sibling::w:r[2]/w:t/text()", code))
            kind, name, *switches = code.text.split()
            if kind == "SEQ":
                counts[name] = int(switches[-1]) if "\\r" in switches else counts[name] + 1
                yield stored, str(counts[name])
            elif kind == "REF":
                start = self._bookmarks[name]
                if "\\r" in switches:
                    yield stored, numbers[start.getparent()]
                else:
                    yield stored, self._text_from(start)

    @property
    def _bookmarks(self):
        if not hasattr(self, "bookmarks"):
            starts = self.find(".//w:bookmarkStart")
            self.bookmarks = {start.get(qn("w:name")): start for start in starts}
        return self.bookmarks

    def _text_from(self, start):
        text = ""
        for element in start.itersiblings():
            if element.tag == qn("w:bookmarkEnd"):
                return text
            text += self.text(element)
        raise AssertionError("the bookmark has no end")


def _letters(text):
    """Round brackets are left out, since Word draws those of an equation itself."""
    return re.sub(r"[\s()\u200b]", "", text)


def _with_class(root, name):
    return root.xpath(f".//*[contains(concat(' ', @class, ' '), ' {name} ')]")


def assert_same_report(html, word):
    """The same letters in the same order, as many pictures, and links that all lead somewhere."""
    body = lxml.html.fromstring(re.sub("<(style|script).*?</\\1>", "", on_paper(html), flags=re.S))
    body = body.find("body")
    for marking in _with_class(body, "marking"):
        assert any(marking.text in margin for margin in word.margins())
    for name in ("screen-only", "marking", "logo"):
        for element in _with_class(body, name):
            element.drop_tree()
    # What floats to the right stands at the end of its line.
    for element in _with_class(body, "tag") + body.xpath(".//div[@class='head']/span"):
        line = element.getparent()
        element.drop_tree()
        element.tail = None
        line.append(element)
    numbers = word.numbers()
    text = ""
    for paragraph in word.find(".//w:p"):
        style = "".join(word.find("w:pPr/w:pStyle/@w:val", paragraph))
        if style.startswith("Heading"):
            text += numbers.get(paragraph, "")
        text += word.text(paragraph)
        if style == "TOC1":
            text = text.removesuffix("–")
    expected = _letters(body.text_content())
    found = _letters(text)
    same = next(
        (n for n, pair in enumerate(zip(found, expected, strict=False)) if len(set(pair)) > 1),
        min(len(found), len(expected)),
    )
    assert found[max(0, same - 40) : same + 40] == expected[max(0, same - 40) : same + 40]
    assert len(word.find(".//w:drawing")) == len(body.xpath(".//img | .//svg"))
    assert len(word.find(".//m:f")) == len(_with_class(body, "fraction"))
    assert_sound(word)


def assert_sound(word):
    names = word.find(".//w:bookmarkStart/@w:name")
    assert len(names) == len(set(names))
    targets = word.find(".//w:hyperlink/@w:anchor")
    targets += [field.split()[1] for field in word.fields() if re.match("(PAGE)?REF ", field)]
    assert set(targets) <= set(names)
    marks = Counter(word.find(".//w:fldChar/@w:fldCharType"))
    assert marks["begin"] == marks["end"]
    assert [pair for pair in word.updated_fields() if len(set(pair)) > 1] == []
    used = word.find(".//w:pStyle/@w:val | .//w:tblStyle/@w:val")
    assert set(used) <= set(word.find("w:style/@w:styleId", word.part("word/styles.xml")))
    assert word.find(".//w:tc[not(*[last()][self::w:p])]") == []


def company_template(change=None):
    """With a cover, a header and styles of its own. `change` may edit the document."""
    word = docx.Document()
    word.styles["Normal"].font.name = "Times New Roman"
    word.styles["Heading 1"].font.color.rgb = RGBColor(0x80, 0, 0)
    word.styles["Heading 1"].font.size = Pt(20)
    word.add_paragraph("Kestrel Aero")
    title = word.add_paragraph(style="Title")
    for piece in ("{{ti", "tle", "}} of {", "{ Date }}"):  # as Word cuts what is typed
        title.add_run(piece)
    word.add_paragraph().add_run().add_break(WD_BREAK.PAGE)
    section = word.sections[0]
    section.different_first_page_header_footer = True
    section.header.paragraphs[0].text = "{{number}}, issue {{revision}}"
    section.footer.paragraphs[0].text = "Kestrel Aero, in confidence"
    if change:
        change(word)
    content = io.BytesIO()
    word.save(content)
    return content.getvalue()


def rezipped(content, change):
    """`change` gets the files of the archive by their names."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    change(files)
    changed = io.BytesIO()
    with zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, file in files.items():
            archive.writestr(name, file)
    return changed.getvalue()
