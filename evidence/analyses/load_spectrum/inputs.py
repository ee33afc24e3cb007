"""What a package says about flights, their channels, the load and the phases."""

from typing import Annotated, Any, NamedTuple

from pydantic import AfterValidator, BeforeValidator, Field

from evidence.engine.fields import Analysis, Number, Word
from evidence.ledger import units
from evidence.ledger.quantity import parse_quantity
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import tr
from evidence.reading.model import Located, LooksLike, Model, OneOrMore, Words, one_of
from evidence.reading.tables.source import TableSource
from evidence.reading.text import key
from evidence.reading.yaml_file import Data, Items, Keyed, Written

MOST_PHASES = 12
_OF_FLIGHTS = {"channels", "load", "phases", "decimal", "encoding"}
_OF_TABLE = {"mean_load", "base_load", "levels", "flight_count"}


class ChannelRole(NamedTuple):
    """What a channel stands for."""

    label: str
    symbol: str
    unit: str  # in which it is worked


ROLES = {
    "time": ChannelRole(tr("Time"), "t", "s"),
    "load": ChannelRole(tr("Load"), "T", "N*m"),
    "deflection": ChannelRole(tr("Deflection"), "δ", "deg"),
    "alpha": ChannelRole(tr("Angle of attack"), "α", "deg"),
    "airspeed": ChannelRole(tr("Airspeed"), "V", "m/s"),
    "dynamic_pressure": ChannelRole(tr("Dynamic pressure"), "q", "Pa"),
    "altitude": ChannelRole(tr("Altitude"), "h", "m"),
}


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
        """`Torque` is short for `{name: Torque}`."""
        return Keyed.of(data.source, name=data)

    def check(self) -> None:
        """The limits of `valid` must be numbers, with a unit or without."""
        try:
            for limit in self.valid or ():
                parse_quantity(limit)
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
        """`measured` is short for `{model: measured}`."""
        return Keyed.of(data.source, model=data)

    def check(self) -> None:
        """Each model has the keys that it needs, and no others."""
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
    airframe: Annotated[Words | None, Word(tr("Airframe"))] = None

    @classmethod
    def expand(cls, data: Written | Items) -> Data:
        """`f.csv` is short for `{file: f.csv}`."""
        return Keyed.of(data.source, file=data)


class LoadSpectrum(Analysis):
    flights: Annotated[list[Flight], OneOrMore, Field(min_length=1)] | None = None
    channels: Channels | None = None
    load: Load | None = None
    phases: PhasesField = None
    decimal: DecimalMark = ""  # of every log that has none of its own
    encoding: Encoding | None = None
    table: TableSource | None = None
    mean_load: Annotated[str | None, Number(tr("Mean of every cycle"), "", None)] = None
    base_load: Annotated[str | None, Number(tr("Start of every cycle"), "", None)] = None
    levels: Annotated[
        Annotated[str, one_of("curve", "steps")] | None, Word(tr("The exceedances are read as"))
    ] = None
    flight_count: Annotated[str | None, Number(tr("Number of flights"), "F_s", above=0)] = None
    ground_load: Annotated[str | None, Number(tr("Load on the ground"), "", None)] = None
    mix: Annotated[dict[str, Located], Field(min_length=1)] | None = None
    share_of: Annotated[
        Annotated[str, one_of("hours", "flights")] | None, Word(tr("The shares are of"))
    ] = None
    duration: Annotated[
        str | None, Number(tr("Time that the spectrum stands for"), "t_s", "h", above=0)
    ] = None
    bins: Annotated[str, Number(tr("Number of bins"), at_least=1, at_most=1000, whole=True)] = "10"

    @property
    def load_model(self) -> str:
        """With no `load`, the load is a measured channel."""
        if self.load:
            return self.load.model
        return "measured"

    @property
    def used(self) -> dict[str, Channel]:
        """The channels that the package names, by their roles."""
        return {role: channel for role, channel in self.channels or () if channel}

    @property
    def formula(self) -> str:
        """The load at one moment (Huh et al. 2016, eq. 1)."""
        if self.load_model == "measured":
            return "load"
        if self.load_model == "proportional":
            return "max_torque * deflection / max_deflection"
        pressure = "density * airspeed**2 / 2"
        if "dynamic_pressure" in self.used:
            pressure = "dynamic_pressure"
        return f"{pressure} * area * chord * (ch_alpha * alpha + ch_delta * deflection)"

    def rule_for(self, flight: Flight) -> str:
        """How the phases of that flight are set: `auto`, `none` or `given`."""
        phases = flight.phases or self.phases
        if phases:
            return phases.rule
        if "altitude" in self.used:
            return "auto"
        return "none"

    @property
    def rules(self) -> set[str]:
        """The ways in which the phases of the flights are set."""
        return set(map(self.rule_for, self.flights or ()))

    def check(self) -> None:
        """A spectrum comes from flights, a table or a mix, and has only the keys of that source."""
        self.require_one("flights", "table", "mix")
        written = self.model_fields_set
        if self.mix:
            self.forbid(written & {*_OF_FLIGHTS, *_OF_TABLE, "ground_load"}, "a mix")
            return
        if self.table:
            self.require(["duration"], "a ready spectrum")
            self.forbid(written & {*_OF_FLIGHTS, "share_of"}, "a ready spectrum")
            if self.ground_load:
                self.require(["flight_count"], "'ground_load'")
            return
        self.require(["channels"], "a spectrum from flights")
        self.forbid(written & {*_OF_TABLE, "duration", "share_of"}, "a spectrum from flights")
        problems = Problems()
        self._check_channels(problems)
        self._check_phases(problems)
        if any(flight.airframe for flight in self.flights or ()):
            for flight in self.flights or ():
                if not flight.airframe:
                    problems.add(flight.at(), "the other flights have an 'airframe'; give it one")
        problems.refuse_if_any()

    def _needed_channels(self) -> list[str]:
        if self.load_model == "measured":
            return ["load"]
        if self.load_model == "proportional":
            return ["deflection"]
        if "dynamic_pressure" in self.used:
            return ["deflection", "alpha"]
        return ["deflection", "alpha", "airspeed"]

    def _check_channels(self, problems: Problems) -> None:
        at = self.at("channels")
        constants = {name for name in ("alpha", "airspeed") if getattr(self.load, name, None)}
        for role in self._needed_channels():
            if role not in self.used and role not in constants:
                message = f"the {self.load_model} load needs the channel '{role}'; add it"
                if role == "load":
                    message += ", or a 'load' model"
                problems.add(at, message)
        for role in sorted(constants & self.used.keys()):
            problems.add(at, f"'{role}' is both a channel and a constant of the load; keep one")
        if "load" in self.used and self.load_model != "measured":
            problems.add(at, "a 'load' channel and a load model both give the load; keep one")

    def _check_phases(self, problems: Problems) -> None:
        if "altitude" not in self.used and "auto" in self.rules:
            problems.add(self.at("phases"), "automatic phases need the channel 'altitude'; add it")
        written = [self.phases, *(flight.phases for flight in self.flights or ())]
        given = [phases for phases in written if phases and phases.rule == "given"]
        names = {key(span.name) for phases in given for span in phases.spans}
        if len(names) > MOST_PHASES:
            problems.add(self.at("phases"), f"there are more than {MOST_PHASES} phases; join some")
        for phases in given:
            if not phases.spans:
                message = "no phase is given; write them like {cruise: [60 s, 500 s]}"
                problems.add(phases.at(), message)
