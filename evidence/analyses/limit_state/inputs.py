"""What a package writes for `limit_state`."""

from evidence.methods.sampling.inputs import Probabilistic
from evidence.reading.model import Located


class LimitState(Probabilistic):
    """`g` is an expression of the variables, which is below zero where the part fails."""

    g: Located
