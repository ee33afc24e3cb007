"""The dynamic factor K_v: ISO 6336-1:2006, method B."""

from evidence.analyses.gear_train.mesh import Mesh
from evidence.ledger.words import tr

STEEL_DENSITY = "(7.83e-6 kg/mm^3)"

# Weights of the pitch, profile and tip relief terms, by their numbers
_WEIGHTS_UP_TO_2 = {1: "0.32", 2: "0.34", 3: "0.23", 4: "0.90", 5: "0.47", 6: "0.47"}
_WEIGHTS_ABOVE_2 = {  # of the total contact ratio
    1: "0.32",
    2: "0.57 / (total_ratio - 0.3)",
    3: "0.096 / (total_ratio - 1.56)",
    4: "(0.57 - 0.05 * total_ratio) / (total_ratio - 1.44)",
    5: "0.47",
    6: "0.12 / (total_ratio - 1.74)",
}


def work_out_dynamic_factor(mesh: Mesh) -> None:
    """The formula depends on how far the speed is from the resonance of the mesh."""
    _resonance(mesh)
    _excitation(mesh)
    ratio = mesh.sheet["speed_ratio"]
    c = _weights(mesh.sheet["total_ratio"])
    if not ratio > mesh.sheet["subcritical"]:
        mesh.factor("K_v", f"1 + speed_ratio * ({c[1]} * B_p + {c[2]} * B_f + {c[3]} * B_k)")
        return
    resonant = f"1 + {c[1]} * B_p + {c[2]} * B_f + {c[4]} * B_k"
    above = f"{c[5]} * B_p + {c[6]} * B_f + {c[7]}"
    if ratio <= 1.15:
        mesh.factor("K_v", resonant)
    elif ratio >= 1.5:
        mesh.factor("K_v", above)
    else:
        mesh.factor("K_v", f"{above} + ({resonant} - ({above})) * (1.5 - speed_ratio) / 0.35")
    message = tr(
        "Stage {name} runs at or above its resonance, where no worked example backs this factor.",
        name=mesh.name,
    )
    mesh.sheet.finding("unverified-method", "K_v", message, mesh.given.at())


def _weights(total_ratio: float) -> dict[int, str]:
    weights = dict(_WEIGHTS_UP_TO_2)
    if total_ratio > 2:
        weights = dict(_WEIGHTS_ABOVE_2)
    if total_ratio <= 1.5:
        weights[7] = "0.75"
    elif total_ratio <= 2.5:
        weights[7] = "0.875 + 0.125 * sin(pi * (total_ratio - 2))"
    else:
        weights[7] = "1"
    return weights


def _resonance(mesh: Mesh) -> None:
    """The speed of the pinion over that at which the two gears swing on their teeth."""
    derive = mesh.sheet.derive
    for gear in mesh.gears:
        hollow = ""
        if "bore" in gear.sheet:
            hollow = " - bore**4"
        mass = (
            f"pi / 8 * {STEEL_DENSITY} * (((tip_diameter + root_diameter) / 2)**4{hollow})"
            " / base_diameter**2"
        )
        gear.derive("mass", mass, tr("Mass per face width on the line of action"), "m", "kg/mm")
    derive(
        "reduced_mass",
        "pinion.mass * wheel.mass / (pinion.mass + wheel.mass)",
        tr("Reduced mass"),
        "m_red",
        "kg/mm",
    )
    derive(
        "resonance",
        "(1 rad) * sqrt(mesh_stiffness / reduced_mass) / pinion.teeth",
        tr("Resonance speed of the pinion"),
        "n_E1",
        "rpm",
    )
    derive("speed_ratio", "pinion.rotation / resonance", tr("Resonance ratio"), "N", "")
    derive(
        "subcritical",
        "min(0.85, 0.5 + 0.35 * sqrt(line_load / (100 N/mm)))",
        tr("End of the subcritical range"),
        "N_S",
    )


def _excitation(mesh: Mesh) -> None:
    """The deviations and the tip relief, each over the deflection of the teeth."""
    derive = mesh.sheet.derive
    if "tip_relief" not in mesh.sheet:
        pinion = "((pinion.contact_limit / (97 MPa) - 18.45)**2 / 18 + 1.5)"
        wheel = "((wheel.contact_limit / (97 MPa) - 18.45)**2 / 18 + 1.5)"
        derive(
            "tip_relief",
            f"(1 um) * ({pinion} + {wheel}) / 2",
            tr("Tip relief from running-in"),
            "C_a",
            "um",
        )
    derive(
        "B_p",
        "single_stiffness * (pitch_deviation - pitch_run_in) / line_load",
        tr("Pitch term"),
        "B_p",
        "",
    )
    derive(
        "B_f",
        "single_stiffness * (profile_deviation - profile_run_in) / line_load",
        tr("Profile term"),
        "B_f",
        "",
    )
    derive(
        "B_k",
        "abs(1 - single_stiffness * tip_relief / line_load)",
        tr("Tip relief term"),
        "B_k",
        "",
    )
