"""Tooth root stress and its limit: ISO 6336-3:2006, method B, for teeth cut by a rack."""

import numpy as np

from evidence.analyses.gear_train.life_factor import life_factor
from evidence.analyses.gear_train.load_factors import overload
from evidence.analyses.gear_train.mesh import Gear, Mesh, indexed
from evidence.analyses.gear_train.tooth_form import rate_tooth_form
from evidence.ledger.source import refusal
from evidence.ledger.words import joined, tr
from evidence.methods.heat_treatments import TREATMENTS

_REVERSAL = {"one_way": "1", "occasional_reversal": "0.9", "reversed": "0.7"}
_NITRIDED = ("nitrided", "nitro_carburized")
# Slip layer of through-hardened steel: yield strength in MPa, and thickness in mm
_SLIP_LAYERS = {500: 0.0281, 600: 0.0194, 800: 0.0064, 1000: 0.0014}


def rate_bending(mesh: Mesh, loading: str | None) -> None:
    """Root stress, limit stress and safety factor of each gear (ISO 6336-3, method B)."""
    mesh.factor("Y_beta", "1 - min(overlap_ratio, 1) * min(helix_angle, 30 deg) / (120 deg)")
    mesh.sheet.derive("root_load", "force / (face_width * module)", tr("Root load"), "U", "MPa")
    for gear in mesh.gears:
        rate_tooth_form(gear, mesh)
        gear.factor("Y_B", _rim_factor(gear, mesh))
        nominal = "root_load * Y_F * Y_S * Y_beta * Y_B"
        if "Y_DT" in gear.sheet:
            nominal += " * Y_DT"
        gear.derive("nominal_root_stress", nominal, tr("Nominal root stress"), "σ_F0,")
        gear.derive(
            "root_stress",
            f"nominal_root_stress * {overload(mesh)} * K_v * K_Fbeta * K_Falpha",
            tr("Root stress"),
            "σ_F",
        )
        _reversal(gear, loading, mesh)
        _root_limit(gear)
        gear.derive(
            "bending_safety", "root_strength / root_stress", tr("Safety against breakage"), "S_F"
        )


def _rim_factor(gear: Gear, mesh: Mesh) -> str:
    """The expression for Y_B. It is 1 for a solid gear."""
    sheet = gear.sheet
    if "rim_thickness" not in sheet:
        if "bore" not in sheet:
            return "1"
        gear.derive("rim_thickness", "(root_diameter - bore) / 2", tr("Rim thickness"), "s_R")
    if sheet["rim_thickness"] <= 0.5 * sheet["depth"]:
        key = "bore"
        if mesh.given.rim_thickness:
            key = "rim_thickness"
        message = (
            f"{key}: the {gear.name}'s rim is not rated below half the tooth depth; thicken it"
        )
        raise refusal(mesh.given.at(key), message)
    return "max(1, 1.6 * log(2.242 * depth / rim_thickness))"


def _reversal(gear: Gear, loading: str | None, mesh: Mesh) -> None:
    if "Y_M" in gear.sheet:
        return
    gear.constant(
        "Y_M", _REVERSAL[loading or "reversed"], tr("Reversed bending factor"), "Y_M", "loading"
    )
    if not loading:
        message = tr(
            "Stage {name}: the package gives neither ‘loading’ nor Y_M, so the load is taken to "
            "reverse.",
            name=mesh.name,
        )
        gear.sheet.finding("reversal-assumed", "Y_M", message, mesh.given.at())


def _root_limit(gear: Gear) -> None:
    """The endurance limit of the test gear, corrected for notch, surface, size and life."""
    _slip_layer(gear)
    gear.factor(
        "Y_deltarelT",
        "(1 + sqrt(0.2 * slip_layer / (1 mm) * (1 + 2 * notch)))"
        " / (1 + sqrt(1.2 * slip_layer / (1 mm)))",
    )
    gear.factor("Y_RrelT", _surface_factor(gear))
    if gear.treatment == "through_hardened":
        gear.factor("Y_X", "min(1, max(0.85, 1.03 - 0.006 * module / (1 mm)))")
    else:
        gear.factor("Y_X", "min(1, max(0.8, 1.05 - 0.01 * module / (1 mm)))")
    gear.constant("Y_ST", "2", tr("Stress correction factor of the test gear"), "Y_ST", "")
    gear.derive(
        "root_endurance",
        "root_limit * Y_ST * Y_deltarelT * Y_RrelT * Y_X * Y_M",
        tr("Endurance limit stress, root"),
        "σ_Fref",
    )
    life_factor(
        gear,
        "Y_NT",
        "root",
        TREATMENTS[gear.treatment].bending,
        f"root_limit * Y_ST * {_static_notch_factor(gear)} * Y_M",
    )
    gear.derive("root_strength", "root_endurance * Y_NT", tr("Limit stress for the root"), "σ_FG")


def _surface_factor(gear: Gear) -> str:
    is_polished = gear.sheet["root_roughness"] < 1  # µm
    if gear.treatment in _NITRIDED:
        if is_polished:
            return "1.025"
        return "4.299 - 3.259 * (root_roughness / (1 um) + 1)**0.0058"
    if is_polished:
        return "1.120"
    return "1.674 - 0.529 * (root_roughness / (1 um) + 1)**0.1"


def _static_notch_factor(gear: Gear) -> str:
    if gear.treatment == "through_hardened":
        return "Y_deltarelT"  # no static value is held for it
    if gear.treatment in _NITRIDED:
        return "(0.20 * Y_S + 0.60)"
    return "(0.44 * Y_S + 0.12)"


def _slip_layer(gear: Gear) -> None:
    if gear.treatment == "through_hardened":
        _slip_layer_by_strength(gear)
    elif gear.treatment in _NITRIDED:
        gear.constant("slip_layer", "0.1005 mm", tr("Slip layer"), "ρ′")
    else:
        gear.constant("slip_layer", "0.0030 mm", tr("Slip layer"), "ρ′")


def _slip_layer_by_strength(gear: Gear) -> None:
    sheet = gear.sheet
    thicknesses = list(_SLIP_LAYERS.values())
    if "yield_strength" in sheet:
        thickness = float(np.interp(sheet["yield_strength"], list(_SLIP_LAYERS), thicknesses))
        method = tr("Interpolated in the standard’s table, by yield strength.")
        chosen_by = "yield_strength"
    else:
        # Y_deltarelT is 1 at a notch parameter of 2.5. Below that, a thicker layer lowers it.
        thickness = min(thicknesses)
        if sheet["notch"] < 2.5:
            thickness = max(thicknesses)
        method = tr("With no yield strength, the least favourable of the standard’s table.")
        chosen_by = "notch"
    sheet.record(
        "slip_layer",
        thickness,
        joined([tr("Slip layer"), gear.name]),
        indexed("ρ′", gear.index),
        "mm",
        method=method,
        inputs=[chosen_by, "heat_treatment"],
    )
