"""Finds every message of the report. `python -m tools.catalogue` updates the catalogues."""

import ast
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from babel.messages.catalog import Catalog, Message
from babel.messages.pofile import read_po, write_po

from evidence.engine.schema import package_schema
from evidence.report.language import passages

ROOT = Path(__file__).parents[1]
LOCALE = ROOT / "templates" / "locale"


def messages() -> dict[str, str]:
    """Each message, with the file in which it is first met."""
    first_met: dict[str, str] = {}
    for message, path in (*_in_code(), *_in_templates(), *_in_models()):
        if _has_words(message):
            first_met.setdefault(message, path.relative_to(ROOT).as_posix())
    return first_met


def _in_code() -> Iterator[tuple[str, Path]]:
    for path in sorted((ROOT / "evidence").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            match node:
                case ast.Call(
                    func=ast.Name(id="tr" | "say") | ast.Attribute(attr="tr" | "say"),
                    args=[ast.Constant(value=str(message)), *_],
                ):
                    yield message, path


def _in_templates() -> Iterator[tuple[str, Path]]:
    for path in sorted((ROOT / "templates").rglob("*")):
        if path.suffix not in (".html", ".css"):
            continue
        text = path.read_text("utf-8")
        if path.suffix == ".html":
            for _, message, _ in passages(text):
                yield message, path
        for message in re.findall(r'\btr\("([^"]*)"', text):
            yield message, path


def _in_models() -> Iterator[tuple[str, Path]]:
    for definition in package_schema()["definitions"].values():
        for field in definition["properties"].values():
            for option in _printed_options(field):
                if isinstance(option, str) and option.islower():
                    yield option.replace("_", " "), ROOT / "evidence" / "analyses"


def _printed_options(field: dict[str, Any]) -> list[object]:
    """Those of a choice that is entered in the ledger, or of a list that a kind picks from."""
    match field:
        case {"description": _, "anyOf": [{"enum": list(options)}, *_]}:
            return options
        case {"anyOf": [{"items": {"anyOf": [{"enum": list(options)}, *_]}}, *_]}:
            return options
    return []


def _has_words(message: str) -> bool:
    without_placeholders = re.sub(r"\{\w+\}", "", message)
    return re.search("[A-Za-z]{2}", without_placeholders) is not None


def read(path: Path) -> dict[str, str]:
    """The translation of each message in a catalogue. It is empty where there is none yet."""
    with path.open("rb") as file:
        return {str(entry.id): str(entry.string or "") for entry in read_po(file) if entry.id}


def write(path: Path, translations: Mapping[str, str]) -> None:
    """Writes today's messages. A template's sentence that is no longer used stays, as obsolete.

    A package may hold its own copy of an earlier template, and that must stay translated.
    """
    catalogue = Catalog(locale=path.stem, fuzzy=False)
    for message, place in messages().items():
        entry = catalogue.add(message, translations.get(message, ""), [(place, 0)])
        entry.flags.clear()
    with path.open("rb") as file:
        earlier = read_po(file)
    for entry in (*earlier.obsolete.values(), *filter(_is_of_template, earlier)):
        if entry.id not in catalogue and entry.string:
            catalogue.obsolete[str(entry.id)] = Message(entry.id, entry.string)
    with path.open("wb") as file:
        file.write(b"# Model-written, and not checked by a translator.\n")
        file.write(b'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n')
        write_po(file, catalogue, width=0, omit_header=True)


def _is_of_template(entry: Message) -> bool:
    return any(file.startswith("templates/") for file, _ in entry.locations)


if __name__ == "__main__":
    for language in LOCALE.glob("*.po"):
        write(language, read(language))
