"""The parts that the columns of a worksheet can play."""

from evidence.ledger.words import tr
from evidence.reading.tables.headers import Role

RATINGS = ("severity", "occurrence", "detection")
AFTER_RATINGS = tuple(f"after_{rating}" for rating in RATINGS)
# What the sheet works out from its ratings. It is checked, and never used.
STATED = ("rpn", "risk", "priority")
ROLES = (
    Role("id", tr("No.")),
    Role("subsystem", tr("Subsystem")),
    Role("item", tr("Item"), ("component", "part")),
    Role("function", tr("Function")),
    Role("mode", tr("Failure mode"), required=True),
    Role("cause", tr("Cause")),
    Role("effect", tr("Effect")),
    Role("failure_rate", tr("Failure rate"), ("rate",), numeric=True),
    Role("quantity", tr("Count"), numeric=True),  # read only if the package names its column
    Role("mode_ratio", tr("Mode ratio"), numeric=True),
    Role("effect_probability", tr("Effect probability"), numeric=True),
    Role("time", tr("Operating time"), numeric=True),
    Role("severity_class", tr("Severity class")),
    Role("severity", tr("Severity"), ("s",)),
    Role("occurrence", tr("Occurrence"), ("o", "likelihood")),
    Role("detection", tr("Detection"), ("d",)),
    Role("rpn", tr("RPN")),
    Role("risk", tr("Risk")),
    Role("priority", tr("Action priority"), ("ap",)),
    Role("controls", tr("Controls")),
    Role("action", tr("Action")),
    Role("condition", tr("Failure condition")),  # these two have a role only if the package says so
    Role("event", tr("Event")),
    Role("after_severity", tr("Severity after action")),
    Role("after_occurrence", tr("Occurrence after action")),
    Role("after_detection", tr("Detection after action")),
    Role("after_rpn", tr("RPN after action")),
    Role("after_risk", tr("Risk after action")),
    Role("after_priority", tr("Action priority after action")),
)
LABELS = {role.name: role.label for role in ROLES}


def role_at_stage(role: str, is_after: bool) -> str:
    """`after_rpn` for the RPN after action, and `rpn` for the first."""
    return f"after_{role}" if is_after else role


def label_at_stage(label: str, is_after: bool) -> str:
    """The label of a result, which says so if it is the one after action."""
    if is_after:
        return tr("{label}, after action", label=label)
    return label
