"""Rates that are given, and 217Plus in the form of Kim and Han 2023, eq. 4.

The tables of 217Plus are licensed, so its constants come from the package.
"""

from typing import Annotated

from evidence.analyses.failure_rates.part import Part, Steps, rate
from evidence.engine.fields import Number, Word
from evidence.engine.sheet import Sheet
from evidence.ledger.words import tr
from evidence.reading.model import Located, Model, Words, one_of

_DUTY = Number(tr("Duty cycle"), "DC", above=0, at_most=1, percent=True)
_RATE = rate(tr("Failure rate as given"), "λ_given")
_MTBF = Number(tr("Mean time between failures"), "MTBF", "h", above=0, unsafe="lower")


class Given(Part):
    """A part whose rate, or mean time between failures, is taken from a document."""

    rate: Annotated[str | None, _RATE] = None
    mtbf: Annotated[str | None, _MTBF] = None
    source: Words
    hours: Annotated[str, one_of("operating", "calendar"), Word(tr("Its hours are"))] = "operating"
    duty_cycle: Annotated[str | None, _DUTY] = None

    def check(self) -> None:
        """It has one figure, and a duty cycle only if that figure is in calendar hours."""
        if not self.mtbf:
            self.require(["rate"], "a part with no 'model' or 'mtbf'")
        self.require_one("rate", "mtbf")
        if self.hours == "calendar":
            self.require(["duty_cycle"], "a rate in calendar hours")
        else:
            self.forbid(self.model_fields_set & {"duty_cycle"}, "a rate in operating hours")

    def work_out(self, steps: Steps) -> None:
        """A rate per calendar hour is divided by the duty cycle."""
        if self.duty_cycle:
            steps.total("given.rate / given.duty_cycle")
        else:
            steps.total("given.rate")

    def enter(self, sheet: Sheet) -> None:
        """Enters the figures as given. A constant rate is the reciprocal of the MTBF."""
        sheet.take(self)
        if self.mtbf:
            sheet.cite("mtbf", self.source)
            sheet.derive("rate", "1 / mtbf", _RATE.label, _RATE.symbol, "FPMH")
        else:
            sheet.cite("rate", self.source)


class Constants(Model):
    """One row of the package's table for 217Plus."""

    family: Located
    source: Words
    lambda_ob: Annotated[str, rate(tr("Base rate, operating"), "λ_OB")]
    lambda_eb: Annotated[str, rate(tr("Base rate, environmental"), "λ_EB")]
    lambda_tcb: Annotated[str, rate(tr("Base rate, temperature cycling"), "λ_TCB")]
    lambda_sjb: Annotated[str, rate(tr("Base rate, solder joint"), "λ_SJB")]
    lambda_ind: Annotated[str, rate(tr("Induced rate"), "λ_IND")]
    beta: Annotated[str, Number(tr("Growth constant"), "β", at_least=0)]
    dc1_op: Annotated[str, Number(tr("Reference duty, operating"), "DC_1op", above=0)]
    dc1_nonop: Annotated[str, Number(tr("Reference duty, dormant"), "DC_1nonop", above=0)]
    ea_op: Annotated[str, Number(tr("Activation energy in eV, operating"), "E_op", at_least=0)]
    ea_nonop: Annotated[str, Number(tr("Activation energy in eV, dormant"), "E_nonop", at_least=0)]
    cr1: Annotated[str, Number(tr("Reference cycles in a year"), "CR_1", above=0)]
    dt1: Annotated[str, Number(tr("Reference temperature swing in K"), "DT_1", above=0)]


