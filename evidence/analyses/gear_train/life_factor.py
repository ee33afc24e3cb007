"""The life factor, for contact and for the root alike."""

from evidence.analyses.gear_train.mesh import Gear
from evidence.ledger.words import tr
from evidence.methods.heat_treatments import LifeCurve

_STATIC_LIMITS = {
    "contact": (tr("Static limit stress, contact"), "σ_Hstat"),
    "root": (tr("Static limit stress, root"), "σ_Fstat"),
}


def life_factor(gear: Gear, factor: str, place: str, curve: LifeCurve, static: str) -> None:
    """The limit stress at the gear's load cycles, as a multiple of `<place>_endurance`.

    In the limited-life range the whole limit stress is interpolated, in log-log, between its
    static and its endurance value. `static` is the former, less its life factor.
    """
    if factor in gear.sheet:
        return
    cycles = gear.sheet["load_cycles"]
    knee = curve.endurance_cycles
    if not cycles < float(knee):
        gear.factor(factor, f"0.85**(log(min(load_cycles, 1e10) / {knee}) / log(1e10 / {knee}))")
        return
    label, symbol = _STATIC_LIMITS[place]
    gear.derive(f"{place}_static", f"{curve.static_factor} * {static}", label, symbol)
    share = (
        f"log({knee} / max(load_cycles, {curve.static_cycles}))"
        f" / log({knee} / {curve.static_cycles})"
    )
    gear.factor(factor, f"({place}_static / {place}_endurance)**({share})")
