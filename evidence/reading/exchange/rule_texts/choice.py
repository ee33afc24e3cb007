"""Chooses rules by their parts, their subparts and their numbers."""

import re
from collections.abc import Callable
from fnmatch import fnmatchcase

from evidence.ledger.source import refusal, suggestion
from evidence.reading.exchange.rule_texts.nesting import Path
from evidence.reading.exchange.rule_texts.rules import Rule, squeezed
from evidence.reading.exchange.rule_texts.settings import RuleTextSource
from evidence.reading.text import key
from evidence.reading.yaml_file import Written

_HEADING = re.compile(
    r"(?P<word>part|subpart|annex|section|chapter|book|appendix)[ -]"
    r"(?P<number>\w+(?:[./]\w+)*)\W*(?P<name>.*)"
)
_WITH_LABELS = re.compile(r"(?P<number>.+?)(?P<labels>(\(\w+\))+)")


def under_headings(rules: list[Rule], given: RuleTextSource) -> list[Rule]:
    """The rules in the chosen parts and subparts."""
    rules = _under(rules, given.parts, "part", lambda rule: rule.parts)
    return _under(rules, given.subparts, "subpart", lambda rule: [rule.subpart])


def _under(
    rules: list[Rule], wanted: list[Written], word: str, headings_of: Callable[[Rule], list[str]]
) -> list[Rule]:
    if not wanted:
        return rules
    headings = list(dict.fromkeys(text for rule in rules for text in headings_of(rule) if text))
    chosen = set()
    for name in wanted:
        fitting = [heading for heading in headings if key(name) in _names(heading)]
        if not fitting and re.search(r"\w[./-]\w", name):  # as `2019/947` or `Part-ORO`
            within = re.compile(rf"(?<![\w.]){re.escape(key(name))}(?![\w.])")
            fitting = [heading for heading in headings if within.search(key(heading))]
        if not fitting:
            hint = suggestion(name, headings)
            raise refusal(name.source, f"there is no {word} '{name}' to choose; {hint}")
        chosen.update(fitting)
    return [rule for rule in rules if not chosen.isdisjoint(headings_of(rule))]


def _names(heading: str) -> list[str]:
    """`SUBPART B — FLIGHT` is also called `B`, `Subpart B` and `Flight`."""
    match = _HEADING.fullmatch(key(heading))
    if match is None:
        return [key(heading)]
    return [key(heading), match["number"], f"{match['word']} {match['number']}", match["name"]]


def chosen_paragraphs(rules: list[Rule], given: RuleTextSource) -> dict[int, dict[Path, Written]]:
    """By the place of each chosen rule, its chosen paragraphs and the lines that choose them."""
    if not given.paragraphs:
        return {place: {(): given.file} for place in range(len(rules))}
    numbers = [_bare(rule.number) for rule in rules]
    chosen: dict[int, dict[Path, Written]] = {}
    for name in given.paragraphs:
        places, path = _places(name, numbers)
        if not places:
            hint = suggestion(name, (rule.number for rule in rules))
            raise refusal(name.source, f"there is no rule '{name}' to choose; {hint}")
        if all(rules[place].is_reserved for place in places):
            raise refusal(name.source, f"'{name}' is reserved, and has no text; delete it")
        for place in places:
            chosen.setdefault(place, {})[path] = name
    return dict(sorted(chosen.items()))


def _bare(number: str) -> str:
    """`CS 23.2510` may be chosen as `23.2510`."""
    return re.sub("^CS-?", "", squeezed(number))


def _places(name: str, numbers: list[str]) -> tuple[list[int], Path]:
    """The rules that a number, a pattern or a range names, and the labels after a number."""
    if places := _fitting(_bare(name), numbers):
        return places, ()
    if match := _WITH_LABELS.fullmatch(_bare(name)):
        labels = tuple(re.findall(r"\w+", match["labels"]))
        return _fitting(match["number"], numbers), labels
    first, _, last = name.partition(" to ")
    if _bare(first) in numbers and _bare(last) in numbers:
        return list(range(numbers.index(_bare(first)), numbers.index(_bare(last)) + 1)), ()
    return [], ()


def _fitting(pattern: str, numbers: list[str]) -> list[int]:
    return [place for place, number in enumerate(numbers) if fnmatchcase(number, pattern)]
