"""The load factors of ISO 6336-1 that the package does not give."""

from evidence.analyses.gear_train.mesh import Mesh
from evidence.ledger.words import tr

STEEL_DENSITY = "(7.83e-6 kg/mm^3)"
_STIFFNESS = "N/mm/um"

# Weights of the pitch, profile and tip relief terms: up to a total contact ratio of 2, and above
_WEIGHTS = {
    1: ("0.32", "0.32"),
    2: ("0.34", "0.57 / (total_ratio - 0.3)"),
    3: ("0.23", "0.096 / (total_ratio - 1.56)"),
    4: ("0.90", "(0.57 - 0.05 * total_ratio) / (total_ratio - 1.44)"),
    5: ("0.47", "0.47"),
    6: ("0.47", "0.12 / (total_ratio - 1.74)"),
}


def work_out_load_factors(mesh: Mesh) -> None:
    sheet = mesh.sheet
    missing = [name for name in ("K_v", "K_Hbeta", "K_Halpha") if name not in sheet]
    if missing:
        _stiffness(mesh)
    if "K_v" in missing or "K_Halpha" in missing:
        _deviations(mesh)
    if "K_v" in missing:
        _dynamic_factor(mesh)
    if "K_Hbeta" in missing:
        _face_load_factor(mesh)
    _transverse_factors(mesh)
    if "K_Fbeta" not in sheet:
        sheet.derive(
            "slenderness",
            "max(3, min(pinion.face_width / pinion.depth, wheel.face_width / wheel.depth))",
            tr("Face width over tooth depth"),
            "s_b",
        )
        mesh.factor("K_Fbeta", "K_Hbeta**(slenderness**2 / (1 + slenderness + slenderness**2))")


def overload(mesh: Mesh) -> str:
    return "K_A * K_gamma" if "K_gamma" in mesh.sheet else "K_A"


def _stiffness(mesh: Mesh) -> None:
    sheet, derive = mesh.sheet, mesh.sheet.derive
    derive(
        "line_load",
        f"{overload(mesh)} * force / face_width",
        tr("Load per face width"),
        "w",
        "N/mm",
    )
    # The formula counts the smaller gear first.
    small, large = sorted(("pinion", "wheel"), key=lambda gear: sheet[f"{gear}.teeth"])
    z1, z2, x1, x2 = (
        f"{gear}.{n}" for n in ("virtual_teeth", "profile_shift") for gear in (small, large)
    )
    derive(
        "flexibility",
        f"0.04723 + 0.15551 / {z1} + 0.25791 / {z2} - 0.00635 * {x1} - 0.11654 * {x1} / {z1}"
        f" - 0.00193 * {x2} - 0.24188 * {x2} / {z2} + 0.00529 * {x1}**2 + 0.00182 * {x2}**2",
        tr("Flexibility of a pair of teeth"),
        "q′",
    )
    derive(
        "C_B",
        "(1 + 0.5 * (1.2 - (pinion.dedendum + wheel.dedendum) / 2))"
        " * (1 - 0.02 * (20 - pressure_angle / (1 deg)))",
        tr("Basic rack factor"),
        "C_B",
    )
    single = f"(0.8 {_STIFFNESS}) / flexibility * C_B * cos(helix_angle)"
    if mesh.given.web_ratio:
        for gear in mesh.gears:
            gear.derive(
                "C_R",
                "1 + log(web_ratio) / (5 * exp(rim_thickness / (5 * module)))",
                tr("Gear blank factor"),
                "C_R",
            )
        single += " * min(pinion.C_R, wheel.C_R)"
    if sheet["line_load"] < 100:
        single += " * (line_load / (100 N/mm))**0.25"
    derive("single_stiffness", single, tr("Stiffness of one pair of teeth"), "c′", _STIFFNESS)
    derive(
        "mesh_stiffness",
        "single_stiffness * (0.75 * contact_ratio + 0.25)",
        tr("Mesh stiffness"),
        "c_γα",
        _STIFFNESS,
    )


def _run_in(mesh: Mesh, deviation: str) -> str:
    """What running-in takes off a deviation: the mean over the two gears."""
    speed, parts = mesh.sheet["speed"], []
    for gear in mesh.gears:
        limit = f"{gear.name}.contact_limit"
        if gear.treatment != "through_hardened":
            parts.append(f"min(0.075 * {deviation}, 3 um)")
        elif speed <= 5:
            parts.append(f"(160 MPa) / {limit} * {deviation}")
        else:
            parts.append(f"(160 MPa) / {limit} * min({deviation}, {80 if speed <= 10 else 40} um)")
    return parts[0] if parts[0] == parts[1] else f"({parts[0]} + {parts[1]}) / 2"


def _deviations(mesh: Mesh) -> None:
    for name, words, letter in (("pitch", tr("base pitch"), "p"), ("profile", tr("profile"), "f")):
        both = f"max(pinion.{name}_deviation, wheel.{name}_deviation)"
        mesh.sheet.derive(
            f"{name}_deviation", both, tr("Larger {words} deviation", words=words), f"f_{letter}"
        )
        allowance = _run_in(mesh, f"{name}_deviation")
        mesh.sheet.derive(
            f"{name}_run_in",
            allowance,
            tr("Running-in of the {words}", words=words),
            f"y_{letter}",
            "um",
        )


