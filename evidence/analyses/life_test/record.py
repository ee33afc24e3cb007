"""The verdict on a test that has been run (Huh et al. 2016, section 4.2 and eq. 8)."""

import numpy as np

from evidence.analyses.life_test.doubts import Specimens, doubt_record
from evidence.analyses.life_test.inputs import Record
from evidence.core.late_scipy import special
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.entries import Column
from evidence.ledger.expression import Type
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import joined, tr
from evidence.methods.papers import HUH
from evidence.reading.tables.headers import Role
from evidence.reading.tables.records import Records

_ROLES = (
    Role("serial", tr("Serial"), ("serial number", "serial no", "sn", "specimen",
                                  "일련번호", "시료"),
         required=True, is_own=True),
    Role("rig_time", tr("Rig time"), ("time", "test time", "시험 시간"),
         required=True, numeric=True),
    Role("operates", tr("Operates"), ("operating", "정상 작동"), required=True, is_own=True),
    Role("damaged", tr("Damaged"), ("damage", "파손"), required=True),
    Role("backlash", tr("Backlash"), ("백래쉬", "백래시"), numeric=True),
)  # fmt: skip


def chi_square(name: str, failures: str, sheet: Sheet) -> None:
    """Enters the chi-square quantile of eq. 8, for the number of failures named `failures`."""
    sheet.record(
        name,
        2 * special.gammaincinv(sheet[failures] + 1, sheet["confidence"]),
        tr("Chi-square quantile"),
        "χ²",
        method=tr("At the confidence, with 2r + 2 degrees of freedom."),
        inputs=["confidence", failures],
    )


def leave_open(sheet: Sheet) -> None:
    """Enters the results of a test that has not been run, as not established."""
    why = "no-record", tr("The test has no record yet.")
    method = tr("It needs the record of the test.")
    sheet.record(
        "passed",
        None,
        tr("Test passed"),
        method=method,
        inputs=["rig_time"],
        type=Type.TRUTH,
        unless=why,
    )
    sheet.record(
        "demonstrated_mttf",
        None,
        tr("Demonstrated MTTF"),
        "MTTF_d",
        "h",
        method=method,
        inputs=["passed"],
    )


def judge_record(record: Record, sheet: Sheet) -> None:
    """The test is passed if its plan was completed, and the life that it shows meets the goal."""
    _count_specimens(_read(record, sheet.part("record")), sheet.part("record"))
    _demonstrate(sheet)


def _count_specimens(specimens: Specimens, sheet: Sheet) -> None:
    hours = specimens.hours
    failed = specimens.failed
    finished = None
    if sheet.known("rig_time"):
        finished = int(np.sum(failed | (hours >= sheet["rig_time"])))
    inputs = ["record.outcomes"]
    sheet.record(
        "failures",
        int(failed.sum()),
        tr("Number of failures"),
        "r_d",
        method=tr("Counted."),
        inputs=inputs,
    )
    sheet.record(
        "finished",
        finished,
        tr("Number of finished specimens"),
        "N_d",
        method=tr("Those that ran the whole rig time, or failed before it."),
        inputs=[*inputs, "rig_time"],
    )
    with np.errstate(all="ignore"):
        exposure = float(np.sum((hours / sheet["rig_time"]) ** sheet["shape"]))
    sheet.record(
        "exposure",
        exposure,
        tr("Exposure"),
        "E",
        method=tr(
            "Each specimen’s time over the planned rig time, raised to the shape, and summed."
        ),
        inputs=[*inputs, "rig_time", "shape"],
    )
    chi_square("chi_square", "record.failures", sheet)


