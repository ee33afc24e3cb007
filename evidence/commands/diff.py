"""`evidence diff`: causes first, then what they did."""

from argparse import Namespace
from collections.abc import Iterator

from evidence.build import Json, compared, results_at
from evidence.commands.common import DONE, print_json, shown
from evidence.ledger.digits import digits_apart
from evidence.ledger.words import some


def run(options: Namespace) -> int:
    changes = compared(*(results_at(side, options.allow) for side in (options.old, options.new)))
    if options.json:
        print_json(changes)
        return DONE
    sections = {
        "Changed inputs": [line for own in changes["inputs"] for line in _input(own)],
        "Values that moved": [_value(own) + _because(own) for own in changes["values"]],
        "Verdicts": [_state(own) + _because(own) for own in changes["verdicts"]],
        "Reviews": [_state(own) + _stale(own) for own in changes["reviews"]],
        "Findings": [
            f"{own['change']}: {own['code']} ({own['about']}): {own['message']}"
            for own in changes["findings"]
        ],
    }
    for title, lines in sections.items():
        if lines:
            print(f"{title}:", *(f"  {line}" for line in lines), sep="\n")
    if not any(sections.values()):
        print("No input, value, verdict or review has changed.")
    if changes["files"]:
        print(f"Files that differ: {some(own['id'] for own in changes['files'])}")
    if changes["old"]["version"] != changes["new"]["version"]:
        print(f"The tool: {changes['old']['version']} -> {changes['new']['version']}")
    return DONE


def _input(own: Json) -> Iterator[str]:
    if own["kind"] == "value":
        yield f"{_value(own)}  [{own['source']}]"
        return
    yield f"{own['id']}: {own['kind']} {own['change']}  [{own['source']}]"
    if own["kind"] == "requirement" and own["change"] == "changed":
        yield from (
            f"  {name}: {own['old'][name]!r} -> {own['new'][name]!r}" for name in own["new"]
        )
    for row in own.get("rows", ()):
        sides = [side for side in (row["old"], row["new"]) if side is not None]
        cells = []
        for name in sides[0]:
            unit = own["units"].get(name, "")
            texts = ["blank" if s[name] in (None, "") else shown(s[name], unit, 12) for s in sides]
            cells.append(f"{name} {' -> '.join(texts)}")
        yield f"  {row['source']}: {row['change']}: {', '.join(cells)}"


def _value(own: Json) -> str:
    sides = [side for side in (own["old"], own["new"]) if side]
    digits = digits_apart(*(side["value"] for side in sides))
    is_retyped = len({side.get("equation") for side in sides}) > 1
    texts = [
        shown(side["value"], side["unit"], digits)
        + (f" (={side['equation']})" if is_retyped and "equation" in side else "")
        for side in sides
    ]
    return f"{own['id']}: {' -> '.join(texts)}" + f" ({own['change']})" * (len(sides) == 1)


def _state(own: Json) -> str:
    return f"{own['id']}: {own['old'] or 'absent'} -> {own['new'] or 'absent'}"


def _because(own: Json) -> str:
    return f"  (from {some(own['because'], 4)})" if own["because"] else ""


def _stale(own: Json) -> str:
    names = [change["name"] or change["part"] for change in own["changed"]]
    return f"  (changed: {some(names, 4)})" if names else ""
