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
_SERVICES = {  # ball, roller
    "steady": (1, 1), "light_shock": (1.5, 1), "moderate_shock": (2, 1.3),
    "heavy_shock": (2.5, 1.7), "extreme_shock": (3, 2), "precision_gearing": (1.2, None),
    "commercial_gearing": (1.3, None), "toothed_belt": (None, 1.2), "vee_belt": (None, 1.8),
    "flat_belt": (None, 3.0),
}  # fmt: skip
_CLEANLINESS = {  # under and over 100 mm
    "laboratory": (1, 1), "fine_filter": (1.4, 1.2), "normal": (1.8, 1.4),
    "slight_dirt": (2.5, 2.0), "severe": (5.0, 3.3),
}  # fmt: skip
_SHOCKS = ("uniform", "medium", "heavy")
_GEAR_SERVICE = ((1.00, 1.25, 1.75), (1.25, 1.50, 2.00), (1.50, 1.75, 2.25))  # driver, then driven
_FINISHES = {
    "polished": "1",
    "ground": "0.89",
    "hot_rolled": "0.94 - 0.0046 * {0} + 8.37e-6 * {0}**2",
    "machined": "1.07 - 0.0051 * {0} + 2.21e-5 * {0}**2 - 3.57e-8 * {0}**3",
    "forged": "0.75 - 4.06e-3 * {0} + 7.58e-6 * {0}**2",
}
_DEFLECTIONS = {"actuator": 0.007, "pump": 0.007, "motor": 0.010, "compressor": 0.025}  # in


