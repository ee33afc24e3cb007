"""This checkout beside the released commit, on the released UAV package, in one run.

python benchmarks/against_release.py [cold] [edits] [browser]

The two take turns, and the best of a few rounds counts. The release needs its own font package:
pip install font-source-sans-pro
"""

import compileall
import json
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from processes import ROOT, measured

RELEASE = "bd64118"
ROUNDS = 2
# What is edited: the file, its text, and that text in each round.
EDITS = {
    "a requirement's text": ("requirements.csv", "be airworthy", "be airworthy in class {digit}"),
    "one failure rate": ("safety.yaml", "rate: 12 FPMH", "rate: 11.{digit} FPMH"),
    "one coupon": ("data/coupons.csv", "A1,A,962", "A1,A,95{digit}"),
}


class Version:
    """One tree of code, with its own copy of the package, its own cache and its own outputs."""

    def __init__(self, code, released, folder):
        self.code = code
        self.folder = folder
        shutil.copytree(released / "inputs" / "uav", folder / "uav")
        compileall.compile_dir(code / "evidence", quiet=1)  # as an installation does

    def build(self, *options):
        """Seconds by the clock."""
        command = [sys.executable, "-m", "evidence", "build", "uav", "--out", "out", *options]
        cache = str(self.folder / "cache")
        seconds, _ = measured(
            *command, cwd=self.folder, PYTHONPATH=str(self.code), EVIDENCE_CACHE=cache
        )
        return seconds

    def cold(self):
        shutil.rmtree(self.folder / "cache", ignore_errors=True)
        return self.build()

    def after_edit(self, name, old, new):
        path = self.folder / "uav" / name
        before = path.read_bytes()
        assert old.encode() in before
        path.write_bytes(before.replace(old.encode(), new.encode(), 1))
        seconds = self.build("--format", "html")
        path.write_bytes(before)
        return seconds

    def numbers(self):
        results = json.loads((self.folder / "out" / "results.json").read_bytes())
        return {id: entry["value"] for id, entry in results["values"].items()}

    def until_usable(self, browser):
        """Seconds from opening the page until it has drawn the panel of a number."""
        page = browser.new_page(viewport={"width": 1400, "height": 900})
        start = time.perf_counter()
        page.goto((self.folder / "out" / "report.html").as_uri() + "#trace/mass")
        page.evaluate(
            "document.fonts.ready.then(() => new Promise(done => "
            "requestAnimationFrame(() => setTimeout(done))))"
        )
        seconds = time.perf_counter() - start
        assert page.locator("#panel .big").is_visible()
        page.close()
        return seconds


def compare(title, versions, measure, rounds=ROUNDS):
    times = [[measure(version, number) for version in versions] for number in range(rounds)]
    old, new = map(min, zip(*times, strict=True))
    print(f"{title:42} release {old:5.2f} s   now {new:5.2f} s   ratio {old / new:.2f}")


def compare_numbers(release, now):
    old = release.numbers()
    new = now.numbers()
    shared = old.keys() & new.keys()
    changed = sorted(id for id in shared if old[id] != new[id])
    print(
        f"{len(shared)} of {len(old)} values are in both; changed: {', '.join(changed) or 'none'}"
    )


def compare_edit(title, versions, name, old, new):
    def measure(version, number):
        return version.after_edit(name, old, new.format(digit=number + 1))

    compare(f"HTML after an edit of {title}", versions, measure, rounds=5)


def compare_in_browser(versions):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        compare("Usable in Chromium", versions, lambda version, _: version.until_usable(browser), 3)


def main(jobs):
    with tempfile.TemporaryDirectory() as scratch:
        released = Path(scratch, "released")
        archive = Path(scratch, "released.zip")
        subprocess.run(["git", "archive", "--output", archive, RELEASE], cwd=ROOT, check=True)
        shutil.unpack_archive(archive, released)
        versions = [
            Version(released, released, Path(scratch, "old")),
            Version(ROOT, released, Path(scratch, "new")),
        ]
        if "cold" in jobs:
            compare("From cold, all three formats", versions, lambda version, _: version.cold())
        else:
            for version in versions:
                version.build("--format", "html")
        compare_numbers(*versions)
        if "browser" in jobs:
            compare_in_browser(versions)
        if "edits" in jobs:
            for title, edit in EDITS.items():
                compare_edit(title, versions, *edit)


if __name__ == "__main__":
    main(sys.argv[1:] or ["cold", "edits", "browser"])
