"""The findings of `limit_state`."""

from evidence.ledger.registry import BLOCKS, Declared
from evidence.ledger.words import tr
from evidence.methods.sampling.findings import SAMPLING

# fmt: off
FINDINGS = (
    Declared("cannot-fail", tr("Cannot fail"), BLOCKS,
             "A limit state is so written that it never falls below zero, as `R / S` is.",
             tr("Write it as a difference, such as R − S or R / S − 1.")),
    *SAMPLING,
)
# fmt: on
