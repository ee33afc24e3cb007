"""The table of a kind's results, from the UAV example."""

import ast
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from evidence.build import open_package
from evidence.compliance.assessment import Assessment
from evidence.ledger.entries import DEFAULT, Table, Value
from evidence.ledger.source import Source
from evidence.programme import assess_folder
from evidence.storage.cache import Cache

ROOT = Path(__file__).parents[1]


def results(kind: str) -> Iterator[str]:
    """The lines of the table."""
    words = _words_of(kind) - _names_in_example(kind)
    rows: dict[str, str] = {}
    for entry in _worked_out_by(kind):
        _, *steps = entry.id.split(".")
        name = _general_name(steps, words)
        if name is None:
            continue
        label = entry.label
        if "*" in name:
            _, _, label = label.rpartition(": ")  # without the name of the example's part
        unit = entry.unit if isinstance(entry, Value) else "table"
        rows.setdefault(name, f"| `{name}` | {label} | {unit} |")
    yield from ("", "| Result | Meaning | Unit |", "|---|---|---|")
    yield from rows.values()


@cache
def _example() -> Assessment:
    return assess_folder(open_package(ROOT / "inputs" / "uav"), Cache.of_user())


def _worked_out_by(kind: str) -> Iterator[Value | Table]:
    """The tables of the example's analyses of this kind, and their values that are no inputs."""
    example = _example()
    for chapter in example.chapters:
        if chapter.given.kind != kind:
            continue
        prefix = chapter.name + "."
        for value in example.ledger.values.values():
            is_input = isinstance(value.source, Source) or value.source == DEFAULT
            if value.id.startswith(prefix) and not is_input:
                yield value
        yield from (table for id, table in example.ledger.tables.items() if id.startswith(prefix))


def _general_name(steps: list[str], words: set[str]) -> str | None:
    """The id as any package would have it. None for the working of a part that it names."""
    match steps:
        case [name]:
            return name
        case [part, name] if part in words:
            return f"{part}.{name}"
        case [group, part, name] if group in words and part not in words and name in words:
            return f"{group}.*.{name}"
    return None


def _names_in_example(kind: str) -> set[str]:
    """What the example calls its parts. Such a name may happen to be a word of the code too."""
    names: set[str] = set()
    for chapter in _example().chapters:
        if chapter.given.kind == kind:
            for _, field in chapter.given:
                if isinstance(field, dict):
                    names.update(field)
                elif isinstance(field, list):
                    names.update(getattr(item, "name", "") for item in field)
    return names


def _words_of(kind: str) -> set[str]:
    """The steps of ids that the kind's code spells out. Any other step is named by the package."""
    words = set()
    code = ROOT / "evidence"
    for path in (*(code / "analyses" / kind).rglob("*.py"), *(code / "methods").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            match node:
                case ast.Constant(value=str(text)) if re.fullmatch(r"[\w.]+", text):
                    words.update(text.split("."))
    return words
