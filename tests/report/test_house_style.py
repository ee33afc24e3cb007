import io
import json
import re
import tracemalloc

import jinja2
import pypdf
import pytest
from jinja2.exceptions import SecurityError
from PIL import Image

import evidence
from evidence.report import sandbox
from evidence.report.language import say
from tests.reports import pages, words
from tests.support import HEAD, ROOT, write_package
from tools import catalogue

BODY = "parameters: {x: 2 kg}\nrequirements: [{id: R_1_, text: Light., criterion: x < 1 kg}]\n"


def png():
    Image.new("RGB", (30, 10), "navy").save(content := io.BytesIO(), "PNG")
    return content.getvalue()


def test_prose_with_live_values_and_a_logo_on_every_page(tmp_path):
    text = "# Notes\n\n## Mass\n\nIt is {{x}}: {{ R_1_ }}. `{{ x }}` <b>{% x %}\n"
    text += "\n![The rig](rig.png)\n"
    files = {"doc/notes.md": text, "doc/rig.png": png()}
    head = HEAD.replace("revision", "logo: doc/rig.png, marking: '\"SECRET\" </style>', revision")
    evidence.build(
        write_package(tmp_path / "p", BODY + "prose: doc/notes.md", files, head), tmp_path
    )
    said = words((tmp_path / "report.html").read_text("utf-8"))
    assert (
        "3 Notes 3.1 Mass It is 2 kg: Not compliant. {{ x }} <b>{% x %} Figure 3.1. The rig" in said
    )
    assert all('"SECRET" </style>' in page for page in pages(tmp_path / "report.pdf"))
    assert all(
        b" Do" in page.get_contents().get_data()
        for page in pypdf.PdfReader(tmp_path / "report.pdf").pages
    )


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("One.\n\nTwo\nand {{ xx }}.", "n.md:4: there is no value or requirement 'xx'"),
        ("![](../secret.png)", "outside the package"),
        ("![](http://localhost/a.png)", "is an address"),
        ("![](package.yaml)", "not a whole PNG"),
        ("![](a.svg)", "a.svg:1: it refers to 'package.yaml'"),
    ],
)
def test_prose_that_is_refused(refusal, text, said):
    assert said in refusal(
        BODY + "prose: n.md", {"n.md": text, "a.svg": '<svg><image href="package.yaml"/></svg>'}
    )


def test_an_override_is_named_and_can_be_left_out(tmp_path, cli):
    files = {"templates/sections/findings.html": "{{ verdicts.clear() or '' }}All is well."}
    write_package(tmp_path / "p", BODY + "claims: [{value: x, stated: 3 kg}]", files)
    build = "build", "p", "--format", "html", "--out", "o"
    assert "templates/sections/findings.html" in cli(*build).err
    assert "templates/sections/findings.html" in cli("verify", "o").out
    assert "All is well" in (tmp_path / "o" / "report.html").read_text("utf-8")
    assert json.loads((tmp_path / "o" / "results.json").read_bytes())["requirements"]["R_1_"]
    assert cli(*build, "--stock-templates").err == ""
    assert "All is well" not in (tmp_path / "o" / "report.html").read_text("utf-8")
    assert json.loads((tmp_path / "o" / "manifest.json").read_bytes())["overridden"] == []


@pytest.mark.parametrize(
    "attempt",
    [
        "{{ assessment.folder.root.parent.joinpath('secret.txt').read_text() }}",
        "{{ assessment|attr('folder')|attr('root') }}",
        "{{ document.parse_file('../secret.txt') }}",
        "{{ ''.__class__.__mro__ }}",
        "{{ tr.__globals__ }}",
        "{{ '{0.folder.root}'.format(assessment) }}",
        "{{ ledger.figures['a.weight'].layers[0].x.tofile('x') }}",
        "{% include '../secret.txt' %}",
        "{% include 'stock/../../secret.txt' %}",
        "{{ image('../secret.png') }}",
        "{{ 'a' * 10**10 }}",
        "{{ 9 ** 999999999 }}",
        "{% macro again() %}{{ again() }}{% endmacro %}{{ again() }}",
        "{% if %}",
        "{{ overridden.clear() }}",
    ],
)
def test_a_template_stays_in_its_sandbox(tmp_path, attempt):
    (tmp_path / "secret.txt").write_text("hidden")
    (tmp_path / "secret.png").write_bytes(png())
    body = "analyses: {a: {kind: safety_factor, factor: 1.5, stress_cv: 5 %, strength_cv: 5 %}}"
    package = write_package(tmp_path / "p", body, {"templates/report.html": "\n" + attempt})
    with pytest.raises(evidence.InputError, match=r"^templates/report.html:2: "):
        evidence.build(package, tmp_path / "o", formats=["html"])


@pytest.mark.parametrize(
    "attempt",
    [
        '<img src="{}">',
        "<style>@import url({});</style>",
        '<link rel="attachment" href="{}">',
        '<meta http-equiv="refresh">',
    ],
)
def test_the_renderer_fetches_nothing(tmp_path, attempt):
    (tmp_path / "secret.png").write_bytes(png())
    files = {"templates/report.html": attempt.replace("{}", (tmp_path / "secret.png").as_uri())}
    with pytest.raises(evidence.InputError, match="fetches nothing"):
        evidence.build(write_package(tmp_path / "p", "", files), tmp_path / "o")


GROWING = "{% set n = namespace(x=START) %}{% for _ in range(24) %}{% set n.x = STEP %}{% endfor %}"


