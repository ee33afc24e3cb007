"""The development assurance level of each condition, against the one that its severity needs."""

from evidence.analyses.safety_budget.inputs import NO_EFFECT, Condition
from evidence.engine.fields import Word
from evidence.engine.sheet import Sheet
from evidence.ledger.words import joined, tr
from evidence.methods.safety import SEVERITIES, assurance_level, is_enough
from evidence.reading.text import key

_NOT_NEEDED = ("n/a", "na", "n.a.", "not applicable", "해당 없음", "해당없음")


def needed_level(severity: str, target: str, sheet: Sheet) -> str | None:
    """The id of the level for this severity, or else of that for the nearest lesser one."""
    if severity == NO_EFFECT:
        return None
    for name in reversed(SEVERITIES[: SEVERITIES.index(severity) + 1]):
        if f"{target}.assurance.{name}" in sheet.ledger:
            return f"{target}.assurance.{name}"
    return None


def judge_level(condition: Condition, title: str, target: str, sheet: Sheet) -> bool:
    """Enters `assurance`, and `assurance_met` if there are two levels to compare. Says if so."""
    if not condition.assurance:
        return False
    level = assurance_level(condition.assurance)
    label = joined([title, tr("Assurance level")], ": ")
    sheet.enter("assurance", level or condition.assurance, Word(label), condition.at("assurance"))
    sheet.amend("assurance", is_choice=False)
    needed = needed_level(condition.severity, target, sheet)
    if not (level and needed):
        return False
    sheet.record(
        "assurance_met",
        is_enough(level, str(sheet.value(needed).value)),
        joined([title, tr("Assurance level is high enough")], ": "),
        method=tr("A is the highest level, and E the lowest."),
        inputs=["assurance", "severity", needed],
    )
    return True


def doubt_level(
    condition: Condition, title: str, target: str, others_have: bool, sheet: Sheet
) -> None:
    """`others_have` says that some condition gives a level, so that a blank is a gap."""
    written = condition.assurance or ""
    needed = needed_level(condition.severity, target, sheet)
    is_blank = not written or key(written) in ("tbd", "tbc")
    if needed is None or assurance_level(written):
        return
    if is_blank and (condition.severity == "minor" or not (others_have or written)):
        return
    level = sheet.value(needed).value
    is_stated = key(written) in _NOT_NEEDED
    if is_stated:
        message = tr(
            "‘{condition}’ is declared to need no assurance level, in place of {level}.",
            condition=title,
            level=level,
        )
    else:
        message = tr(
            "‘{condition}’ needs the assurance level {level}, and has none from A to E.",
            condition=title,
            level=level,
        )
    sheet.finding("no-assurance", "met", message, condition.at("assurance"), harmless=is_stated)
