"""The failure conditions, as the package or a table gives them."""

from evidence.analyses.safety_budget.inputs import Condition, SafetyBudget
from evidence.analyses.safety_budget.table import read_rows
from evidence.engine.sheet import Sheet, part_names
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import tr
from evidence.reading.tables.source import TableSource
from evidence.reading.text import key
from evidence.reading.yaml_file import Data, Keyed

WORDS = {
    "minor": tr("minor"),
    "major": tr("major"),
    "hazardous": tr("hazardous"),
    "catastrophic": tr("catastrophic"),
    "no safety effect": tr("no safety effect"),
}
MOST_CONDITIONS = 1000
EVERY_PHASE = ("all", "any", "all phases", "전체")


def title_of(name: str, condition: Condition) -> str:
    """What the report calls the condition."""
    title = condition.name or name.replace("_", " ")
    if condition.phase and key(condition.phase) not in EVERY_PHASE:
        return f"{title} ({condition.phase})"
    return title


def catastrophic(conditions: dict[str, Condition]) -> list[str]:
    """The names of the conditions that the cumulative limit applies to."""
    return [name for name, condition in conditions.items() if condition.severity == "catastrophic"]


def read_conditions(
    given: SafetyBudget, target: str, sheet: Sheet
) -> tuple[dict[str, Condition], dict[str, str]]:
    """The conditions by name, and for those from a table the hash of each one's row."""
    listed = given.conditions
    at = given.at("conditions")
    rows: dict[str, Data]
    hashes: dict[str, str] = {}
    if isinstance(listed, Keyed) and listed and not listed.keys() & {"file", "rows"}:
        rows = dict(zip(part_names(listed), listed.values(), strict=True))
    else:
        rows, hashes = read_rows(TableSource.read(listed, at), target, sheet)
    if len(rows) > MOST_CONDITIONS:
        raise refusal(at, f"there are over {MOST_CONDITIONS} conditions; join some")
    problems = Problems()
    conditions = {}
    for name, data in rows.items():
        with problems.gather():
            conditions[name] = Condition.read(data, at)
    problems.refuse_if_any()
    return conditions, hashes
