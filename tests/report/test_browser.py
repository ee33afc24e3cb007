"""The HTML report in headless Chromium."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

import evidence
from evidence.cli import main
from tests.support import edit, workbook, write_package

BODY = """
parameters: {최소: 800 MPa, spare: 1 kg}
analyses:
  a: {kind: allowables, method: normal, data: c.xlsx}
requirements:
  - {id: TOP, text: '</script><img src=x onerror="document.title=1">'}
  - {id: R/1, parent: TOP, text: Be strong., means: MC4, criterion: a.mean >= 최소}
  - {id: S, text: Be there., means: MC5}
"""
ROWS = [["Specimen", "Strength [MPa]"], ["A", 800], ["B", 820], ["C", 790]]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    package = write_package(folder / "p", BODY, {"c.xlsx": workbook(Tests=ROWS)})
    main(["review", str(package), "S", "--by", "A"])
    edit(package / "package.yaml", "Be there", "Be here")
    evidence.build(package, folder, formats=["html"])
    return (folder / "report.html").as_uri()


@pytest.fixture
def page(browser):
    """Any error, and any request but for the file itself, fails the test."""
    page, faults = browser.new_page(viewport={"width": 1400, "height": 900}), []
    page.on("pageerror", faults.append)
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda own: own.url.startswith(("file:", "data:")) or faults.append(own.url))
    yield page
    page.close()
    assert faults == []


def test_a_number_opens_its_panel_and_back_works(page, report):
    page.goto(report)
    panel = page.locator("#panel")
    page.locator(".summary a.n", has_text="803.3").click()
    assert page.url.endswith("#trace/a.mean")
    expect(panel.locator(".math")).to_contain_text("2410")
    expect(panel.locator(".excerpt")).to_contain_text("820")
    expect(panel.locator("a[href^='#graph/']")).to_contain_text(["R/1", "TOP"])
    panel.locator("li a", has_text="Sum of results").click()
    expect(panel.locator("h2")).to_have_text("Sum of results")
    page.go_back()
    expect(panel.locator("h2")).to_have_text("Mean")
    page.go_back()
    expect(panel).to_be_hidden()


def test_addresses_cells_and_sources(page, report):
    page.goto(report + "#trace/~cd5c~~c18c~")
    expect(page.locator("#panel .marked")).to_contain_text("최소: 800 MPa")
    page.locator("table[data-of='a.data'] td", has_text="790").click()
    expect(page.locator("#panel .marked")).to_have_text("4C790")
    page.locator("table[data-of='a.data'] a.place").first.click()
    expect(page.locator("#panel h2")).to_have_text("c.xlsx:Tests!B2")
    page.goto(report + "#trace/constructor")
    expect(page.locator("#panel")).to_contain_text("holds nothing at that address")


def test_the_graph_runs_from_the_parent_to_the_file(page, report):
    page.goto(report)
    page.locator(".statement", has_text="Be strong").locator(".to-graph").click()
    levels = page.locator("#panel .level")
    expect(levels).to_contain_text(["TOP", "R/1", "Mean", "Material allowables", "c.xlsx"])
    expect(page.locator("#panel svg path")).to_have_count(6)


def test_filters_and_coverage(page, report):
    page.goto(report)
    shown = page.locator(".matrix tbody tr:visible td:first-child")
    for name, option, ids in (
        ("status", "compliant", ["TOP", "R/1"]),
        ("means", "MC4", ["R/1"]),
        ("review", "stale", ["S"]),
    ):
        page.select_option(f"[name={name}]", option)
        expect(shown).to_have_text(ids)
        page.select_option(f"[name={name}]", "")
    page.fill("[name=text]", "STRONG be")
    expect(shown).to_have_text(["R/1"])
    coverage = page.locator("section:has(#coverage)")
    for words in ("document or child: S", "Spare: 1", "its text"):
        expect(coverage).to_contain_text(words)


def test_by_keyboard_on_a_narrow_screen(page, report):
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(report)
    page.keyboard.press("/")
    page.keyboard.type("onerror")
    page.keyboard.press("Enter")
    page.keyboard.press("Enter")
    expect(page.locator("#panel h2")).to_have_text("TOP")
    expect(page.locator("#panel h2")).to_be_focused()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.keyboard.press("Escape")
    expect(page.locator("#panel")).to_be_hidden()
    expect(page.locator(".search input")).to_be_focused()
    assert page.title() == "T-1 Test"


def test_it_reads_without_javascript(browser, report):
    page = browser.new_page(java_script_enabled=False)
    page.goto(report)
    page.locator(".summary a.n", has_text="803.3").click()
    expect(page.locator(":target")).to_contain_text("2410")
    expect(page.locator(".filters")).to_be_hidden()
    page.close()


def test_two_thousand_requirements(page, tmp_path):
    rows = "".join(f"R{n},{f'R{n // 50}' * (n > 0)},Text {n}.,x < {n}\n" for n in range(2000))
    body = "parameters: {x: 1500}\nrequirements: [{file: r.csv}]"
    package = write_package(tmp_path / "p", body, {"r.csv": "Id,Parent,Text,Criterion\n" + rows})
    evidence.build(package, tmp_path, formats=["html"])
    page.goto((tmp_path / "report.html").as_uri() + "#trace/x")
    expect(page.locator("#panel summary")).to_have_text("and 1960 more")
    page.select_option("[name=status]", "compliant")
    expect(page.locator(".filters output")).to_have_text("499 of 2000 shown")


def test_a_suppliers_template_runs_no_script(browser, tmp_path):
    files = {"templates/report.html": "<title>safe</title><script>document.title = 'ran'</script>"}
    evidence.build(write_package(tmp_path / "p", "", files), tmp_path, formats=["html"])
    page = browser.new_page()
    page.goto((tmp_path / "report.html").as_uri())
    assert page.title() == "safe"
    page.close()


def test_a_requirement_can_be_traced_by_its_id(page, report):
    page.goto(report + "#trace/R~2f~1")
    expect(page.locator("#panel h2")).to_have_text("R/1")
    expect(page.locator("#panel .graph")).to_contain_text("TOP")
    page.goto(report + "#trace/R/1")
    expect(page.locator("#panel h2")).to_have_text("R/1")


REVIEWED = """
parameters: {mass: 48 kg}
analyses:
  a: {kind: allowables, method: normal, data: c.xlsx}
