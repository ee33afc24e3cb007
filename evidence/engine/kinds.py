"""The table of kinds. A new kind is a folder, a line here, and `templates/analyses/KIND.html`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import Any

from evidence.engine.fields import Analysis
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Finding
from evidence.ledger.ledger import Ledger
from evidence.ledger.references import declare_references
from evidence.ledger.registry import declare
from evidence.ledger.sentences import Explanation
from evidence.ledger.source import Source
from evidence.ledger.words import tr

# kind (also its folder's name): the input model, and the chapter's title
KINDS = {
    "calculation": ("Calculation", tr("Calculation")),
    "test_results": ("TestResults", tr("Test results")),
    "safety_target": ("SafetyTarget", tr("Target level of safety")),
    "allowables": ("Allowables", tr("Material allowables")),
    "safety_factor": ("SafetyFactor", tr("Factor of safety")),
    "load_spectrum": ("LoadSpectrum", tr("Load spectrum")),
    "sn_curve": ("SnCurve", tr("S-N curve")),
    "fatigue": ("Fatigue", tr("Safe life")),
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


# The kinds whose `run.py` has `afterwards` or `on_criterion`. These work even when every analysis
# comes from the cache. The calculations of other kinds are then not even imported.
WITH_LATER_CHECKS = {
    "calculation", "fatigue", "fault_tree", "life_test", "safety_budget", "safety_target",
    "failure_rates", "sn_curve",
}  # fmt: skip


@dataclass(frozen=True)
class Kind:
    """What the engine calls. The last four come from the kind's `run.py`."""

    title: str
    model: type[Analysis]
    run: Callable[[Any, Sheet], None]
    # Adds findings once all analyses have run
    afterwards: Callable[[Any, Sheet], None] | None
    # Gives findings about a criterion, from its requirement's id, the ids in it and those beneath
    on_criterion: Callable[[str, set[str], set[str], Source, Ledger], Iterable[Finding]] | None
    # Says which part, row or specimen decides the value of this short name
    explain: Callable[[str, Sheet], Iterable[Explanation]]


def load_kind(name: str) -> Kind:
    """Imports a kind when a package uses it, since each brings its own heavy libraries."""
    model, title = KINDS[name]

    def run(given: Analysis, sheet: Sheet) -> None:
        _file(name, "run").run(given, sheet)

    def explain(value: str, sheet: Sheet) -> Iterable[Explanation]:
        own = getattr(_file(name, "run"), "explain", None)
        return own(value, sheet) if own else ()

    checks = _file(name, "run") if name in WITH_LATER_CHECKS else None
    return Kind(
        title,
        getattr(_file(name, "inputs"), model),
        run,
        getattr(checks, "afterwards", None),
        getattr(checks, "on_criterion", None),
        explain,
    )


def _file(kind: str, name: str) -> ModuleType:
    return import_module(f"evidence.analyses.{kind}.{name}")


def _declare_all() -> None:
    """Any package may justify any finding, or cite any reference. These files are light."""
    for name, (_, title) in KINDS.items():
        declare(title, _file(name, "findings").FINDINGS)
        declare_references(_file(name, "references").REFERENCES)


_declare_all()
