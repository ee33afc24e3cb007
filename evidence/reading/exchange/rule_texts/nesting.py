"""Works out how the labelled paragraphs of a rule are nested.

The files give a flat run of paragraphs, and `(i)` may be a letter or a numeral. So every way to
nest the labels is followed to the end of the rule. Each pays for what is unusual in it, such as a
list of one item. The cheapest is taken if it is the only one. Where several are equally cheap, or
the labels fit no order, the paragraph is kept whole, which needs no guess.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from evidence.reading.exchange.rule_texts.labels import Kind, inserted_after, readings
from evidence.reading.exchange.rule_texts.rules import Block, Label, says_reserved

Path = tuple[str, ...]  # ("a", "1") is the paragraph (a)(1), and () is the rule

MOST_LABELS = 2000  # in one rule; one with more is kept whole
_MOST_LEVELS = 7
_MOST_TIES = 16
_LONGEST_GAP = 3  # labels

# What a way of nesting pays.
_UNUSUAL = 1
_GAP = 3
_NO_ORDER = 6
_HOPELESS = 12  # above the cheapest so far

_USUALLY_BELOW = {
    None: (Kind.LETTER, Kind.DIGIT),
    Kind.LETTER: (Kind.DIGIT,),
    Kind.DIGIT: (Kind.ROMAN,),
    Kind.ROMAN: (Kind.CAPITAL,),
    Kind.CAPITAL: (Kind.DIGIT,),
    Kind.CAPITAL_ROMAN: (Kind.CAPITAL,),
}


class _Item(NamedTuple):
    """The latest item of a list that is still open."""

    name: str
    kind: Kind
    place: int
    is_italic: bool
    is_first: bool


class _State(NamedTuple):
    items: tuple[_Item, ...] = ()
    has_no_order: bool = False  # the labels since the last one of the first level fit none


_Way = tuple[Path | None, ...]  # for each label so far; None where it fits no order


@dataclass(frozen=True)
class Nesting:
    """The path of each labelled block, by its place among the blocks."""

    paths: dict[int, Path]
    kept_whole: list[Path]  # the paragraphs whose inner labels cannot be nested for certain


def nest(blocks: Sequence[Block]) -> Nesting:
    """The nesting of a rule's blocks, as far as it is certain."""
    places = [place for place, block in enumerate(blocks) if block.label]
    ways = []
    if len(places) <= MOST_LABELS and not _is_glossary(blocks, places):
        ways = _cheapest_ways([blocks[place] for place in places])
    first_levels = {tuple(path for path in way if path and len(path) == 1) for way in ways}
    if len(first_levels) != 1 or len(ways) > _MOST_TIES:
        return Nesting({}, [()])
    paths: dict[int, Path] = {}
    kept_whole = []
    top: Path = ()
    for place, choices in zip(places, zip(*ways, strict=True), strict=True):
        path = choices[0]
        if path is not None and len(set(choices)) == 1:
            paths[place] = path
            top = path[:1]
        elif any(choice and len(choice) == 1 for choice in choices):
            return Nesting({}, [()])
        elif top not in kept_whole:
            kept_whole.append(top)
    certain = {
        place: path for place, path in paths.items() if len(path) == 1 or path[:1] not in kept_whole
    }
    return Nesting(certain, kept_whole)


def _is_glossary(blocks: Sequence[Block], labelled: list[int]) -> bool:
    """A list that starts at `(1)` after several plain paragraphs belongs to the last of them."""
    if not labelled or labelled[0] <= 1:
        return False
    label = blocks[labelled[0]].label
    return label is not None and label.text != "a"


