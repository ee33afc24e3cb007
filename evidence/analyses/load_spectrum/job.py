"""What is handed out so that one flight can be counted anywhere."""

from collections.abc import Callable
from dataclasses import dataclass

from evidence.analyses.load_spectrum.inputs import Flight, LoadSpectrum
from evidence.ledger.entries import Value
from evidence.reading.logs.log import Log

Span = tuple[str, float, float]  # a phase: its name, start and end


@dataclass(frozen=True)
class Job:
    """All that is needed to count one flight."""

    file: str
    open: Callable[[], Log]
    given: LoadSpectrum
    flight: Flight
    spans: list[Span]
    settings: dict[str, Value]  # by their names within the analysis
