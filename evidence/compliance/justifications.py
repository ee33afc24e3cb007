"""The author's written answers to findings."""

from dataclasses import replace

from evidence.ledger.entries import Finding
from evidence.ledger.registry import Effect
from evidence.ledger.words import tr
from evidence.reading.package.sections import Justification


def justified(findings: list[Finding], justifications: list[Justification]) -> list[Finding]:
    """The findings with their answers, and one more for each answer that fits none."""
    answered, used = [], set[int]()
    for finding in findings:
        fitting = [n for n, own in enumerate(justifications) if _answers(own, finding)]
        used.update(fitting)
        reasons = dict.fromkeys(justifications[number].reason for number in fitting)
        answered.append(replace(finding, justification=" ".join(reasons)) if reasons else finding)
    for number, own in enumerate(justifications):
        if number not in used:
            message = tr(
                "No finding ‘{code}’ about {about} can be justified, so this answers nothing.",
                code=own.finding,
                about=own.about,
            )
            answered.append(Finding("justification-unused", "", message, own.at()))
    return answered


def subject_of(finding: Finding) -> str:
    """What a justification names: a requirement, a value or table, or else the file."""
    return finding.requirement or finding.about or (finding.source.file if finding.source else "")


def _answers(justification: Justification, finding: Finding) -> bool:
    if finding.code != justification.finding or finding.declared.effect is Effect.BLOCKS_FIRMLY:
        return False
    subjects = [subject_of(finding), finding.about]
    if len(finding.requirements) == 1:
        subjects += finding.requirements
    return any(_starts(justification.about, subject) for subject in subjects)


def _starts(start: str, id: str) -> bool:
    """By whole words: `r.motor` starts `r.motor.rate` and not `r.motor_2`, nor `R-1` `R-10`."""
    if not id.startswith(start):
        return False
    joint = id[len(start) - 1 : len(start) + 1]
    return len(joint) == 1 or not all(char.isalnum() or char == "_" for char in joint)
