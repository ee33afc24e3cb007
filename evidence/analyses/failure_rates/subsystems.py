"""The sums over all parts, and over each subsystem."""

import math
from collections import defaultdict
from itertools import groupby, pairwise

from evidence.analyses.failure_rates.part import Part
from evidence.analyses.failure_rates.spellings import is_ditto, near_twins
from evidence.engine.sheet import Sheet, part_names
from evidence.ledger.words import tr

_WRITTEN_OUT = 12  # terms of a sum that are printed as an equation


def add_up(name: str, label: str, parts: list[str], sheet: Sheet) -> None:
    """Enters the sum of these parts' totals."""
    ids = [sheet.new_id(f"{part}.total") for part in parts]
    if len(ids) <= _WRITTEN_OUT:
        sheet.derive(name, " + ".join(ids), label, "λ", "FPMH")
    else:
        total = math.fsum(sheet[id] for id in ids)
        sheet.record(name, total, label, "λ", "FPMH", method=tr("Added up."), inputs=ids)


def sum_subsystems(parts: dict[str, Part], is_a_table: bool, sheet: Sheet) -> None:
    """A sum is a doubt where parts may be missing from it: under another spelling, or none."""
    groups = defaultdict(list)
    for name, part in parts.items():
        groups[part.subsystem or ""].append(name)
    if not any(groups):
        return
    names = [f"subsystems.{name}" for name in part_names(title or "other" for title in groups)]
    twins = near_twins(title for title in groups if not is_ditto(title))
    is_named_once = all(len(members) == 1 for title, members in groups.items() if title)
    continued = {}
    if is_a_table or is_named_once:
        continued = _continued(list(parts.values()))
    for name, (title, members) in zip(names, groups.items(), strict=True):
        add_up(name, title or tr("In no subsystem"), members, sheet)
        if title in twins:
            message = tr(
                "‘{title}’ and ‘{other}’ are summed apart. Spell them alike if they are one.",
                title=title,
                other=twins[title],
            )
            sheet.finding("doubtful-rows", name, message, parts[members[0]].at())
        if title in continued:
            message = tr(
                "The parts after ‘{title}’ name no subsystem, and are not in its sum. Give each "
                "part its subsystem.",
                title=title,
            )
            sheet.finding("doubtful-rows", name, message, continued[title].at())


def _continued(parts: list[Part]) -> dict[str, Part]:
    """The subsystems that a ditto mark or a blank may continue, each with the first such part.

    Blanks that end the list continue nothing, if the subsystem above is written on each row.
    """
    runs = [(title, list(run)) for title, run in groupby(parts, _named_subsystem)]
    continued: dict[str, Part] = {}
    for (title, named), (next_title, following) in pairwise(runs):
        if next_title:
            continue
        are_blank = not any(part.subsystem for part in following)
        if not (are_blank and following[-1] is parts[-1] and len(named) > 1):
            continued.setdefault(title, following[0])
    return continued


def _named_subsystem(part: Part) -> str:
    if not part.subsystem or is_ditto(part.subsystem):
        return ""
    return part.subsystem
