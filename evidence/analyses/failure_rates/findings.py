"""The findings of `failure_rates`."""

from evidence.ledger.registry import BLOCKS, Declared
from evidence.ledger.words import tr

# fmt: off
FINDINGS = (
    Declared("terms-omitted", tr("Terms omitted"), BLOCKS,
             "A term of a failure rate was not given, such as a motor's bearings.",
             tr("Give the term, or 0 FPMH if the part has none.")),
    Declared("parts-not-counted", tr("Parts not counted"), BLOCKS,
             "A row of a parts table may stand for more parts than were counted.",
             tr("Write the number of parts in the column ‘Quantity’.")),
    Declared("repeated-name", tr("Repeated name"), BLOCKS,
             "A criterion rests on one of several rows that have the same part name.",
             tr("Give each row its own name.")),
    Declared("doubtful-formula", tr("Doubtful formula"), BLOCKS,
             "A formula of the handbook looks wrong, and it affects this part. It blocks where "
             "the rate may be too low.",
             tr("Give the factor yourself, under ‘factors’ or ‘override’.")),
)
# fmt: on
