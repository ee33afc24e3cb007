"""The unit that an engineer would give a result: kN, where the arithmetic gives GPa·mm².

The choice depends on the units alone, and not on the number. So a result keeps its unit when an
input changes.
"""

import math

from evidence.ledger import units

_US = {"in", "mil", "ft", "lb", "oz", "slug", "lbf", "ozf", "kip", "psi", "ksi", "Msi", "psf", "hp"}
# For each kind of quantity: the usual units in SI, and those in the US system
_USUAL = (
    (("N", "kN"), ("lbf", "kip")),
    (("N*m", "N*mm", "kN*m"), ("lbf*in", "lbf*ft", "kip*in", "kip*ft")),
    (("MPa", "Pa"), ("ksi", "psi")),
    (("N/mm", "N/m", "kN/mm"), ("lbf/in", "kip/in", "kip/ft")),
    (("mm", "m"), ("in", "ft")),
    (("mm^2", "m^2"), ("in^2", "ft^2")),
    (("mm^3", "m^3"), ("in^3", "ft^3")),
    (("mm^4", "m^4"), ("in^4",)),
    (("N*mm^2", "N*m^2"), ("lbf*in^2", "kip*in^2")),
    (("kg",), ("lb",)),
    (("kg/m^3",), ("lb/in^3", "lb/ft^3")),
    (("kg*m^2",), ("lb*in^2", "slug*ft^2")),
    (("m/s", "mm/s", "km/h"), ("ft/s", "in/s")),
    (("m/s^2",), ("ft/s^2", "in/s^2")),
    (("W", "kW"), ("hp",)),
    (("s", "h"), ("s", "h")),
    (("1/s", "1/h"), ("1/s", "1/h")),
    (("A",), ("A",)),
    (("V",), ("V",)),
    (("ohm",), ("ohm",)),
)
_ENERGIES = ("J", "kJ", "Wh", "kWh")  # of the dimension of a moment


def plainest(unit: str) -> str:
    """The usual unit that is nearest in size, in the system of `unit`. Else `unit` itself."""
    factors = units.powers(unit)
    if len(factors) < 2:
        return unit
    options = _usual_units(unit)
    if not options or any(set(units.powers(option)) == set(factors) for option in options):
        return unit
    return min(options, key=lambda option: abs(math.log(units.convert(1, unit, option))))


def _usual_units(unit: str) -> tuple[str, ...]:
    names = [name for name, _ in units.powers(unit)]
    if units.dimension(unit) == units.dimension("J") and _is_energy(names):
        return _ENERGIES
    metric = [name for name in names if name not in _US and _has_length_or_mass(name)]
    for in_si, in_us in _USUAL:
        if units.dimension(in_si[0]) != units.dimension(unit):
            continue
        if _US.intersection(names) and set(metric) <= {"g0"}:
            return in_us
        return in_si
    return ()


def _is_energy(names: list[str]) -> bool:
    """A moment has a force, a stress or a weight in it. An energy has a time or a power."""
    levers = [units.dimension(unit) for unit in ("N", "Pa", "g0")]
    return not any(units.dimension(name) in levers for name in names)


def _has_length_or_mass(name: str) -> bool:
    return any(base in ("[length]", "[mass]") for base, _ in units.dimension(name))
