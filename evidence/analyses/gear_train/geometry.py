"""The geometry of a pair of external involute gears, and whether they can mesh."""

import math

from evidence.analyses.gear_train.mesh import Gear, Mesh
from evidence.core.involute import inverse_involute
from evidence.ledger.digits import significant, with_unit
from evidence.ledger.source import refusal
from evidence.ledger.words import tr


def work_out_geometry(mesh: Mesh) -> None:
    """Diameters, centre distance and contact ratios. Refuses gears that cannot mesh."""
    _reference_geometry(mesh)
    _centre_distance(mesh)
    _check_teeth(mesh)
    _contact_ratios(mesh)
    _check_contact(mesh)


def _reference_geometry(mesh: Mesh) -> None:
    derive = mesh.sheet.derive
    derive(
        "transverse_angle",
        "atan(tan(pressure_angle) / cos(helix_angle))",
        tr("Transverse pressure angle"),
        "α_t",
        "deg",
    )
    derive(
        "base_helix_angle",
        "asin(sin(helix_angle) * cos(pressure_angle))",
        tr("Base helix angle"),
        "β_b",
        "deg",
    )
    derive("face_width", "min(pinion.face_width, wheel.face_width)", tr("Common face width"), "b")
    for gear in mesh.gears:
        gear.derive("diameter", "teeth * module / cos(helix_angle)", tr("Reference diameter"), "d")
        gear.derive("base_diameter", "diameter * cos(transverse_angle)", tr("Base diameter"), "d_b")
        gear.derive(
            "root_diameter",
            "diameter - 2 * module * (dedendum - profile_shift)",
            tr("Root diameter"),
            "d_f",
        )
        if "tip_diameter" not in gear.sheet:
            gear.derive(
                "tip_diameter",
                "diameter + 2 * module * (addendum + profile_shift)",
                tr("Tip diameter"),
                "d_a",
            )
        gear.derive("depth", "(tip_diameter - root_diameter) / 2", tr("Tooth depth"), "h")
        gear.derive(
            "virtual_teeth",
            "teeth / (cos(base_helix_angle)**2 * cos(helix_angle))",
            tr("Virtual teeth"),
            "z_n",
        )


def _contact_ratios(mesh: Mesh) -> None:
    derive = mesh.sheet.derive
    derive(
        "contact_ratio",
        "(sqrt(pinion.tip_diameter**2 - pinion.base_diameter**2) / 2"
        " + sqrt(wheel.tip_diameter**2 - wheel.base_diameter**2) / 2"
        " - centre_distance * sin(working_angle))"
        " / (pi * module * cos(transverse_angle) / cos(helix_angle))",
        tr("Transverse contact ratio"),
        "ε_α",
    )
    derive(
        "overlap_ratio", "face_width * sin(helix_angle) / (pi * module)", tr("Overlap ratio"), "ε_β"
    )
    derive("total_ratio", "contact_ratio + overlap_ratio", tr("Total contact ratio"), "ε_γ")
    derive(
        "virtual_ratio",
        "contact_ratio / cos(base_helix_angle)**2",
        tr("Virtual contact ratio"),
        "ε_αn",
    )


def _centre_distance(mesh: Mesh) -> None:
    sheet = mesh.sheet
    given = mesh.given
    shifts = "(pinion.profile_shift + wheel.profile_shift) / (pinion.teeth + wheel.teeth)"
    expression = (
        f"tan(transverse_angle) - transverse_angle / (1 rad) + 2 * tan(pressure_angle) * {shifts}"
    )
    angle = inverse_involute(
        sheet.derive(
            "tight_involute",
            expression,
            tr("Involute of the working angle without backlash"),
            "inv",
        )
    )
    if sheet.known("tight_involute") and math.isnan(angle):
        raise refusal(
            given.at("profile_shift"),
            "profile_shift: the gears cannot mesh with so negative a sum; raise it",
        )
    bases = "(pinion.base_diameter + wheel.base_diameter)"
    if not given.centre_distance:
        method = tr("The angle whose tangent exceeds it by that involute, by Newton’s method.")
        sheet.record(
            "working_angle",
            math.degrees(angle),
            tr("Working pressure angle"),
            "α_wt",
            "deg",
            method=method,
            inputs=["tight_involute"],
        )
        sheet.derive(
            "centre_distance", f"{bases} / (2 * cos(working_angle))", tr("Centre distance"), "a"
        )
        return
    least = (sheet["pinion.base_diameter"] + sheet["wheel.base_diameter"]) / (2 * math.cos(angle))
    # Nominal shifts are rounded, and teeth are cut thinner than nominal.
    if sheet["centre_distance"] < least - 0.05 * sheet["module"]:
        raise refusal(
            given.at("centre_distance"),
            "centre_distance: the teeth jam at "
            f"{with_unit(sheet['centre_distance'], 'mm', 6)}; these "
            f"teeth and profile shifts need {with_unit(least, 'mm', 6)}",
        )
    sheet.derive(
        "working_angle",
        f"acos({bases} / (2 * centre_distance))",
        tr("Working pressure angle"),
        "α_wt",
        "deg",
    )


