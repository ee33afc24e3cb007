"""The findings of `limit_state`."""

from evidence.ledger.registry import BLOCKS, Declared
from evidence.ledger.words import tr
from evidence.methods.sampling.findings import SAMPLING

# fmt: off
FINDINGS = (
    Declared("cannot-fail", tr("Cannot fail"), BLOCKS,
             "A limit state is so written that it never falls below zero, as `R / S` is.",
             tr("Write it as a difference, such as R − S or R / S − 1.")),
    Declared("negative-load", tr("Negative load"), BLOCKS,
             "A value in a limit state is below zero, so that more of it looks safer. An example "
             "is a compressive `S` in `R - S`.",
             tr("If it is a load, put it in abs(). If it relieves the part, give it as a positive "
                "number and change its sign in g.")),
    Declared("doubtful-direction", tr("Doubtful direction"), BLOCKS,
             "g rises with a variable that is called a load, and falls with a strength. Or a "
             "negative load has its long tail toward zero.",
             tr("Write g as strength minus load, with positive loads. For a part that is meant to "
                "break, justify this finding.")),
    *SAMPLING,
)
# fmt: on
