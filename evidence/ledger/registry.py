"""The registry of findings. The reference and the catalogues of messages are made from it.

Findings that any input can raise are declared here. A kind declares its own in its `findings.py`.

A guess may inform, and can never pass: a finding blocks if it says that a result rests on a guess,
or may be on the unsafe side. A requirement that rests on such a result can fail, but stays open
where it would hold. A single finding is marked `harmless` where the data show that the other
reading makes no difference.
"""

from dataclasses import dataclass
from enum import Enum

from evidence.ledger.words import tr


class Effect(Enum):
    """What a finding does to the requirements that rest on it."""

    BLOCKS = "Blocks"
    BLOCKS_FIRMLY = "Blocks, and cannot be justified"
    NO_VALUE = "Leaves a value not established"
    ADVICE = "Advice"


@dataclass(frozen=True)
class Declared:
    """One kind of finding. The report prints `settle` beside a finding that blocks."""

    code: str
    title: str
    effect: Effect
    meaning: str
    settle: str


BLOCKS, BLOCKS_FIRMLY, NO_VALUE, ADVICE = Effect

# fmt: off
_ANYWHERE = (
    Declared("not-established", tr("Not established"), NO_VALUE,
             "A calculation gave no finite number, or needs a value that has none.",
             tr("Correct the input that the finding names.")),
    Declared("doubtful-units", tr("Doubtful units"), BLOCKS,
             "The units convert, but perhaps not as they were meant.",
             tr("Write the unit that is meant, and leave the converting to the tool.")),
    Declared("doubtful-sign", tr("Doubtful sign"), BLOCKS,
             "A criterion holds only because a load, a stress or a deviation is negative. With "
             "its size, it fails.",
             tr("Compare abs(…), or give the negative side a limit of its own.")),
    Declared("unusual-value", tr("Unusual value"), BLOCKS,
             "An input is allowed, but it is so unusual that it may be a typing mistake.",
             tr("Check the number, its unit and its % sign.")),
    Declared("outside-range", tr("Outside range"), BLOCKS,
             "A formula is used outside the range in which it is valid.",
             tr("Correct the input. For gears or a handbook model, you can also give the factor "
                "under ‘factors’ or ‘override’.")),
    Declared("constant-criterion", tr("Constant criterion"), BLOCKS,
             "No input of the package can change the result of a criterion.",
             tr("Give the figure as a parameter with its source, and compare that.")),
    Declared("text-differs", tr("Text and criterion differ"), BLOCKS,
             "A requirement's text sets a limit, such as `45 kg or less`. The criterion has "
             "another limit, and the value meets only that one.",
             tr("Correct the criterion or the text.")),
    Declared("marked-failed", tr("Marked as failed"), BLOCKS,
             "A column of status or results says that the requirement has failed.",
             tr("Add what has failed to the package, or bring the cell up to date.")),
    Declared("claim-differs", tr("Claim differs"), ADVICE,
             "A figure from elsewhere does not agree with the computed one.",
             "Find out which is right."),
    Declared("claim-unchecked", tr("Claim unchecked"), ADVICE,
             "The value that a claim is about is not established.",
             "Establish the value."),
    Declared("justification-unused", tr("Justification unused"), ADVICE,
             "A justification answers no finding.",
             "Correct its `finding` and `about`, or delete it."),
)

