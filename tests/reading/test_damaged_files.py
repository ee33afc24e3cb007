"""A damaged file is read or refused. It never crashes a reader."""

import random
import re
import shutil
from contextlib import suppress

import pytest

import evidence
from tests.reqif import DOCUMENT
from tests.support import ROOT, write_package
from tests.workbooks import ods, unzipped, xls, xlsx, zipped

ROWS = [
    ["ID", "Text", "Upstream", "Verification Method", "Type"],
    ["H", "Loads", "", "", "Heading"],
    [1, "It shall fly.", "", "T, A", ""],
    [2.5, "It shall land.", 1, "Test", ""],
]
SAMPLES = {
    "r.csv": lambda: "\n".join(";".join(map(str, row)) for row in ROWS).encode(),
    "r.xlsx": lambda: xlsx(ROWS, [(2, 2, 3, 4)]),
    "r.xls": lambda: xls(ROWS, [(2, 2, 3, 4)]),
    "r.ods": lambda: ods(ROWS, [(2, 2, 3, 4)]),
    "r.reqif": DOCUMENT.encode,
    "r.reqifz": lambda: zipped({"r.reqif": DOCUMENT}),
}
VALUES = [b"", b"-1", b"0", b"x", b"1e999", b"nan", b"99999999999", b"A0", b"a", b"true"]
ROUNDS = 60


def with_bad_bytes(content, chance):
    at = chance.randrange(len(content))
    middle = chance.choice([b"", chance.randbytes(1), chance.randbytes(4), b'"', b"\n", b";"])
    return chance.choice([content[:at], *[content[:at] + middle + content[at + len(middle) :]] * 4])


def with_bad_xml(content, chance):
    """It stays well-formed, so that the damage reaches the reader itself."""
    places = list(re.finditer(rb'(?<==")[^"]*(?=")|(?<=>)[^<>]+(?=<)|<[^<>?]*/>', content))
    place = chance.choice(places)
    return content[: place.start()] + chance.choice(VALUES) + content[place.end() :]


def damaged(content, chance):
    if chance.random() < 0.25 or not content.startswith((b"PK", b"<")):
        return with_bad_bytes(content, chance)
    if content.startswith(b"<"):
        return with_bad_xml(content, chance)
    members = unzipped(content)
    name = chance.choice([own for own in members if not re.search("theme|docProps", own)])
    return zipped(members | {name: with_bad_xml(members[name], chance)})


@pytest.mark.parametrize("name", SAMPLES)
def test_damage_is_refused_or_read(tmp_path, name):
    content, chance = SAMPLES[name](), random.Random(name)
    body = f"requirements: [{{file: {name}}}]"
    assert evidence.check(write_package(tmp_path, body, {name: content}))["requirements"]
    for _ in range(ROUNDS):
        with suppress(evidence.InputError):
            evidence.check(write_package(tmp_path, body, {name: damaged(content, chance)}))


WITH_EXAMPLES = [
    ("test-report", "junit/firmware.xml"),
    ("test-report", "bench.csv"),
    ("stress-note", "methods/bolt.yaml"),
    ("stress-note", "lugs.csv"),
    ("stress-note", "loads.xlsx"),
]


@pytest.mark.parametrize(("example", "name"), WITH_EXAMPLES)
def test_damage_to_calculations_and_test_results(tmp_path, example, name):
    package = shutil.copytree(ROOT / "inputs" / example, tmp_path / example)
    content, chance, accepted = (package / name).read_bytes(), random.Random(name), 0
    for _ in range(ROUNDS // 2):
        (package / name).write_bytes(damaged(content, chance))
        with suppress(evidence.InputError):
            accepted += bool(evidence.check(package))
    assert 0 < accepted < ROUNDS // 2
