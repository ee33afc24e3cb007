"""What ISO 6336:2006 tabulates for each heat treatment, from public transcriptions."""

from dataclasses import dataclass

from evidence.reading.model import one_of

ISO = "ISO 6336:2006"


@dataclass(frozen=True)
class LifeCurve:
    """The life factor is `static_factor` up to `static_cycles`, and 1 at `endurance_cycles`."""

    static_factor: str
    static_cycles: str
    endurance_cycles: str
    exponent: str  # of torque; Huh et al. 2016, table 2


@dataclass(frozen=True)
class Treatment:
    """A heat treatment in words, with its life curve for each mode of failure."""

    words: str
    pitting: LifeCurve
    bending: LifeCurve


_CASE_OR_THROUGH = LifeCurve("1.6", "1e5", "5e7", "6.610")
TREATMENTS = {
    "case_carburized": Treatment(
        "case carburised", _CASE_OR_THROUGH, LifeCurve("2.5", "1e3", "3e6", "8.738")
    ),
    "through_hardened": Treatment(
        "through hardened", _CASE_OR_THROUGH, LifeCurve("2.5", "1e4", "3e6", "6.225")
    ),
    "nitrided": Treatment(
        "nitrided",
        LifeCurve("1.3", "1e5", "2e6", "5.709"),
        LifeCurve("1.6", "1e3", "3e6", "17.035"),
    ),
    "nitro_carburized": Treatment(
        "nitrocarburised",
        LifeCurve("1.1", "1e5", "2e6", "15.715"),
        LifeCurve("1.1", "1e3", "3e6", "84.003"),
    ),
}
_SPELLINGS = {treatment.words: name for name, treatment in TREATMENTS.items()}
TreatmentName = one_of(*TREATMENTS, also=_SPELLINGS)
EXPONENTS = sorted(
    {treatment.pitting.exponent for treatment in TREATMENTS.values()}
    | {treatment.bending.exponent for treatment in TREATMENTS.values()}
)
