"""What a package says about a factor of safety."""

from typing import Annotated

from evidence.engine.fields import Analysis, Number
from evidence.ledger.words import tr

_PER_FLIGHT = "multiply a target per flight hour by the flight time"


class SafetyFactor(Analysis):
    factor: Annotated[str, Number(tr("Factor of safety"), "SF", above=0, at_most=100)]
    stress_cv: Annotated[
        str,
        Number(tr("Coefficient of variation of stress"), "ν_σ", at_least=0, below=1, percent=True),
    ]
    strength_cv: Annotated[
        str,
        Number(
            tr("Coefficient of variation of strength"), "ν_R", at_least=0, below=1, percent=True
        ),
    ]
    allowable_ratio: Annotated[
        str, Number(tr("Allowable over mean strength"), "r", above=0, at_most=1)
    ] = "1"
    target: Annotated[
        str | None,
        Number(
            tr("Target failure probability"),
            "P_t",
            above=0,
            below=0.5,
            hint=_PER_FLIGHT,
            unsafe="lower",
        ),
    ] = None
    reference_factor: Annotated[str, Number(tr("Reference factor of safety"), "SF_0", above=0)] = (
        "1.5"
    )
