"""The findings of `life_data`."""

from evidence.ledger.registry import ADVICE, BLOCKS, NO_VALUE, Declared
from evidence.ledger.words import tr

# fmt: off
FINDINGS = (
    Declared("all-failed", tr("All failed"), ADVICE,
             "Life data have no column for the status, so every unit is taken as failed.",
             "Add the column, if some were still running."),
    Declared("few-failures", tr("Few failures"), BLOCKS,
             "There are fewer than ten failures, so the bounds may be too narrow. It blocks the "
             "bounds only.",
             tr("Test until more units have failed.")),
    Declared("no-fit", tr("No fit"), NO_VALUE,
             "There are fewer than two failures, or no most likely shape.",
             tr("Assume a shape in a ‘life_test’.")),
    Declared("no-bound", tr("No bound"), NO_VALUE,
             "The data put no bound on one side.",
             tr("Test more units.")),
)
# fmt: on
