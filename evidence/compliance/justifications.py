"""The author's written answers to findings."""

from dataclasses import replace

from evidence.compliance.finding_names import FindingNames
from evidence.ledger.entries import Finding
from evidence.ledger.registry import Effect
from evidence.ledger.words import tr
from evidence.reading.package.sections import Justification
from evidence.reading.text import key


def justified(
    findings: list[Finding], justifications: list[Justification], names: FindingNames
) -> list[Finding]:
    """The findings with their answers, and one more finding for each answer that fits none."""
    answered = []
    used: list[Justification] = []
    for finding in findings:
        answers = answers_to(finding, justifications, names)
        if answers:
            used += [answer for answer in answers if answer not in used]
            reasons = dict.fromkeys(answer.reason for answer in answers)
            answered.append(replace(finding, justification=" ".join(reasons)))
        else:
            answered.append(finding)
    unused = [justification for justification in justifications if justification not in used]
    return answered + [_unused_finding(justification) for justification in unused]


def answers_to(
    finding: Finding, justifications: list[Justification], names: FindingNames
) -> list[Justification]:
    """The justifications that answer a finding.

    One with `only` answers just the names that it lists. If a finding has several names, such as
    several rows, it is answered only when each of them is listed by some justification.
    """
    fitting = [answer for answer in justifications if _fits(answer, finding)]
    general = [answer for answer in fitting if not answer.only]
    if len(general) == len(fitting):
        return general
    needed = set(map(key, names.of(finding)))
    narrow = [answer for answer in fitting if not needed.isdisjoint(map(key, answer.only))]
    listed = {key(name) for answer in narrow for name in answer.only}
    if general or needed <= listed:
        return general + narrow
    return []


def subject_of(finding: Finding) -> str:
    """What a justification names as `about`: a requirement, a value or table, or else the file."""
    subject = finding.requirement or finding.about
    if not subject and finding.source:
        return finding.source.file
    return subject


def _unused_finding(justification: Justification) -> Finding:
    message = tr(
        "This justification answers no finding ‘{code}’ about {about}.",
        code=justification.finding,
        about=justification.about,
    )
    return Finding("justification-unused", "", message, justification.at())


def _fits(justification: Justification, finding: Finding) -> bool:
    """Whether its `finding` and `about` are those of the finding."""
    if finding.code != justification.finding or finding.declared.effect is Effect.BLOCKS_FIRMLY:
        return False
    subjects = [subject_of(finding), finding.about]
    if len(finding.requirements) == 1:
        subjects += finding.requirements
    return any(_starts(justification.about, subject) for subject in subjects)


def _starts(start: str, id: str) -> bool:
    """By whole words: `r.motor` starts `r.motor.rate`, and does not start `r.motor_2`."""
    if id == start:
        return True
    if not id.startswith(start):
        return False
    rest = id.removeprefix(start)
    return not (_is_in_word(start[-1]) and _is_in_word(rest[0]))


def _is_in_word(character: str) -> bool:
    return character.isalnum() or character == "_"
