"""`evidence diff`: causes first, then what they did."""

from argparse import Namespace
from collections.abc import Iterator
from difflib import SequenceMatcher

from evidence.build import Json, results_at
from evidence.commands.common import DONE, print_json, shown
from evidence.ledger.digits import digits_apart
from evidence.ledger.words import some
from evidence.making import compared

_DIGITS_OF_CELLS = 12
_MOST_CAUSES = 4


def run(options: Namespace) -> int:
    """Prints what differs between two packages or folders of outputs."""
    old = results_at(options.old, options.allow, options.signers)
    new = results_at(options.new, options.allow, options.signers)
    changes = compared(old, new)
    if options.json:
        print_json(changes)
        return DONE
    sections = {
        "Changed inputs": [line for edit in changes["inputs"] for line in _input_lines(edit)],
        "Values that moved": [_value(value) + _because(value) for value in changes["values"]],
        "Verdicts": [_state(verdict) + _because(verdict) for verdict in changes["verdicts"]],
        "Reviews": [_state(review) + _why_stale(review) for review in changes["reviews"]],
        "Findings": [_finding(finding) for finding in changes["findings"]],
    }
    for title, lines in sections.items():
        if lines:
            print(f"{title}:")
        for line in lines:
            print(f"  {line}")
    if not any(sections.values()):
        print("No input, value, verdict or review has changed.")
    if changes["relabelled"]:
        print(f"Same words, under another amendment or heading: {some(changes['relabelled'])}")
    if changes["files"]:
        print(f"Files that differ: {some(file['id'] for file in changes['files'])}")
    if changes["old"]["version"] != changes["new"]["version"]:
        print(f"The tool: {changes['old']['version']} -> {changes['new']['version']}")
    return DONE


def _sides(change: Json) -> list[Json]:
    """The old and the new side. What was added or removed has only one."""
    return [side for side in (change["old"], change["new"]) if side is not None]


def _input_lines(edit: Json) -> Iterator[str]:
    if edit["kind"] == "value":
        yield f"{_value(edit)}  [{edit['source']}]"
        return
    if edit["kind"] == "cited":
        yield f"{edit['id']}: its verdict, or something beneath it, changed"
        return
    yield f"{edit['id']}: {edit['kind']} {edit['change']}  [{edit['source']}]"
    if edit["kind"] == "justification":
        yield "  reason: " + " -> ".join(repr(side["reason"]) for side in _sides(edit))
    if edit["kind"] == "requirement" and edit["change"] == "changed":
        for name in edit["new"]:
            yield from _field_lines(name, edit["old"][name], edit["new"][name])
    for row in edit.get("rows", ()):
        yield f"  {row['source']}: {row['change']}: {_cells(row, edit['units'])}"


def _field_lines(name: str, old: object, new: object) -> Iterator[str]:
    """Of a text with several paragraphs, only those that differ are printed."""
    if not (isinstance(old, str) and isinstance(new, str) and "\n" in old + new):
        yield f"  {name}: {old!r} -> {new!r}"
        return
    before, after = old.splitlines(), new.splitlines()
    matcher = SequenceMatcher(a=before, b=after, autojunk=False)
    for change, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        if change != "equal":
            was, now = " ".join(before[old_start:old_end]), " ".join(after[new_start:new_end])
            yield f"  {name}: {was!r} -> {now!r}"


def _cells(row: Json, units: dict[str, str]) -> str:
    sides = _sides(row)
    cells = []
    for name in sides[0]:
        texts = [_cell(side[name], units.get(name, "")) for side in sides]
        cells.append(f"{name} {' -> '.join(texts)}")
    return ", ".join(cells)


def _cell(content: object, unit: str) -> str:
    if content in (None, ""):
        return "blank"
    return shown(content, unit, _DIGITS_OF_CELLS)


def _value(change: Json) -> str:
    sides = _sides(change)
    digits = digits_apart(*(side["value"] for side in sides))
    has_new_equation = len({side.get("equation") for side in sides}) > 1
    texts = []
    for side in sides:
        text = shown(side["value"], side["unit"], digits)
        if has_new_equation and "equation" in side:
            text += f" (={side['equation']})"
        texts.append(text)
    line = f"{change['id']}: {' -> '.join(texts)}"
    if len(sides) == 1:
        line += f" ({change['change']})"
    return line


def _state(change: Json) -> str:
    return f"{change['id']}: {change['old'] or 'absent'} -> {change['new'] or 'absent'}"


def _because(change: Json) -> str:
    if not change["because"]:
        return ""
    return f"  (from {some(change['because'], _MOST_CAUSES)})"


def _why_stale(review: Json) -> str:
    names = [change["name"] or change["part"] for change in review["changed"]]
    if not names:
        return ""
    return f"  (changed: {some(names, _MOST_CAUSES)})"


def _finding(finding: Json) -> str:
    return f"{finding['change']}: {finding['code']} ({finding['about']}): {finding['message']}"
