"""The findings of `safety_target`."""

from evidence.ledger.registry import ADVICE, Declared
from evidence.ledger.words import tr

# fmt: off
FINDINGS = (
    Declared("whole-aircraft-budget", tr("Whole aircraft budget"), ADVICE,
             "A criterion sets one part against a target of the whole aircraft.",
             "Add the parts up in a `safety_budget`."),
    Declared("agreed-figure", tr("Agreed figure"), ADVICE,
             "An agreed figure is less demanding than the published one.",
             "Check it against its source."),
)
# fmt: on
