"""Events of an Open-PSA file whose probability at the mission time is not that of each flight."""

from collections.abc import Iterator

from evidence.analyses.fault_tree.expansion import Basic
from evidence.analyses.fault_tree.laws import worst_id
from evidence.analyses.fault_tree.tree import Tree
from evidence.core.fault_tree.diagram import Diagram
from evidence.engine.sheet import Sheet
from evidence.ledger.words import some, tr

_NOTICEABLE = 1.01


def doubt_moments(
    written: Tree,
    prefixes: dict[str, str],
    diagram: Diagram,
    basics: dict[str, Basic],
    sheet: Sheet,
) -> Iterator[str]:
    """Why the tree's rate may be too low."""
    highest = {}  # of the events that are likelier at another time
    for name, prefix in prefixes.items():
        if _wears_out(prefix, sheet):
            yield tr(
                "‘{event}’ wears out, and was taken as new at the start of each flight. Give it "
                "the rate that it has at the end of its life, under ‘events’.",
                event=written.words(name),
            )
        worst = f"{prefix}.worst"
        if worst in sheet.ledger and sheet[worst] > sheet[worst_id(prefix, sheet)] * (1 + 1e-9):
            highest[name] = sheet[worst]
    if not highest:
        return
    taken = [sheet[basics[name].worst] for name in diagram.events]
    raised = [_raised(basics[name], highest, sheet) for name in diagram.events]
    top = diagram.top
    if diagram.probabilities(raised)[top] > _NOTICEABLE * diagram.probabilities(taken)[top]:
        yield tr(
            "These were taken at the mission time, and are likelier to have failed at another: "
            "{events}. Give each its ‘rate’ and its ‘exposure’ under ‘events’.",
            events=some(map(written.words, highest)),
        )


def _wears_out(prefix: str, sheet: Sheet) -> bool:
    if f"{prefix}.shape" not in sheet.ledger or f"{prefix}.time" in sheet.ledger:
        return False
    return sheet[f"{prefix}.shape"] > 1 or sheet[f"{prefix}.shift"] > 0


def _raised(basic: Basic, highest: dict[str, float], sheet: Sheet) -> float:
    chances = [highest[member] for member in basic.members if member in highest]
    if not chances:
        return sheet[basic.worst]
    if basic.share:
        return sheet[basic.share] * max(chances)
    return max(chances)
