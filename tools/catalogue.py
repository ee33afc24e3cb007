"""Finds every message of the report. `python -m tools.catalogue` updates the catalogues."""

import ast
import re
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from evidence.engine.schema import package_schema
from evidence.report.language import passages

ROOT = Path(__file__).parents[1]
LOCALE = ROOT / "templates" / "locale"


def calls(path, *names):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        called = node.func if isinstance(node, ast.Call) else None
        if getattr(called, "id", getattr(called, "attr", "")) in names:
            yield node


def choices(schema):
    """The options of the fields whose words are printed."""
    for definition in schema["definitions"].values():
        for field in definition["properties"].values():
            if "description" in field and "anyOf" in field:
                yield from (o for o in field["anyOf"][0].get("enum", ()) if isinstance(o, str))


def messages():
    """Each message, with the file in which it is first met."""
    found = {}
    code = sorted((ROOT / "evidence").rglob("*.py"))
    for path in code:
        for call in calls(path, "tr", "say"):
            if call.args and isinstance(call.args[0], ast.Constant):
                found.setdefault(call.args[0].value, path)
    for path in sorted(p for p in (ROOT / "templates").rglob("*") if p.suffix in (".html", ".css")):
        text = path.read_text("utf-8")
        prose = [message for _, message, _ in passages(text)] if path.suffix == ".html" else []
        for message in prose + re.findall(r'\btr\("([^"]*)"', text):
            found.setdefault(message, path)
    methods = ("monte_carlo", "subset", "importance_sampling", "form", "sorm", "pearson")
    for option in (*choices(package_schema()), *methods):
        if option.islower():
            found.setdefault(option.replace("_", " "), ROOT / "evidence" / "analyses")
    return {m: path.relative_to(ROOT).as_posix() for m, path in found.items() if has_words(m)}


def has_words(message):
    return re.search("[A-Za-z]{2}", re.sub(r"\{\w+\}", "", message))


def read(path):
    with path.open("rb") as file:
        return {message.id: message.string for message in read_po(file) if message.id}


def write(path, translations):
    catalogue = Catalog(locale=path.stem, fuzzy=False)
    for message, file in messages().items():
        catalogue.add(message, translations.get(message, ""), [(file, None)]).flags.clear()
    with path.open("wb") as file:
        file.write(b"# Model-written, and not checked by a translator.\n")
        file.write(b'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n')
        write_po(file, catalogue, width=0, omit_header=True)


if __name__ == "__main__":
    for own in LOCALE.glob("*.po"):
        write(own, read(own))