def _cheapest_ways(labelled: list[Block]) -> list[_Way]:
    """Only the cheapest ways to each state are kept, since what follows depends on the state."""
    best: dict[_State, tuple[int, list[_Way]]] = {_State(): (0, [()])}
    previous = None
    for block in labelled:
        reached: dict[_State, tuple[int, list[_Way]]] = {}
        for state, (cost, ways) in best.items():
            for after, price in _steps(state, block, previous):
                known_cost, known_ways = reached.get(after, (cost + price, []))
                longer = [(*way, _path(after)) for way in ways]
                if cost + price == known_cost:
                    reached[after] = (known_cost, (known_ways + longer)[: _MOST_TIES + 1])
                elif cost + price < known_cost:
                    reached[after] = (cost + price, longer)
        if not reached:
            return []
        limit = min(cost for cost, _ in reached.values()) + _HOPELESS
        best = {state: found for state, found in reached.items() if found[0] <= limit}
        previous = block
    totals = {state: cost + _lone_items(state.items) for state, (cost, _) in best.items()}
    least = min(totals.values())
    return [way for state, (_, ways) in best.items() if totals[state] == least for way in ways]


def _path(state: _State) -> Path | None:
    if state.has_no_order:
        return None
    return tuple(item.name for item in state.items)


def _steps(state: _State, block: Block, previous: Block | None) -> Iterator[tuple[_State, int]]:
    """Each place that the label may take, and the price of it."""
    label = block.label
    assert label is not None
    items = state.items
    expects_list = previous is not None and announces(previous.text)
    for level, item in enumerate(items):
        for following, price in _after(item, label):
            price += _lone_items(items[level + 1 :]) + _against_style(block, level + 1)
            if expects_list:
                price += _UNUSUAL
            yield _State((*items[:level], following)), price
    if not state.has_no_order and len(items) < _MOST_LEVELS and not _is_reserved(previous):
        for first, price in _below(items, label):
            yield _State((*items, first)), price + _against_style(block, len(items) + 1)
    if items and _may_be_inner(label, items[0]):
        if state.has_no_order:
            yield state, 0
        else:
            yield _State(items[:1], has_no_order=True), _NO_ORDER


def announces(text: str) -> bool:
    """Whether the text ends as one does that leads to a list."""
    return text.endswith((":", "—", "–", "-"))


def _is_reserved(block: Block | None) -> bool:
    return block is not None and says_reserved(block.text.partition(" ")[2])


def _after(item: _Item, label: Label) -> Iterator[tuple[_Item, int]]:
    """The label as the next item of an open list."""
    if label.is_italic != item.is_italic:
        return
    for kind, place in readings(label.text):
        if kind is item.kind and 0 < place - item.place <= _LONGEST_GAP + 1:
            last = max([place, *(end for its, end in readings(label.last) if its is kind)])
            following = _Item(label.text, kind, last, label.is_italic, is_first=False)
            if place == item.place + 1:
                yield following, 0
            else:
                yield following, _GAP
    follows_item = (item.kind, item.place) in readings(inserted_after(label.text))
    if follows_item and (len(label.text), label.text) > (len(item.name), item.name):
        yield item._replace(name=label.text, is_first=False), _UNUSUAL


def _below(items: tuple[_Item, ...], label: Label) -> Iterator[tuple[_Item, int]]:
    """The label as the first item of a new list. A series opens again only far down."""
    above = None
    if items:
        above = items[-1].kind
    for kind, place in readings(label.text):
        is_open = any((item.kind, item.is_italic) == (kind, label.is_italic) for item in items[-3:])
        if is_open or not 0 < place <= _LONGEST_GAP + 1:
            continue
        price = 0
        if kind not in _USUALLY_BELOW[above]:
            price += _UNUSUAL
        if place > 1:
            price += _GAP
        last = max([place, *(end for its, end in readings(label.last) if its is kind)])
        yield _Item(label.text, kind, last, label.is_italic, is_first=True), price


def _may_be_inner(label: Label, top: _Item) -> bool:
    """Whether it can lie in that paragraph. A second version of the paragraph itself can."""
    found = readings(label.text)
    return not found or any(kind is not top.kind or place == top.place for kind, place in found)


def _lone_items(closed: tuple[_Item, ...]) -> int:
    return sum(_UNUSUAL for item in closed if item.is_first)


def _against_style(block: Block, level: int) -> int:
    if block.level is None or block.level == level:
        return 0
    return _UNUSUAL