def _check_teeth(mesh: Mesh) -> None:
    given = mesh.given
    key = "profile_shift"
    if given.tip_diameter:
        key = "tip_diameter"
    for gear, mate in mesh.gears_with_mates:
        tip = gear.sheet["tip_diameter"]
        root = gear.sheet["root_diameter"]
        if tip <= max(gear.sheet["base_diameter"], root) or root <= 0:
            message = f"{key}: the {gear.name} has no working flank; check its diameters"
            raise refusal(given.at(key), message)
        if _half_angle_at_tip(gear) <= 0:
            message = f"{key}: the {gear.name}'s teeth come to a point below their tip; lower it"
            raise refusal(given.at(key), message)
        if (tip + mate.sheet["root_diameter"]) / 2 > mesh.sheet["centre_distance"]:
            message = f"{key}: the {gear.name}'s tips hit the {mate.name}'s root"
            remedy = "give a smaller tip_diameter, or a larger centre_distance"
            raise refusal(given.at(key), f"{message}; {remedy}")
        if "bore" in gear.sheet and gear.sheet["bore"] >= root:
            message = f"bore: it reaches the {gear.name}'s teeth; give a smaller one"
            raise refusal(given.at("bore"), message)


def _half_angle_at_tip(gear: Gear) -> float:
    """Half the angle that a tooth takes up on its tip circle, in radians."""
    sheet = gear.sheet
    normal = math.radians(sheet["pressure_angle"])
    transverse = math.radians(sheet["transverse_angle"])
    at_tip = math.acos(sheet["base_diameter"] / sheet["tip_diameter"])
    at_reference = (math.pi / 2 + 2 * sheet["profile_shift"] * math.tan(normal)) / sheet["teeth"]
    return at_reference + (math.tan(transverse) - transverse) - (math.tan(at_tip) - at_tip)


def _check_contact(mesh: Mesh) -> None:
    sheet = mesh.sheet
    given = mesh.given
    if sheet["contact_ratio"] < 1:
        key = "teeth"
        if given.centre_distance:
            key = "centre_distance"
        raise refusal(
            given.at(key),
            f"{key}: the contact ratio is {significant(sheet['contact_ratio'])}, so one pair "
            "of teeth parts before the next meets; bring the gears closer, or lengthen the teeth",
        )
    if sheet["contact_ratio"] > 2:
        mesh.beyond(
            "contact_ratio",
            tr("the single pair factor and the form factor hold for a contact ratio up to 2."),
        )
    line_of_action = sheet["centre_distance"] * math.sin(math.radians(sheet["working_angle"]))
    for gear, mate in mesh.gears_with_mates:
        reach = math.sqrt(mate.sheet["tip_diameter"] ** 2 - mate.sheet["base_diameter"] ** 2) / 2
        if reach > line_of_action:
            sheet.finding(
                "interference",
                "contact_ratio",
                tr(
                    "Stage {name}: the {mate}’s tips reach below the {gear}’s base circle. The "
                    "{gear} must be undercut to turn, and the true contact ratio is lower. Shift "
                    "its profile.",
                    name=mesh.name,
                    mate=mate.name,
                    gear=gear.name,
                ),
                given.at("teeth"),
            )
