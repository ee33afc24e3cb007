"""The targets and factors that each certification basis prescribes.

No table of probabilities here was read in its original: the catastrophic figures of FAR 23,
FAR 25 and both STANAGs are also in Kim, Lee and Kim 2017, and the rest are from public
transcriptions. The report says so beside each one.
"""

from dataclasses import dataclass, field

from evidence.ledger.words import tr
from evidence.methods.papers import KIM

POUND = 0.45359237  # kg


@dataclass(frozen=True)
class Masses:
    """The maximum take-off masses that a basis or class covers, in kg."""

    words: str
    above: float = 0
    at_least: float = 0
    below: float = float("inf")
    at_most: float = float("inf")

    def __contains__(self, mass: float) -> bool:
        return self.above < mass < self.below and self.at_least <= mass <= self.at_most


@dataclass(frozen=True)
class Rules:
    # Per flight hour and failure condition, in the order of SEVERITIES.
    targets: tuple[str, ...] = ()
    masses: Masses | None = None
    factor: str = "1.5"  # nothing if the basis has none
    # Development assurance levels in the same order. C/D is for a primary and a secondary system.
    levels: tuple[str, ...] = ()


@dataclass(frozen=True)
class Basis:
    targets_from: str
    factor_from: str
    classes: dict[str, Rules] = field(default_factory=dict)  # "" where there are none
    factor_is_first_hand: bool = False
    cumulative: str = ""  # all catastrophic conditions together, per flight hour
    forbids_single_failure: bool = False  # false also where that is not known


_LIGHT = Masses(tr("up to 6,000 lb (2,721.6 kg)"), at_most=6000 * POUND + 1e-9)
_HEAVY = Masses(tr("above 6,000 lb (2,721.6 kg)"), above=6000 * POUND + 1e-9)
_STRICTEST = ("1e-3", "1e-5", "1e-7", "1e-9")
_HIGHEST = ("D", "C", "B", "A")
OWN = "own"  # a basis that the package states itself

BASES = {
    "STANAG 4703": Basis(
        "STANAG 4703", "STANAG 4703", {"": Rules(masses=Masses(tr("below 150 kg"), below=150))}
    ),
    "STANAG 4671": Basis(
        "STANAG 4671, edition 1",
        "STANAG 4671, edition 1",
        {
            "": Rules(
                ("1e-3", "1e-4", "1e-5", "1e-6"),
                Masses(tr("from 150 kg to 20,000 kg"), at_least=150, at_most=20_000),
            )
        },
        cumulative="1e-5",
    ),
    "FAR 23": Basis(
        "AC 23.1309-1E",
        "14 CFR 23.2230",
        {
            "I": Rules(("1e-3", "1e-4", "1e-5", "1e-6"), _LIGHT, levels=("D", "C/D", "C/D", "C/C")),
            "II": Rules(
                ("1e-3", "1e-5", "1e-6", "1e-7"), _LIGHT, levels=("D", "C/D", "C/C", "C/C")
            ),
            "III": Rules(
                ("1e-3", "1e-5", "1e-7", "1e-8"), _HEAVY, levels=("D", "C/D", "C/C", "B/C")
            ),
            "IV": Rules(_STRICTEST, levels=("D", "C/D", "B/C", "A/B")),
        },
        factor_is_first_hand=True,
        forbids_single_failure=True,  # by the circular; 14 CFR 23.2510 itself does not say so
    ),
    "FAR 25": Basis(
        "AC/AMC 25.1309",
        "14 CFR 25.303",
        {"": Rules(_STRICTEST, levels=_HIGHEST)},
        factor_is_first_hand=True,
        forbids_single_failure=True,
    ),
    "SC-VTOL": Basis(
        "MOC VTOL.2510",
        "SC-VTOL, VTOL.2230",
        {"enhanced": Rules(_STRICTEST, levels=_HIGHEST), "basic": Rules()},
        forbids_single_failure=True,
    ),
    # These three prescribe a factor only. `unmanned critical` is structure whose failure harms
    # people or the landing gear.
    "JSSG-2006": Basis(
        "",
        "JSSG-2006",
        {"manned": Rules(), "unmanned": Rules(factor="1.25"), "unmanned critical": Rules()},
    ),
    "missile": Basis("", KIM.name, {"": Rules(factor="1.25")}),
    "manned launch vehicle": Basis("", KIM.name, {"": Rules(factor="1.4")}),
    OWN: Basis("", "", {"": Rules(factor="")}),
}

# SC-VTOL, category basic: the most passengers of each band, and its rules
BASIC_VTOL = {
    1: Rules(("1e-3", "1e-5", "1e-6", "1e-7"), levels=("D", "C", "C", "C")),
    6: Rules(("1e-3", "1e-5", "1e-7", "1e-8"), levels=("D", "C", "C", "B")),
    9: Rules(_STRICTEST, levels=_HIGHEST),
}