_REQUIREMENTS = (
    Declared("failure-set-aside", tr("Failure set aside"), BLOCKS,
             "A requirement is declared not applicable, and its criterion or a child fails. "
             "Its parents stay open.",
             tr("If the requirement does not apply, delete its criterion. If it does apply, "
                "delete ‘not_applicable’.")),
    Declared("argument-set-aside", tr("Argument set aside"), BLOCKS_FIRMLY,
             "A result is shown by a requirement that is declared not applicable.",
             tr("Name a requirement that applies.")),
    Declared("undecided", tr("Undecided"), BLOCKS,
             "The reason why a requirement does not apply is not a clear reason. Examples are "
             "`Landplane` and `Not tested`.",
             tr("Say why it does not apply, or delete ‘not_applicable’.")),
    Declared("parent-missing", tr("Parent missing"), BLOCKS,
             "A requirement names no parent, but others with the same kind of id do. For example, "
             "AIR-1 and AIR-2 are children of SYS-1, and AIR-3 is not. SYS-1 stays open, unless "
             "AIR-3 is compliant.",
             tr("Give it its parent. If it has none, write ‘none’ in its cell of the table.")),
    Declared("empty-document", tr("Empty document"), BLOCKS,
             "A document that a requirement lists under `evidence` is empty.",
             tr("Put the real document in its place.")),
    Declared("no-text", tr("No text"), ADVICE,
             "A row of a requirements table has an id and no text.",
             "Add the text."),
    Declared("struck-text", tr("Struck text"), BLOCKS,
             "Words of a requirement are struck out. It blocks where they are its criterion, its "
             "parent or its reason not to apply.",
             tr("Delete the words, or remove the strike-through.")),
    Declared("relation-not-read", tr("Relation not read"), BLOCKS,
             "A link was not read as one of parent and child. It blocks where a child may be lost.",
             tr("Say which end of the link is the parent, or list the id under ‘outside’.")),
    Declared("objects-left-out", tr("Objects left out"), BLOCKS,
             "No object of one type in a ReqIF file was read as a requirement.",
             tr("Name their text under ‘columns’, or list their type under ‘ignore’.")),
    Declared("own-text-not-shown", tr("Own text not shown"), BLOCKS,
             "A rule is split into paragraphs, and has words of its own that may ask for more "
             "than they do.",
             tr("Give it a criterion, tests or evidence of its own.")),
    Declared("rule-kept-whole", tr("Rule kept whole"), ADVICE,
             "The labels of a rule's paragraphs can be nested in several ways, or in none.",
             "Verify it as one requirement."),
    Declared("test-missing", tr("Test missing"), BLOCKS_FIRMLY,
             "A pattern under a requirement's `tests` matches no test.",
             tr("Correct the pattern, or add the results of that test.")),
    Declared("unknown-requirement", tr("Unknown requirement"), BLOCKS,
             "A test names a requirement that is not in the package. If the test has not passed, "
             "this blocks the requirements that it may be meant for.",
             tr("Correct the id, or add the requirement.")),
    Declared("test-unlinked", tr("Test not linked"), BLOCKS,
             "A test has not passed, and belongs to no requirement. It blocks the requirements "
             "that the tests of its class, or the row above it, name.",
             tr("Name its requirement, or list it under that requirement’s ‘tests’.")),
    Declared("failed-evidence", tr("Failed evidence"), BLOCKS,
             "An evidence document is a JUnit file with a test that has not passed.",
             tr("Read the file with a ‘test_results’ analysis, which links each test.")),
    Declared("unmet-report", tr("Report not compliant"), BLOCKS,
             "An evidence document is a report of this tool, and it does not show compliance with "
             "all its requirements.",
             tr("Cite the requirement that is meant, with ‘package’ and ‘requirement’.")),
    Declared("means-not-shown", tr("Means not shown"), BLOCKS,
             "A requirement has some evidence, and none for one of its means of compliance.",
             tr("Add a document, a test or a child of that means.")),
    Declared("means-not-read", tr("Means not read"), BLOCKS,
             "A cell may name further means of compliance, in words that the tool does not know.",
             tr("Write the means as codes such as MC5, or list the column under ‘ignore’.")),
    Declared("citations-differ", tr("Citations differ"), BLOCKS,
             "One document is cited with two numbers, or at two revisions.",
             tr("Cite the revision that is in force, everywhere.")),
    Declared("cited-reservations", tr("Reservations in a cited report"), ADVICE,
             "A requirement of another package is compliant, with findings or a stale review "
             "beneath it.",
             "Read those findings in that package's report."),
    Declared("invalid-signature", tr("Invalid signature"), BLOCKS_FIRMLY,
             "A signed review was edited, or the document has another number than was signed.",
             tr("Have its author review it again.")),
    Declared("review-orphaned", tr("Review orphaned"), BLOCKS_FIRMLY,
             "A review is of an id that no longer exists. It blocks if it is a rejection.",
             tr("Have its author review the old id again, or overrule it by name.")),
    Declared("own-review", tr("Own review"), ADVICE,
             "Only the signatory who prepared the report has reviewed a requirement.",
             "Have another person review it."),
)

