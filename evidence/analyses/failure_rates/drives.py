"""NSWC-11 for what turns: motors, bearings, gears and shafts. All of it is second-hand."""

from typing import Annotated

from evidence.analyses.failure_rates.part import Part, Steps, rate
from evidence.engine.fields import Number, Word
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.reading.model import Model, one_of

BASE = tr("Base rate")
TEMPERATURE = Number(tr("Temperature"), "T", "degC", above=-273)
_VISCOSITY = Number(tr("Specified viscosity over that used"), "ν_r", above=0)
_MOTORS = {"brushed_dc": 2.17, "brushless_dc": 1.75, "single_phase_ac": 6.90, "polyphase_ac": 10.00}
_LOADS = {"uniform": 1.0, "light_impact": 1.5, "medium_impact": 2.0, "heavy_impact": 3.0}
_SERVICES: dict[str, dict[str, float]] = {
    "steady": {"ball": 1, "roller": 1},
    "light_shock": {"ball": 1.5, "roller": 1},
    "moderate_shock": {"ball": 2, "roller": 1.3},
    "heavy_shock": {"ball": 2.5, "roller": 1.7},
    "extreme_shock": {"ball": 3, "roller": 2},
    "precision_gearing": {"ball": 1.2},
    "commercial_gearing": {"ball": 1.3},
    "toothed_belt": {"roller": 1.2},
    "vee_belt": {"roller": 1.8},
    "flat_belt": {"roller": 3.0},
}
_LIFE_EXPONENTS = {"ball": 3, "roller": 3.3}
_CLEANLINESS: dict[str, dict[str, float]] = {  # for a diameter of up to 100 mm, and above
    "laboratory": {"small": 1, "large": 1},
    "fine_filter": {"small": 1.4, "large": 1.2},
    "normal": {"small": 1.8, "large": 1.4},
    "slight_dirt": {"small": 2.5, "large": 2.0},
    "severe": {"small": 5.0, "large": 3.3},
}
_SHOCKS = ("uniform", "medium", "heavy")
_GEAR_SERVICE = {  # by the shocks of the driver, then of the load
    "uniform": {"uniform": 1.00, "medium": 1.25, "heavy": 1.75},
    "medium": {"uniform": 1.25, "medium": 1.50, "heavy": 2.00},
    "heavy": {"uniform": 1.50, "medium": 1.75, "heavy": 2.25},
}
_FINISHES = {
    "polished": "1",
    "ground": "0.89",
    "hot_rolled": "0.94 - 0.0046 * {0} + 8.37e-6 * {0}**2",
    "machined": "1.07 - 0.0051 * {0} + 2.21e-5 * {0}**2 - 3.57e-8 * {0}**3",
    "forged": "0.75 - 4.06e-3 * {0} + 7.58e-6 * {0}**2",
}
_DEFLECTIONS = {"actuator": 0.007, "pump": 0.007, "motor": 0.010, "compressor": 0.025}  # in


def fahrenheit(name: str) -> str:
    """The expression for a temperature as a bare number of °F, as the handbook uses it."""
    return f"(({name} - 0 degF) / (1 delta_degF))"


def warm_factor(name: str, steps: Steps) -> None:
    """Gears, shafts and fasteners share it; it rises from 160 °F."""
    steps.factor(
        name, f"max((460 + {fahrenheit('temperature')}) / 620, 1)", tr("Temperature factor")
    )


