"""The findings of `fault_tree`."""

from evidence.ledger.registry import ADVICE, BLOCKS, Declared
from evidence.ledger.words import tr
from evidence.methods.safety import NO_PROBABILITY, SINGLE_FAILURE

# fmt: off
FINDINGS = (
    Declared("short-exposure", tr("Short exposure"), BLOCKS,
             "An event's exposure is shorter than the flight.",
             tr("Delete ‘exposure’, unless the event matters in part of the flight only.")),
    Declared("exposure-missing", tr("Exposure missing"), BLOCKS,
             "An event's label or source says that it is latent, or is checked at an interval, and "
             "it has no exposure or a shorter one.",
             tr("Give the time between its checks as its ‘exposure’.")),
    Declared("certain-event", tr("Certain event"), BLOCKS,
             "An event with the probability 1 counts as a failure in `single_points` or "
             "`min_order`, and a criterion uses that result.",
             tr("Give the event ‘state: true’ in place of its probability.")),
    Declared("trees-differ", tr("Trees differ"), BLOCKS,
             "Another tree gives the same events a common cause or a longer exposure.",
             tr("Give it in this tree too. If they are other parts, give them other names and "
                "labels.")),
    Declared("not-in-tree", tr("Not in tree"), BLOCKS,
             "Gates or events are not under the top event. It does not block for the other trees "
             "of an Open-PSA file, or where `top` names one branch of a tree. An event that no "
             "gate uses always blocks.",
             tr("Join them to a gate, or delete them.")),
    Declared("cannot-occur", tr("Cannot occur"), BLOCKS,
             "No combination of events causes the top event.",
             tr("Correct the gates.")),
    Declared("always-occurs", tr("Always occurs"), BLOCKS,
             "The top event occurs with no failure at all.",
             tr("Correct the gates.")),
    Declared("partly-drawn", tr("Partly drawn"), ADVICE,
             "Only the first 40 sheets of a tree are drawn.",
             "Read its table of gates."),
    Declared("held-at-worst", tr("Held at worst"), ADVICE,
             "The checks take too many flights to coincide, so the average is an upper bound.",
             "Give intervals that divide each other, or a `service_life`."),
    Declared("first-flight", tr("First flight"), ADVICE,
             "An Open-PSA event is tested less often than once a flight. `probability` is for the "
             "first flight.",
             "Use `rate` or `average_rate` for any flight."),
    NO_PROBABILITY,
    SINGLE_FAILURE,
)
# fmt: on