class Plus217(Part):
    family: Located
    year: Annotated[
        str, Number(tr("Year of manufacture"), "Y", at_least=1950, at_most=2100, whole=True)
    ]
    duty_cycle: Annotated[str, _DUTY]
    cycles_per_year: Annotated[str, Number(tr("Power cycles in a year"), "CR", at_least=0)]
    ambient: Annotated[str, Number(tr("Ambient temperature"), "T_op", "degC", above=-273)]
    dormant: Annotated[str, Number(tr("Temperature when dormant"), "T_dorm", "degC", above=-273)]
    temperature_rise: Annotated[str, Number(tr("Temperature rise"), "T_rise", None, at_least=0)]
    humidity_factor: Annotated[str | None, Number(tr("Humidity factor"), "π_RH", at_least=0)] = None
    stress_factor: Annotated[str, Number(tr("Electrical stress factor"), "π_S", above=0)] = "1"
    size_factor: Annotated[str, Number(tr("Factor for capacitance or size"), "π_C", above=0)] = "1"

    def work_out(self, steps: Steps) -> None:
        """Kim and Han 2023, eq. 4, gives the rate per calendar hour."""
        steps.citation = "217Plus"
        self._enter_factors(steps)
        inherent = (
            "lambda_ob * pi_DCO * pi_TO * stress_factor + lambda_eb * pi_DCN * pi_RHT"
            " + lambda_tcb * pi_CR * pi_DT"
        )
        calendar = f"pi_G * size_factor * ({inherent}) + lambda_sjb * pi_SJDT + lambda_ind"
        steps.factor("calendar_rate", calendar, tr("Rate per calendar hour"), "λ_cal", "FPMH")
        steps.total("calendar_rate / duty_cycle")
        self._check_factors(steps)

    def _enter_factors(self, steps: Steps) -> None:
        # A rise has the same number in K and in °C.
        rise = "temperature_rise / (1 K)"
        unit = steps.sheet.value("temperature_rise").unit
        if unit in ("degC", "degF"):
            rise = f"(temperature_rise - 0 {unit}) / (1 K)"
        steps.factor(
            "hot", f"(ambient - 0 degC) / (1 K) + {rise}", tr("Junction temperature in °C"), "T_j"
        )
        steps.factor("cold", "(dormant - 0 degC) / (1 K)", tr("Dormant temperature in °C"), "T_e")
        dormant = _arrhenius("ea_nonop", "cold")
        if self.humidity_factor:
            dormant += " * humidity_factor"
        factors = {
            "G": ("exp(-beta * (year - 1993))", tr("Growth factor")),
            "DCO": ("duty_cycle / dc1_op", tr("Duty factor, operating")),
            "TO": (_arrhenius("ea_op", "hot"), tr("Temperature factor")),
            "DCN": ("(1 - duty_cycle) / dc1_nonop", tr("Duty factor, dormant")),
            "RHT": (dormant, tr("Factor for humidity and temperature")),
            "CR": ("cycles_per_year / cr1", tr("Cycle rate factor")),
            "DT": ("((hot - cold) / dt1)**2", tr("Temperature swing factor")),
            "SJDT": ("(abs(hot - cold) / 44)**2.26", tr("Solder joint factor")),
        }
        for name, (expression, label) in factors.items():
            steps.factor(f"pi_{name}", expression, label, f"π_{name}")

    def _check_factors(self, steps: Steps) -> None:
        if not (self.humidity_factor or "pi_RHT" in self.override):
            message = tr(
                "No ‘humidity_factor’ is given, so humidity is left out. A plastic integrated "
                "circuit needs one; for other parts give 1."
            )
            steps.finding("terms-omitted", message)
        if steps.sheet["pi_G"] < 0.01 and "pi_G" not in self.override:
            message = tr(
                "The growth factor is carried so far past 1993 that it is below 0.01. Little but "
                "the solder joint and the induced rate then counts."
            )
            steps.finding("outside-range", message)


def _arrhenius(energy: str, celsius: str) -> str:
    """The Arrhenius factor against 298 K. 8.617e-5 is Boltzmann's constant in eV/K."""
    return f"exp(-{energy} / 8.617e-5 * (1 / ({celsius} + 273) - 1 / 298))"
