"""The load factors of ISO 6336-1 that the package does not give."""

from evidence.analyses.gear_train.dynamic_factor import work_out_dynamic_factor
from evidence.analyses.gear_train.mesh import Gear, Mesh
from evidence.ledger.words import tr

_STIFFNESS = "N/mm/um"


def work_out_load_factors(mesh: Mesh) -> None:
    """Enters the factors in the order in which each needs the others (ISO 6336-1)."""
    sheet = mesh.sheet
    missing = [name for name in ("K_v", "K_Hbeta", "K_Halpha") if name not in sheet]
    if missing:
        _stiffness(mesh)
    if "K_v" in missing or "K_Halpha" in missing:
        _deviations(mesh)
    if "K_v" in missing:
        work_out_dynamic_factor(mesh)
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
    """The factors on the nominal load that come from outside the mesh, as an expression."""
    if "K_gamma" in mesh.sheet:
        return "K_A * K_gamma"
    return "K_A"


def _stiffness(mesh: Mesh) -> None:
    """The stiffness of one pair of teeth, and of the mesh."""
    sheet = mesh.sheet
    derive = mesh.sheet.derive
    derive(
        "line_load",
        f"{overload(mesh)} * force / face_width",
        tr("Load per face width"),
        "w",
        "N/mm",
    )
    # The formula counts the smaller gear first.
    small, large = sorted(("pinion", "wheel"), key=lambda gear: sheet[f"{gear}.teeth"])
    z1 = f"{small}.virtual_teeth"
    z2 = f"{large}.virtual_teeth"
    x1 = f"{small}.profile_shift"
    x2 = f"{large}.profile_shift"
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
    pinion, wheel = (_run_in_of(gear, deviation) for gear in mesh.gears)
    if pinion == wheel:
        return pinion
    return f"({pinion} + {wheel}) / 2"


def _run_in_of(gear: Gear, deviation: str) -> str:
    if gear.treatment != "through_hardened":
        return f"min(0.075 * {deviation}, 3 um)"
    share = f"(160 MPa) / {gear.name}.contact_limit"
    speed = gear.sheet["speed"]  # of the pitch line, in m/s
    if speed <= 5:
        return f"{share} * {deviation}"
    if speed <= 10:
        return f"{share} * min({deviation}, 80 um)"
    return f"{share} * min({deviation}, 40 um)"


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


def _face_load_factor(mesh: Mesh) -> None:
    """Method C, for flanks with no crowning or end relief."""
    sheet = mesh.sheet
    derive = mesh.sheet.derive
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
    tilt = derive(
        "tilt",
        "run_in_misalignment * 0.85 * mesh_stiffness / (2 * mean_load)",
        tr("Tilt of the load"),
        "r",
        "",
    )
    if tilt < 1:
        mesh.factor("K_Hbeta", "1 + tilt")
    else:
        mesh.factor("K_Hbeta", "2 * sqrt(tilt)")
    centred = ""
    if not mesh.given.shaft:
        centred = tr(" The pinion is taken to sit midway between its bearings.")
    message = tr(
        "Stage {name}: it is computed by method C, which no worked example backs.{centred}",
        name=mesh.name,
        centred=centred,
    )
    sheet.finding("unverified-method", "K_Hbeta", message, mesh.given.at())


def _transverse_factors(mesh: Mesh) -> None:
    """K_Halpha and K_Falpha: how unevenly the pairs of teeth in mesh share the load."""
    sheet = mesh.sheet
    contact_limit = "total_ratio / (contact_ratio * Z_epsilon**2)"
    root_limit = "total_ratio / (0.25 * contact_ratio + 0.75)"
    if "K_Halpha" in sheet:
        # A given factor that stands at its own limit may have been cut off there.
        limit = sheet["total_ratio"] / (sheet["contact_ratio"] * sheet["Z_epsilon"] ** 2)
        if sheet["K_Halpha"] >= 0.999 * limit:
            mesh.factor("K_Falpha", f"max(K_Halpha, {root_limit})")
        else:
            mesh.factor("K_Falpha", "K_Halpha")
        return
    sheet.derive(
        "pitch_error",
        "mesh_stiffness * (max(pitch_deviation, profile_deviation) - pitch_run_in)"
        " / (line_load * K_v * K_Hbeta)",
        tr("Deviation over deflection of the teeth"),
        "q_α",
        "",
    )
    if sheet["total_ratio"] <= 2:
        shared = "total_ratio / 2 * (0.9 + 0.4 * pitch_error)"
    else:
        shared = "0.9 + 0.4 * pitch_error * sqrt(2 * (total_ratio - 1) / total_ratio)"
    sheet.derive("load_sharing", shared, tr("Transverse load factor, before its limits"), "K_α")
    mesh.factor("K_Halpha", f"max(1, min(load_sharing, {contact_limit}))")
    mesh.factor("K_Falpha", f"max(1, min(load_sharing, {root_limit}))")
