"""What a package writes for `sn_curve`."""

from typing import Annotated

from pydantic import AfterValidator

from evidence.engine.fields import Analysis, Number, Word
from evidence.ledger import units
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.reading.model import Words, one_of
from evidence.reading.tables.source import TableSource

_OF_KNEE = {"slope", "knee_cycles", "knee_amplitude", "knee_range", "below_knee"}
_OF_HANDBOOK = {"a1", "a2", "a3", "a4", "unit"}
_LIVES = {"fewest_cycles", "most_cycles"}
_KEYS = {
    "knee": {*_OF_KNEE, *_LIVES, "ratio"},
    "handbook": {*_OF_HANDBOOK, *_LIVES, "lowest_ratio", "highest_ratio"},
    "fit": {"data", "fit_above", "survival", "confidence", "ratio"},
}
_NAMES = {"knee": "a curve with a knee", "handbook": "the handbook's form", "fit": "a fitted curve"}


def _unit_of_stress(text: str) -> str:
    unit = units.spell(text)
    if units.dimension(unit) != units.dimension("MPa"):
        raise ValueError(f"'{text}' is no unit of stress; write one like ksi or MPa")
    return unit


class SnCurve(Analysis):
    source: Words | None = None
    ratio: Annotated[str | None, Number(tr("Stress ratio of the tests"), "R")] = None

    slope: Annotated[str | None, Number(tr("Slope"), "k", at_least=1, usual=(2, 50))] = None
    knee_cycles: Annotated[
        str | None, Number(tr("Life at the knee"), "N_D", above=0, usual=(1e3, 1e10))
    ] = None
    knee_amplitude: Annotated[
        str | None, Number(tr("Amplitude at the knee"), "S_D", None, above=0)
    ] = None
    knee_range: Annotated[str | None, Number(tr("Range at the knee"), "ΔS_D", None, above=0)] = None
    below_knee: Annotated[
        Annotated[str, one_of("same_slope", "haibach", "no_damage")] | None,
        Word(tr("Below the knee")),
    ] = None

    a1: Annotated[str | None, Number(tr("Constant A1"), "A_1", above=0, at_most=100)] = None
    a2: Annotated[str | None, Number(tr("Constant A2"), "A_2", at_most=-0.5)] = None
    a3: Annotated[str | None, Number(tr("Constant A3"), "A_3", above=0, at_most=1)] = None
    a4: Annotated[str | None, Number(tr("Constant A4"), "A_4", None, at_least=0)] = None
    unit: Annotated[str, AfterValidator(_unit_of_stress)] | None = None
    lowest_ratio: Annotated[str | None, Number(tr("Lowest stress ratio tested"), below=1)] = None
    highest_ratio: Annotated[str | None, Number(tr("Highest stress ratio tested"), below=1)] = None

    fewest_cycles: Annotated[
        str | None, Number(tr("Shortest life that the curve holds for"), "N_min", at_least=1)
    ] = None
    most_cycles: Annotated[
        str | None, Number(tr("Longest life that the curve holds for"), "N_max", at_least=1)
    ] = None

    data: TableSource | None = None
    fit_above: Annotated[
        str | None, Number(tr("Stress above which specimens are fitted"), "", None, above=0)
    ] = None
    survival: Annotated[
        str | None,
        Number(tr("Survival on the lower curve"), "P_s", above=0.5, below=1, percent=True),
    ] = None
    confidence: Annotated[
        str | None,
        Number(tr("Confidence of the lower curve"), "CL", at_least=0.5, below=1, percent=True),
    ] = None

    @property
    def form(self) -> str:
        """`fit`, `handbook` or `knee`."""
        if self.data:
            return "fit"
        if self.model_fields_set & _OF_HANDBOOK - {"unit"}:
            return "handbook"
        return "knee"

    def check(self) -> None:
        """A curve has one form, with all the keys of that form and no others."""
        if not self.data and not self.model_fields_set & (_OF_KNEE | _OF_HANDBOOK):
            raise refusal(self.at(), "give 'data', or 'slope' and its knee, or 'a1' to 'a4'")
        name = _NAMES[self.form]
        of_any_form = {key for keys in _KEYS.values() for key in keys}
        self.forbid(self.model_fields_set & of_any_form - _KEYS[self.form], name)
        if self.form == "knee":
            self.require(["slope", "knee_cycles", "below_knee", "source"], name)
            self.require_one("knee_amplitude", "knee_range")
        elif self.form == "handbook":
            self.require([*sorted(_OF_HANDBOOK), "source"], name)
