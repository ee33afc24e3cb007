"""The development assurance level that each severity needs."""

from evidence.analyses.safety_target.inputs import SafetyTarget
from evidence.analyses.safety_target.regulations import BASES, Rules
from evidence.engine.fields import Word
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Value
from evidence.ledger.expression import Type
from evidence.ledger.words import tr
from evidence.methods.safety import SEVERITIES, is_enough

_LABELS = {
    "minor": tr("Assurance level for a minor condition"),
    "major": tr("Assurance level for a major condition"),
    "hazardous": tr("Assurance level for a hazardous condition"),
    "catastrophic": tr("Assurance level for a catastrophic condition"),
}


def enter_levels(given: SafetyTarget, rules: Rules, sheet: Sheet) -> None:
    """Enters `assurance.SEVERITY`. A level of the package takes the place of the published one."""
    published = dict(zip(SEVERITIES, rules.levels, strict=False))
    for severity, label in _LABELS.items():
        name = f"assurance.{severity}"
        if given.assurance and (level := getattr(given.assurance, severity)):
            sheet.enter(name, level, Word(label), given.assurance.at(severity))
            sheet.amend(name, is_choice=False)
            if given.agreed:
                sheet.cite(name, given.agreed.source)
            if severity in published and not is_enough(level, published[severity]):
                message = tr(
                    "The agreed {ours} is less demanding than the published {theirs}. Check it "
                    "against {source}.",
                    ours=level,
                    theirs=published[severity],
                    source=sheet.value(name).citation,
                )
                sheet.finding("agreed-figure", name, message, given.assurance.at(severity))
        elif severity in published:
            _enter_published(name, published[severity], label, given, sheet)


def _enter_published(name: str, level: str, label: str, given: SafetyTarget, sheet: Sheet) -> None:
    citation = BASES[given.basis].targets_from
    chosen_by = [field for field in ("basis", "class", "passengers") if field in sheet]
    sheet.ledger.add(
        Value(
            id=sheet.new_id(name),
            value=level,
            type=Type.TEXT,
            label=label,
            source=citation,
            citation=citation,
            second_hand=True,
            inputs=tuple(map(sheet.id, chosen_by)),
        )
    )
