"""An S-N curve in one of three forms, which is offered to fatigue analyses."""

import re

from evidence.analyses.sn_curve.criteria import on_criterion
from evidence.analyses.sn_curve.figures import draw_given
from evidence.analyses.sn_curve.fitted import fitted_curve
from evidence.analyses.sn_curve.given import handbook_curve, knee_curve
from evidence.analyses.sn_curve.inputs import SnCurve
from evidence.engine.sheet import Sheet
from evidence.ledger.source import refusal

__all__ = ["on_criterion", "run"]

_NOTCHED = re.compile(r"(?i)\bK_?t\s*=?\s*(?!1(\.0*)?(?![\d.]))\d|(?<!un)(?<!un-)notched")


def run(given: SnCurve, sheet: Sheet) -> None:
    """Enters the constants of the curve, and draws it."""
    sheet.take(given)
    for name in sorted(given.model_fields_set):
        if name in sheet and not sheet.known(name):
            raise refusal(given.at(name), f"{name}: the expression gives no number; give one")
    if "ratio" in sheet and sheet["ratio"] == 1:
        raise refusal(given.at("ratio"), "ratio: a stress with the ratio 1 has no amplitude")
    if given.data:
        offered = fitted_curve(given, given.data, sheet)
    elif given.unit:
        offered = handbook_curve(given, given.unit, sheet)
    else:
        offered = knee_curve(given, sheet)
    if not given.data:
        draw_given(offered, sheet)
    is_notched = any(_NOTCHED.search(text or "") for text in (given.source, given.title))
    sheet.offer(offered._replace(is_notched=is_notched))
