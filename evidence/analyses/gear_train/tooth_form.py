"""The form factor Y_F and the stress correction factor Y_S: ISO 6336-3:2006, method B.

The teeth are cut by a rack. All lengths are in modules.
"""

import math

from evidence.analyses.gear_train.mesh import Gear, Mesh, indexed
from evidence.core.involute import fillet_angle
from evidence.ledger.source import refusal
from evidence.ledger.words import tr


def rate_tooth_form(gear: Gear, mesh: Mesh) -> None:
    """Enters Y_F and Y_S, from the critical section of the root and the lever of the load."""
    _critical_section(gear, mesh)
    _load_point(gear)
    gear.factor("Y_F", "6 * lever * cos(load_angle) / (root_chord**2 * cos(pressure_angle))")
    notch = gear.derive("notch", "root_chord / (2 * fillet_radius)", tr("Notch parameter"), "q_s")
    gear.factor(
        "Y_S", "(1.2 + 0.13 * root_chord / lever) * notch**(1 / (1.21 + 2.3 * lever / root_chord))"
    )
    if notch < 1 or notch >= 8:
        mesh.beyond(
            f"{gear.name}.notch",
            tr("the stress correction factor holds for a notch parameter of 1 to 8."),
        )


def _critical_section(gear: Gear, mesh: Mesh) -> None:
    """The chord and the fillet radius of the section at which the root breaks."""
    sheet = gear.sheet
    derive = gear.derive
    undercut = ""
    if "protuberance" in sheet:
        undercut = " + protuberance / cos(pressure_angle)"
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


def _load_point(gear: Gear) -> None:
    """The direction and the lever of a load at the outer point of single contact."""
    derive = gear.derive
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