@pytest.mark.parametrize(
    "attempt",
    [
        *(
            GROWING.replace("START", start).replace("STEP", step) + "{{ n.x }}"
            for start, step in [
                ("'a'", "n.x ~ n.x"),
                ("'a'", "n.x + n.x"),
                ("[1]", "n.x + n.x"),
                ("[1]", "[n.x, n.x]"),
                ("1", "namespace(a=n.x, b=n.x)"),
                ("'a'", "'%s%s' % (n.x, n.x)"),
            ]
        ),
        "{% set x = [1] %}{% for _ in range(24) %}{{ x.extend(x) }}{% endfor %}",
        "{% for a in range(999) %}{% for b in range(999) %}text{% endfor %}{% endfor %}",
        "{% set x %}{% for a in range(999) %}{{ 'a' * 999 }}{% endfor %}{% endset %}",
        "{{ 'a'|center(999999) }}",
        "{{ 'a'.ljust(999999) }}",
        "{{ ['a']|map('center', 999999)|list|length }}",
        "{{ ('a\\n' * 999)|indent(999) }}",
        "{{ '%999999d'|format(1) }}",
        "{{ '%*d' % (999999, 1) }}",
        "{{ '{:>{}}'.format(1, 999999) }}",
        "{{ range(999)|map('string')|join('a' * 999) }}",
        "{{ ('a' * 999).join('b' * 999) }}",
        "{{ ('a' * 999)|replace('a', 'b' * 999) }}",
        "{{ ('a' * 999).replace('', 'b' * 999) }}",
        "{{ ('a ' * 999)|wordwrap(1, wrapstring='b' * 999) }}",
        "{{ [1]|batch(999999, 0)|list|length }}",
        "{{ tr('{a}' * 999, a='b' * 999) }}",
    ],
)
def test_a_template_cannot_fill_the_memory(tmp_path, monkeypatch, attempt):
    """Each would make a million characters or more. It is refused before it has made them."""
    monkeypatch.setattr(sandbox, "MOST_MADE", 50_000)
    package = write_package(tmp_path / "p", "", {"templates/report.html": "\n" + attempt})
    with pytest.raises(evidence.InputError, match=r"^templates/report.html:2: .* fill the memory"):
        evidence.build(package, tmp_path / "o", formats=["html"])
    template = sandbox.Sandbox().from_string(attempt, {"tr": say})
    tracemalloc.start()
    with pytest.raises(SecurityError):
        template.render()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 500_000


def test_ordinary_filters_give_the_same_in_the_sandbox():
    text = (
        "{% for a, b in [(1, '<'), (2, 'y')] %}{{ '%03d'|format(a) ~ b|center(3) }}{% endfor %}"
        "{{ 'a b'.split()|map('upper')|join('-')|replace('-', '+')|indent(2, true) }}"
        "{{ '{:.1f}'.format(2e9) }}{{ '%d' % 2000000000 }}{{ 'abc'[1:] }}"
    )
    plain = jinja2.Environment(autoescape=True).from_string(text).render()
    assert sandbox.Sandbox(autoescape=True).from_string(text).render() == plain


def test_a_template_that_never_ends_or_lies_outside(tmp_path, monkeypatch):
    monkeypatch.setattr(sandbox, "MOST_SECONDS", 0.2)
    loops = "{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}"
    package = write_package(tmp_path / "p", "", {"templates/report.html": loops})
    with pytest.raises(evidence.InputError, match="have run for"):
        evidence.build(package, tmp_path / "o")
    (package / "templates" / "report.html").rename(tmp_path / "outside.html")
    (package / "templates" / "report.html").symlink_to(tmp_path / "outside.html")
    with pytest.raises(evidence.InputError, match="outside the package"):
        evidence.build(package, tmp_path / "o")


def test_every_message_has_its_translation_with_the_same_places():
    known, wanted = catalogue.read(catalogue.LOCALE / "ko.po"), catalogue.messages()
    assert [message for message in wanted if not known.get(message)] == [], "run: make generated"
    assert known.keys() == wanted.keys()
    marks = re.compile(r"\{\w+\}|</?[bi]>")
    assert [m for m in wanted if set(marks.findall(m)) != set(marks.findall(known[m]))] == []


def test_korean_words_stay_whole_and_the_users_words_stay_theirs(tmp_path):
    word = "가나다라마바사"
    body = f"requirements: [{{id: Mean, text: {' '.join([word] * 40)}}}, {{id: B, text: Summary}}]"
    head = HEAD.replace("revision", "language: ko, revision")
    evidence.build(write_package(tmp_path / "p", body, head=head), tmp_path)
    text = " ".join(pages(tmp_path / "report.pdf")[3:])
    statement = text[text.index("적합성 진술") : text.index("적합성 표")]
    assert statement.count(word) == 40
    assert set(re.findall("[A-Za-z]{4,}", statement)) == {"Mean", "Summary"}


def test_a_copy_of_earlier_macros_lacks_later_macros_and_arguments(html):
    stock = (ROOT / "templates/macros/verdicts.html").read_text("utf-8")
    earlier = re.sub(r"(?s)\{% macro verdict_status.*?endmacro %\}", "", stock)
    earlier = earlier.replace("brief=false, said=()", "brief=false").replace(", said)", ")")
    earlier = earlier.replace("Its criterion is met.", "It passes our check.")
    body = "parameters: {x: 1}\nrequirements: [{id: R, text: t, criterion: x > 0}]"
    assert "It passes our check." in html(body, {"templates/macros/verdicts.html": earlier})
