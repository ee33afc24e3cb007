"""NSWC-11 for brakes, sensors, fasteners and springs. All of it is second-hand."""

from typing import Annotated

from evidence.analyses.failure_rates.drives import BASE, TEMPERATURE, fahrenheit, warm_factor
from evidence.analyses.failure_rates.part import Part, Steps, rate
from evidence.engine.fields import Number, Word
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.reading.model import one_of

_WEAR = {  # 1/psi
    "asbestos_1": 6.46e-11, "asbestos_2": 8.09e-11, "carbon_carbon": 2.24e-11,
    "sintered_bronze_dry": 2.42e-10, "sintered_bronze_wet": 5.02e-13,
    "sintered_bronze_composite": 9.31e-11, "non_asbestos_dry": 9.90e-10, "sintered_resin": 3.03e-11,
}  # fmt: skip
_BRAKES = {"drum": 1.25, "slotted_annular": 1.25, "pad": 1.00, "annulus": 0.90}
_DUST = {
    "none": 1,
    "phenolic": 3.5,
    "oil_modified": 1.2,
    "rubber": 1.1,
    "cashew": 1.1,
    "oil_phenolic": 1.1,
}
_HEAT = {
    "sintered_metal": (1.42, 1.54e-3, 1.38e-6),
    "resin_asbestos": (2.79, 1.09e-2, 1.24e-5),
    "carbon_carbon": (3.80, 7.59e-3, 5.07e-6),
    "truck_resin_asbestos": (17.59, 6.03e-2, 5.34e-5),
}
_ELEMENTS = {
    "lvdt": 7.50, "magnetic_encoder": 5.00, "optical_encoder": 8.00, "analogue_potentiometer": 1.50,
    "digital_potentiometer": 2.50, "hall_speed": 2.50, "electromagnetic_speed": 3.50, "rtd": 1.50,
    "thermistor": 3.50, "thermocouple": 5.00, "thermostat": 20.00, "force_transducer": 4.00,
    "torque_transducer": 4.50, "resistive_strain_gauge": 7.50, "semiconductor_strain_gauge": 23.00,
    "load_cell": 23.00, "fluid_pressure": 13.00, "air_flow": 8.50, "proximity": 15.38,
    "altitude": 3.39, "piezoresistive_accelerometer": 15.00, "piezoelectric_accelerometer": 13.00,
}  # fmt: skip
_GRADES = {
    "SAE 1": 0.260,
    "SAE 2": 0.156,
    "SAE 4": 0.132,
    "SAE 5": 0.101,
    "SAE 7": 0.082,
    "SAE 8": 0.072,
}
_SAME_GRADES = {
    "ISO 4.6": "SAE 1",
    "ISO 5.8": "SAE 2",
    "ISO 8.8": "SAE 5",
    "ISO 10.9": "SAE 8",
    "A490": "SAE 8",
}
_LOADINGS = {"axial": 1.09, "bending": 1.00, "torsion": 1.72, "shear": 1.72}
_IMPACTS = {  # by the impact, then the vibration
    "light": {"normal": 1.00, "high": 1.50},
    "medium": {"normal": 1.25, "high": 1.88},
    "heavy": {"normal": 1.67, "high": 2.50},
    "very_heavy": {"normal": 2.50, "high": 3.75},
}
_SOFT_GRADES = ("SAE 1", "SAE 2")
_SOFT_THREADS = {"rolled": 2.2, "cut": 2.8}
_HARD_THREADS = {"rolled": 3.0, "cut": 3.8}
_LARGEST_DIAMETERS = {"SAE 2": 0.75, "SAE 5": 1}  # in inches, for which the base rate holds


