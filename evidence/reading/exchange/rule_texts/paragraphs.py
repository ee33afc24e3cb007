"""Which paragraph each block of a rule belongs to."""

import re
from collections.abc import Sequence

from evidence.reading.exchange.rule_texts.nesting import Path, announces, nest
from evidence.reading.exchange.rule_texts.rules import Block, Rule, says_reserved

CHILDREN = "…"  # stands in a parent's text where its children were
_LABELS = re.compile(r"^(\(\w{1,5}\) ?|\w+[.)] |([-–—]|through|to|and) ?(?=\())+")
MODAL = re.compile(r"\b(must|shall|should|may|will|(is|are) (required|designed|to be))\b")
_POINTS_ON = re.compile(r"\b(following|as follows|below)\b")


class Paragraphs:
    """The lettered paragraphs of one rule. Each block belongs to exactly one, or to the rule."""

    def __init__(self, rule: Rule) -> None:
        self.blocks = rule.blocks
        nesting = nest(rule.blocks)
        self.kept_whole = nesting.kept_whole
        self.first_blocks = {path: rule.blocks[place] for place, path in nesting.paths.items()}
        self.owners = _owners(rule.blocks, nesting.paths, nesting.kept_whole)

    def children(self, path: Path) -> list[Path]:
        """The paragraphs directly below, in their order."""
        return [other for other in self.first_blocks if other[:-1] == path]

    def whole_text(self, path: Path) -> str:
        """The text of a paragraph with all below it, one line for each block."""
        pairs = zip(self.blocks, self.owners, strict=True)
        return "\n".join(block.text for block, owner in pairs if is_within(owner, path))

    def own_lines(self, path: Path) -> list[str]:
        """The blocks that no child holds, with a mark where the children stand."""
        lines: list[str] = []
        for block, owner in zip(self.blocks, self.owners, strict=True):
            if owner == path:
                lines.append(block.text)
            elif is_within(owner, path) and lines[-1:] != [CHILDREN]:
                lines.append(CHILDREN)
        return lines

    def is_reserved(self, path: Path) -> bool:
        """Whether the paragraph only keeps its label free."""
        return says_reserved(without_labels(self.whole_text(path)))


def is_within(path: Path, outer: Path) -> bool:
    """Whether a paragraph is `outer`, or lies below it."""
    return path[: len(outer)] == outer


def without_labels(text: str) -> str:
    """The text of a block after its label."""
    return _LABELS.sub("", text)


def _owners(blocks: Sequence[Block], paths: dict[int, Path], kept_whole: list[Path]) -> list[Path]:
    """A block with no label goes to the highest paragraph that it may belong to.

    There it bears on all the paragraphs below, and cannot be set aside with one of them. It stays
    with the paragraph before it only where that one leads to it, or its indent shows it. A
    paragraph that is kept whole reaches to its last label.
    """
    owners: list[Path] = []
    owner: Path = ()
    following = _following_paths(len(blocks), paths)
    last_label = max((place for place, block in enumerate(blocks) if block.label), default=0)
    is_led_to = False
    for place, block in enumerate(blocks):
        if place in paths:
            owner = paths[place]
            is_led_to = bool(_POINTS_ON.search(block.text))
        else:
            highest = owner[: len(following[place])]
            is_announced = place > 0 and announces(blocks[place - 1].text)
            is_led_to = is_announced or (is_led_to and not MODAL.search(block.text))
            if block.level:
                owner = owner[: max(block.level, len(highest))]
            elif not is_led_to and not (owner in kept_whole and place <= last_label):
                owner = highest
        owners.append(owner)
    return owners


def _following_paths(count: int, paths: dict[int, Path]) -> list[Path]:
    """For each block, the path of the next labelled one. At the end it is that of the rule."""
    following = []
    path: Path = ()
    for place in reversed(range(count)):
        following.append(path)
        path = paths.get(place, path)
    return list(reversed(following))
