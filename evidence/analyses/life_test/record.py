"""The verdict on a test that has been run (Huh et al. 2016, section 4.2 and eq. 8)."""

import numpy as np
from scipy import special

from evidence.analyses.heat_treatments import HUH
from evidence.analyses.life_test.inputs import Record
from evidence.analyses.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.entries import Column
from evidence.ledger.expression import Type
from evidence.ledger.source import Problems, refusal
from evidence.reading.headers import Role

_ROLES = (
    Role("serial", "Serial", ("serial number", "serial no", "sn", "specimen", "일련번호", "시료"),
         required=True),
    Role("rig_time", "Rig time", ("time", "test time", "시험 시간"), required=True, numeric=True),
    Role("operates", "Operates", ("operating", "정상 작동"), required=True),
    Role("damaged", "Damaged", ("damage", "파손"), required=True),
    Role("backlash", "Backlash", ("백래쉬", "백래시"), numeric=True),
)  # fmt: skip


def chi_square(name: str, failures: str, sheet: Sheet) -> None:
    sheet.record(
        name,
        2 * special.gammaincinv(sheet[failures] + 1, sheet["confidence"]),
        "Chi-square quantile",
        "χ²",
        method="At the confidence, with 2r + 2 degrees of freedom.",
        inputs=["confidence", failures],
    )


def leave_open(sheet: Sheet) -> None:
    why = "no-record", "The test has no record yet."
    method = "It needs the record of the test."
    sheet.record(
        "passed",
        None,
        "Test passed",
        method=method,
        inputs=["rig_time"],
        type=Type.TRUTH,
        unless=why,
    )
    sheet.record(
        "demonstrated_mttf",
        None,
        "Demonstrated MTTF",
        "MTTF_d",
        "h",
        method=method,
        inputs=["passed"],
    )


def judge_record(record: Record, sheet: Sheet) -> None:
    own = sheet.part("record")
    hours, failed = _read(record, own)
    ran_out = failed | (hours >= sheet["rig_time"])
    inputs = ["record.outcomes"]
    own.record(
        "failures", int(failed.sum()), "Number of failures", "r_d", method="Counted.", inputs=inputs
    )
    own.record(
        "finished",
        int(ran_out.sum()) if sheet.known("rig_time") else None,
        "Number of finished specimens",
        "N_d",
        method="Those that ran the whole rig time, or failed before it.",
        inputs=[*inputs, "rig_time"],
    )
    with np.errstate(all="ignore"):
        exposure = float(np.sum((hours / sheet["rig_time"]) ** sheet["shape"]))
    own.record(
        "exposure",
        exposure,
        "Exposure",
        "E",
        method="Each specimen’s time over the planned rig time, raised to the shape, and summed.",
        inputs=[*inputs, "rig_time", "shape"],
    )
    chi_square("chi_square", "record.failures", own)
    sheet.derive(
        "demonstrated_scale",
        "test_time * (2 * record.exposure / record.chi_square)**(1 / shape)",
        "Demonstrated Weibull scale",
        "η_d",
        citation=f"{HUH}, eq. 8",
    )
    sheet.derive(
        "demonstrated_mttf",
        "demonstrated_scale * gamma(1 + 1 / shape)",
        "Demonstrated MTTF",
        "MTTF_d",
    )
    goal = "demonstrated_mttf >= mttf"
    if "reliability" in sheet:
        expression = "exp(-(life / demonstrated_scale)**shape)"
        sheet.derive(
            "demonstrated_reliability", expression, "Demonstrated reliability", "R_d", percent=True
        )
        goal = "demonstrated_reliability >= reliability"
    expression = "record.finished >= specimens and record.failures <= failures"
    sheet.derive("completed", expression, "Plan completed")
    sheet.derive("meets_goal", goal, "Goal met")
    sheet.derive("passed", "completed and meets_goal", "Test passed")


def _read(record: Record, sheet: Sheet) -> tuple[np.ndarray, np.ndarray]:
    """Each specimen's hours on the rig, and whether it failed any of the three criteria."""
    sheet.take(record)
    allowed = sheet.value("allowed_backlash")
    if not units.dimension(allowed.unit) or allowed.value is None:
        raise refusal(
            record.at("allowed_backlash"), "allowed_backlash: give it with its unit, as 0.5 deg"
        )
    records, problems = sheet.read(record.specimens, _ROLES), Problems()
    readers = {
        "serial": lambda: records.texts("serial"),
        "rig_time": lambda: records.numbers("rig_time", "h", at_least=0),
        "operates": lambda: records.truths("operates"),
        "damaged": lambda: records.truths("damaged"),
        "backlash": lambda: records.numbers("backlash", allowed.unit, at_least=0, blanks=True),
    }
    columns: dict[str, Column] = {}
    for role in filter(records.__contains__, readers):
        with problems.gather():
            columns[role] = readers[role]()
    problems.refuse_if_any()
    serials, reasons = list(columns["serial"].cells), []
    for index, source in enumerate(records.row_sources):
        backlash = columns["backlash"].cells[index] if "backlash" in columns else None
        criteria = {
            "does not operate": not columns["operates"].cells[index],
            "damaged": columns["damaged"].cells[index],
            "too much backlash": isinstance(backlash, float)
            and backlash > sheet["allowed_backlash"],
        }
        reasons.append(", ".join(reason for reason, applies in criteria.items() if applies))
        if backlash is None and not reasons[-1]:
            problems.add(source, "the specimen has no backlash, so it cannot be judged; add it")
        if not serials[index] or serials[index] in serials[:index]:
            problems.add(
                source, f"the serial '{serials[index]}' is blank or repeated; give each its own"
            )
    problems.refuse_if_any()
    sheet.keep("specimens", "Test record", records, columns.values())
    outcome = [f"failed: {reason}" if reason else "sound" for reason in reasons]
    sheet.table(
        "outcomes",
        "Outcome for each specimen",
        [
            Column("serial", "Serial", serials),
            Column("failed", "Failed", [bool(reason) for reason in reasons]),
            Column("outcome", "Outcome", outcome),
        ],
        method="A specimen fails if it does not operate, is damaged, or has more backlash than "
        "allowed.",
        inputs=["specimens", "allowed_backlash"],
    )
    return np.array(columns["rig_time"].cells, float), np.array([bool(r) for r in reasons])
