"""The findings of `fmea`."""

from evidence.ledger.registry import ADVICE, BLOCKS, Declared
from evidence.ledger.words import tr

# fmt: off
FINDINGS = (
    Declared("unrated", tr("Unrated"), BLOCKS,
             "A failure mode lacks a rating, or its class, rate or time. A rating such as `TBD` or "
             "`6 (TBC)` is not final.",
             tr("Rate the mode.")),
    Declared("rpn-differs", tr("RPN differs"), BLOCKS,
             "The sheet's RPN is not severity × occurrence × detection. The tool uses the "
             "product. A result blocks if the sheet's RPN would make it higher.",
             tr("Correct the rating or the RPN in the worksheet.")),
    Declared("occurrence-understated", tr("Occurrence understated"), BLOCKS,
             "The occurrence rating is too low for the failure rate of the mode. It blocks the "
             "results that the higher rating would raise.",
             tr("Raise the rating, or leave it blank so that it follows from the rate.")),
    Declared("doubtful-scale", tr("Doubtful scale"), BLOCKS,
             "The ratings may be on another scale than the one that was assumed.",
             tr("Give the worksheet’s own scales under ‘scales’.")),
    Declared("rpn-unusable", tr("RPN unusable"), ADVICE,
             "The sheet's RPN is a formula in error, or was never calculated.",
             "Correct the formula."),
    Declared("no-criticality", tr("No criticality"), ADVICE,
             "There are classes and rates, and no time.",
             "Give `mission_time`."),
)
# fmt: on