class Motor(Part):
    type: Annotated[
        str, one_of(*_MOTORS, also={"three_phase_ac": "polyphase_ac"}), Word(tr("Type"))
    ]
    load: Annotated[str, one_of(*_LOADS), Word(tr("Load"))] = "uniform"
    ambient: Annotated[str, Number(tr("Ambient temperature"), "T", "degC", above=-273)] = "40 degC"
    voltage_variation: Annotated[
        str,
        Number(
            tr("Voltage variation, or unbalance of the phases"),
            "ΔV",
            at_least=0,
            below=1,
            percent=True,
        ),
    ] = "0 %"
    altitude: Annotated[str, Number(tr("Altitude"), "H", "ft")] = "0 ft"
    brushes: Annotated[str | None, Number(tr("Brushes"), "N_BS", at_least=1, whole=True)] = None
    shaft: Annotated[str | None, rate(tr("Shaft"), "λ_AS")] = None
    bearings: Annotated[str | None, rate(tr("Bearings"), "λ_BE")] = None
    gears: Annotated[str | None, rate(tr("Gears"), "λ_GR")] = None
    capacitor: Annotated[str | None, rate(tr("Capacitor"), "λ_C")] = None

    def check(self) -> None:
        """Only a brushed motor needs its number of brushes."""
        if self.type == "brushed_dc":
            self.require(["brushes"], "a brushed motor")

    def work_out(self, steps: Steps) -> None:
        """NSWC-11, ch. 14: the sum of the base rate, the winding, the stator and the parts."""
        steps.citation = "NSWC-11, ch. 14"
        if self.type == "polyphase_ac":
            voltage_factor = "1 + (40 * voltage_variation)**2.5"
            most_variation = 0.03
        else:
            voltage_factor = "2**(10 * voltage_variation)"
            most_variation = 0.4
        steps.constant("base_rate", f"{_MOTORS[self.type]} FPMH", BASE, "type", symbol="λ_MB")
        steps.constant("C_SF", _LOADS[self.load], tr("Service factor"), "load")
        steps.constant("winding_life", "25000 h", tr("Life of the winding"), symbol="L_WI")
        steps.factor(
            "winding_base", "1 / winding_life", tr("Base rate of the winding"), "λ_WIB", "FPMH"
        )
        steps.factor("C_T", "2**((ambient - 40 degC) / (10 delta_degC))", tr("Temperature factor"))
        steps.factor("C_V", voltage_factor, tr("Voltage factor"))
        steps.factor("C_alt", "1 + 8e-5 * max(altitude / (1 ft) - 3300, 0)", tr("Altitude factor"))
        steps.factor("winding", "winding_base * C_T * C_V * C_alt", tr("Winding"), "λ_WI", "FPMH")
        steps.constant("stator", "0.001 FPMH", tr("Stator housing"), symbol="λ_ST")
        terms = ["base_rate * C_SF", "winding", "stator"]
        if self.brushes:
            steps.constant("brush", "3.2 FPMH", tr("Each brush"), symbol="λ_BS")
            terms.append("brushes * brush")
        steps.add_up(terms, expected=("shaft", "bearings"), optional=("gears", "capacitor"))
        steps.within("ambient", 0, 80, "C_T")
        steps.within("voltage_variation", 0, most_variation, "C_V")
        steps.within("altitude", -2000, 18_000, "C_alt")
        is_borrowed = self.type.endswith("dc") and "C_V" not in self.override
        if is_borrowed and steps.sheet["voltage_variation"]:
            message = tr("There is no voltage factor for DC, so that for one phase is used.")
            steps.finding("outside-range", message)


