"""One test, whichever kind of file it comes from."""

from dataclasses import dataclass, field

from evidence.ledger.entries import FAILED, NOT_RUN, PASSED
from evidence.ledger.source import Source

_BEST_FIRST = (PASSED, NOT_RUN, FAILED)


@dataclass(frozen=True)
class Measurement:
    """All its numbers are in `unit`. It may be a unit that the tool does not know, such as HRC."""

    measured: float | None = None
    minimum: float | None = None
    maximum: float | None = None
    uncertainty: float | None = None
    unit: str = ""
    relation: str = ""  # "<" or ">", where only a bound was measured, as in `< 0.1`

    @property
    def has_limit(self) -> bool:
        """Whether pass or fail can be computed, once there is a measurement."""
        return self.minimum is not None or self.maximum is not None


@dataclass
class Test:
    """`findings` are the code and the message of each that is about this test alone."""

    id: str
    name: str
    requirements: str
    group: str
    source: Source
    outcome: str
    is_doubted: bool = False
    remark: str = ""
    stated: str = ""
    measurement: Measurement = field(default_factory=Measurement)
    other_cells: list[tuple[str, str]] = field(default_factory=list)  # by their headers
    findings: list[tuple[str, str]] = field(default_factory=list)

    def doubt(self, code: str, message: str) -> None:
        """Leaves the test undecided."""
        self.is_doubted = True
        self.findings.append((code, message))


def worst(*outcomes: str) -> str:
    """A failure is worse than no result, and no result is worse than a pass."""
    return max(outcomes, key=_BEST_FIRST.index)
