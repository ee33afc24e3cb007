"""Tooth root stress and its limit: ISO 6336-3:2006, method B, for teeth cut by a rack."""

import math

import numpy as np

from evidence.analyses.gear_train.life_factor import life_factor
from evidence.analyses.gear_train.load_factors import overload
from evidence.analyses.gear_train.mesh import Gear, Mesh, indexed
from evidence.core.involute import fillet_angle
from evidence.ledger.source import refusal
from evidence.ledger.words import joined, tr
from evidence.methods.heat_treatments import TREATMENTS

_REVERSAL = {"one_way": "1", "occasional_reversal": "0.9", "reversed": "0.7"}
# Slip layer of through-hardened steel: yield strength in MPa, and thickness in mm
_SLIP_LAYERS = {500: 0.0281, 600: 0.0194, 800: 0.0064, 1000: 0.0014}


def rate_bending(mesh: Mesh, loading: str | None) -> None:
    mesh.factor("Y_beta", "1 - min(overlap_ratio, 1) * min(helix_angle, 30 deg) / (120 deg)")
    mesh.sheet.derive("root_load", "force / (face_width * module)", tr("Root load"), "U", "MPa")
    for gear in mesh.gears:
        _tooth_form(gear, mesh)
        gear.factor("Y_B", _rim_factor(gear, mesh))
        deep = " * Y_DT" if "Y_DT" in gear.sheet else ""
        gear.derive(
            "nominal_root_stress",
            f"root_load * Y_F * Y_S * Y_beta * Y_B{deep}",
            tr("Nominal root stress"),
            "σ_F0,",
        )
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


def _tooth_form(gear: Gear, mesh: Mesh) -> None:
    """The critical section, loaded at the outer point of single contact. Lengths are in modules."""
    sheet, derive = gear.sheet, gear.derive
    undercut = " + protuberance / cos(pressure_angle)" if "protuberance" in sheet else ""
    flat = derive(
        "rack_flat",
        f"pi / 4 - dedendum * tan(pressure_angle){undercut} - (1 - sin(pressure_angle))"
        " * root_radius / cos(pressure_angle)",
        tr("Auxiliary value E"),
        "E′",
    )
    if flat < -0.01:
        raise refusal(
            mesh.given.at("rack"),
            "rack: its root radius does not fit between its teeth; give a smaller root_radius",
        )
    g = derive("G", "root_radius - dedendum + profile_shift", tr("Auxiliary value G"), "G")
    h = derive(
        "H", "2 / virtual_teeth * (pi / 2 - rack_flat) - pi / 3", tr("Auxiliary value H"), "H"
    )
    sheet.record(
        "theta",
        math.degrees(fillet_angle(g, h, sheet["virtual_teeth"])),
        tr("Angle of the critical section, {name}", name=gear.name),
        indexed("θ", gear.index),
        "deg",
        method=tr("Iterated from 30° until θ = (2G / z) tan θ − H, with z the virtual teeth."),
        inputs=["G", "H", "virtual_teeth"],
    )
    derive(
        "root_chord",
        "virtual_teeth * sin(60 deg - theta) + sqrt(3) * (G / cos(theta) - root_radius)",
        tr("Root chord"),
        "s_Fn",
    )
    derive(
        "fillet_radius",
        "root_radius + 2 * G**2 / (cos(theta) * (virtual_teeth * cos(theta)**2 - 2 * G))",
        tr("Fillet radius"),
        "ρ_F",
    )
    derive(
        "virtual_base", "virtual_teeth * cos(pressure_angle)", tr("Virtual base diameter"), "d_bn"
    )
    derive(
        "virtual_tip",
        "virtual_teeth + (tip_diameter - diameter) / module",
        tr("Virtual tip diameter"),
        "d_an",
    )
    derive(
        "load_diameter",
        "2 * sqrt((sqrt(virtual_tip**2 - virtual_base**2) / 2 - pi * cos(pressure_angle)"
        " * (virtual_ratio - 1))**2 + virtual_base**2 / 4)",
        tr("Diameter at which the load acts"),
        "d_en",
    )
    derive(
        "load_pressure_angle",
        "acos(virtual_base / load_diameter)",
        tr("Pressure angle there"),
        "α_en",
        "deg",
    )
    derive(
        "half_angle",
        "(1 rad) * ((pi / 2 + 2 * profile_shift * tan(pressure_angle)) / virtual_teeth"
        " + tan(pressure_angle) - tan(load_pressure_angle)) + load_pressure_angle - pressure_angle",
        tr("Half the tooth there"),
        "γ_e",
        "deg",
    )
    derive("load_angle", "load_pressure_angle - half_angle", tr("Direction of the load"), "α_Fen")
    derive(
        "lever",
        "((cos(half_angle) - sin(half_angle) * tan(load_angle)) * load_diameter"
        " - virtual_teeth * cos(60 deg - theta) - G / cos(theta) + root_radius) / 2",
        tr("Bending lever"),
        "h_Fe",
    )
    gear.factor("Y_F", "6 * lever * cos(load_angle) / (root_chord**2 * cos(pressure_angle))")
    notch = derive("notch", "root_chord / (2 * fillet_radius)", tr("Notch parameter"), "q_s")
    gear.factor(
        "Y_S", "(1.2 + 0.13 * root_chord / lever) * notch**(1 / (1.21 + 2.3 * lever / root_chord))"
    )
    if notch < 1 or notch >= 8:
        mesh.beyond(
            f"{gear.name}.notch",
            tr("the stress correction factor holds for a notch parameter of 1 to 8."),
        )


