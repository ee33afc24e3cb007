"""Texts that a step compares with, as in `where(kind == "limit", 1.5, 1)`.

A cell that is spelt in another way would take the other branch, and nothing would show it.
"""

from collections import Counter, defaultdict

from evidence.analyses.calculation.steps import Working
from evidence.ledger.doubts.parts import operations
from evidence.ledger.expression.tree import Name, Text
from evidence.ledger.words import some, tr
from evidence.reading.tables.headers import squeeze
from evidence.reading.tables.near_misses import is_slip

_DITTOS = {'"', "''", "〃", "”", "↑", "ditto", "same", "asabove", "상동", "동상"}


def doubt_spellings(working: Working) -> None:
    """Blocks for a text that is nearly one of those in the steps, and for texts that no row has."""
    sheet = working.sheet
    for id, (texts, steps) in _compared(working).items():
        value = sheet.ledger.values[id]
        cells = Counter(working.columns.get(id, [value.value]))
        others = [cell for cell in cells if isinstance(cell, str) and cell not in texts]
        near = [cell for cell in others if _is_near(cell, texts, is_rare=cells[cell] <= 2)]
        meant = some(f"‘{text}’" for text in texts)
        if near:
            message = tr(
                "‘{label}’ holds {cells}, and the steps compare it with {texts}.",
                label=value.label,
                cells=some(f"‘{cell}’" for cell in near),
                texts=meant,
            )
        elif id in working.columns and cells.keys().isdisjoint(texts):
            message = tr("No row of ‘{label}’ holds {texts}.", label=value.label, texts=meant)
        else:
            continue
        sheet.finding("doubtful-text", id, message, bears_on=steps)


def _compared(working: Working) -> dict[str, tuple[list[str], list[str]]]:
    """For each value that is compared with texts: those texts, and the ids of those steps."""
    found: dict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for name in working.plan.steps:
        step = working.value(name)
        if step.equation is None:
            continue
        for comparison in operations(step.equation, "==", "!="):
            match comparison.operands:
                case (Name(id), Text(text)) | (Text(text), Name(id)):
                    texts, steps = found[id]
                    if text not in texts:
                        texts.append(text)
                    steps.append(step.id)
    return found


def _is_near(cell: str, texts: list[str], is_rare: bool) -> bool:
    ours = squeeze(cell)
    if ours in _DITTOS:
        return True
    for text in texts:
        theirs = squeeze(text)
        is_shortened = ours.startswith(theirs) or theirs.startswith(ours)
        is_numbered = ours[-1:].isdigit() and theirs[-1:].isdigit()  # as M1 and M12 are
        if ours == theirs or (is_shortened and not is_numbered):
            return True
        if not is_numbered and is_slip(cell, text, is_rare):
            return True
    return False
