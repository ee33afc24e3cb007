"""The findings of `safety_budget`."""

from evidence.ledger.registry import ADVICE, BLOCKS, NO_VALUE, Declared
from evidence.ledger.words import tr
from evidence.methods.safety import NO_PROBABILITY

# fmt: off
FINDINGS = (
    Declared("shared-target", tr("Shared target"), BLOCKS,
             "Budgets with one target, or with equal targets, are not shown to meet the cumulative "
             "limit together.",
             tr("List all catastrophic conditions in one budget.")),
    Declared("no-limit", tr("No limit"), NO_VALUE,
             "Neither the basis nor the package gives a limit for a condition.",
             tr("Give a limit under ‘limits’.")),
    Declared("limit-not-used", tr("Limit not used"), ADVICE,
             "Your limit allows more than the basis does. The limit of the basis is used.",
             "Give an agreed figure under the target's `agreed`."),
    NO_PROBABILITY,
)
# fmt: on
