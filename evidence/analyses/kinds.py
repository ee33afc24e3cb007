"""The table of kinds. A new kind is a module, a line here, and `templates/analyses/KIND.html`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from evidence.analyses.fields import Analysis
from evidence.analyses.sheet import Sheet
from evidence.ledger.entries import Finding
from evidence.ledger.ledger import Ledger
from evidence.ledger.source import Source
from evidence.ledger.words import tr

# kind (also its module's name): the input model, and the chapter's title
KINDS = {
    "safety_target": ("SafetyTarget", tr("Target level of safety")),
    "allowables": ("Allowables", tr("Material allowables")),
    "safety_factor": ("SafetyFactor", tr("Factor of safety")),
    "load_spectrum": ("LoadSpectrum", tr("Load spectrum")),
    "gear_train": ("GearTrain", tr("Gear train")),
    "life_test": ("LifeTest", tr("Life test")),
    "life_data": ("LifeData", tr("Life data")),
    "limit_state": ("LimitState", tr("Limit state")),
    "fuse_pin": ("FusePin", tr("Fuse pin")),
    "failure_rates": ("FailureRates", tr("Failure rates")),
    "fmea": ("Fmea", tr("Failure modes and effects")),
    "fault_tree": ("FaultTree", tr("Fault tree")),
    "safety_budget": ("SafetyBudget", tr("Safety budget")),
}


@dataclass(frozen=True)
class Kind:
    title: str
    model: type[Analysis]
    run: Callable[[Any, Sheet], None]
    afterwards: Callable[[Any, Sheet], None] | None  # adds findings once all have run
    on_criterion: Callable[[str, set[str], Source, Ledger], Iterable[Finding]] | None


def load_kind(name: str) -> Kind:
    """Imports a kind when a package uses it, since each brings its own heavy libraries."""
    module, (model, title) = import_module(f"evidence.analyses.{name}"), KINDS[name]
    return Kind(
        title,
        getattr(module, model),
        module.run,
        getattr(module, "afterwards", None),
        getattr(module, "on_criterion", None),
    )
