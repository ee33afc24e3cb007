import hashlib
import json
import re
import shutil

import pypdf
import pytest

import evidence
from tests.reports import assert_whole, pages, words
from tests.support import ROOT, command, write_package

EXAMPLE = ROOT / "inputs" / "wing-spar"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    run = command("build", EXAMPLE, cwd=folder)
    assert (run.returncode, run.stderr) == (0, "")
    return folder / "outputs" / "wing-spar"


def test_a_factor_of_1_3_misses_on_the_mean_and_meets_on_the_b_basis(built):
    results = json.loads((built / "results.json").read_text("utf-8"))
    statuses = [results["requirements"][id]["status"] for id in ("STR-1", "STR-2")]
    assert statuses == ["not compliant", "compliant"]
    text = words((built / "report.html").read_text("utf-8"))
    assert re.search(r"on the mean strength, the failure probability is 0.01171. This misses", text)
    assert re.search(r"on the allowable, the failure probability is 2.823 × 10−6. This meets", text)
    assert_whole((built / "report.html").read_text("utf-8"), results)


def test_every_page_says_what_it_belongs_to(built):
    texts = pages(built / "report.pdf")
    for number, text in enumerate(texts, 1):
        assert "EX-STR-001" in text
        assert "Revision A" in text
        assert f"Page {number} of {len(texts)}" in text
    assert all(role in texts[0] for role in ("Prepared", "Checked", "Approved"))
    digest = hashlib.sha256((EXAMPLE / "coupons.csv").read_bytes()).hexdigest()
    assert digest in "".join(texts).replace(" ", "")


def test_the_contents_agree_with_the_bookmarks(built):
    reader = pypdf.PdfReader(built / "report.pdf")
    marks = [mark for mark in reader.outline if not isinstance(mark, list)]
    assert [mark.title for mark in marks[1:3]] == ["Revision record", "Contents"]
    del marks[1:3]
    listed = re.findall(r"\.{4,} ?(\d+)", pages(built / "report.pdf")[2])
    found = [reader.get_destination_page_number(mark) + 1 for mark in marks]
    assert list(map(int, listed)) == found
    assert (marks[0].title, found[:2]) == ("1 Summary", [2, 4])
    assert marks[-1].title.startswith("Appendix")
    assert b"pdfaid" in reader.trailer["/Root"]["/Metadata"].get_data()


def test_the_same_inputs_give_the_same_bytes_elsewhere_on_another_day(built, tmp_path):
    shutil.copytree(EXAMPLE, tmp_path / "다른 폴더")
    (tmp_path / "matplotlibrc").write_text("lines.linewidth: 9\naxes.facecolor: red\n")
    later = {
        "EVIDENCE_CACHE": str(tmp_path / "cache"),
        "SOURCE_DATE_EPOCH": "2000000000",
        "TZ": "Asia/Seoul",
        "PYTHONHASHSEED": "7",
    }
    assert command("build", "다른 폴더", "--out", "o", cwd=tmp_path, **later).returncode == 0
    for name in ("report.pdf", "report.html", "compliance.xlsx", "results.json", "manifest.json"):
        assert (tmp_path / "o" / name).read_bytes() == (built / name).read_bytes(), name


def test_users_text_stays_text_and_hangul_has_its_font(tmp_path):
    text = "<b>날개</b> {{ 7*7 }} $5 to $10 <!--screen--> /*fonts*/ </style>"
    head = f"""format: 1
document: {{number: '{text}', title: '{text}', revision: A, date: 2026-01-02, product: '{text}'}}
"""
    body = f"""
        parameters: {{질량: {{value: 1 kg, source: '{text}', label: '{text}', symbol: '<i>'}}}}
        analyses:
          a:
            kind: allowables
            title: '{text}'
            data: [{{value: 1 Pa, specimen: '{text}'}}, 2 Pa]
        requirements:
          - {{id: '"><x', text: '{text}', source: '{text}', criterion: 질량 > 2 kg}}
        claims: [{{value: 질량, stated: 5 kg, source: '{text}'}}]
        """
    results = evidence.build(write_package(tmp_path / "p", body, head=head), tmp_path)
    html = (tmp_path / "report.html").read_text("utf-8")
    assert "<b>날개" not in html
    assert "<x" not in html
    assert_whole(html, results)
    texts = pages(tmp_path / "report.pdf")
    assert all("{{ 7*7 }}" in page and "날개" in page for page in texts)
    fonts = pypdf.PdfReader(tmp_path / "report.pdf").pages[0]["/Resources"]["/Font"].values()
    names = {font["/BaseFont"].partition("+")[2] for font in fonts}
    assert all(name.startswith("Report-") for name in names)
    assert any("Korean" in name for name in names)


def test_the_summary_is_one_page_however_much_fails(tmp_path):
    long = "The aircraft shall be very strong in every respect. " * 12
    entries = [
        f"- {{id: REQUIREMENT-{n}, text: {long}, criterion: x < 0 and x < -1 and x * x < -2}}"
        for n in range(25)
    ]
    entries += [f"- {{id: O{n}, text: {long}}}" for n in range(15)]
    claims = "".join(f"- {{value: x, stated: {n + 2}, source: {long}}}\n" for n in range(5))
    body = "parameters: {x: 1}\nrequirements:\n" + "\n".join(entries) + "\nclaims:\n" + claims
    evidence.build(write_package(tmp_path / "p", body), tmp_path)
    assert "Revision record" in pages(tmp_path / "report.pdf")[2][:80]


def test_a_package_with_nothing_in_it_claims_nothing(html):
    assert "makes no statement of compliance" in html("")
