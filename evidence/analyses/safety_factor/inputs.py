"""What a package says about a factor of safety."""

from typing import Annotated

from evidence.engine.fields import Analysis, Number
from evidence.ledger.words import tr

_PER_FLIGHT = "multiply a target per flight hour by the flight time"


class _Scatter(Number):
    """A coefficient of variation. Zero is no slip: it says that the quantity is fixed."""

    def oddity(self, value: float) -> str:
        """As for any number, but nothing is said of zero."""
        if value == 0:
            return ""
        return super().oddity(value)


def _scatter(label: str, symbol: str) -> Number:
    return _Scatter(label, symbol, at_least=0, below=1, percent=True, usual=(0.005, 0.5))


class SafetyFactor(Analysis):
    """The `usual` ranges are wide. They only catch slips, such as `0.1 %` for `0.1`."""

    factor: Annotated[
        str, Number(tr("Factor of safety"), "SF", above=0, at_most=100, usual=(0.5, 10))
    ]
    stress_cv: Annotated[str, _scatter(tr("Coefficient of variation of stress"), "ν_σ")]
    strength_cv: Annotated[str, _scatter(tr("Coefficient of variation of strength"), "ν_R")]
    allowable_ratio: Annotated[
        str, Number(tr("Allowable over mean strength"), "r", above=0, at_most=1, usual=(0.2, 1))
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
