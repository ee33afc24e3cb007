"""The findings of `safety_budget`."""

from evidence.ledger.registry import ADVICE, BLOCKS, NO_VALUE, Declared
from evidence.ledger.words import tr
from evidence.methods.safety import NO_PROBABILITY, SINGLE_FAILURE

# fmt: off
FINDINGS = (
    Declared("shared-target", tr("Shared target"), BLOCKS,
             "Budgets with one target, or with equal targets, are not shown to meet the cumulative "
             "limit together.",
             tr("List all catastrophic conditions in one budget.")),
    Declared("split-condition", tr("Split condition"), BLOCKS,
             "A condition stands on several rows. Each is within the limit, and their sum is not.",
             tr("Give one probability for the whole flight. If each figure holds only during its "
                "phase, justify this finding.")),
    Declared("no-limit", tr("No limit"), NO_VALUE,
             "Neither the basis nor the package gives a limit for a condition.",
             tr("Give a limit under ‘limits’.")),
    Declared("limit-not-used", tr("Limit not used"), ADVICE,
             "Your limit allows more than the basis does. The limit of the basis is used.",
             "Give an agreed figure under the target's `agreed`."),
    Declared("no-assurance", tr("No assurance level"), BLOCKS,
             "Other conditions have an assurance level, and a major or worse one has none. It "
             "does not block where the cell says `N/A`.",
             tr("Give its level. If it has no software or complex hardware, write N/A.")),
    Declared("assurance-unchecked", tr("Assurance not checked"), ADVICE,
             "Conditions have assurance levels, and the basis has none to compare them with.",
             "Give the target its levels under `assurance`."),
    Declared("latent-failure", tr("Latent failure"), ADVICE,
             "The rate of a latent failure times its interval is above 0.001, under a hazardous "
             "or catastrophic condition. The figure is from AC 25.1309-1B, at second hand.",
             "Shorten the interval, or monitor the failure."),
    Declared("mode-not-in-tree", tr("Mode not in tree"), BLOCKS,
             "A row of an FMEA leads to a hazardous or catastrophic condition, and is in no tree "
             "of that condition.",
             tr("Add it to the tree, or name its event in the FMEA’s column ‘Event’.")),
    Declared("rate-below-fmea", tr("Rate below the FMEA"), BLOCKS,
             "An event of a tree has a lower rate than the modes of an FMEA that it stands for.",
             tr("Give the event the rate of all its modes, or correct the FMEA.")),
    Declared("unknown-condition", tr("Unknown condition"), BLOCKS,
             "A row of an FMEA names a failure condition that no budget has. Or it is of class "
             "I, and names no hazardous or catastrophic one.",
             tr("Write the id of its condition, or add that condition to the budget.")),
    NO_PROBABILITY,
    SINGLE_FAILURE,
)
# fmt: on
