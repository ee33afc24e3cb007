"""The findings of `life_test`."""

from evidence.ledger.registry import ADVICE, BLOCKS, NO_VALUE, Declared
from evidence.ledger.words import tr
from evidence.methods.spectra import NO_CYCLES

# fmt: off
FINDINGS = (
    Declared("test-too-short", tr("Test too short"), BLOCKS,
             "The test has too few load cycles. The life curve is not valid for so few.",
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
             tr("Give its ‘record’.")),
    NO_CYCLES,
)
# fmt: on