requirements:
  - {id: R/1, text: Be light., criterion: mass < 50 kg, evidence: d.txt, columns: {Group: Mass}}
  - {id: S, text: Be strong., criterion: a.b_basis > 1 MPa, columns: {Group: Stress}}
"""


@pytest.fixture
def issue(tmp_path):
    files = {"d.txt": "Weighed.", "c.xlsx": workbook(Tests=ROWS)}
    package = write_package(tmp_path / "p", REVIEWED, files)

    def build(name):
        evidence.build(package, tmp_path / name, formats=["html"])
        return (tmp_path / name / "report.html").as_uri()

    return build


def tab_to(page, name):
    """Presses Tab until the focus is on the control with these words."""
    for _ in range(40):
        page.keyboard.press("Tab")
        if name in page.evaluate(
            "(document.activeElement.labels?.[0] ?? document.activeElement).textContent"
        ):
            return
    pytest.fail(f"Tab does not reach '{name}'")


def press(page, name):
    tab_to(page, name)
    page.keyboard.press("Enter")


def test_the_whole_loop_of_a_review_by_keyboard(page, issue, cli, tmp_path):
    panel = page.locator("#panel")
    page.goto(issue("A"))
    press(page, "Review")
    tab_to(page, "Your name")
    page.keyboard.type("김 Checker\n")
    expect(panel).to_contain_text("Awaiting your review: 2")
    press(page, "R/1")
    tab_to(page, "Your comment")
    page.keyboard.type("Fuel in/out? <i>")
    page.reload()
    press(page, "Add the comment")
    press(page, "Accept")
    expect(panel.locator("h2")).to_have_text("S")
    press(page, "Reject")
    expect(panel).to_contain_text("Say in the note why")
    page.keyboard.type("Three coupons are too few.")
    press(page, "Reject")
    page.reload()
    expect(panel).to_contain_text(
        "Awaiting your review: 0. Your new decisions: 2. Your new comments: 1"
    )
    with page.expect_download() as download:
        press(page, "Save your review")
    download.value.save_as(tmp_path / "saved.json")

    cli("review", "p", "--import", "saved.json")
    results = evidence.check(tmp_path / "p")
    assert [own["status"] for own in results["requirements"].values()] == [
        "compliant",
        "not compliant",
    ]
    assert [(own["by"], own["text"]) for own in results["comments"]] == [
        ("김 Checker", "Fuel in/out? <i>")
    ]

    cli("review", "p", "C1", "--by", "Author", "--answer", "With fuel.")
    edit(tmp_path / "p/package.yaml", "48 kg", "49 kg")
    page.goto(issue("B") + "#review/")
    expect(panel).to_contain_text(
        "Awaiting your review: 1. Your new decisions: 0. Your new comments: 0"
    )
    press(page, "R/1")
    expect(panel).to_contain_text("48 kg → 49 kg")
    expect(panel).to_contain_text("With fuel.")


def test_comments_on_values_and_findings_and_a_decision_on_an_older_report(
    page, issue, cli, tmp_path
):
    panel = page.locator("#panel")
    page.goto(issue("A") + "#trace/mass")
    panel.get_by_label("Your name").fill("Checker")
    panel.get_by_role("button", name="Use this name").click()
    for address in ("#trace/mass", "#finding/1"):
        page.locator(f"main a[href='{address}']:visible").first.click()
        panel.get_by_label("Your comment").fill("Why?")
        panel.get_by_role("button", name="Add the comment").click()
    page.locator("a[href='#review/R~2f~1']").click()
    panel.get_by_role("button", name="Accept").click()

    edit(tmp_path / "p/package.yaml", "48 kg", "49 kg")
    page.goto(issue("B") + "#review/")
    expect(panel).to_contain_text("That was in another report")
    with page.expect_download() as download:
        panel.get_by_role("button", name="Save").click()
    assert "stale" in cli("review", "p", "--import", download.value.path()).out
    value, finding = evidence.check(tmp_path / "p")["comments"]
    assert (value["about"], value["seen"].split(), finding["on"]) == (
        "mass",
        ["48", "kg"],
        "finding",
    )

    panel.get_by_label("Your name").fill("Somebody else")
    panel.get_by_role("button", name="Use this name").click()
    expect(panel).to_contain_text("Your new decisions: 0")


def test_a_further_column_is_a_filter(page, issue):
    page.goto(issue("A"))
    page.locator(".filters").get_by_label("Group").select_option("Stress")
    expect(page.locator("table.matrix > tbody > tr:visible > td:first-child")).to_have_text(["S"])


def test_a_rejection_counts_though_the_reviewers_clock_is_slow(page, issue, cli, tmp_path):
    cli("review", "p", "R/1", "--by", "Checker")
    page.clock.set_fixed_time("2020-01-01T00:00:00Z")
    page.goto(issue("A") + "#review/R~2f~1")
    panel = page.locator("#panel")
    panel.get_by_label("Your name").fill("Checker")
    page.keyboard.press("Enter")
    panel.get_by_label("Your comment").fill("Half a thought")
    panel.get_by_label("Note").fill("The scale was wrong.")
    panel.get_by_role("button", name="Reject").click()
    page.locator(".search > a").click()
    with page.expect_download() as download:
        panel.get_by_role("button", name="Save").click()
    expect(panel).to_contain_text("What you typed and did not add is not in it.")
    cli("review", "p", "--import", download.value.path())
    assert evidence.check(tmp_path / "p")["requirements"]["R/1"]["status"] == "not compliant"