def fahrenheit(name: str) -> str:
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
        if self.type == "brushed_dc":
            self.require(["brushes"], "a brushed motor")

    def work_out(self, steps: Steps) -> None:
        steps.citation = "NSWC-11, ch. 14"
        is_polyphase = self.type == "polyphase_ac"
        steps.constant("base_rate", f"{_MOTORS[self.type]} FPMH", BASE, "type", symbol="λ_MB")
        steps.constant("C_SF", _LOADS[self.load], tr("Service factor"), "load")
        steps.constant("winding_life", "25000 h", tr("Life of the winding"), symbol="L_WI")
        steps.factor(
            "winding_base", "1 / winding_life", tr("Base rate of the winding"), "λ_WIB", "FPMH"
        )
        steps.factor("C_T", "2**((ambient - 40 degC) / (10 delta_degC))", tr("Temperature factor"))
        voltage = (
            "1 + (40 * voltage_variation)**2.5" if is_polyphase else "2**(10 * voltage_variation)"
        )
        steps.factor("C_V", voltage, tr("Voltage factor"))
        steps.factor("C_alt", "1 + 8e-5 * max(altitude / (1 ft) - 3300, 0)", tr("Altitude factor"))
        steps.factor("winding", "winding_base * C_T * C_V * C_alt", tr("Winding"), "λ_WI", "FPMH")
        steps.constant("stator", "0.001 FPMH", tr("Stator housing"), symbol="λ_ST")
        terms = ["base_rate * C_SF", "winding", "stator"]
        if self.brushes:
            steps.constant("brush", "3.2 FPMH", tr("Each brush"), symbol="λ_BS")
            terms.append("brushes * brush")
        steps.add_up(terms, ("shaft", "bearings"), ("gears", "capacitor"))
        steps.within("ambient", 0, 80, "C_T")
        steps.within("voltage_variation", 0, 0.03 if is_polyphase else 0.4, "C_V")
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
        self.require_one("speed", "life")
        if self.speed or self.rating or self.load:
            self.require(["rating", "load"], "the life under load")
        if _SERVICES[self.service][self.type == "roller"] is None:
            message = f"the handbook has no {self.service} for {self.type} bearings; override C_SF"
            raise refusal(self.at("service"), message)

    def work_out(self, steps: Steps) -> None:
        steps.citation = "NSWC-11, ch. 7"
        is_roller = self.type == "roller"
        life = "life" if self.life else "1e6 rev / speed"
        if self.load:
            steps.constant("y", 3.3 if is_roller else 3, tr("Life exponent"), "type")
            life += " * (rating / load)**y"
        steps.factor("L_10", life, tr("L10 life"), unit="h")
        steps.factor("C_R", "0.223 / log(1 / reliability)**(2 / 3)", tr("Reliability factor"))
        steps.factor("C_v", "viscosity_ratio**0.54", tr("Viscosity factor"))
        wet = "where(water <= 0.8 %, 1 + 25.5 * (100 * water) - 16.25 * (100 * water)**2, 11)"
        steps.factor("C_CW", wet, tr("Water factor"))
        hot = "max((temperature - 0 degC) / (183 delta_degC), 1)**3"
        steps.factor("C_t", hot, tr("Temperature factor"))
        steps.constant("C_SF", _SERVICES[self.service][is_roller], tr("Service factor"), "service")
        is_large = bool(self.diameter) and steps.sheet["diameter"] > 100
        dirt = _CLEANLINESS[self.cleanliness][is_large]
        by = ["diameter"] * bool(self.diameter)
        steps.constant("C_C", dirt, tr("Contamination factor"), "cleanliness", *by)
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
        steps.citation = "NSWC-11, ch. 8"
        steps.constant("design_life", "1e8 rev", tr("Design life"), symbol="L")
        steps.factor("base_rate", "speed / design_life", BASE, "λ_B", "FPMH")
        steps.factor("C_GS", "1 + (speed / design_speed)**0.7", tr("Speed factor"))
        steps.factor("C_GP", "(2 * load_ratio)**4.69", tr("Load factor"))
        steps.factor("C_GA", "max(misalignment / (0.006 rad), 1)**2.36", tr("Misalignment factor"))
        steps.factor("C_GL", "viscosity_ratio**0.54", tr("Viscosity factor"))
        warm_factor("C_GT", steps)
        service = _GEAR_SERVICE[_SHOCKS.index(self.driver)][_SHOCKS.index(self.driven)]
        steps.constant("C_GV", service, tr("Service factor"), "driver", "driven")
        steps.total("base_rate * C_GS * C_GP * C_GA * C_GL * C_GT * C_GV")
        steps.within("load_ratio", 0, 1, "C_GP")
        message = tr(
            "At the design point the handbook’s factors for speed and load multiply to 51.6, not "
            "1; "
            "they are used as printed. Its factor for misalignment would reach zero, and is held "
            "at 1 or more."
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
        if "{0}" in _FINISHES[self.finish]:
            self.require(["tensile_strength"], f"a {self.finish} finish")
        for keys in (("force", "modulus", "sections"), ("fillet_ratio", "shoulder_ratio")):
            if any(getattr(self, key) for key in keys):
                self.require(keys, f"'{next(key for key in keys if getattr(self, key))}'")

    def work_out(self, steps: Steps) -> None:
        steps.citation = "NSWC-11, ch. 20"
        steps.factor("base_rate", "cycle_rate / cycles_to_failure", BASE, "λ_B", "FPMH")
        finish = _FINISHES[self.finish].format("(tensile_strength / (1 ksi))")
        steps.factor("C_f", f"max({finish}, 1)", tr("Finish factor"))
        warm_factor("C_T", steps)
        factors = "base_rate * C_f * C_T * C_SC"
        bending = []
        for number, section in enumerate(self.sections or (), 1):
            steps.sheet.part(name := f"section_{number}").take(section)
            bending.append(f"64 * {name}.length**3 / (pi * {name}.diameter**4)")
        if bending:
            allowed = f"{_DEFLECTIONS[self.application]} in"
            label = tr("Allowed deflection")
            steps.constant("b", allowed, label, "application")
            deflection = f"0.0043 * force / (modulus * b) * ({' + '.join(bending)})"
            steps.factor("C_DY", deflection, tr("Deflection factor"))
            factors += " * C_DY"
        shoulder = "(0.3 / fillet_ratio)**0.2 * shoulder_ratio**(1 - fillet_ratio) + "
        notch = shoulder * bool(self.fillet_ratio) + "groove_factor"
        steps.factor("C_SC", notch, tr("Stress concentration factor"))
        steps.total(factors)
        steps.within("groove_factor", 1, 2.25, "C_SC")
        if not bending:
            message = tr("No ‘force’ is given, so the factor for deflection is left out.")
            steps.finding("terms-omitted", message)
        if self.finish != "polished" and "C_f" not in self.override:
            message = tr(
                "As printed, a rougher finish lowers the rate, so that factor is held at 1 or "
                "more. "
                "Allow for the finish in the cycles to failure."
            )
            steps.finding("doubtful-formula", message)
