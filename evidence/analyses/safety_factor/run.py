"""What a factor of safety means in failure probability and weight (Kim, Lee and Kim 2017)."""

import math

from evidence.analyses.safety_factor.figures import draw
from evidence.analyses.safety_factor.inputs import SafetyFactor
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import significant
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.methods.papers import KIM


def run(given: SafetyFactor, sheet: Sheet) -> None:
    """Normal stress against normal strength: the paper's eq. 11, and its section 2.2.4."""
    sheet.take(given)
    if sheet["stress_cv"] == sheet["strength_cv"] == 0:
        message = "with no scatter there is no probability; give stress_cv or strength_cv above 0"
        raise refusal(given.at("stress_cv"), message)
    sheet.derive(
        "central_factor", "factor / allowable_ratio", tr("Central factor of safety"), "n_c"
    )
    sheet.derive(
        "reliability_index",
        "(central_factor - 1) / sqrt(stress_cv**2 + (strength_cv * central_factor)**2)",
        tr("Reliability index"),
        "β",
        citation=f"{KIM}, eq. 11",
    )
    sheet.derive("failure_probability", "Phi(-reliability_index)", tr("Failure probability"), "P_f")
    if given.target:
        sheet.derive("meets_target", "failure_probability <= target", tr("Target is met"))
        _required_factor(sheet)
    sheet.derive(
        "weight_ratio",
        "(factor / reference_factor)**0.604",
        tr("Wing weight ratio"),
        "w",
        citation=f"{KIM}, section 2.2.4",
    )
    if sheet.known("failure_probability", "weight_ratio"):
        draw(sheet)


def _required_factor(sheet: Sheet) -> None:
    """The reliability index solved for the factor. The index never reaches 1 / strength_cv."""
    index = sheet.derive("target_index", "-Phi_inv(target)", tr("Target reliability index"), "β_t")
    label = tr("Required factor of safety")
    symbol = "SF_req"
    if index * sheet["strength_cv"] >= 1:
        floor = math.erfc(1 / sheet["strength_cv"] / math.sqrt(2)) / 2
        sheet.record(
            "required_factor",
            None,
            label,
            symbol,
            method=tr(
                "The reliability index stays below the reciprocal of the strength’s "
                "coefficient of variation at any factor, so the equation has no solution."
            ),
            inputs=["target_index", "strength_cv"],
            unless=(
                "target-unreachable",
                tr(
                    "No factor of safety reaches the target. With this scatter of strength the "
                    "failure probability stays above {floor}; reduce the scatter.",
                    floor=significant(floor),
                ),
            ),
        )
        return
    sheet.derive(
        "required_factor",
        "allowable_ratio * (1 + target_index * sqrt(stress_cv**2 + strength_cv**2"
        " - (target_index * stress_cv * strength_cv)**2)) / (1 - (target_index * strength_cv)**2)",
        label,
        symbol,
    )
