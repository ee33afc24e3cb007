"""A common-cause group of an Open-PSA file, as the keys that a package would write."""

from evidence.ledger.source import refusal
from evidence.reading.exchange.open_psa.expressions import Expressions, only_part, parts_of
from evidence.reading.exchange.open_psa.files import Files
from evidence.reading.exchange.open_psa.names import Names
from evidence.reading.exchange.open_psa.units import PLAIN
from evidence.reading.markup import Element, tag
from evidence.reading.yaml_file import Data, Items, Keyed

_MODELS = {"beta-factor": "beta", "MGL": "mgl", "alpha-factor": "alpha", "phi-factor": "phi"}
_PARTS = ("members", "distribution", "factors", "factor")


def members_of(group: Element) -> list[Element]:
    """The group defines these basic events."""
    return [member for members in group.findall("{*}members") for member in parts_of(members)]


def distribution_of(group: Element, files: Files) -> Element:
    """The expression for the probability of each member."""
    found = group.findall("{*}distribution")
    if len(found) != 1:
        raise refusal(files.at(group), "the group must have one <distribution>; give it one")
    return only_part(found[0], files)


def read_group(group: Element, names: Names, expressions: Expressions, files: Files) -> Keyed:
    """Its `members`, `model` and `factors`."""
    at = files.at(group)
    model = _MODELS.get(group.get("model", ""))
    if model is None:
        raise refusal(at, f"the group's model is not known; give one of {', '.join(_MODELS)}")
    for part in parts_of(group):
        if tag(part) not in _PARTS:
            raise refusal(files.at(part), f"<{tag(part)}> is no part of a group; delete it")
    members = Items(files.text(names.title(member), member) for member in members_of(group))
    levels = {
        "beta": range(len(members), len(members) + 1),
        "mgl": range(2, len(members) + 1),
    }.get(model, range(1, len(members) + 1))
    factors = Items(_factors(group, levels, expressions, files))
    members.source = at
    factors.source = at
    return Keyed.of(at, members=members, model=files.text(model, group), factors=factors)


def _factors(group: Element, levels: range, expressions: Expressions, files: Files) -> list[Data]:
    """One for each level. A factor with no `level` has the next, and missing top levels are 0."""
    by_level: dict[int, Data] = {}
    level = levels.start - 1
    for factor in group.iter("{*}factor"):
        written = factor.get("level", str(level + 1)).strip()
        free = {str(number): number for number in levels if number not in by_level}
        if written not in free:
            message = f"this factor cannot have the level '{written}'; give one factor for each "
            raise refusal(
                files.at(factor), f"{message}level from {levels.start} to {levels.stop - 1}"
            )
        level = free[written]
        with expressions.refusing_doubtful_units(factor):
            value = expressions.amount(only_part(factor, files)).settled(PLAIN)
        by_level[level] = files.text(repr(value), factor)
    for level in range(levels.start, max(by_level, default=levels.start) + 1):
        if level not in by_level:
            raise refusal(files.at(group), f"the group has no factor of level {level}; add it")
    return [by_level.get(level, files.text("0", group)) for level in levels]
