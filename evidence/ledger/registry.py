"""Every finding, declared once. The reference and the catalogues of messages are made from here.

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
             "Correct the input that the finding names."),
    Declared("doubtful-units", tr("Doubtful units"), BLOCKS,
             "The units convert, but perhaps not as they were meant.",
             tr("Write the unit that is meant, and leave the converting to the tool.")),
    Declared("unusual-value", tr("Unusual value"), BLOCKS,
             "An input is allowed, and so far from the usual that it looks like a slip.",
             tr("Check the number, its unit and its % sign.")),
    Declared("constant-criterion", tr("Constant criterion"), BLOCKS,
             "No input of the package can change the result of a criterion.",
             tr("Give the figure as a parameter with its source, and compare that.")),
    Declared("claim-differs", tr("Claim differs"), ADVICE,
             "A figure from elsewhere does not agree with the computed one.",
             "Find out which is right."),
    Declared("claim-unchecked", tr("Claim unchecked"), ADVICE,
             "The value that a claim is about is not established.",
             "Establish the value."),
    Declared("whole-aircraft-budget", tr("Whole aircraft budget"), ADVICE,
             "A criterion sets one part against a target of the whole aircraft.",
             "Add the parts up in a `safety_budget`."),
    Declared("justification-unused", tr("Justification unused"), ADVICE,
             "A justification answers no finding.",
             "Correct its `finding` and `about`, or delete it."),
)

_REQUIREMENTS = (
    Declared("failure-set-aside", tr("Failure set aside"), BLOCKS,
             "A requirement is declared not applicable, and its criterion or a child fails. "
             "Its parents stay open.",
             tr("Delete the criterion if it does not apply, or else ‘not_applicable’.")),
    Declared("undecided", tr("Undecided"), BLOCKS,
             "The reason why a requirement does not apply reads like a question, a mark for later, "
             "or a denial.",
             tr("Say why it does not apply, or delete ‘not_applicable’.")),
    Declared("parent-missing", tr("Parent missing"), BLOCKS,
             "A requirement is numbered like the children of another, and names no parent. It "
             "blocks that other, unless its own criterion holds.",
             tr("Give it its parent.")),
    Declared("no-text", tr("No text"), ADVICE,
             "A row of a requirements table has an id and no text.",
             "Add the text."),
    Declared("struck-text", tr("Struck text"), BLOCKS,
             "Words of a requirement are struck out. It blocks where they are its criterion, its "
             "parent or its reason not to apply.",
             tr("Delete what is struck out, or take the line off it.")),
    Declared("relation-not-read", tr("Relation not read"), BLOCKS,
             "A ReqIF relation leads to no requirement of the file. It blocks where a child may "
             "be lost.",
             tr("Export the objects at both ends of the relation.")),
    Declared("objects-left-out", tr("Objects left out"), BLOCKS,
             "No object of one type in a ReqIF file was read as a requirement.",
             tr("Name the attribute that holds their text under ‘columns’.")),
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
             tr("If the row is data, correct it or take it in. If not, delete it.")),
    Declared("doubtful-rows", tr("Doubtful rows"), BLOCKS,
             "Rows were used, though they may not be results of their own.",
             tr("If the row is not data, delete it or leave it out with ‘where’.")),
    Declared("hidden-rows", tr("Hidden rows"), BLOCKS,
             "Hidden rows of a workbook were used. It blocks in a table of measurements.",
             tr("Show the rows, or delete them.")),
    Declared("hidden-columns", tr("Hidden columns"), BLOCKS,
             "A hidden column of a workbook was taken for a role.",
             tr("Show the column, or name the right one under ‘columns’.")),
    Declared("column-not-read", tr("Column not read"), BLOCKS,
             "A column was not read. It blocks where its content could fill an empty role.",
             tr("Name the column under ‘columns’, or list it under ‘ignore’.")),
    Declared("doubtful-column", tr("Doubtful column"), BLOCKS,
             "A column was taken on a weak header, and its content leaves the meaning open.",
             tr("Name the column under ‘columns’, or list it under ‘ignore’.")),
    Declared("stale-formulas", tr("Stale formulas"), BLOCKS,
             "A workbook is set to manual calculation, so its stored results may be out of date.",
             tr("Set calculation to automatic, recalculate, and save the workbook.")),
)

_STRUCTURES = (
    Declared("agreed-figure", tr("Agreed figure"), ADVICE,
             "An agreed figure is less demanding than the published one.",
             "Check it against its source."),
    Declared("outlier", tr("Outlier"), BLOCKS,
             "A result fails the screening, and is used. It blocks where it is over 1.5 times the "
             "median, as a slip of the keyboard would be.",
             tr("Check the result against the laboratory’s record.")),
    Declared("method-rejected", tr("Method rejected"), BLOCKS,
             "The method fails one of its own tests.",
             tr("Delete ‘method’ and let the tests choose, or test more specimens.")),
    Declared("modified-cv-unused", tr("Modified CV unused"), BLOCKS,
             "The package asks for the modified CV, and the method that was chosen has none.",
             tr("Delete ‘modified_cv’, or test more specimens.")),
    Declared("few-specimens", tr("Few specimens"), ADVICE,
             "There are fewer than 18 specimens, or than 3 batches (5 for ANOVA); second-hand.",
             "Test more specimens."),
    Declared("no-scatter", tr("No scatter"), NO_VALUE,
             "The results are too much alike to give a basis value.",
             "Give the results with all their digits."),
    Declared("no-usable-basis", tr("No usable basis"), BLOCKS,
             "A basis value is not above zero.",
             tr("Test more specimens.")),
    Declared("target-unreachable", tr("Target unreachable"), NO_VALUE,
             "No factor of safety reaches the target.",
             "Reduce the scatter of strength."),
)

_SAMPLING = (
    Declared("bound-used", tr("Bound used"), ADVICE,
             "An input comes from sampling, and was taken at its bound on the unsafe side.",
             "Nothing is needed."),
    Declared("not-met-at-bound", tr("Not met at bound"), BLOCKS_FIRMLY,
             "A criterion holds for a sampled probability, and not at one of its bounds.",
             tr("Draw more samples.")),
    Declared("understated", tr("Understated"), BLOCKS,
             "A value comes from a method or a bound that is on the unsafe side where it is used.",
             tr("Use the result of the method that is taken, or name the bound that is meant.")),
    Declared("not-sampled", tr("Not sampled"), BLOCKS,
             "The probability is an approximation that no sampling has checked.",
             tr("Add a sampler to ‘methods’, or delete ‘methods’.")),
    Declared("unused-variable", tr("Unused variable"), BLOCKS,
             "No limit state uses a random variable, so its scatter is left out.",
             tr("Use the variable, or delete it.")),
    Declared("cannot-fail", tr("Cannot fail"), BLOCKS,
             "A limit state is so written that it never falls below zero, as `R / S` is.",
             tr("Write it as a difference, such as R − S or R / S − 1.")),
    Declared("methods-disagree", tr("Methods disagree"), ADVICE,
             "An approximation is off by a factor of over 1.5, or a sampler by more than its "
             "scatter.",
             "Use the result of the method that is taken."),
    Declared("no-failure-seen", tr("No failure seen"), ADVICE,
             "The probability is 0, and only its bound means anything.",
             "Draw more samples, or add a rare-event sampler."),
    Declared("imprecise", tr("Imprecise"), ADVICE,
             "The sampling error is above 2.5 %. A criterion must hold at the bounds.",
             "Draw more samples."),
    Declared("not-converged", tr("Not converged"), NO_VALUE,
             "A method has no result.",
             "Use the result of the method that is taken."),
    Declared("no-window", tr("No window"), NO_VALUE,
             "No diameter of a fuse pin meets its target.",
             "Narrow the scatter, or set the loads further apart."),
)

_FLIGHTS = (
    Declared("missing-samples", tr("Missing samples"), BLOCKS,
             "A log has blanks, gaps or damage. A gap is not counted as flight time. It blocks "
             "where a channel is lost while the log goes on, or where records are damaged.",
             tr("Export the log again, or give ‘phases’ that leave that time out.")),
    Declared("suspect-samples", tr("Suspect samples"), BLOCKS,
             "Samples lie outside `valid` or far from the rest, or time runs backward. It blocks "
             "where `valid` cuts off what looks like flight.",
             tr("Widen ‘valid’ until it drops only faults of the recorder.")),
    Declared("unit-assumed", tr("Unit assumed"), BLOCKS,
             "The log's own time has no unit, and one was inferred.",
             tr("Name the channel ‘time’ with its ‘unit’.")),
    Declared("no-flight", tr("No flight"), BLOCKS,
             "No time of a log lies in any phase, so all its loads are left out.",
             tr("Give that log its ‘phases’, or take it off the list.")),
    Declared("load-left-out", tr("Load left out"), BLOCKS,
             "A load outside the phases exceeds the peak within them. It blocks where the phases "
             "were found from the altitude, since the load may have been flown low.",
             tr("Give that log its ‘phases’, or count all of it with ‘phases: none’.")),
    Declared("doubtful-phases", tr("Doubtful phases"), BLOCKS,
             "A log starts or ends high and level. That was counted as flight, and may be an "
             "airfield.",
             tr("Give that log its ‘phases’, or count all of it with ‘phases: none’.")),
    Declared("repeated-flight", tr("Repeated flight"), BLOCKS,
             "Two logs hold the same samples.",
             tr("List each flight once.")),
    Declared("no-cycles", tr("No cycles"), BLOCKS,
             "The load never changes, as when its sensor is dead.",
             tr("Check that it is the right channel, and that its sensor worked.")),
    Declared("mean-assumed", tr("Mean assumed"), ADVICE,
             "A ready spectrum gives ranges and no mean, so each cycle reverses about zero.",
             "Add a column for the mean."),
)

_GEARS_AND_LIVES = (
    Declared("outside-range", tr("Outside range"), BLOCKS,
             "A formula of a standard or handbook is used beyond the range that it is given for.",
             tr("Give the factor yourself, under ‘factors’ or ‘override’.")),
    Declared("unverified-method", tr("Unverified method"), BLOCKS,
             "A load factor is computed in a way that no worked example backs.",
             tr("Give the factor yourself, under ‘factors’ or ‘override’.")),
    Declared("interference", tr("Interference"), BLOCKS,
             "The tips of a gear reach below its mate's base circle.",
             tr("Shift the profile, or use more teeth.")),
    Declared("reversal-assumed", tr("Reversal assumed"), ADVICE,
             "The load on the teeth is taken to reverse, which is the safe side.",
             "Give `loading`."),
    Declared("test-too-short", tr("Test too short"), BLOCKS,
             "A life test has fewer periods than the life curve begins at.",
             tr("Lower the test torque.")),
    Declared("no-acceleration", tr("No acceleration"), ADVICE,
             "The test torque is not above the equivalent torque.",
             "Raise the test torque, if the test should be shorter."),
    Declared("below-service-peak", tr("Below service peak"), ADVICE,
             "The test torque is below the largest load in service.",
             "Show that load by another test."),
    Declared("gears-overloaded", tr("Gears overloaded"), ADVICE,
             "The test may break sound gears.",
             "Lower the test torque."),
    Declared("gears-not-rated", tr("Gears not rated"), ADVICE,
             "The gears were rated for less than the test torque.",
             "Rate them at the test torque."),
    Declared("no-record", tr("No record"), NO_VALUE,
             "A life test has not been run.",
             "Give its `record`."),
    Declared("all-failed", tr("All failed"), ADVICE,
             "Life data have no column for the status, so every unit is taken as failed.",
             "Add the column, if some were still running."),
    Declared("few-failures", tr("Few failures"), BLOCKS,
             "There are fewer than ten failures, so the bounds may be too narrow. It blocks the "
             "bounds only.",
             tr("Test until more units have failed.")),
    Declared("no-fit", tr("No fit"), NO_VALUE,
             "There are fewer than two failures, or no most likely shape.",
             "Assume a shape in a `life_test`."),
    Declared("no-bound", tr("No bound"), NO_VALUE,
             "The data put no bound on one side.",
             "Test more units."),
)

_RATES_AND_MODES = (
    Declared("terms-omitted", tr("Terms omitted"), BLOCKS,
             "A term of a failure rate was not given, such as a motor's bearings.",
             tr("Give the term, or 0 FPMH if the part has none.")),
    Declared("doubtful-formula", tr("Doubtful formula"), BLOCKS,
             "An oddity of the handbook bears on a part. It blocks where the rate may be too low.",
             tr("Give the factor yourself, under ‘factors’ or ‘override’.")),
    Declared("unrated", tr("Unrated"), BLOCKS,
             "A failure mode lacks a rating, or its class, rate or time.",
             tr("Rate the mode.")),
    Declared("rpn-differs", tr("RPN differs"), BLOCKS,
             "The sheet's RPN is not the product of its ratings, which is used. It blocks the "
             "results that the sheet's figure would raise.",
             tr("Correct the rating or the RPN in the worksheet.")),
    Declared("occurrence-understated", tr("Occurrence understated"), BLOCKS,
             "A rating is below the level of its rate. It blocks the results that the higher "
             "rating would raise.",
             tr("Raise the rating, or leave it blank so that it follows from the rate.")),
    Declared("doubtful-scale", tr("Doubtful scale"), BLOCKS,
             "The ratings may be on another scale than the one that was assumed.",
             tr("Give the worksheet’s own scales under ‘scales’.")),
    Declared("rpn-unusable", tr("RPN unusable"), ADVICE,
             "The sheet's RPN is a formula in error, or was never calculated.",
             "Mend the formula."),
    Declared("no-criticality", tr("No criticality"), ADVICE,
             "There are classes and rates, and no time.",
             "Give `mission_time`."),
)

_SAFETY = (
    Declared("shared-events", tr("Shared events"), BLOCKS,
             "Results of trees with an event in common are combined as if they were independent.",
             tr("Write the branches in one tree. If the events are not the same, rename one.")),
    Declared("flight-times-differ", tr("Flight times differ"), BLOCKS,
             "A probability for one flight time is used with another.",
             tr("Give both the same flight time, from one parameter.")),
    Declared("shared-target", tr("Shared target"), BLOCKS,
             "Budgets with one target are not shown to meet its cumulative limit together.",
             tr("List all catastrophic conditions in one budget.")),
    Declared("short-exposure", tr("Short exposure"), BLOCKS,
             "An event's exposure is shorter than the flight.",
             tr("Delete ‘exposure’, unless the event matters in part of the flight only.")),
    Declared("not-in-tree", tr("Not in tree"), BLOCKS,
             "Gates or events are not under the top event. It does not block for other trees "
             "beside a `top` that the package names.",
             tr("Join them to a gate, or delete them.")),
    Declared("cannot-occur", tr("Cannot occur"), BLOCKS,
             "No set of events brings the top event about.",
             tr("Correct the gates.")),
    Declared("always-occurs", tr("Always occurs"), BLOCKS,
             "The top event occurs with no failure at all.",
             tr("Correct the gates.")),
    Declared("partly-drawn", tr("Partly drawn"), ADVICE,
             "Only the first 40 sheets of a tree are drawn.",
             "Read its table of gates."),
    Declared("no-probability", tr("No probability"), NO_VALUE,
             "A failure condition or an event has no probability.",
             "Give it one."),
    Declared("no-limit", tr("No limit"), NO_VALUE,
             "Neither the basis nor the package gives a limit for a condition.",
             "Give one under `limits`."),
    Declared("limit-not-used", tr("Limit not used"), ADVICE,
             "A limit of the package is looser than that of the basis, which is used.",
             "Give an agreed figure under the target's `agreed`."),
)
# fmt: on

SUBJECTS = {
    "Anywhere": _ANYWHERE,
    "Requirements and reviews": _REQUIREMENTS,
    "Tables": _TABLES,
    "Structures": _STRUCTURES,
    "Sampled probabilities": _SAMPLING,
    "Flight loads": _FLIGHTS,
    "Gears and lives": _GEARS_AND_LIVES,
    "Failure rates and modes": _RATES_AND_MODES,
    "Fault trees and budgets": _SAFETY,
}
FINDINGS = {declared.code: declared for group in SUBJECTS.values() for declared in group}
