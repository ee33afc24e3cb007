"""The findings of `load_spectrum`."""

from evidence.ledger.registry import BLOCKS, Declared
from evidence.ledger.words import tr
from evidence.methods.spectra import CUT_OFF, NO_CYCLES

# fmt: off
FINDINGS = (
    Declared("suspect-samples", tr("Suspect samples"), BLOCKS,
             "Samples lie outside `valid` or far from the rest, or time runs backward. It blocks "
             "where `valid` cuts off what looks like flight, and where a load sensor looks stuck "
             "or at the end of its range.",
             tr("Check the sensor, and that ‘valid’ drops only faults of the recorder.")),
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
             "A log starts or ends at a constant, high altitude. This was counted as flight, but "
             "the aircraft may have stood on a high airfield.",
             tr("Give that log its ‘phases’, or count all of it with ‘phases: none’.")),
    Declared("repeated-flight", tr("Repeated flight"), BLOCKS,
             "Two logs hold the same samples, wholly or in part, or one log holds them twice.",
             tr("List each flight once.")),
    Declared("doubtful-log", tr("Doubtful log"), BLOCKS,
             "A log can be read in two ways: its decimal mark is not clear, or it may go on in "
             "another sheet.",
             tr("Add the key that the finding names, or correct the log.")),
    Declared("rate-differs", tr("Rate differs"), BLOCKS,
             "The `rate` of a channel does not agree with the time in the log.",
             tr("Delete ‘rate’, so that the time in the log is used.")),
    Declared("mean-assumed", tr("Mean assumed"), BLOCKS,
             "A ready spectrum gives ranges and no mean, so each cycle is taken to reverse about "
             "zero. It blocks the peak loads, and what follows from them.",
             tr("Add a column ‘mean’ to the table, or ‘mean_load’ to the spectrum. Write 0 where "
                "the load reverses fully.")),
    CUT_OFF,
    NO_CYCLES,
)
# fmt: on