class Bearing(Part):
    type: Annotated[str, one_of("ball", "roller"), Word(tr("Type"))]
    rating: Annotated[str | None, Number(tr("Dynamic load rating"), "C", "N", above=0)] = None
    load: Annotated[str | None, Number(tr("Equivalent radial load"), "P", "N", above=0)] = None
    speed: Annotated[str | None, Number(tr("Speed"), "n", "rpm", above=0)] = None
    life: Annotated[str | None, Number(tr("Catalogue L10 life"), "L_cat", "h", above=0)] = None
    reliability: Annotated[
        str, Number(tr("Reliability"), "R", at_least=0.5, below=1, percent=True)
    ] = "50 %"
    viscosity_ratio: Annotated[str, _VISCOSITY] = "1"
    water: Annotated[
        str, Number(tr("Water in the lubricant"), "w", at_least=0, below=1, percent=True)
    ] = "0 %"
    temperature: Annotated[str, TEMPERATURE] = "20 degC"
    service: Annotated[str, one_of(*_SERVICES), Word(tr("Service"))] = "steady"
    cleanliness: Annotated[str, one_of(*_CLEANLINESS), Word(tr("Cleanliness"))] = "normal"
    diameter: Annotated[str | None, Number(tr("Diameter"), "d", "mm", above=0)] = None

    def check(self) -> None:
        """The life follows from a speed and a load, or from the catalogue."""
        self.require_one("speed", "life")
        if self.speed or self.rating or self.load:
            self.require(["rating", "load"], "the life under load")
        if self.type not in _SERVICES[self.service]:
            message = f"the handbook has no {self.service} for {self.type} bearings; override C_SF"
            raise refusal(self.at("service"), message)

    def work_out(self, steps: Steps) -> None:
        """NSWC-11, ch. 7: the product of the factors, over the L10 life."""
        steps.citation = "NSWC-11, ch. 7"
        life = "life" if self.life else "1e6 rev / speed"
        if self.load:
            steps.constant("y", _LIFE_EXPONENTS[self.type], tr("Life exponent"), "type")
            life += " * (rating / load)**y"
        steps.factor("L_10", life, tr("L10 life"), unit="h")
        steps.factor("C_R", "0.223 / log(1 / reliability)**(2 / 3)", tr("Reliability factor"))
        steps.factor("C_v", "viscosity_ratio**0.54", tr("Viscosity factor"))
        wet = "where(water <= 0.8 %, 1 + 25.5 * (100 * water) - 16.25 * (100 * water)**2, 11)"
        steps.factor("C_CW", wet, tr("Water factor"))
        hot = "max((temperature - 0 degC) / (183 delta_degC), 1)**3"
        steps.factor("C_t", hot, tr("Temperature factor"))
        steps.constant("C_SF", _SERVICES[self.service][self.type], tr("Service factor"), "service")
        size = "small"
        chosen_by = ["cleanliness"]
        if self.diameter:
            chosen_by.append("diameter")
            if steps.sheet["diameter"] > 100:
                size = "large"
        dirt = _CLEANLINESS[self.cleanliness][size]
        steps.constant("C_C", dirt, tr("Contamination factor"), *chosen_by)
        steps.total("C_R * C_v * C_CW * C_t * C_SF * C_C / L_10")


class Gear(Part):
    speed: Annotated[str, Number(tr("Speed"), "n", "rpm", above=0)]
    design_speed: Annotated[str, Number(tr("Design speed"), "n_d", "rpm", above=0)]
    load_ratio: Annotated[str, Number(tr("Load over design load"), "L_r", above=0)]
    misalignment: Annotated[str, Number(tr("Misalignment"), "A", "rad", at_least=0)] = "0.006 rad"
    viscosity_ratio: Annotated[str, _VISCOSITY] = "1"
    temperature: Annotated[str, TEMPERATURE] = "20 degC"
    driver: Annotated[str, one_of(*_SHOCKS), Word(tr("Shocks of the driver"))] = "uniform"
    driven: Annotated[str, one_of(*_SHOCKS), Word(tr("Shocks of the load"))] = "uniform"

    def work_out(self, steps: Steps) -> None:
        """NSWC-11, ch. 8: the speed over the design life, times six factors."""
        steps.citation = "NSWC-11, ch. 8"
        steps.constant("design_life", "1e8 rev", tr("Design life"), symbol="L")
        steps.factor("base_rate", "speed / design_life", BASE, "λ_B", "FPMH")
        steps.factor("C_GS", "1 + (speed / design_speed)**0.7", tr("Speed factor"))
        steps.factor("C_GP", "(2 * load_ratio)**4.69", tr("Load factor"))
        steps.factor("C_GA", "max(misalignment / (0.006 rad), 1)**2.36", tr("Misalignment factor"))
        steps.factor("C_GL", "viscosity_ratio**0.54", tr("Viscosity factor"))
        warm_factor("C_GT", steps)
        service = _GEAR_SERVICE[self.driver][self.driven]
        steps.constant("C_GV", service, tr("Service factor"), "driver", "driven")
        steps.total("base_rate * C_GS * C_GP * C_GA * C_GL * C_GT * C_GV")
        steps.within("load_ratio", 0, 1, "C_GP")
        message = tr(
            "At the design point the handbook’s factors for speed and load multiply to 51.6, not "
            "1; they are used as printed. Its factor for misalignment would reach zero, and is "
            "held at 1 or more."
        )
        steps.finding("doubtful-formula", message, harmless=True)  # both raise the rate


