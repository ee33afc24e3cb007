"""The author's headings, words and sketches between the steps."""

from evidence.analyses.calculation.steps import Working
from evidence.ledger.entries import Note
from evidence.ledger.source import Source
from evidence.reading.package.prose import LIVE
from evidence.reading.yaml_file import Written


def enter_texts(working: Working) -> None:
    """Gives each line of the sheet its note. The report prints the lines in the ledger's order."""
    sheet = working.sheet
    plan = working.plan
    for name in plan.given:
        sheet.amend(working.ids[name], note=Note(plan.given[name].at()))
    for name, step in plan.steps.items():
        note = _note(step.at(), step.heading, step.text, working)
        sheet.amend(working.ids[name], note=note)
    if plan.method:
        sheet.amend("method", note=_note(plan.method.at(), None, plan.method.text, working))


def _note(at: Source, heading: str | None, text: Written | None, working: Working) -> Note:
    """`{{ name }}` in the text gets the full id of its value. The sketches are checked."""
    if text is None:
        return Note(at, heading or "")
    markdown = LIVE.sub(lambda live: f"{{{{ {working.ids.get(live[1], live[1])} }}}}", text)
    working.sheet.check_text(Written(markdown, text.source))
    return Note(text.source, heading or "", markdown)