def _dynamic_factor(mesh: Mesh) -> None:
    """Method B: by the speed's distance from the resonance of the mesh."""
    sheet, derive = mesh.sheet, mesh.sheet.derive
    for gear in mesh.gears:
        hollow = " - bore**4" if "bore" in gear.sheet else ""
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
    ratio = derive("speed_ratio", "pinion.rotation / resonance", tr("Resonance ratio"), "N", "")
    lower = derive(
        "subcritical",
        "min(0.85, 0.5 + 0.35 * sqrt(line_load / (100 N/mm)))",
        tr("End of the subcritical range"),
        "N_S",
    )
    if "tip_relief" not in sheet:
        worn = [
            f"(({g}.contact_limit / (97 MPa) - 18.45)**2 / 18 + 1.5)" for g in ("pinion", "wheel")
        ]
        derive(
            "tip_relief",
            f"(1 um) * ({worn[0]} + {worn[1]}) / 2",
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
    total = sheet["total_ratio"]
    c = {number: weights[total > 2] for number, weights in _WEIGHTS.items()}
    last = (
        "0.75"
        if total <= 1.5
        else "0.875 + 0.125 * sin(pi * (total_ratio - 2))"
        if total <= 2.5
        else "1"
    )
    resonant, above = (
        f"1 + {c[1]} * B_p + {c[2]} * B_f + {c[4]} * B_k",
        f"{c[5]} * B_p + {c[6]} * B_f + {last}",
    )
    if not ratio > lower:
        mesh.factor("K_v", f"1 + speed_ratio * ({c[1]} * B_p + {c[2]} * B_f + {c[3]} * B_k)")
        return
    between = f"{above} + ({resonant} - ({above})) * (1.5 - speed_ratio) / 0.35"
    mesh.factor("K_v", resonant if ratio <= 1.15 else above if ratio >= 1.5 else between)
    message = tr(
        "Stage {name} runs at or above its resonance, where no worked example backs this factor.",
        name=mesh.name,
    )
    sheet.finding("unverified-method", "K_v", message, mesh.given.at())


def _face_load_factor(mesh: Mesh) -> None:
    """Method C, for flanks with no crowning or end relief."""
    sheet, derive = mesh.sheet, mesh.sheet.derive
    derive("mean_load", "line_load * K_v", tr("Mean load per face width"), "w_m")
    layout = ""
    if mesh.given.shaft:
        offset = (
            "shaft.constant * shaft.span * shaft.offset / pinion.diameter**2"
            " * (pinion.diameter / shaft.diameter)**4"
        )
        layout = f" * (abs(1 + {offset} - 0.3) + 0.3)"
    derive(
        "shaft_bending",
        f"(0.023 um*mm/N) * mean_load{layout} * (face_width / pinion.diameter)**2",
        tr("Misalignment from the shaft"),
        "f_sh",
        "um",
    )
    derive(
        "making_error",
        "sqrt(pinion.helix_deviation**2 + wheel.helix_deviation**2)",
        tr("Misalignment from manufacture"),
        "f_ma",
        "um",
    )
    derive(
        "misalignment",
        "max(1.33 * shaft_bending + making_error, (0.005 um*mm/N) * mean_load)",
        tr("Initial misalignment"),
        "F_βx",
        "um",
    )
    # The allowance of surface-hardened gears is the smaller one, and serves for all.
    derive(
        "run_in_misalignment",
        "misalignment - min(0.15 * misalignment, 6 um)",
        tr("Misalignment after running-in"),
        "F_βy",
        "um",
    )
    share = derive(
        "tilt",
        "run_in_misalignment * 0.85 * mesh_stiffness / (2 * mean_load)",
        tr("Tilt of the load"),
        "r",
        "",
    )
    mesh.factor("K_Hbeta", "1 + tilt" if share < 1 else "2 * sqrt(tilt)")
    centred = (
        "" if mesh.given.shaft else tr(" The pinion is taken to sit midway between its bearings.")
    )
    message = tr(
        "Stage {name}: it is computed by method C, which no worked example backs.{centred}",
        name=mesh.name,
        centred=centred,
    )
    sheet.finding("unverified-method", "K_Hbeta", message, mesh.given.at())


def _transverse_factors(mesh: Mesh) -> None:
    sheet = mesh.sheet
    contact_limit = "total_ratio / (contact_ratio * Z_epsilon**2)"
    root_limit = "total_ratio / (0.25 * contact_ratio + 0.75)"
    if "K_Halpha" in sheet:
        # A given factor that stands at its own limit may have been cut off there.
        at_limit = sheet["K_Halpha"] >= 0.999 * sheet["total_ratio"] / (
            sheet["contact_ratio"] * sheet["Z_epsilon"] ** 2
        )
        mesh.factor("K_Falpha", f"max(K_Halpha, {root_limit})" if at_limit else "K_Halpha")
        return
    sheet.derive(
        "pitch_error",
        "mesh_stiffness * (max(pitch_deviation, profile_deviation) - pitch_run_in)"
        " / (line_load * K_v * K_Hbeta)",
        tr("Deviation over deflection of the teeth"),
        "q_α",
        "",
    )
    shared = (
        "total_ratio / 2 * (0.9 + 0.4 * pitch_error)"
        if sheet["total_ratio"] <= 2
        else "0.9 + 0.4 * pitch_error * sqrt(2 * (total_ratio - 1) / total_ratio)"
    )
    sheet.derive("load_sharing", shared, tr("Transverse load factor, before its limits"), "K_α")
    mesh.factor("K_Halpha", f"max(1, min(load_sharing, {contact_limit}))")
    mesh.factor("K_Falpha", f"max(1, min(load_sharing, {root_limit}))")