class Section(Model):
    length: Annotated[str, Number(tr("Length of a section"), "l", "in", above=0)]
    diameter: Annotated[str, Number(tr("Diameter of a section"), "d", "in", above=0)]


class Shaft(Part):
    cycles_to_failure: Annotated[str, Number(tr("Cycles to failure"), "N_f", above=0)]
    cycle_rate: Annotated[str, Number(tr("Load cycles in operation"), "f", "1/h", above=0)]
    finish: Annotated[str, one_of(*_FINISHES), Word(tr("Finish"))] = "polished"
    tensile_strength: Annotated[
        str | None, Number(tr("Tensile strength"), "T_s", "ksi", above=0)
    ] = None
    temperature: Annotated[str, TEMPERATURE] = "20 degC"
    force: Annotated[str | None, Number(tr("Side force"), "F", "lbf", above=0)] = None
    modulus: Annotated[str | None, Number(tr("Elastic modulus"), "E", "psi", above=0)] = None
    application: Annotated[str, one_of(*_DEFLECTIONS), Word(tr("Application"))] = "actuator"
    sections: list[Section] | None = None
    fillet_ratio: Annotated[
        str | None, Number(tr("Fillet radius over diameter"), "r_d", above=0, below=1)
    ] = None
    shoulder_ratio: Annotated[
        str | None, Number(tr("Shoulder over diameter"), "D_d", at_least=1)
    ] = None
    groove_factor: Annotated[str, Number(tr("Groove factor"), "C_SCG", at_least=1)] = "1"

    def check(self) -> None:
        """The inputs of the deflection go together, and so do those of the shoulder."""
        if "{0}" in _FINISHES[self.finish]:
            self.require(["tensile_strength"], f"a {self.finish} finish")
        for keys in (("force", "modulus", "sections"), ("fillet_ratio", "shoulder_ratio")):
            given = [key for key in keys if getattr(self, key)]
            if given:
                self.require(keys, f"'{given[0]}'")

    def work_out(self, steps: Steps) -> None:
        """NSWC-11, ch. 20: the cycle rate over the cycles to failure, times the factors."""
        steps.citation = "NSWC-11, ch. 20"
        steps.factor("base_rate", "cycle_rate / cycles_to_failure", BASE, "λ_B", "FPMH")
        finish = _FINISHES[self.finish].format("(tensile_strength / (1 ksi))")
        steps.factor("C_f", f"max({finish}, 1)", tr("Finish factor"))
        warm_factor("C_T", steps)
        rate = "base_rate * C_f * C_T * C_SC"
        if self.sections:
            self._enter_deflection(self.sections, steps)
            rate += " * C_DY"
        notch = "groove_factor"
        if self.fillet_ratio:
            notch = "(0.3 / fillet_ratio)**0.2 * shoulder_ratio**(1 - fillet_ratio) + groove_factor"
        steps.factor("C_SC", notch, tr("Stress concentration factor"))
        steps.total(rate)
        steps.within("groove_factor", 1, 2.25, "C_SC")
        if not self.sections:
            message = tr("No ‘force’ is given, so the factor for deflection is left out.")
            steps.finding("terms-omitted", message)
        if self.finish != "polished" and "C_f" not in self.override:
            message = tr(
                "As printed, a rougher finish lowers the rate, so that factor is held at 1 or "
                "more. Allow for the finish in the cycles to failure."
            )
            steps.finding("doubtful-formula", message)

    def _enter_deflection(self, sections: list[Section], steps: Steps) -> None:
        """Each section adds its length cubed, over its second moment of area."""
        bending = []
        for number, section in enumerate(sections, 1):
            name = f"section_{number}"
            steps.sheet.part(name).take(section)
            bending.append(f"64 * {name}.length**3 / (pi * {name}.diameter**4)")
        allowed = f"{_DEFLECTIONS[self.application]} in"
        steps.constant("b", allowed, tr("Allowed deflection"), "application")
        deflection = f"0.0043 * force / (modulus * b) * ({' + '.join(bending)})"
        steps.factor("C_DY", deflection, tr("Deflection factor"))
