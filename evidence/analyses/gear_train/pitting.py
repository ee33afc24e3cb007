"""Contact stress and its limit: ISO 6336-2:2006, method B."""

from evidence.analyses.gear_train.life_factor import life_factor
from evidence.analyses.gear_train.load_factors import overload
from evidence.analyses.gear_train.mesh import Gear, Mesh
from evidence.ledger.words import tr
from evidence.methods.heat_treatments import TREATMENTS


def contact_ratio_factor(mesh: Mesh) -> None:
    """Z_epsilon of ISO 6336-2. It comes first, since the load factors need it too."""
    if mesh.sheet["overlap_ratio"] < 1:
        mesh.factor(
            "Z_epsilon",
            "sqrt((4 - contact_ratio) * (1 - overlap_ratio) / 3 + overlap_ratio / contact_ratio)",
        )
    else:
        mesh.factor("Z_epsilon", "sqrt(1 / contact_ratio)")


def rate_pitting(mesh: Mesh) -> None:
    """Contact stress, limit stress and safety factor of each gear (ISO 6336-2, method B)."""
    mesh.factor(
        "Z_H",
        "sqrt(2 * cos(base_helix_angle) * cos(working_angle)"
        " / (cos(transverse_angle)**2 * sin(working_angle)))",
    )
    compliance = " + ".join(
        f"(1 - {g}.poisson_ratio**2) / {g}.elastic_modulus" for g in ("pinion", "wheel")
    )
    mesh.factor("Z_E", f"1 / sqrt(pi * ({compliance}))", "MPa^(1/2)")
    mesh.factor("Z_beta", "1 / sqrt(cos(helix_angle))")
    mesh.sheet.derive(
        "contact_load",
        "force * (ratio + 1) / (pinion.diameter * face_width * ratio)",
        tr("Contact load"),
        "K",
        "MPa",
    )
    _film_factors(mesh)
    for gear in mesh.gears:
        gear.derive(
            "tip_roll",
            "sqrt(tip_diameter**2 / base_diameter**2 - 1)",
            tr("Roll angle at the tip"),
            "ξ",
        )
    for gear in mesh.gears:
        _rate_flank(gear, mesh)


def _rate_flank(gear: Gear, mesh: Mesh) -> None:
    _single_pair_factor(gear)
    gear.derive(
        "nominal_contact_stress",
        "Z_H * Z_E * Z_epsilon * Z_beta * sqrt(contact_load)",
        tr("Nominal contact stress"),
        "σ_H0,",
        "MPa",
    )
    gear.derive(
        "contact_stress",
        f"Z_B * nominal_contact_stress * sqrt({overload(mesh)} * K_v * K_Hbeta * K_Halpha)",
        tr("Contact stress"),
        "σ_H",
    )
    gear.factor("Z_W", _work_hardening(gear, mesh))
    gear.factor("Z_X", "1")
    gear.derive(
        "contact_endurance",
        "contact_limit * Z_L * Z_v * Z_R * Z_W * Z_X",
        tr("Endurance limit stress, contact"),
        "σ_Href",
    )
    life_factor(gear, "Z_NT", "contact", TREATMENTS[gear.treatment].pitting, "contact_limit")
    gear.derive(
        "contact_strength", "contact_endurance * Z_NT", tr("Limit stress for contact"), "σ_HG"
    )
    gear.derive(
        "pitting_safety",
        "contact_strength / contact_stress",
        tr("Safety against pitting"),
        "S_H",
    )


def _single_pair_factor(gear: Gear) -> None:
    """Z_B of the pinion, and Z_D of the wheel."""
    if "Z_B" in gear.sheet or gear.sheet["overlap_ratio"] >= 1:
        gear.factor("Z_B", "1")
        return
    gear.derive(
        "curvature_ratio",
        "tan(working_angle) / sqrt((tip_roll - 2 * pi / teeth)"
        " * (mate.tip_roll - (contact_ratio - 1) * 2 * pi / mate.teeth))",
        tr("Curvature at the inner point of single contact"),
        "M",
    )
    gear.factor("Z_B", "max(1, curvature_ratio - overlap_ratio * (curvature_ratio - 1))")


def _film_factors(mesh: Mesh) -> None:
    """Z_L, Z_v and Z_R: how the oil, the speed and the roughness bear on the film of oil."""
    sheet = mesh.sheet
    derive = mesh.sheet.derive
    derive(
        "softer_limit",
        "min(pinion.contact_limit, wheel.contact_limit)",
        tr("Endurance limit of the softer gear"),
        "σ_Hlim",
    )
    derive(
        "C_ZL",
        "min(0.91, max(0.83, softer_limit / (4375 MPa) + 0.6357))",
        tr("Lubricant constant"),
        "C_ZL",
    )
    derive(
        "C_ZR",
        "min(0.15, max(0.08, 0.32 - softer_limit / (5000 MPa)))",
        tr("Roughness exponent"),
        "C_ZR",
    )
    computed = {name for name in ("Z_L", "Z_v") if name not in mesh.gears[0].sheet}
    mesh.factor("Z_L", "C_ZL + 4 * (1 - C_ZL) / (1.2 + (134 mm^2/s) / oil_viscosity)**2")
    mesh.factor("Z_v", "C_ZL + 0.02 + 2 * (0.98 - C_ZL) / sqrt(0.8 + (32 m/s) / speed)")
    if "Z_L" in computed and (sheet["oil_viscosity"] < 10 or sheet["oil_viscosity"] > 500):
        mesh.beyond("Z_L", tr("the formula holds for mineral oil of 10 to 500 mm²/s."))
    if "Z_v" in computed and (sheet["speed"] < 1 or sheet["speed"] > 100):
        mesh.beyond("Z_v", tr("the formula holds for pitch line speeds of 1 to 100 m/s."))
    derive(
        "curvature_radius",
        "tan(working_angle) * pinion.base_diameter * wheel.base_diameter"
        " / (2 * (pinion.base_diameter + wheel.base_diameter))",
        tr("Relative radius of curvature"),
        "ρ_red",
    )
    derive(
        "relative_roughness",
        "(pinion.flank_roughness + wheel.flank_roughness) / 2"
        " * ((10 mm) / curvature_radius)**(1 / 3)",
        tr("Relative roughness"),
        "Rz_10",
    )
    mesh.factor("Z_R", "((3 um) / relative_roughness)**C_ZR")


def _work_hardening(gear: Gear, mesh: Mesh) -> str:
    """It raises the limit of a softer wheel only. Without its hardness, no credit is taken."""
    pinion = mesh.gears[0]
    sheet = gear.sheet
    if gear.name == "pinion" or gear.treatment != "through_hardened" or "hardness" not in sheet:
        return "1"
    if pinion.treatment == "through_hardened":
        if not sheet["pinion.hardness"] >= 1.2 * sheet["hardness"]:
            return "1"
        return (
            "1 + (0.00898 * min(mate.hardness / hardness, 1.7) - 0.00829)"
            " * (min(max(ratio, 1), 20) - 1)"
        )
    gear.derive(
        "hardening_roughness",
        "min(16 um, max(3 um, mate.flank_roughness * ((10 mm) / curvature_radius)**0.33"
        " * (mate.flank_roughness / flank_roughness)**0.66"
        " / (oil_viscosity / (1500 mm^2/s) * speed / (1 m/s))**0.33))",
        tr("Equivalent roughness"),
        "Rz_H",
    )
    return (
        "max(1, (1.2 - (min(max(hardness, 130), 470) - 130) / 1700)"
        " * ((3 um) / hardening_roughness)**0.15)"
    )
