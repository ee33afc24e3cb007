"""Turns the chosen rules into requirements, with their lettered paragraphs as children."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from evidence.ledger.entries import Finding
from evidence.ledger.source import Source, refusal, suggestion
from evidence.ledger.words import tr
from evidence.reading.exchange.rule_texts.choice import chosen_paragraphs, under_headings
from evidence.reading.exchange.rule_texts.files import RuleText
from evidence.reading.exchange.rule_texts.lead_ins import asks_more_than_children
from evidence.reading.exchange.rule_texts.nesting import Path
from evidence.reading.exchange.rule_texts.paragraphs import (
    CHILDREN,
    Paragraphs,
    is_within,
)
from evidence.reading.exchange.rule_texts.rules import NOT_CHOSEN, RESERVED, Rule
from evidence.reading.exchange.rule_texts.settings import RuleTextSource
from evidence.reading.yaml_file import Keyed, Written
from evidence.storage.shipped import sha256

_LONGEST_CONTEXT = 1000  # characters
_HASH_LENGTH = 12
_REVIEWED = ("Title", "Context")  # the other cells say where a rule stands, and since when


@dataclass
class ImportedRules:
    """What one rule text gives."""

    entries: list[Keyed] = field(default_factory=list)
    other_cells: dict[str, dict[str, str]] = field(default_factory=dict)  # by id and header
    unreviewed_cells: dict[str, list[str]] = field(default_factory=dict)  # headers, by id
    own_duties: set[str] = field(default_factory=set)  # parents that ask more than their children
    tops: set[str] = field(default_factory=set)  # ids with no parent
    left_out: Counter[str] = field(default_factory=Counter)
    findings: list[Finding] = field(default_factory=list)


def read_rule_text(text: RuleText, given: RuleTextSource) -> ImportedRules:
    """The requirements of one rule text, as if they were written in the package."""
    imported = ImportedRules()
    every_rule = text.rules(imported.left_out)
    rules = under_headings(every_rule, given)
    chosen = chosen_paragraphs(rules, given)
    imported.left_out[NOT_CHOSEN] += len(every_rule) - len(chosen)
    kept = [place for place in chosen if not rules[place].is_reserved]
    imported.left_out[RESERVED] += len(chosen) - len(kept)
    numbers = _distinct_numbers([rules[place] for place in kept])
    for place, number in zip(kept, numbers, strict=True):
        splitter = _Splitter(rules[place], given.prefix + number, given.depth, imported)
        splitter.add_chosen(chosen[place])
    if not imported.entries:
        message = f"{given.file} has no rule to read; guidance and reserved paragraphs are left out"
        raise refusal(given.at("file"), message)
    imported.left_out = +imported.left_out  # without the reasons that count nothing
    return imported


def _distinct_numbers(rules: list[Rule]) -> list[str]:
    """A file with two regulations has two of `Article 1`. The second is `Article 1 [2]`."""
    seen: Counter[str] = Counter()
    numbers = []
    for rule in rules:
        seen[rule.number] += 1
        if seen[rule.number] == 1:
            numbers.append(rule.number)
        else:
            numbers.append(f"{rule.number} [{seen[rule.number]}]")
    return numbers


class _Splitter:
    """Adds the requirements of one rule."""

    def __init__(self, rule: Rule, id: str, depth: int, imported: ImportedRules) -> None:
        self.rule = rule
        self.id = id
        self.depth = depth
        self.imported = imported

    @cached_property
    def paragraphs(self) -> Paragraphs:
        """They are worked out only for a rule that is split."""
        return Paragraphs(self.rule)

    def add_chosen(self, chosen: dict[Path, Written]) -> None:
        """A rule is not listed for its chosen paragraphs, since they do not show all of it."""
        if self.depth == 0 and list(chosen) == [()]:
            self._add_entry((), "\n".join(block.text for block in self.rule.blocks), parent="")
            return
        for path, name in chosen.items():
            self._check_chosen(path, name)
        for path in [(), *self.paragraphs.first_blocks]:
            is_in_another = any(is_within(path, other) for other in chosen if other != path)
            if path in chosen and not is_in_another:
                self._add(path, parent="")

    def _check_chosen(self, path: Path, name: Written) -> None:
        paragraphs = self.paragraphs
        if path and path not in paragraphs.first_blocks:
            hint = suggestion(self._id(path), map(self._id, [(), *paragraphs.first_blocks]))
            if any(is_within(path, whole) for whole in paragraphs.kept_whole):
                hint = "its labels do not show how they are nested, so choose it whole"
            raise refusal(name.source, f"{self.id} has no paragraph {_labels(path)}; {hint}")
        if path and paragraphs.is_reserved(path):
            raise refusal(name.source, f"'{name}' is reserved, and has no text; delete it")

    def _id(self, path: Path) -> str:
        return self.id + _labels(path)

    def _source(self, path: Path) -> Source:
        if path:
            return self.paragraphs.first_blocks[path].source
        return self.rule.source

    def _add(self, path: Path, parent: str) -> None:
        paragraphs = self.paragraphs
        below = []
        if len(path) < self.depth:
            below = paragraphs.children(path)
            if path in paragraphs.kept_whole:
                self.imported.findings.append(_kept_whole(self._id(path), self._source(path)))
        children = [child for child in below if not paragraphs.is_reserved(child)]
        self.imported.left_out[RESERVED] += len(below) - len(children)
        if not children:
            self._add_entry(path, paragraphs.whole_text(path), parent)
            return
        if asks_more_than_children(paragraphs, path):
            self.imported.own_duties.add(self._id(path))
        self._add_entry(path, self._own_text(path), parent)
        for child in children:
            self._add(child, parent=self._id(path))

    def _own_text(self, path: Path) -> str:
        lines = self.paragraphs.own_lines(path)
        if lines[-1] == CHILDREN:
            lines.pop()
        return "\n".join(lines)

    def _context(self, path: Path) -> str:
        """The words above a paragraph, which it must be read with. A review covers them all."""
        context = " ".join(
            " ".join(self._own_text(path[:length]).split()) for length in range(len(path))
        ).strip()
        if len(context) <= _LONGEST_CONTEXT:
            return context
        digest = sha256(context.encode())[:_HASH_LENGTH]
        return f"{context[:_LONGEST_CONTEXT]}… [more text {digest}]"

    def _add_entry(self, path: Path, text: str, parent: str) -> None:
        rule = self.rule
        id = self._id(path)
        source = self._source(path)
        text = text or rule.title or rule.number
        entry = Keyed.of(source, id=Written(id, source), text=Written(text, source))
        if parent:
            entry["parent"] = Written(parent, source)
        else:
            self.imported.tops.add(id)
        self.imported.entries.append(entry)
        cells = {
            "Title": rule.title,
            "Context": self._context(path),
            "Part": " / ".join(rule.parts),
            "Subpart": rule.subpart,
            "Subject": rule.subject,
            **rule.notes,
        }
        cells = {header: text for header, text in cells.items() if text}
        self.imported.other_cells[id] = cells
        self.imported.unreviewed_cells[id] = [name for name in cells if name not in _REVIEWED]


def _kept_whole(id: str, source: Source) -> Finding:
    message = tr(
        "The labels in {id} do not show how its paragraphs are nested, so it is kept whole.", id=id
    )
    return Finding("rule-kept-whole", "", message, source, id)


def _labels(path: Path) -> str:
    return "".join(f"({name})" for name in path)
