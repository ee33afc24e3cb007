"""The findings of every kind that samples random variables."""

from evidence.ledger.registry import ADVICE, BLOCKS, NO_VALUE, Declared
from evidence.ledger.words import tr

# fmt: off
SAMPLING = (
    Declared("not-sampled", tr("Not sampled"), BLOCKS,
             "The probability is an approximation that no sampling has checked.",
             tr("Add a sampler to ‘methods’, or delete ‘methods’.")),
    Declared("unused-variable", tr("Unused variable"), BLOCKS,
             "No limit state uses a random variable, so its scatter is left out.",
             tr("Use the variable, or delete it.")),
    Declared("methods-disagree", tr("Methods disagree"), ADVICE,
             "An approximation is off by a factor of over 1.5, or a sampler by more than its "
             "scatter.",
             "Use the result of the method that is taken."),
    Declared("no-failure-seen", tr("No failure seen"), ADVICE,
             "The probability is 0, and only its bound means anything.",
             "Draw more samples, or add a rare-event sampler."),
    Declared("imprecise", tr("Imprecise"), ADVICE,
             "The sampling error is above 2.5 %. A criterion must hold at the bounds.",
             "Draw more samples."),
    Declared("not-converged", tr("Not converged"), NO_VALUE,
             "A method has no result.",
             tr("Use the result of the method that is taken.")),
)
# fmt: on
