"""The sums over all parts, and over each subsystem."""

import math
from collections import defaultdict
from itertools import pairwise

from evidence.analyses.failure_rates.part import Part
from evidence.engine.sheet import Sheet, part_names
from evidence.ledger.words import tr
from evidence.reading.tables.headers import squeeze

_WRITTEN_OUT = 12  # terms of a sum that are printed as an equation


def add_up(name: str, label: str, parts: list[str], sheet: Sheet) -> None:
    """Enters the sum of these parts' totals."""
    ids = [sheet.new_id(f"{part}.total") for part in parts]
    if len(ids) <= _WRITTEN_OUT:
        sheet.derive(name, " + ".join(ids), label, "λ", "FPMH")
    else:
        total = math.fsum(sheet[id] for id in ids)
        sheet.record(name, total, label, "λ", "FPMH", method=tr("Added up."), inputs=ids)


def sum_subsystems(parts: dict[str, Part], sheet: Sheet) -> None:
    """A sum is a doubt where parts may be missing from it: under another spelling, or none."""
    groups = defaultdict(list)
    for name, part in parts.items():
        groups[part.subsystem or ""].append(name)
    if not any(groups):
        return
    names = [f"subsystems.{name}" for name in part_names(title or "other" for title in groups)]
    is_named_once = all(len(members) == 1 for title, members in groups.items() if title)
    following = dict(pairwise(parts))
    for name, (title, members) in zip(names, groups.items(), strict=True):
        add_up(name, title or tr("In no subsystem"), members, sheet)
        twins = [other for other in groups if other != title and squeeze(other) == squeeze(title)]
        next_part = following.get(members[-1], "")
        if twins:
            message = tr(
                "‘{title}’ and ‘{other}’ are summed apart. Spell them alike if they are one.",
                title=title,
                other=twins[0],
            )
            sheet.finding("doubtful-rows", name, message, parts[members[0]].at())
        elif title and is_named_once and next_part in groups.get("", ()):
            message = tr(
                "The parts after ‘{title}’ name no subsystem, and are not in its sum. Give each "
                "part its subsystem.",
                title=title,
            )
            sheet.finding("doubtful-rows", name, message, parts[next_part].at())
