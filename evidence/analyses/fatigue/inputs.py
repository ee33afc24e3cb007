"""What a package writes for `fatigue`."""

from typing import Annotated

from evidence.engine.fields import Analysis, Number, Word
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.reading.model import Located, Words, one_of

_MeanStress = Annotated[
    str, one_of("none", "goodman", "gerber", "swt", "walker", also={"Smith Watson Topper": "swt"})
]


class Fatigue(Analysis):
    spectrum: Located
    curve: Located
    basis: Annotated[Annotated[str, one_of("median", "lower")] | None, Word(tr("Curve used"))] = (
        None
    )
    stress_per_load: Annotated[str | None, Number(tr("Stress per unit of load"), "c", None)] = None
    stress_at_zero_load: Annotated[str | None, Number(tr("Stress at zero load"), "S_0", None)] = (
        None
    )
    concentration_factor: Annotated[
        str | None, Number(tr("Stress concentration factor"), "K_t", at_least=1, unsafe="higher")
    ] = None
    mean_stress: Annotated[_MeanStress | None, Word(tr("Correction for the mean stress"))] = None
    ultimate: Annotated[
        str | None, Number(tr("Ultimate strength"), "S_u", None, above=0, unsafe="lower")
    ] = None
    walker_exponent: Annotated[
        str | None, Number(tr("Walker’s exponent"), "γ", above=0, at_most=1)
    ] = None
    compressive_mean: Annotated[
        Annotated[str, one_of("no_credit", "credit")] | None, Word(tr("A compressive mean gets"))
    ] = None
    damage_at_failure: Annotated[
        str, Number(tr("Damage at failure"), "D_f", above=0, at_most=1, unsafe="lower")
    ] = "1"
    scatter_factor: Annotated[str, Number(tr("Scatter factor"), "f_s", at_least=1, unsafe="higher")]
    scatter_source: Words | None = None
    required_life: Annotated[str | None, Number(tr("Required life"), "L_req", "h", above=0)] = None
    required_flights: Annotated[str | None, Number(tr("Required flights"), "F_req", above=0)] = None

    @property
    def spectrum_name(self) -> str:
        """The name of the analysis that gives the spectrum."""
        return self.spectrum.removeprefix("=").strip()

    @property
    def curve_name(self) -> str:
        """The name of the analysis that gives the curve."""
        return self.curve.removeprefix("=").strip()

    def check(self) -> None:
        """Each correction for the mean stress has the keys that it needs, and no others."""
        by = f"mean_stress: {self.mean_stress or 'none'}"
        if self.mean_stress in ("goodman", "gerber"):
            self.require(["ultimate"], by)
        if self.mean_stress == "walker":
            self.require(["walker_exponent"], by)
        else:
            self.forbid(self.model_fields_set & {"walker_exponent"}, by)
        if self.mean_stress != "goodman":
            self.forbid(self.model_fields_set & {"compressive_mean"}, by)
        if self.required_life and self.required_flights:
            message = "give 'required_life' or 'required_flights', not both"
            raise refusal(self.at("required_flights"), message)