_TABLES = (
    Declared("rows-left-out", tr("Rows left out"), BLOCKS,
             "Rows were not used. It does not block where they are shown not to be data.",
             tr("If the row is data, correct it or change ‘where’ so that it is used. If not, "
                "delete it.")),
    Declared("data-not-read", tr("Data not read"), BLOCKS,
             "Another sheet, or a block above the header, looks like more of the table.",
             tr("Move the data into the table, or name the table’s sheet with ‘sheet’.")),
    Declared("doubtful-rows", tr("Doubtful rows"), BLOCKS,
             "Rows were used, but they may not be real results. They may be copies or statistics.",
             tr("If the row is not data, delete it or leave it out with ‘where’.")),
    Declared("hidden-rows", tr("Hidden rows"), BLOCKS,
             "Hidden rows of a workbook were used. It blocks in a table of measurements.",
             tr("Show the rows, or delete them.")),
    Declared("hidden-columns", tr("Hidden columns"), BLOCKS,
             "A hidden column of a workbook was taken for a role.",
             tr("Show the column, or name the right one under ‘columns’.")),
    Declared("column-not-read", tr("Column not read"), BLOCKS,
             "A column was not read. It blocks if it could hold something that the table lacks, "
             "such as the batch.",
             tr("Name the column under ‘columns’, or list it under ‘ignore’.")),
    Declared("doubtful-column", tr("Doubtful column"), BLOCKS,
             "A column was used, but neither its header nor its cells show clearly what it holds.",
             tr("Name the column under ‘columns’, or list it under ‘ignore’.")),
    Declared("stale-formulas", tr("Stale formulas"), BLOCKS,
             "A workbook is set to manual calculation, so its stored results may be out of date.",
             tr("Set calculation to automatic, recalculate, and save the workbook.")),
    Declared("missing-samples", tr("Missing samples"), BLOCKS,
             "A log has blanks, gaps or damage. A gap is not counted as flight time. It blocks "
             "where the loss could hide a load of a channel that is used.",
             tr("Export the log again, or give ‘phases’ that leave that time out.")),
)

_PROBABILITIES = (
    Declared("bound-used", tr("Bound used"), ADVICE,
             "An input comes from sampling. The bound that gives the worse result was used.",
             "Nothing is needed."),
    Declared("not-met-at-bound", tr("Not met at bound"), BLOCKS_FIRMLY,
             "A criterion holds for a sampled probability, and not at one of its bounds.",
             tr("Draw more samples.")),
    Declared("understated", tr("Understated"), BLOCKS,
             "The method or the bound that was used may make the result look safer than it is.",
             tr("Use the result of the method that is taken, or name the bound that is meant.")),
    Declared("shared-events", tr("Shared events"), BLOCKS,
             "Results of trees with an event in common are combined as if they were independent.",
             tr("Write the branches in one tree. If the events are not the same, rename one.")),
    Declared("flight-times-differ", tr("Flight times differ"), BLOCKS,
             "A probability for one flight time is used with another.",
             tr("Give both the same flight time. If an event has a longer exposure, write the "
                "gates of both trees in one.")),
)
# fmt: on

FINDINGS: dict[str, Declared] = {}  # by their codes
SUBJECTS: dict[str, tuple[Declared, ...]] = {}  # the same, by the headings of docs/findings.md


def declare(subject: str, findings: tuple[Declared, ...]) -> None:
    """Adds findings to the registry. Kinds may share a finding, but a code has one meaning."""
    for finding in findings:
        if FINDINGS.setdefault(finding.code, finding) != finding:
            raise ValueError(f"the finding '{finding.code}' is declared twice")
    SUBJECTS[subject] = findings


declare("Anywhere", _ANYWHERE)
declare("Requirements and reviews", _REQUIREMENTS)
declare("Tables and logs", _TABLES)
declare("Probabilities in expressions", _PROBABILITIES)
