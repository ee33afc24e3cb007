"""What changed between two sets of results, and what it did. See docs/results.md for the fields."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from graphlib import TopologicalSorter
from typing import Any

Json = dict[str, Any]

_NOISE = 1e-9
_WORDING = ("text", "criterion", "parents", "means", "evidence", "not_applicable")
_PLACES = ("source", "cells")


def compare(old: Json, new: Json) -> Json:
    inputs = [
        *_values(old, new, True),
        *_tables(old, new),
        *_wording(old, new),
        *_documents(old, new),
    ]
    causes = _causes(old, new, inputs)
    values = [v | {"because": sorted(causes["value", v["id"]])} for v in _values(old, new, False)]
    before, after = old["requirements"], new["requirements"]

    def moved(field: str) -> Iterator[Json]:
        for id, was, now in _pairs(before, after):
            if was.get(field) != now.get(field) and (field == "status" or (was and now)):
                because = sorted(causes["requirement", id])
                yield {"id": id, "old": was.get(field), "new": now.get(field), "because": because}

    reviews = list(moved("review"))
    for review in reviews:
        lists = [own["changed"] for own in after[review["id"]].get("reviews", ())]
        review["changed"] = (
            next(filter(None, reversed(lists)), []) if review["new"] == "stale" else []
        )
    files = _pairs(old.get("files", {}), new.get("files", {}))
    return {
        "format": 1,
        "old": old["document"] | {"version": old["version"]},
        "new": new["document"] | {"version": new["version"]},
        "files": [{"id": name, "change": _change(a, b)} for name, a, b in files if a != b],
        "inputs": inputs,
        "values": values,
        "verdicts": list(moved("status")),
        "reviews": reviews,
        "findings": [*_findings(new, old, "added"), *_findings(old, new, "removed")],
    }


def _pairs(old: Json, new: Json) -> Iterator[tuple[str, Json, Json]]:
    return ((id, old.get(id, {}), new.get(id, {})) for id in new | old)


def _change(was: object, now: object) -> str:
    return "changed" if was and now else "added" if now else "removed"


def _is_same(a: object, b: object, noise: float) -> bool:
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=noise)
    return a == b


def _values(old: Json, new: Json, given: bool) -> Iterator[Json]:
    """Those whose own line was edited, or else those that moved because of others."""
    for id, was, now in _pairs(old["values"], new["values"]):
        own = now or was
        is_written = "source" in own and (
            not own["from"] or was.get("equation") != now.get("equation")
        )
        noise = 1e-15 if is_written else _NOISE
        is_same = (
            was
            and now
            and was["unit"] == now["unit"]
            and _is_same(was["value"], now["value"], noise)
        )
        is_retyped = is_written and was.get("equation") != now.get("equation")
        if is_written == given and (is_retyped or not is_same):
            yield {
                "kind": "value",
                "id": id,
                "change": _change(was, now),
                "label": own.get("label", ""),
                "source": own.get("source", ""),
                "old": _brief(was),
                "new": _brief(now),
            }


def _brief(value: Json) -> Json | None:
    return {name: value[name] for name in ("value", "unit", "equation") if name in value} or None


def _differ(was: Json, now: Json) -> bool:
    """By the hash of all their content, if both sides have one."""
    name = "content" if "content" in was and "content" in now else "digest"
    return was.get(name) != now.get(name)


def _tables(old: Json, new: Json) -> Iterator[Json]:
    for id, was, now in _pairs(old["tables"], new["tables"]):
        if _differ(was, now):
            own, before, after = now or was, was.get("rows", []), now.get("rows", [])
            yield {
                "kind": "table",
                "id": id,
                "change": _change(was, now),
                "label": own.get("label", ""),
                "source": own.get("source", ""),
                "units": own["units"],
                "rows": _rows(_only_in(before, after), _only_in(after, before))
                if was and now
                else [],
            }


def _cells(row: Json) -> Json:
    return {name: cell for name, cell in row.items() if name not in _PLACES}


def _only_in(rows: list[Json], others: list[Json]) -> list[Json]:
    def plain(row: Json) -> str:
        return repr([f"{c:.10g}" if isinstance(c, float) else c for c in _cells(row).values()])

    spare, found = Counter(map(plain, others)), []
    for row in rows:
        spare[plain(row)] -= 1
        found += [row] * (spare[plain(row)] < 0)
    return found


def _rows(gone: list[Json], come: list[Json]) -> list[Json]:
    """A row that went and one that came on the same line, or in its turn, are one that changed."""
    turns = range(len(gone)) if len(gone) == len(come) else None

    def keyed(rows: list[Json]) -> dict[Any, Json]:
        places = [(row.get("source"), 0) for row in rows]
        is_unique = len(set(places)) == len(places)
        return dict(zip(turns or (places if is_unique else map(id, rows)), rows, strict=True))

    rows = []
    for _, was, now in _pairs(keyed(gone), keyed(come)):
        shown = [name for name in _cells(now | was) if was.get(name) != now.get(name)]
        rows.append(
            {
                "change": _change(was, now),
                "source": (now or was).get("source", ""),
                "old": {name: was.get(name) for name in shown} if was else None,
                "new": {name: now.get(name) for name in shown} if now else None,
            }
        )
    return rows


def _wording(old: Json, new: Json) -> Iterator[Json]:
    for id, was, now in _pairs(old["requirements"], new["requirements"]):
        fields = [
            f for f in _WORDING if str(was.get(f) or "").split() != str(now.get(f) or "").split()
        ]
        if fields:
            yield {
                "kind": "requirement",
                "id": id,
                "change": _change(was, now),
                "source": (now or was)["source"],
                "old": {name: was.get(name) for name in fields} if was else None,
                "new": {name: now.get(name) for name in fields} if now else None,
            }


def _documents(old: Json, new: Json) -> Iterator[Json]:
    for name, was, now in _pairs(old.get("documents", {}), new.get("documents", {})):
        if _differ(was, now):
            yield {"kind": "document", "id": name, "change": _change(was, now), "source": name}


def _causes(old: Json, new: Json, inputs: list[Json]) -> dict[tuple[str, str], set[str]]:
    """For each entry and requirement, the changed inputs that it rests on, or rested on."""
    edited = {(own["kind"].replace("table", "value"), own["id"]) for own in inputs}
    causes: dict[tuple[str, str], set[str]] = defaultdict(set)
    for results in (old, new):
        entries = results["values"] | results["tables"]
        below = {("value", id): [("value", i) for i in own["from"]] for id, own in entries.items()}
        for id, own in results["requirements"].items():
            parts = ("value", "from"), ("requirement", "children"), ("document", "evidence")
            below["requirement", id] = [
                (kind, name) for kind, field in parts for name in own[field]
            ]
        found: dict[tuple[str, str], set[str]] = {}
        for node in TopologicalSorter(below).static_order():
            found[node] = {node[1]} if node in edited else set()
            found[node].update(*(found[part] for part in below.get(node, ())))
            causes[node] |= found[node]
    return causes


def _findings(ours: Json, theirs: Json, change: str) -> Iterator[Json]:
    spare = Counter((finding["code"], finding["about"]) for finding in theirs["findings"])
    for finding in ours["findings"]:
        spare[finding["code"], finding["about"]] -= 1
        if spare[finding["code"], finding["about"]] < 0:
            yield finding | {"change": change}
