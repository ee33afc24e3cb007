"""The findings of `sn_curve`."""

from evidence.ledger.registry import BLOCKS, NO_VALUE, Declared
from evidence.ledger.words import tr

# fmt: off
FINDINGS = (
    Declared("lack-of-fit", tr("Lack of fit"), BLOCKS,
             "One straight line does not fit the specimens, as when it runs through a fatigue "
             "limit. It does not block if the line is within 25 % of the lives at every stress.",
             tr("Fit only the stresses above the bend, with ‘fit_above’.")),
    Declared("few-tests", tr("Few tests"), BLOCKS,
             "Fewer than six specimens failed, or they failed at fewer than three stresses. The "
             "line cannot be checked.",
             tr("Test more specimens, at three stresses or more.")),
    Declared("mixed-tests", tr("Mixed tests"), BLOCKS,
             "The specimens were tested at different stress ratios, and one line is fitted to all.",
             tr("Choose the specimens of one ratio, with ‘where’.")),
    Declared("run-outs-unmarked", tr("Run-outs not marked"), BLOCKS,
             "Specimens are taken as failed, and their lives look like the end of a test.",
             tr("Add a column ‘Status’ that says Failure or Run-out.")),
    Declared("strength-extrapolated", tr("Strength extrapolated"), BLOCKS,
             "A criterion uses the strength at 10⁶ cycles, and no specimen was tested near it.",
             tr("Test specimens near that amplitude, or use a fatigue analysis in the criterion.")),
    Declared("no-curve", tr("No curve"), NO_VALUE,
             "There are fewer than three failures or two stresses, or life rises with the stress.",
             tr("Check the columns, or test more specimens.")),
)
# fmt: on
