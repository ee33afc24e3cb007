"""What a package says about flights, their channels, the load and the phases."""

from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from evidence.engine.fields import Analysis, Number, Word
from evidence.ledger import units
from evidence.ledger.quantity import parse_quantity
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import tr
from evidence.reading.model import Located, LooksLike, Model, OneOrMore, one_of
from evidence.reading.tables.source import TableSource
from evidence.reading.text import key
from evidence.reading.yaml_file import Data, Items, Keyed, Written

MOST_PHASES = 12


def _two(items: list[Any]) -> list[Any]:
    if len(items) != 2:
        raise ValueError("expected two values, as in [low, high]")
    return items


class Channel(Model):
    """Its value is `(raw - zero) * scale`, in `unit`."""

    name: Located
    unit: Annotated[str, AfterValidator(units.spell)] | None = None
    zero: Annotated[str | None, Number(tr("Zero"))] = None
    scale: Annotated[str | None, Number(tr("Scale factor"))] = None
    rate: Annotated[str | None, Number(tr("Sampling rate"), unit="Hz", above=0)] = None
    valid: Annotated[list[Located], AfterValidator(_two)] | None = None

    @classmethod
    def expand(cls, data: Written | Items) -> Data:
        return Keyed.of(data.source, name=data)

    def check(self) -> None:
        try:
            list(map(parse_quantity, self.valid or ()))
        except units.UnitError as error:
            raise refusal(self.at("valid"), f"valid: {error}") from error


class Channels(Model):
    time: Channel | None = None
    load: Channel | None = None
    deflection: Channel | None = None
    alpha: Channel | None = None
    airspeed: Channel | None = None
    dynamic_pressure: Channel | None = None
    altitude: Channel | None = None


class Load(Model):
    model: Annotated[
        str, one_of("measured", "proportional", "hinge_moment"), Word(tr("Load model"))
    ]
    max_torque: Annotated[
        str | None, Number(tr("Torque at full deflection"), "T_full", "N*m", above=0)
    ] = None
    max_deflection: Annotated[
        str | None, Number(tr("Full deflection"), "δ_full", "deg", above=0)
    ] = None
    area: Annotated[str | None, Number(tr("Area of the surface"), "S", "m^2", above=0)] = None
    chord: Annotated[str | None, Number(tr("Chord of the surface"), "c", "m", above=0)] = None
    ch_alpha: Annotated[
        str | None, Number(tr("Hinge moment slope with angle of attack"), "C_hα", "1/rad")
    ] = None
    ch_delta: Annotated[
        str | None, Number(tr("Hinge moment slope with deflection"), "C_hδ", "1/rad")
    ] = None
    density: Annotated[str | None, Number(tr("Air density"), "ρ", "kg/m^3", above=0)] = None
    alpha: Annotated[str | None, Number(tr("Constant angle of attack"), "α", "rad")] = None
    airspeed: Annotated[str | None, Number(tr("Constant airspeed"), "V", "m/s", above=0)] = None

    @classmethod
    def expand(cls, data: Written | Items) -> Data:
        return Keyed.of(data.source, model=data)

    def check(self) -> None:
        needed, optional = {
            "measured": ((), ()),
            "proportional": (("max_torque", "max_deflection"), ()),
            "hinge_moment": (
                ("area", "chord", "ch_alpha", "ch_delta"),
                ("density", "alpha", "airspeed"),
            ),
        }[self.model]
        self.require(needed, f"the {self.model} model")
        self.forbid(
            self.model_fields_set - {"model", *needed, *optional}, f"the {self.model} model"
        )


class Phase(Model):
    name: Located
    start: Annotated[str, Number(tr("Start"), unit="s")]
    end: Annotated[str, Number(tr("End"), unit="s")]


def _phases(data: object) -> object:
    """`{cruise: [60 s, 500 s]}` is short for `[{name: cruise, start: 60 s, end: 500 s}]`."""
    if not isinstance(data, Keyed):
        return data
    listed = []
    for name, span in data.items():
        at = data.at(name)
        if isinstance(span, Items) and len(span) == 2:
            span = Keyed.of(at, start=span[0], end=span[1])
        if not isinstance(span, Keyed):
            raise ValueError(f"give '{name}' its start and end, as in [60 s, 500 s]")
        listed.append(Keyed.of(at, **{"name": Written(name, at), **span}))
    return listed


class Phases(Model):
    rule: Annotated[str, one_of("auto", "none", "given")]
    spans: Annotated[list[Phase], BeforeValidator(_phases)] = Field(default_factory=list)


