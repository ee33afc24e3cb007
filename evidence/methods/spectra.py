"""What a load spectrum and the kinds that use it have in common."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from numpy.typing import NDArray

from evidence.ledger import units
from evidence.ledger.entries import Finding
from evidence.ledger.registry import BLOCKS, Declared
from evidence.ledger.words import tr

NO_CYCLES = Declared(
    "no-cycles",
    tr("No cycles"),
    BLOCKS,
    "The load never changes, as when its sensor is dead.",
    tr("Check that it is the right channel, and that its sensor worked."),
)
CUT_OFF = Declared(
    "spectrum-cut-off",
    tr("Spectrum cut off"),
    BLOCKS,
    "Some cycles exceed the highest level of a table of exceedances, so their size is not known. "
    "It blocks the peak load, the peak stress and `limit_factor`. It blocks the damage if they do "
    "over 10 % of it, or none at all at that level.",
    tr("Add a level that is never exceeded. If the levels are exact, add ‘levels: steps’."),
)
GROUND_MISSING = Declared(
    "ground-missing",
    tr("Ground-air-ground cycle missing"),
    BLOCKS,
    "The spectrum may lack the cycle from the load on the ground to the highest load in flight. "
    "It blocks a fatigue life only.",
    tr("Give logs of whole flights, or give the spectrum its ‘ground_load’."),
)
GROUND_TIME = Declared(
    "ground-time",
    tr("Time on the ground"),
    BLOCKS,
    "The load is at rest for much of the time that counts. It blocks a fatigue life in hours, and "
    "not one in flights.",
    tr("Name the channel ‘altitude’, or give the ‘phases’ of flight."),
)
# Cycles that are in no phase of flight
GROUND_AIR_GROUND = tr("ground-air-ground cycle")
PAST_THE_TABLE = tr("beyond the highest level")

_LOADS = ("stress", "strain", "load", "force", "moment", "torque", "bending moment", "load factor",
          "nz", "응력", "하중", "변형률")  # fmt: skip
_WORDS_AND_SYMBOLS = {
    "amplitude": (("amplitude", "amp", "alternating", "half range", "semi range", "진폭"),
                  ("sa", "σa", "sigma a", "s alt", "stress amplitude sa", "amplitude sa")),
    "range": (("range", "범위"), ("Δσ", "ΔS", "delta sigma", "delta s", "peak to peak")),
    "max": (("max", "maximum", "최대"), ("smax", "σmax", "sigma max", "pmax", "fmax", "nmax")),
    "min": (("min", "minimum", "valley", "trough", "최소"),
            ("smin", "σmin", "sigma min", "pmin", "fmin", "nmin")),
    "mean": (("mean", "평균"), ("sm", "σm", "sigma m", "smean")),
    "ratio": (("ratio",), ("r", "r ratio", "r value", "stress ratio r", "응력비")),
}  # fmt: skip

Chunk = NDArray[Any]  # cycles, each with its `range`, signed `mean`, `count` and `phase`


class RelativeDamage(NamedTuple):
    """What a load spectrum offers to a life test."""

    # For each of `heat_treatments.EXPONENTS`: the exponent, and the number of cycles at the
    # largest load that do the damage of the spectrum
    by_exponent: list[tuple[str, float]]


@dataclass(frozen=True)
class Record:
    """One whole flight, closed on itself, or one table of cycles."""

    name: str  # of its file
    cycles: Callable[[], Iterator[Chunk]]  # reads them, a chunk at a time
    phases: Sequence[str]  # by their numbers in the chunks
    hours: float
    is_flight: bool = False
    airframe: str = ""
    mission: str = ""  # its spectrum, in a mix
    weight: float = 1.0  # how often it occurs in the duration of the mix
    ground: float | None = None  # the load on the ground, if the package gives it
    flights: float = 0.0  # that a table stands for, if the package says


@dataclass(frozen=True)
class Spectrum:
    """What a load spectrum leaves for a fatigue analysis, and for a mix."""

    unit: str
    counted: Iterable[Chunk]  # the cycles that the spectrum's own results are from
    records: Sequence[Record]  # none, if the spectrum gives peaks and no ranges
    rests_on: Sequence[str]  # the ids of all that the ranges and their numbers depend on
    means_rest_on: Sequence[str] = ()
    has_means: bool = True
    flight_count: str = ""  # the id of that value, if it is known
    doubts: Sequence[Finding] = ()  # that bear on fatigue only


def is_strain(unit: str) -> bool:
    """Whether the unit is microstrain, or a length over another length."""
    names = [name for name, _ in units.powers(unit)]
    if names in (["ue"], ["ppm"]):
        return True
    are_lengths = all(units.dimension(name) == units.dimension("m") for name in names)
    return bool(names) and are_lengths and not units.dimension(unit)


def spellings(role: str) -> tuple[str, ...]:
    """The usual headers of a column of cycles, such as `Stress amplitude` and `Max. force`."""
    words, symbols = _WORDS_AND_SYMBOLS[role]
    before = [f"{load} {word}" for load in _LOADS for word in words]
    after = [f"{word} {load}" for load in _LOADS for word in words]
    return (*words, *before, *after, *symbols)
