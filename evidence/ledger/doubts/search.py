"""Expressions of a package that can be worked out, but hardly as they were meant."""

from collections.abc import Iterator

from evidence.ledger.doubts.frequencies import frequency_doubts
from evidence.ledger.doubts.quantities import quantity_doubts
from evidence.ledger.doubts.signs import sign_doubts
from evidence.ledger.doubts.trees import average_doubts, dependence_doubts, flight_time_doubts
from evidence.ledger.doubts.turns import turn_doubts
from evidence.ledger.expression import Node
from evidence.ledger.ledger import Ledger


def doubts(tree: Node, ledger: Ledger, unit: str = "") -> Iterator[tuple[str, str]]:
    """The code and the message of each doubt. `unit` is the one that the result is taken in."""
    found = {
        "doubtful-units": [
            *quantity_doubts(tree, ledger),
            *frequency_doubts(tree, ledger, unit),
            *turn_doubts(tree, ledger, unit),
        ],
        "doubtful-sign": list(sign_doubts(tree, ledger)),
        "shared-events": list(dependence_doubts(tree, ledger)),
        "understated": list(average_doubts(tree, ledger)),
        "flight-times-differ": list(flight_time_doubts(tree, ledger)),
    }
    for code, messages in found.items():
        for message in dict.fromkeys(messages):
            yield code, message
