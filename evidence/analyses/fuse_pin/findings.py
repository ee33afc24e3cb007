"""The findings of `fuse_pin`."""

from evidence.ledger.registry import NO_VALUE, Declared
from evidence.ledger.words import tr
from evidence.methods.sampling.findings import SAMPLING

# fmt: off
FINDINGS = (
    Declared("no-window", tr("No window"), NO_VALUE,
             "No diameter of a fuse pin meets its target.",
             tr("Narrow the scatter, or set the loads further apart.")),
    *SAMPLING,
)
# fmt: on
