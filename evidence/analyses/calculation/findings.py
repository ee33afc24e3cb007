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
    Declared("doubtful-text", tr("Doubtful text"), BLOCKS,
             "A step compares a column with a text. A cell is almost that text, or no cell is.",
             tr("Spell the cells and the step alike. Letter case counts.")),
    Declared("one-row-only", tr("One row only"), BLOCKS,
             "A criterion uses the critical row or the highest margin. Another row may be worse.",
             tr("Use ‘.min’, ‘.max’ or ‘.all’ of the column, whichever is the worst.")),
    Declared("check-fails", tr("Check fails"), ADVICE,
             "A step that is true or false is false. It fails only the criteria that use it.",
             "Add the check to the criterion, if it must hold."),
    Declared("negative-margin", tr("Negative margin"), ADVICE,
             "A margin of safety is below zero. It fails only the criteria that use it.",
             "Use `lowest_margin` in the criterion, to cover every margin of the calculation."),
)
# fmt: on
