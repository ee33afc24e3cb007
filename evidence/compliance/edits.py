"""The inputs that differ between two sets of results: the causes that `diff` lists first.

`was` and `now` are the two sides of one thing. A side that does not have it is empty.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

Json = dict[str, Any]

# The relative differences that rounding alone can give.
_NOISE_OF_INPUTS = 1e-15
_NOISE_OF_RESULTS = 1e-9
_WORDING = (
    "text",
    "criterion",
    "parents",
    "means",
    "evidence",
    "not_applicable",
    "citation",
    "test_patterns",
    "statement",
)
_PLACES = ("source", "cells")  # the fields of a row that only say where it stands


def edited_inputs(old: Json, new: Json) -> list[Json]:
    """The values, tables, requirements, documents and justifications that were edited."""
    return [
        *changed_values(old, new, edited=True),
        *_tables(old, new),
        *_requirements(old, new),
        *_documents(old, new),
        *_cited(old, new),
        *_justifications(old, new),
    ]


def pairs(old: Json, new: Json) -> Iterator[tuple[str, Json, Json]]:
    """Each id of either side, with what it was and what it is now."""
    for id in new | old:
        yield id, old.get(id, {}), new.get(id, {})


def change_of(was: Json, now: Json) -> str:
    """`changed`, `added` or `removed`."""
    if was and now:
        return "changed"
    if now:
        return "added"
    return "removed"


def changed_values(old: Json, new: Json, *, edited: bool) -> Iterator[Json]:
    """The values whose own line was edited, or else those that moved because of others."""
    for id, was, now in pairs(old["values"], new["values"]):
        value = now or was
        has_new_equation = was.get("equation") != now.get("equation")
        is_input = "source" in value and (not value["from"] or has_new_equation)
        if is_input != edited:
            continue
        if is_input:
            has_changed = has_new_equation or not _is_same(was, now, _NOISE_OF_INPUTS)
        else:
            has_changed = not _is_same(was, now, _NOISE_OF_RESULTS)
        if has_changed:
            yield {
                "kind": "value",
                "id": id,
                "change": change_of(was, now),
                "label": value.get("label", ""),
                "source": value.get("source", ""),
                "old": _brief(was),
                "new": _brief(now),
            }


def _is_same(was: Json, now: Json, noise: float) -> bool:
    if not was or not now or was["unit"] != now["unit"]:
        return False
    if isinstance(was["value"], float) and isinstance(now["value"], float):
        return math.isclose(was["value"], now["value"], rel_tol=noise)
    return bool(was["value"] == now["value"])


def _brief(value: Json) -> Json | None:
    return {name: value[name] for name in ("value", "unit", "equation") if name in value} or None


def _fields(side: Json, names: Iterable[str]) -> Json | None:
    if not side:
        return None
    return {name: side.get(name) for name in names}


def _hashes_differ(was: Json, now: Json) -> bool:
    """By the hash of all their content, if both sides have one."""
    if "content" in was and "content" in now:
        return bool(was["content"] != now["content"])
    return was.get("digest") != now.get("digest")


def _tables(old: Json, new: Json) -> Iterator[Json]:
    for id, was, now in pairs(old["tables"], new["tables"]):
        if not _hashes_differ(was, now):
            continue
        table = now or was
        rows = []
        if was and now:
            rows = _changed_rows(was["rows"], now["rows"])
        yield {
            "kind": "table",
            "id": id,
            "change": change_of(was, now),
            "label": table.get("label", ""),
            "source": table.get("source", ""),
            "units": table["units"],
            "rows": rows,
        }


def _changed_rows(old_rows: list[Json], new_rows: list[Json]) -> list[Json]:
    """A row that went and a row that came may be one row that changed.

    If as many came as went, they are paired in their order. If not, they are paired by their lines.
    """
    gone = _only_in(old_rows, new_rows)
    come = _only_in(new_rows, old_rows)
    if len(gone) == len(come):
        paired = list(zip(gone, come, strict=True))
    else:
        paired = [(was, now) for _, was, now in pairs(_by_line(gone, "old"), _by_line(come, "new"))]
    rows = []
    for was, now in paired:
        names = [name for name in _cells(now | was) if was.get(name) != now.get(name)]
        rows.append(
            {
                "change": change_of(was, now),
                "source": (now or was).get("source", ""),
                "old": _fields(was, names),
                "new": _fields(now, names),
            }
        )
    return rows


def _by_line(rows: list[Json], side: str) -> Json:
    """If rows share a line, each gets a key that the other side cannot have."""
    by_line = {row.get("source", ""): row for row in rows}
    if len(by_line) == len(rows):
        return by_line
    return {f"{side} {number}": row for number, row in enumerate(rows)}


def _cells(row: Json) -> Json:
    return {name: cell for name, cell in row.items() if name not in _PLACES}


def _only_in(rows: list[Json], others: list[Json]) -> list[Json]:
    """The rows that have no equal among the others, wherever it may stand."""
    unmatched = Counter(map(_row_text, others))
    only = []
    for row in rows:
        text = _row_text(row)
        if unmatched[text]:
            unmatched[text] -= 1
        else:
            only.append(row)
    return only


def _row_text(row: Json) -> str:
    """The cells of a row, with numbers to ten digits."""
    cells = _cells(row).values()
    return repr([f"{cell:.10g}" if isinstance(cell, float) else cell for cell in cells])


def _requirements(old: Json, new: Json) -> Iterator[Json]:
    for id, was, now in pairs(old["requirements"], new["requirements"]):
        before = _wording(was, old.get("outside", {}).get(id))
        after = _wording(now, new.get("outside", {}).get(id))
        if "columns" in was and "columns" in now:  # older outputs do not record them
            before |= _further_fields(was)
            after |= _further_fields(now)
        names = [
            name for name in after | before if _words(before.get(name)) != _words(after.get(name))
        ]
        if names and not _has_same_words(was, now, names):
            yield {
                "kind": "requirement",
                "id": id,
                "change": change_of(was, now),
                "source": (now or was)["source"],
                "old": _fields(before, names),
                "new": _fields(after, names),
            }


def relabelled_rules(old: Json, new: Json, inputs: list[Json]) -> list[str]:
    """The rules whose words are the same, under another amendment or heading."""
    edited = {edit["id"] for edit in inputs if edit["kind"] == "requirement"}
    return [
        id
        for id, was, now in pairs(old["requirements"], new["requirements"])
        if "unreviewed_cells" in was and "unreviewed_cells" in now
        if id not in edited and was["columns"] != now["columns"]
    ]


def _has_same_words(was: Json, now: Json, changed: list[str]) -> bool:
    """Whether only cells such as the amendment of a rule differ, which no review covers."""
    headers = [*was.get("unreviewed_cells", ()), *now.get("unreviewed_cells", ())]
    return set(changed) <= {f"‘{header}’" for header in headers}


def _wording(requirement: Json, outside: list[str] | None) -> Json:
    if not requirement:
        return {}
    return {name: requirement.get(name) for name in _WORDING} | {"outside": outside}


def _further_fields(requirement: Json) -> Json:
    """A header is put in quotes, so that it cannot be taken for a field such as `text`."""
    fields = {f"‘{header}’": text for header, text in requirement["columns"].items()}
    entries = [_entry_text(entry) for entry in requirement["entries"] if entry.keys() != {"file"}]
    return fields | {"entries": entries}


def _entry_text(entry: Json) -> str:
    """An entry of `evidence`, without the verdict of what it cites."""
    names = ("file", "package", "requirement", "document", "revision", "section")
    parts = [f"{name} {entry[name]}" for name in names if name in entry]
    return ", ".join(parts + entry.get("means", []))


def cited_in(requirement: Json) -> dict[str, Json]:
    """Its entries that are requirements of other packages, by names such as `stress: STR-1`."""
    entries = [entry for entry in requirement.get("entries", ()) if "package" in entry]
    return {f"{entry['package']}: {entry['requirement']}": entry for entry in entries}


def _cited(old: Json, new: Json) -> Iterator[Json]:
    """The cited requirements whose verdict has changed, or anything beneath it."""
    before: Json = {}
    after: Json = {}
    for results, entries in ((old, before), (new, after)):
        for requirement in results["requirements"].values():
            entries |= cited_in(requirement)
    for name, was, now in pairs(before, after):
        if was and now and _fields(was, ["status", "digest"]) != _fields(now, ["status", "digest"]):
            yield {"kind": "cited", "id": name, "change": "changed", "source": now["package"]}


def _words(field: object) -> list[str]:
    return str(field or "").split()


def _documents(old: Json, new: Json) -> Iterator[Json]:
    for name, was, now in pairs(old.get("documents", {}), new.get("documents", {})):
        if _hashes_differ(was, now):
            yield {"kind": "document", "id": name, "change": change_of(was, now), "source": name}


def justification_id(justification: Json) -> str:
    """Such as `unrated (pump.ranking: Seal leaks)`."""
    subject = justification["about"]
    if justification["only"]:
        subject += ": " + ", ".join(justification["only"])
    return f"{justification['finding']} ({subject})"


def _justifications(old: Json, new: Json) -> Iterator[Json]:
    for id, was, now in pairs(_justifications_by_id(old), _justifications_by_id(new)):
        if _words(was.get("reason")) != _words(now.get("reason")):
            yield {
                "kind": "justification",
                "id": id,
                "change": change_of(was, now),
                "source": (now or was)["source"],
                "old": _fields(was, ["reason"]),
                "new": _fields(now, ["reason"]),
            }


def _justifications_by_id(results: Json) -> Json:
    """Two with the same id count as one, with both reasons."""
    by_id: Json = {}
    for justification in results.get("justifications", ()):
        id = justification_id(justification)
        if id in by_id:
            by_id[id]["reason"] += " " + justification["reason"]
        else:
            by_id[id] = dict(justification)
    return by_id
