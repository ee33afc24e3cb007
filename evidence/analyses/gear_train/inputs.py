"""What a package says about a gear train. A stage's field is one value, or [pinion, wheel]."""

from dataclasses import dataclass, replace
from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field, create_model

from evidence.engine.fields import Analysis, Number, Word
from evidence.ledger.source import Problems
from evidence.ledger.words import tr
from evidence.methods.heat_treatments import TreatmentName
from evidence.reading.model import Model, one_of
from evidence.reading.package.sections import name_problem

Pair = tuple[str, str]


def _both(data: object) -> tuple[Any, Any]:
    if not isinstance(data, list):
        return data, data
    if len(data) != 2:
        raise ValueError("give one value for both gears, or two as [pinion, wheel]")
    return data[0], data[1]


@dataclass(frozen=True)
class Each(Number):
    """Marks a number that each gear has for itself."""

    takes_pair: ClassVar[bool] = True

    def _validate(self, data: object) -> Any:
        return tuple(Number._validate(self, item) for item in _both(data))


@dataclass(frozen=True)
class Shared(Number):
    """Marks a number that two gears in mesh have in common."""

    takes_pair: ClassVar[bool] = True

    def _validate(self, data: object) -> str:
        one, other = _both(data)
        if one != other:
            raise ValueError("two gears in mesh have the same; give one value")
        return Number._validate(self, one)


LOAD_FACTORS = {
    "K_A": tr("Application factor"),
    "K_gamma": tr("Mesh load factor"),
    "K_v": tr("Dynamic factor"),
    "K_Hbeta": tr("Face load factor for contact"),
    "K_Halpha": tr("Transverse load factor for contact"),
    "K_Fbeta": tr("Face load factor for the root"),
    "K_Falpha": tr("Transverse load factor for the root"),
}
FACTORS = LOAD_FACTORS | {
    "Z_H": tr("Zone factor"),
    "Z_E": tr("Elasticity factor"),
    "Z_epsilon": tr("Contact ratio factor"),
    "Z_beta": tr("Helix factor for contact"),
    "Z_B": tr("Single pair factor"),
    "Z_L": tr("Lubricant factor"),
    "Z_v": tr("Speed factor"),
    "Z_R": tr("Roughness factor"),
    "Z_W": tr("Work hardening factor"),
    "Z_X": tr("Size factor for contact"),
    "Z_NT": tr("Life factor for contact"),
    "Y_F": tr("Form factor"),
    "Y_S": tr("Stress correction factor"),
    "Y_beta": tr("Helix factor for the root"),
    "Y_B": tr("Rim factor"),
    "Y_DT": tr("Deep tooth factor"),
    "Y_deltarelT": tr("Notch sensitivity factor"),
    "Y_RrelT": tr("Surface factor"),
    "Y_X": tr("Size factor for the root"),
    "Y_NT": tr("Life factor for the root"),
    "Y_M": tr("Reversed bending factor"),
}


_GREEK = {"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε"}


def factor_symbol(name: str) -> str:
    """`K_Hbeta` is printed as `K_Hβ`."""
    for word, letter in _GREEK.items():
        name = name.replace(word, letter)
    return name


def _factor_field(name: str) -> Any:
    """The type and the default of one factor. Only K_A has no default, and so must be given."""
    mark = Each(FACTORS[name], factor_symbol(name), above=0)
    if name == "K_A":
        return Annotated[Pair | None, replace(mark, usual=(1, 10))], ...
    if name in LOAD_FACTORS:
        mark = replace(mark, at_least=1)
    elif name == "Z_E":
        mark = replace(mark, unit="MPa^(1/2)")
    elif name == "Y_M":
        mark = replace(mark, at_most=1)
    return Annotated[Pair | None, mark], None


Factors: Any = create_model(
    tr("Factors"), __base__=Model, **{name: _factor_field(name) for name in FACTORS}
)


class Rack(Model):
    """The basic rack, in modules."""

    addendum: Annotated[Pair, Each(tr("Rack addendum"), "h_aP", above=0, at_most=2)] = ("1", "1")
    dedendum: Annotated[Pair, Each(tr("Rack dedendum"), "h_fP", above=0, at_most=2.5)] = (
        "1.25",
        "1.25",
    )
    root_radius: Annotated[Pair, Each(tr("Rack root radius"), "ρ_fP", at_least=0, below=1)] = (
        "0.38",
        "0.38",
    )
    protuberance: Annotated[
        Pair | None, Each(tr("Residual undercut"), "s_pr", at_least=0, below=1)
    ] = None


class Shaft(Model):
    """Where the pinion sits between its bearings."""

    span: Annotated[str, Number(tr("Bearing span"), "l", "mm", above=0)]
    offset: Annotated[str, Number(tr("Offset of the pinion from mid-span"), "s", "mm", at_least=0)]
    diameter: Annotated[str, Number(tr("Shaft diameter"), "d_sh", "mm", above=0)]
    constant: Annotated[str, Number(tr("Constant of the layout"), "K′", at_least=-1, at_most=1.33)]