def _rim_factor(gear: Gear, mesh: Mesh) -> str:
    sheet = gear.sheet
    if "rim_thickness" not in sheet:
        if "bore" not in sheet:
            return "1"
        gear.derive("rim_thickness", "(root_diameter - bore) / 2", tr("Rim thickness"), "s_R")
    if sheet["rim_thickness"] <= 0.5 * sheet["depth"]:
        key = "rim_thickness" if mesh.given.rim_thickness else "bore"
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
    is_nitrided = gear.treatment in ("nitrided", "nitro_carburized")
    _slip_layer(gear, is_nitrided)
    gear.factor(
        "Y_deltarelT",
        "(1 + sqrt(0.2 * slip_layer / (1 mm) * (1 + 2 * notch)))"
        " / (1 + sqrt(1.2 * slip_layer / (1 mm)))",
    )
    rough = (
        "4.299 - 3.259 * (root_roughness / (1 um) + 1)**0.0058"
        if is_nitrided
        else "1.674 - 0.529 * (root_roughness / (1 um) + 1)**0.1"
    )
    polished = "1.025" if is_nitrided else "1.120"
    gear.factor("Y_RrelT", polished if gear.sheet["root_roughness"] < 1 else rough)
    if gear.treatment == "through_hardened":
        gear.factor("Y_X", "min(1, max(0.85, 1.03 - 0.006 * module / (1 mm)))")
        static_notch = "Y_deltarelT"  # no static value is held for it
    else:
        gear.factor("Y_X", "min(1, max(0.8, 1.05 - 0.01 * module / (1 mm)))")
        static_notch = "(0.20 * Y_S + 0.60)" if is_nitrided else "(0.44 * Y_S + 0.12)"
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
        f"root_limit * Y_ST * {static_notch} * Y_M",
    )
    gear.derive("root_strength", "root_endurance * Y_NT", tr("Limit stress for the root"), "σ_FG")


def _slip_layer(gear: Gear, is_nitrided: bool) -> None:
    sheet, label = gear.sheet, tr("Slip layer")
    if gear.treatment != "through_hardened":
        gear.constant("slip_layer", "0.1005 mm" if is_nitrided else "0.0030 mm", label, "ρ′")
        return
    if "yield_strength" in sheet:
        thickness: float = np.interp(
            sheet["yield_strength"], list(_SLIP_LAYERS), list(_SLIP_LAYERS.values())
        )
        method, inputs = (
            tr("Interpolated in the standard’s table, by yield strength."),
            ["yield_strength"],
        )
    else:
        thickness = (max if sheet["notch"] < 2.5 else min)(_SLIP_LAYERS.values())
        method, inputs = (
            tr("With no yield strength, the least favourable of the standard’s table."),
            ["notch"],
        )
    sheet.record(
        "slip_layer",
        thickness,
        joined([label, gear.name]),
        indexed("ρ′", gear.index),
        "mm",
        method=method,
        inputs=[*inputs, "heat_treatment"],
    )
