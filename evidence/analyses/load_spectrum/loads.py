"""What a load may be, and the unit in which each sort is worked."""

from evidence.ledger import units
from evidence.ledger.entries import Value
from evidence.ledger.source import Source, refusal
from evidence.methods.spectra import is_strain

LOAD_FACTOR = "g0"
_WORKED_IN = ("N*m", "N", "MPa", LOAD_FACTOR)


def as_load(unit: str) -> str:
    """A mass is no load, so here `g` is gravity and not the gram."""
    if unit == "g":
        return LOAD_FACTOR
    return unit


def working_unit(unit: str) -> str:
    """The unit for a load that is given in `unit`. Raises `UnitError` if it is no load."""
    if is_strain(unit):
        return "ue"
    if unit in ("", "%"):
        return ""
    for working in _WORKED_IN:
        if units.dimension(as_load(unit)) == units.dimension(working):
            return working
    message = (
        f"{units.describe(unit)} does not convert to a load; give a force, a moment, a stress, "
        "a strain or a load factor"
    )
    if units.dimension(unit) == units.dimension("kg"):
        message += ". A force in pounds is lbf, and one in kilograms is kgf"
    raise units.UnitError(message)


def in_unit(setting: Value, unit: str, at: Source) -> float:
    """A load that the package gives, in the unit of the spectrum."""
    name = setting.id.rpartition(".")[2]
    if setting.value is None:
        raise refusal(at, f"{name}: the expression gives no number; give one")
    given_in = as_load(setting.unit)
    try:
        if not setting.value:  # a bare 0 fits any unit
            given_in = given_in or unit
        if is_strain(unit) and not given_in:
            raise units.UnitError(f"it has no unit; write it like {setting.value:g} ue")
        return units.convert(float(setting.value), given_in, unit)
    except units.UnitError as error:
        raise refusal(at, f"{name}: {error}") from error


def symbol(unit: str) -> str:
    """The letter for a load in this unit."""
    return {"N*m": "T", "MPa": "S", "ue": "ε", LOAD_FACTOR: "n"}.get(unit, "P")


def could_be_load_factor(unit: str, usual_load: float) -> bool:
    """An acceleration, or a plain number that is about 1 in size."""
    return unit == LOAD_FACTOR or (not unit and 0.7 < abs(usual_load) < 1.5)