class Stage(Model):
    module: Annotated[str, Shared(tr("Normal module"), "m_n", "mm", above=0)]
    pressure_angle: Annotated[
        str, Shared(tr("Normal pressure angle"), "α_n", "deg", at_least=10, at_most=35)
    ] = "20 deg"
    helix_angle: Annotated[str, Shared(tr("Helix angle"), "β", "deg", at_least=0, at_most=45)] = (
        "0 deg"
    )
    centre_distance: Annotated[str | None, Shared(tr("Centre distance"), "a", "mm", above=0)] = None
    efficiency: Annotated[
        str | None, Shared(tr("Efficiency"), "η", above=0, at_most=1, usual=(0.5, 1), percent=True)
    ] = None
    teeth: Annotated[Pair, Each(tr("Teeth"), "z", at_least=5, whole=True)]
    profile_shift: Annotated[Pair, Each(tr("Profile shift"), "x", at_least=-2, at_most=3)] = (
        "0",
        "0",
    )
    face_width: Annotated[Pair, Each(tr("Face width"), "b", "mm", above=0)]
    tip_diameter: Annotated[Pair | None, Each(tr("Tip diameter"), "d_a", "mm", above=0)] = None
    bore: Annotated[Pair | None, Each(tr("Inner diameter of the rim"), "d_i", "mm", at_least=0)] = (
        None
    )
    rim_thickness: Annotated[Pair | None, Each(tr("Rim thickness"), "s_R", "mm", above=0)] = None
    web_ratio: Annotated[
        Pair | None, Each(tr("Web thickness over face width"), "w_s", at_least=0.2, at_most=1.2)
    ] = None
    rack: Rack | None = None
    shaft: Shaft | None = None
    heat_treatment: Annotated[
        tuple[Annotated[str, TreatmentName], Annotated[str, TreatmentName]],
        BeforeValidator(_both),
        Word(tr("Heat treatment")),
    ]
    contact_limit: Annotated[
        Pair, Each(tr("Endurance limit for contact"), "σ_Hlim", "MPa", above=0)
    ]
    root_limit: Annotated[Pair, Each(tr("Endurance limit for the root"), "σ_Flim", "MPa", above=0)]
    elastic_modulus: Annotated[
        Pair, Each(tr("Elastic modulus"), "E", "MPa", above=0, usual=(1e5, 3e5))
    ] = (
        "206000 MPa",
        "206000 MPa",
    )
    poisson_ratio: Annotated[Pair, Each(tr("Poisson’s ratio"), "ν", at_least=0, below=0.5)] = (
        "0.3",
        "0.3",
    )
    hardness: Annotated[Pair | None, Each(tr("Brinell hardness"), "HB", above=0)] = None
    yield_strength: Annotated[Pair | None, Each(tr("Yield strength"), "σ_y", "MPa", above=0)] = None
    flank_roughness: Annotated[Pair, Each(tr("Flank roughness"), "Rz", "um", above=0)]
    root_roughness: Annotated[Pair, Each(tr("Root roughness"), "Rz_F", "um", above=0, at_most=40)]
    pitch_deviation: Annotated[
        Pair | None, Each(tr("Base pitch deviation"), "f_pb", "um", at_least=0)
    ] = None
    profile_deviation: Annotated[
        Pair | None, Each(tr("Profile form deviation"), "f_fα", "um", at_least=0)
    ] = None
    helix_deviation: Annotated[
        Pair | None, Each(tr("Helix slope deviation"), "f_Hβ", "um", at_least=0)
    ] = None
    tip_relief: Annotated[str | None, Shared(tr("Tip relief"), "C_a", "um", at_least=0)] = None
    load_cycles: Annotated[Pair | None, Each(tr("Load cycles"), "N_L", above=0)] = None
    factors: Factors

    def check(self) -> None:
        """A load factor that is not given needs the deviations to compute it from."""
        problems = Problems()
        deviations = ("pitch_deviation", "profile_deviation")
        for factor, needed in (
            ("K_v", deviations),
            ("K_Halpha", deviations),
            ("K_Hbeta", ("helix_deviation",)),
        ):
            if not getattr(self.factors, factor) and not all(getattr(self, key) for key in needed):
                message = (
                    f"'{factor}' is missing; give it, or give {' and '.join(needed)} to compute it"
                )
                problems.add(self.at("factors"), message)
        with problems.gather():
            if self.web_ratio:
                self.require(["rim_thickness"], "a gear with a web")
        problems.refuse_if_any()


class GearTrain(Analysis):
    input_torque: Annotated[str | None, Number(tr("Input torque"), "T_in", "N*m", above=0)] = None
    output_torque: Annotated[str | None, Number(tr("Output torque"), "T_out", "N*m", above=0)] = (
        None
    )
    input_speed: Annotated[str | None, Number(tr("Input speed"), "n_in", "rpm", above=0)] = None
    output_speed: Annotated[str | None, Number(tr("Output speed"), "n_out", "rpm", above=0)] = None
    life: Annotated[str | None, Number(tr("Life"), "L", "h", above=0)] = None
    oil_viscosity: Annotated[str, Number(tr("Oil viscosity at 40 °C"), "ν_40", "mm^2/s", above=0)]
    loading: Annotated[
        str | None, one_of("one_way", "occasional_reversal", "reversed"), Word(tr("Loading"))
    ] = None
    stages: Annotated[dict[str, Stage], Field(min_length=1)]

    def check(self) -> None:
        """The train needs one torque and one speed, and each stage its load cycles."""
        problems = Problems()
        for keys in (("input_torque", "output_torque"), ("input_speed", "output_speed")):
            with problems.gather():
                self.require_one(*keys)
        for name, stage in self.stages.items():
            if not name.isdigit() and (message := name_problem(name)):
                problems.add(stage.at(), message)
            if name in ("pinion", "wheel"):
                problems.add(stage.at(), f"'{name}' names a gear of each stage; rename the stage")
            if not self.life and not stage.load_cycles:
                problems.add(
                    stage.at(), f"'{name}' has no 'load_cycles'; give them, or the train's 'life'"
                )
        problems.refuse_if_any()