class Brake(Part):
    type: Annotated[str, one_of(*_BRAKES), Word(tr("Type"))]
    material: Annotated[str, one_of(*_WEAR), Word(tr("Lining material"))]
    heat_curve: Annotated[str, one_of(*_HEAT), Word(tr("Curve for the temperature"))]
    heavy_dust: Annotated[str, one_of(*_DUST), Word(tr("Binder, in heavy dust"))] = "none"
    force: Annotated[str, Number(tr("Force on the lining"), "P", "lbf", above=0)]
    sliding_speed: Annotated[str, Number(tr("Sliding speed"), "v", "in/s", above=0)]
    sliding_time: Annotated[str, Number(tr("Sliding time of one stop"), "t", "s", above=0)]
    thickness: Annotated[str, Number(tr("Thickness of the lining"), "d", "in", above=0)]
    area: Annotated[str, Number(tr("Area of the lining"), "A", "in^2", above=0)]
    cycle_rate: Annotated[str, Number(tr("Stops in operation"), "f", "1/h", above=0)]
    temperature: Annotated[str, TEMPERATURE] = "20 degC"
    actuators: Annotated[str | None, rate(tr("Actuators"), "λ_AC")] = None
    springs: Annotated[str | None, rate(tr("Springs"), "λ_SP")] = None
    bearings: Annotated[str | None, rate(tr("Bearings"), "λ_BE")] = None
    seals: Annotated[str | None, rate(tr("Seals"), "λ_SE")] = None

    def work_out(self, steps: Steps) -> None:
        """NSWC-11, ch. 12: the wear of the lining, plus the housing and the parts."""
        steps.citation = "NSWC-11, ch. 12"
        steps.constant("k", f"{_WEAR[self.material]} 1/psi", tr("Wear coefficient"), "material")
        worn = "k * force * sliding_speed * sliding_time / (thickness * area) * cycle_rate"
        steps.factor("base_rate", worn, BASE, "λ_B", "FPMH")
        steps.constant("C_BT", _BRAKES[self.type], tr("Type factor"), "type")
        steps.constant("C_RD", _DUST[self.heavy_dust], tr("Dust factor"), "heavy_dust")
        steps.factor("X", f"590 + {fahrenheit('temperature')}", tr("Temperature in the curve"))
        a, b, c = _HEAT[self.heat_curve]
        steps.factor("C_T", f"{a} - {b} * X + {c} * X**2", tr("Temperature factor"))
        steps.factor("lining", "base_rate * C_BT * C_RD * C_T", tr("Lining"), "λ_FR", "FPMH")
        steps.constant("housing", "3.0 FPMH", tr("Housing"), symbol="λ_HO")
        steps.add_up(["lining", "housing"], ("actuators", "springs", "bearings", "seals"))


class Sensor(Part):
    element: Annotated[str, one_of(*_ELEMENTS), Word(tr("Sensing element"))]
    base: Annotated[str | None, rate(BASE, "λ_B")] = None
    line: Annotated[str | None, rate(tr("Transmission line"), "λ_T")] = None
    processor: Annotated[str | None, rate(tr("Processor"), "λ_C")] = None
    power: Annotated[str | None, rate(tr("Power supply"), "λ_P")] = None
    other: Annotated[str | None, rate(tr("Other parts"), "λ_X")] = None

    def work_out(self, steps: Steps) -> None:
        """NSWC-11, ch. 19: the sum of the element and the parts round it."""
        steps.citation = "NSWC-11, ch. 19"
        label = tr("Rate of the element")
        steps.constant(
            "element_rate", f"{_ELEMENTS[self.element]} FPMH", label, "element", symbol="λ_S"
        )
        steps.add_up(["element_rate"], ("line", "processor", "power"), ("base", "other"))


