"""What changed between two sets of results, and what it did. See docs/results.md for the fields."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from graphlib import TopologicalSorter

from evidence.compliance.edits import (
    Json,
    change_of,
    changed_values,
    cited_in,
    edited_inputs,
    justification_id,
    pairs,
    relabelled_rules,
)

_Node = tuple[str, str]  # what it is, such as "value" or "requirement", and its id
_Causes = dict[_Node, set[str]]


def compare(old: Json, new: Json) -> Json:
    """The content of `diff --json`, from the `results.json` of each side."""
    inputs = edited_inputs(old, new)
    causes = _causes(old, new, inputs)
    values = [
        value | {"because": sorted(causes["value", value["id"]])}
        for value in changed_values(old, new, edited=False)
    ]
    files = [
        {"id": name, "change": change_of(was, now)}
        for name, was, now in pairs(old.get("files", {}), new.get("files", {}))
        if was != now
    ]
    return {
        "format": 1,
        "old": old["document"] | {"version": old["version"]},
        "new": new["document"] | {"version": new["version"]},
        "files": files,
        "inputs": inputs,
        "relabelled": relabelled_rules(old, new, inputs),
        "values": values,
        "verdicts": list(_verdicts(old, new, causes)),
        "reviews": list(_reviews(old, new, causes)),
        "findings": [*_extra_findings(new, old, "added"), *_extra_findings(old, new, "removed")],
    }


def _verdicts(old: Json, new: Json, causes: _Causes) -> Iterator[Json]:
    for id, was, now in pairs(old["requirements"], new["requirements"]):
        if was.get("status") != now.get("status"):
            because = sorted(causes["requirement", id])
            yield {"id": id, "old": was.get("status"), "new": now.get("status"), "because": because}


def _reviews(old: Json, new: Json, causes: _Causes) -> Iterator[Json]:
    for id, was, now in pairs(old["requirements"], new["requirements"]):
        if was and now and was.get("review") != now.get("review"):
            yield {
                "id": id,
                "old": was.get("review"),
                "new": now.get("review"),
                "because": sorted(causes["requirement", id]),
                "changed": _why_stale(now),
            }


def _why_stale(requirement: Json) -> list[Json]:
    """What has changed since the last of its stale reviews."""
    if requirement.get("review") == "stale":
        for review in reversed(requirement.get("reviews", ())):
            if review["changed"]:
                return list(review["changed"])
    return []


def _causes(old: Json, new: Json, inputs: list[Json]) -> _Causes:
    """For each entry and requirement, the edited inputs that it rests on, or rested on."""
    edited = set()
    for edit in inputs:
        kind = "value" if edit["kind"] == "table" else edit["kind"]  # they share one list of ids
        edited.add((kind, edit["id"]))
    causes: _Causes = defaultdict(set)
    for results in (old, new):
        below = _parts_below(results)
        on_this_side: _Causes = defaultdict(set)
        for node in TopologicalSorter(below).static_order():
            if node in edited:
                _, id = node
                on_this_side[node].add(id)
            for part in below.get(node, ()):
                on_this_side[node] |= on_this_side[part]
            causes[node] |= on_this_side[node]
    return causes


def _parts_below(results: Json) -> dict[_Node, list[_Node]]:
    """What each value, table and requirement rests on directly."""
    below = {}
    for id, entry in (results["values"] | results["tables"]).items():
        below["value", id] = [("value", part) for part in entry["from"]]
    for id, requirement in results["requirements"].items():
        parts = [("value", part) for part in requirement["from"]]
        parts += [("value", test["table"]) for test in requirement.get("tests", ())]
        parts += [("requirement", child) for child in requirement["children"]]
        parts += [("document", name) for name in requirement["evidence"]]
        parts += [("cited", name) for name in cited_in(requirement)]
        for justification in results.get("justifications", ()):
            if not set(justification["answers"]).isdisjoint(requirement["findings"]):
                parts.append(("justification", justification_id(justification)))
        below["requirement", id] = parts
    return below


def _extra_findings(ours: Json, theirs: Json, change: str) -> Iterator[Json]:
    """The findings that `ours` has and `theirs` has not. Their wording may differ."""
    unmatched = Counter((finding["code"], finding["about"]) for finding in theirs["findings"])
    for finding in ours["findings"]:
        identity = (finding["code"], finding["about"])
        if unmatched[identity]:
            unmatched[identity] -= 1
        else:
            yield finding | {"change": change}
