"""Reading reports back."""

import re
from collections import Counter
from html import unescape

import pypdf


def pages(path):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


def words(html):
    body = re.sub(r"<(style|script).*?</\1>", "", html, flags=re.DOTALL)
    return " ".join(unescape(re.sub(r"<[^>]*>", "", body)).split())


def assert_whole(html, results):
    """Every entry has one home, every link leads somewhere, and nothing is fetched."""
    html = re.sub(r"<script.*?</script>", "", html, flags=re.DOTALL)
    ids = Counter(re.findall(r' id="([^"]*)"', html))
    assert [id for id, count in ids.items() if count > 1] == []
    targets = re.findall(r'<[^>]* (?:href|src)="([^"]*)"', html)
    outward = ("data:", "packages/")  # a picture or a document, and the report of a cited package
    assert [t for t in targets if not t.startswith(outward) and t[1:] not in ids] == []
    entries = results["values"] | results["tables"]
    assert [id for id in entries if id.isascii() and f"value-{id}" not in ids] == []