class Fastener(Part):
    grade: Annotated[str, one_of(*_GRADES, also=_SAME_GRADES), Word(tr("Grade"))]
    loading: Annotated[str, one_of(*_LOADINGS), Word(tr("Loading"))]
    thread: Annotated[str, one_of("rolled", "cut"), Word(tr("Thread"))]
    impact: Annotated[str, one_of(*_IMPACTS), Word(tr("Impact"))] = "light"
    vibration: Annotated[str, one_of("normal", "high"), Word(tr("Vibration"))] = "normal"
    temperature: Annotated[str, TEMPERATURE] = "20 degC"
    diameter: Annotated[str | None, Number(tr("Diameter"), "d", "in", above=0)] = None

    @property
    def has_size_factor(self) -> bool:
        """The handbook's own base rates already hold the size."""
        return "base_rate" in self.override and self.loading != "axial"

    def check(self) -> None:
        """The size factor needs the diameter."""
        if self.has_size_factor:
            self.require(["diameter"], "a base rate from tests")

    def work_out(self, steps: Steps) -> None:
        """NSWC-11, ch. 16: the base rate of the grade, times five factors."""
        steps.citation = "NSWC-11, ch. 16"
        steps.constant("base_rate", f"{_GRADES[self.grade]} FPMH", BASE, "grade", symbol="λ_B")
        if self.has_size_factor:
            steps.factor("C_SZ", "(0.370 * diameter / (0.3 in))**-0.1133", tr("Size factor"))
        else:
            steps.constant("C_SZ", 1, tr("Size factor"))
        steps.constant("C_L", _LOADINGS[self.loading], tr("Load factor"), "loading")
        warm_factor("C_T", steps)
        impact = _IMPACTS[self.impact][self.vibration]
        steps.constant("C_I", impact, tr("Impact factor"), "impact", "vibration")
        notch = _HARD_THREADS[self.thread]
        if self.grade in _SOFT_GRADES:
            notch = _SOFT_THREADS[self.thread]
        steps.constant("C_K", notch, tr("Stress concentration factor"), "grade", "thread")
        steps.total("base_rate * C_SZ * C_L * C_T * C_I * C_K")
        if self.diameter and self.grade in _LARGEST_DIAMETERS:
            steps.within("diameter", 0, _LARGEST_DIAMETERS[self.grade], "base_rate")


class Spring(Part):
    """A helical spring in compression or extension."""

    shear_modulus: Annotated[str, Number(tr("Shear modulus"), "G", "psi", above=0)]
    wire_diameter: Annotated[str, Number(tr("Wire diameter"), "D_w", "in", above=0)]
    coil_diameter: Annotated[str, Number(tr("Mean coil diameter"), "D_c", "in", above=0)]
    active_coils: Annotated[str, Number(tr("Active coils"), "N_a", above=0)]
    tensile_strength: Annotated[str, Number(tr("Tensile strength"), "T_s", "psi", above=0)]
    stroke: Annotated[str, Number(tr("Stroke"), "s", "in", above=0)]
    cycle_rate: Annotated[str, Number(tr("Load cycles in operation"), "f", "1/min", above=0)]

    def work_out(self, steps: Steps) -> None:
        """NSWC-11, ch. 4: the base rate times ten factors."""
        steps.citation = "NSWC-11, ch. 4"
        sheet = steps.sheet
        if sheet["coil_diameter"] <= sheet["wire_diameter"]:
            raise refusal(self.at("coil_diameter"), "the coil is no wider than its wire; mend one")
        steps.constant("base_rate", "23.8 FPMH", BASE, symbol="λ_B")
        steps.factor("r", "coil_diameter / wire_diameter", tr("Spring index"))
        steps.factor("K_w", "(4 * r - 1) / (4 * r - 4) + 0.615 / r", tr("Wahl factor"))
        pace = "(cycle_rate / (300 1/min))"
        factors = {
            "C_G": ("(shear_modulus / (11.5e6 psi))**3", tr("Modulus factor")),
            "C_DW": ("(wire_diameter / (0.085 in))**3", tr("Wire factor")),
            "C_DC": ("((0.58 in) / coil_diameter)**6", tr("Coil factor")),
            "C_N": ("(14 / active_coils)**3", tr("Factor for the number of coils")),
            "C_Y": ("((190e3 psi) / tensile_strength)**3", tr("Strength factor")),
            "C_L": ("(stroke / (1.07 in))**3", tr("Stroke factor")),
            "C_K": ("(K_w / 1.219)**3", tr("Stress concentration factor")),
            "C_CS": (f"max(0.1, {pace}, {pace}**3)", tr("Cycle rate factor")),
        }
        for name, (expression, label) in factors.items():
            steps.factor(name, expression, label)
        steps.constant("C_R", 1, tr("Corrosion factor"))
        steps.constant("C_M", 1, tr("Manufacturing factor"))
        steps.total(" * ".join(["base_rate", *factors, "C_R", "C_M"]))
        if sheet["C_DC"] < 0.99 and "C_DC" not in self.override:
            message = tr(
                "The handbook’s formula has the coil diameter to the power 6, which is used. Its "
                "chart has the power 3, which would give a higher rate here."
            )
            steps.finding("doubtful-formula", message)
