"""Signs that g, or the tail of a variable, points away from failure."""

import re
from collections.abc import Iterator

import numpy as np

from evidence.analyses.limit_state.inputs import LimitState
from evidence.engine.sheet import Sheet
from evidence.ledger.expression import Node
from evidence.ledger.words import tr
from evidence.methods.sampling.variables import RandomInputs
from evidence.reading.text import key

_RESISTS = re.compile(r"strength|resistance|capacity|allowable|강도|저항")
_LOADS = re.compile(r"stress|load|demand|하중|응력")
_LONG_UPPER_TAIL = ("gumbel", "exponential")


def doubt_directions(given: LimitState, tree: Node, randoms: RandomInputs, sheet: Sheet) -> None:
    """`tree` is the equation of g."""
    gains = dict(_gains(tree, randoms, sheet))
    words = {name: key(f"{name} {given.variables[name].label or ''}") for name in gains}
    strengths = [name for name in gains if _RESISTS.search(words[name])]
    loads = [name for name in gains if name not in strengths and _LOADS.search(words[name])]
    is_reversed = all(gains[name] < 0 for name in strengths) and all(
        gains[name] > 0 for name in loads
    )
    if strengths and loads and is_reversed:
        message = tr(
            "g rises with {load} and falls with {strength}, so it may be written the wrong way "
            "round. Failure means that g is below zero.",
            load=loads[0],
            strength=strengths[0],
        )
        sheet.finding("doubtful-direction", "g", message, given.g.source)
    for name, variable in randoms.variables.items():
        is_negative = variable.at(np.array(1.0)) < 0
        if variable.family in _LONG_UPPER_TAIL and is_negative and gains[name] < 0:
            message = tr(
                "{name} is below zero, so its long tail points toward zero and away from failure. "
                "If it is the largest of many loads, give it as a positive number.",
                name=name,
            )
            sheet.finding("doubtful-direction", "g", message, given.variables[name].at())


def _gains(tree: Node, randoms: RandomInputs, sheet: Sheet) -> Iterator[tuple[str, float]]:
    """For each variable, how g changes if its mean is 1 % further from zero."""
    function = sheet.ledger.function(tree, ())
    for name in randoms.variables:
        id = randoms.sheet.local[name]
        mean = np.float64(sheet.ledger.values[id].plain)
        yield name, float(function({id: 1.01 * mean})) - float(function({id: mean}))