def _demonstrate(sheet: Sheet) -> None:
    """The life that the record shows: eq. 8 of the paper, solved for the Weibull scale."""
    sheet.derive(
        "demonstrated_scale",
        "test_time * (2 * record.exposure / record.chi_square)**(1 / shape)",
        tr("Demonstrated Weibull scale"),
        "η_d",
        citation=f"{HUH}, eq. 8",
    )
    sheet.derive(
        "demonstrated_mttf",
        "demonstrated_scale * gamma(1 + 1 / shape)",
        tr("Demonstrated MTTF"),
        "MTTF_d",
    )
    goal = "demonstrated_mttf >= mttf"
    if "reliability" in sheet:
        expression = "exp(-(life / demonstrated_scale)**shape)"
        sheet.derive(
            "demonstrated_reliability",
            expression,
            tr("Demonstrated reliability"),
            "R_d",
            percent=True,
        )
        goal = "demonstrated_reliability >= reliability"
    expression = "record.finished >= specimens and record.failures <= failures"
    sheet.derive("completed", expression, tr("Plan completed"))
    sheet.derive("meets_goal", goal, tr("Goal met"))
    sheet.derive("passed", "completed and meets_goal", tr("Test passed"))


def _read(record: Record, sheet: Sheet) -> Specimens:
    """Enters the record, and the outcome for each specimen."""
    sheet.take(record)
    allowed = sheet.value("allowed_backlash")
    if not units.dimension(allowed.unit) or allowed.value is None:
        raise refusal(
            record.at("allowed_backlash"), "allowed_backlash: give it with its unit, as 0.5 deg"
        )
    records = sheet.read(record.specimens, _ROLES)
    columns = _columns(records, allowed.unit)
    reasons = _reasons_for_failure(records, columns, sheet["allowed_backlash"])
    is_at_limit = [False] * len(records)
    if "backlash" in columns:
        is_at_limit = [cell == sheet["allowed_backlash"] for cell in columns["backlash"].cells]
    specimens = Specimens(
        hours=np.array(columns["rig_time"].cells, float),
        failed=np.array([bool(reason) for reason in reasons]),
        is_at_limit=is_at_limit,
    )
    doubt_record(records, specimens, sheet)
    sheet.keep("specimens", tr("Test record"), records, columns.values())
    _enter_outcomes(columns["serial"], reasons, sheet)
    return specimens


def _columns(records: Records, backlash_unit: str) -> dict[str, Column]:
    problems = Problems()
    columns = {}
    with problems.gather():
        columns["serial"] = records.texts("serial")
    with problems.gather():
        columns["rig_time"] = records.numbers("rig_time", "h", at_least=0)
    for role in ("operates", "damaged"):
        with problems.gather():
            columns[role] = records.truths(role)
    if "backlash" in records:
        with problems.gather():
            columns["backlash"] = records.numbers(
                "backlash", backlash_unit, at_least=0, blanks=True
            )
    problems.refuse_if_any()
    return columns


def _reasons_for_failure(records: Records, columns: dict[str, Column], allowed: float) -> list[str]:
    """Which of the three criteria each specimen fails. A sound one has an empty text."""
    problems = Problems()
    serials = list(columns["serial"].cells)
    reasons = []
    for index, source in enumerate(records.row_sources):
        backlash = None
        if "backlash" in columns:
            backlash = columns["backlash"].cells[index]
        faults = []
        if not columns["operates"].cells[index]:
            faults.append(tr("does not operate"))
        if columns["damaged"].cells[index]:
            faults.append(tr("damaged"))
        if isinstance(backlash, float) and backlash > allowed:
            faults.append(tr("too much backlash"))
        reasons.append(joined(faults))
        if backlash is None and not faults:
            problems.add(source, "the specimen has no backlash, so it cannot be judged; add it")
        if not serials[index] or serials[index] in serials[:index]:
            problems.add(
                source, f"the serial '{serials[index]}' is blank or repeated; give each its own"
            )
    problems.refuse_if_any()
    return reasons


def _enter_outcomes(serials: Column, reasons: list[str], sheet: Sheet) -> None:
    outcomes = []
    for reason in reasons:
        if reason:
            outcomes.append(tr("failed: {reason}", reason=reason))
        else:
            outcomes.append(tr("sound"))
    sheet.table(
        "outcomes",
        tr("Outcome for each specimen"),
        [
            Column("serial", tr("Serial"), list(serials.cells)),
            Column("failed", tr("Failed"), [bool(reason) for reason in reasons]),
            Column("outcome", tr("Outcome"), outcomes),
        ],
        method=tr(
            "A specimen fails if it does not operate, is damaged, or has more backlash than "
            "allowed."
        ),
        inputs=["specimens", "allowed_backlash"],
    )
