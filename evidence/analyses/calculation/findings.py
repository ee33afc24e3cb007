"""The findings of `calculation`."""

from evidence.ledger.registry import ADVICE, BLOCKS, Declared
from evidence.ledger.words import tr

# fmt: off
FINDINGS = (
    Declared("example-differs", tr("Example differs"), BLOCKS,
             "A method does not give the result that one of its own examples states.",
             tr("Correct the method or the example.")),
    Declared("no-example", tr("No example"), ADVICE,
             "A method has no example, so nothing checks its steps.",
             "Add a worked example from a publication under `examples`."),
    Declared("doubtful-margin", tr("Doubtful margin"), BLOCKS,
             "A margin of safety is a ratio with nothing subtracted, so it is above zero for any "
             "load.",
             tr("Subtract 1 from it, or delete ‘margin’ if it is a reserve factor.")),
    Declared("negative-margin", tr("Negative margin"), ADVICE,
             "A margin of safety is below zero. It fails only the criteria that use it.",
             "Use `lowest_margin` in the criterion, to cover every margin of the calculation."),
)
# fmt: on