def _wrapped(data: object) -> object:
    if isinstance(data, Written):
        return Keyed.of(data.source, rule=data)
    if isinstance(data, Keyed | Items):
        return Keyed.of(data.source, rule=Written("given", data.source), spans=data)
    return data


PhasesField = Annotated[
    Phases | None,
    BeforeValidator(_wrapped),
    LooksLike(Annotated[str, one_of("auto", "none")], list[Phase], dict[str, Any]),
]


def _text_encoding(name: str) -> str:
    try:
        b"a".decode(name, "ignore")
    except (LookupError, ValueError):
        raise ValueError(f"'{name}' is not an encoding; write one like utf-8 or cp949") from None
    return name


DecimalMark = Annotated[str, one_of(".", ",", also={"point": ".", "comma": ","})]
Encoding = Annotated[str, AfterValidator(_text_encoding)]


class Flight(Model):
    file: Located
    sheet: str | None = None
    decimal: DecimalMark = ""
    encoding: Encoding | None = None
    phases: PhasesField = None

    @classmethod
    def expand(cls, data: Written | Items) -> Data:
        return Keyed.of(data.source, file=data)


class LoadSpectrum(Analysis):
    flights: Annotated[list[Flight], OneOrMore, Field(min_length=1)] | None = None
    channels: Channels | None = None
    load: Load | None = None
    phases: PhasesField = None
    decimal: DecimalMark = ""  # of every log that has none of its own
    encoding: Encoding | None = None
    table: TableSource | None = None
    duration: Annotated[
        str | None, Number(tr("Time that the spectrum stands for"), "t_s", "h", above=0)
    ] = None
    bins: Annotated[str, Number(tr("Number of bins"), at_least=1, at_most=1000, whole=True)] = "10"

    @property
    def load_model(self) -> str:
        return self.load.model if self.load else "measured"

    @property
    def used(self) -> dict[str, Channel]:
        return {role: channel for role, channel in self.channels or () if channel}

    @property
    def formula(self) -> str:
        """The load at one moment (Huh et al. 2016, eq. 1)."""
        if self.load_model == "measured":
            return "load"
        if self.load_model == "proportional":
            return "max_torque * deflection / max_deflection"
        measured = "dynamic_pressure" in self.used
        pressure = "dynamic_pressure" if measured else "density * airspeed**2 / 2"
        return f"{pressure} * area * chord * (ch_alpha * alpha + ch_delta * deflection)"

    def rule_for(self, flight: Flight) -> str:
        phases = flight.phases or self.phases
        return phases.rule if phases else "auto" if "altitude" in self.used else "none"

    @property
    def rules(self) -> set[str]:
        return set(map(self.rule_for, self.flights or ()))

    def check(self) -> None:
        self.require_one("flights", "table")
        if self.table:
            self.require(["duration"], "a ready spectrum")
            of_flights = {"channels", "load", "phases", "decimal", "encoding"}
            self.forbid(self.model_fields_set & of_flights, "a ready spectrum")
            return
        self.require(["channels"], "a spectrum from flights")
        self.forbid(self.model_fields_set & {"duration"}, "a spectrum from flights")
        self._check_channels()

    def _check_channels(self) -> None:
        problems, at = Problems(), self.at("channels")
        constants = {name for name in ("alpha", "airspeed") if getattr(self.load, name, None)}
        needed = {
            "measured": ["load"],
            "proportional": ["deflection"],
            "hinge_moment": ["deflection", "alpha"]
            + ["airspeed"] * ("dynamic_pressure" not in self.used),
        }[self.load_model]
        for role in needed:
            if role not in self.used and role not in constants:
                other = ", or a 'load' model" if role == "load" else ""
                problems.add(
                    at, f"the {self.load_model} load needs the channel '{role}'; add it{other}"
                )
        for role in sorted(constants & self.used.keys()):
            problems.add(at, f"'{role}' is both a channel and a constant of the load; keep one")
        if "load" in self.used and self.load_model != "measured":
            problems.add(at, "a 'load' channel and a load model both give the load; keep one")
        if "altitude" not in self.used and "auto" in self.rules:
            problems.add(self.at("phases"), "automatic phases need the channel 'altitude'; add it")
        given = [
            phases for phases in (self.phases, *(f.phases for f in self.flights or ())) if phases
        ]
        if len({key(span.name) for phases in given for span in phases.spans}) > MOST_PHASES:
            problems.add(self.at("phases"), f"there are more than {MOST_PHASES} phases; join some")
        for phases in (phases for phases in given if phases.rule == "given" and not phases.spans):
            problems.add(phases.at(), "no phase is given; write them like {cruise: [60 s, 500 s]}")
        problems.refuse_if_any()
