"""The verdict on a test that has been run (Huh et al. 2016, section 4.2 and eq. 8)."""

import re

import numpy as np
from scipy import special

from evidence.analyses.life_test.inputs import Record
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.entries import Column
from evidence.ledger.expression import Type
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import joined, tr
from evidence.methods.papers import HUH
from evidence.reading.tables.headers import Role, squeeze
from evidence.reading.tables.records import Records
from evidence.reading.text import key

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
_FAILURE = re.compile(r"\b(fail|nok\b|ng\b|crack|broke|fractur|seiz|jam|leak)|불합격|균열")


def chi_square(name: str, failures: str, sheet: Sheet) -> None:
    sheet.record(
        name,
        2 * special.gammaincinv(sheet[failures] + 1, sheet["confidence"]),
        tr("Chi-square quantile"),
        "χ²",
        method=tr("At the confidence, with 2r + 2 degrees of freedom."),
        inputs=["confidence", failures],
    )


def leave_open(sheet: Sheet) -> None:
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
    own = sheet.part("record")
    hours, failed = _read(record, own)
    ran_out = failed | (hours >= sheet["rig_time"])
    inputs = ["record.outcomes"]
    own.record(
        "failures",
        int(failed.sum()),
        tr("Number of failures"),
        "r_d",
        method=tr("Counted."),
        inputs=inputs,
    )
    own.record(
        "finished",
        int(ran_out.sum()) if sheet.known("rig_time") else None,
        tr("Number of finished specimens"),
        "N_d",
        method=tr("Those that ran the whole rig time, or failed before it."),
        inputs=[*inputs, "rig_time"],
    )
    with np.errstate(all="ignore"):
        exposure = float(np.sum((hours / sheet["rig_time"]) ** sheet["shape"]))
    own.record(
        "exposure",
        exposure,
        tr("Exposure"),
        "E",
        method=tr(
            "Each specimen’s time over the planned rig time, raised to the shape, and summed."
        ),
        inputs=[*inputs, "rig_time", "shape"],
    )
    chi_square("chi_square", "record.failures", own)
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


def _doubt_remarks(records: Records, reasons: list[str]) -> None:
    """A column that was not read may say that a specimen failed in some other way."""
    spare = [content.header.index for content in records.spare_columns()]
    sound = [row for row, reason in zip(records.rows, reasons, strict=True) if not reason]
    marked = [row for row in sound if any(_tells_of_failure(row[index].text) for index in spare)]
    why = tr("counted as sound, though another of its cells tells of a failure")
    records.remark(marked, "doubtful-rows", why)


def _doubt_measurements(records: Records, reasons: list[str], sheet: Sheet) -> None:
    """Another column may hold more backlash, or show that the rig ran gentler than planned."""
    is_sound = np.array([not reason for reason in reasons])
    allowed = sheet.value("allowed_backlash")
    for content in records.spare_columns():
        words = key(content.header.name)
        play = content.in_unit(allowed.unit) if re.search("backlash|play|백래", words) else None
        if (
            play is not None
            and "backlash" in records
            and np.any(is_sound & (play > sheet["allowed_backlash"]))
        ):
            records.doubt_rival(content.header, "backlash")
        for name in ("test_torque", "frequency"):
            if name not in sheet or not (content.unit or name.split("_")[-1] in words):
                continue
            run = content.in_unit(sheet.value(name).unit)
            if run is not None and np.any(np.abs(run) < 0.99 * sheet[name]):
                why = tr("‘{header}’ is below that of the plan", header=content.header.text)
                low = [records.rows[i] for i in np.flatnonzero(np.abs(run) < 0.99 * sheet[name])]
                records.remark(low, "doubtful-rows", tr("used, though {why}", why=why))


def _tells_of_failure(text: str) -> bool:
    return bool(_FAILURE.search(re.sub(r"\b(no|without|free of)\b[^.;]*", "", key(text))))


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
            tr("does not operate"): not columns["operates"].cells[index],
            tr("damaged"): columns["damaged"].cells[index],
            tr("too much backlash"): isinstance(backlash, float)
            and backlash > sheet["allowed_backlash"],
        }
        reasons.append(joined(reason for reason, applies in criteria.items() if applies))
        if backlash is None and not reasons[-1]:
            problems.add(source, "the specimen has no backlash, so it cannot be judged; add it")
        if not serials[index] or serials[index] in serials[:index]:
            problems.add(
                source, f"the serial '{serials[index]}' is blank or repeated; give each its own"
            )
    problems.refuse_if_any()
    _doubt_remarks(records, reasons)
    _doubt_measurements(records, reasons, sheet)
    spellings = [squeeze(str(serial)) for serial in serials]
    again = [row for n, row in enumerate(records.rows) if spellings[n] in spellings[:n]]
    records.remark(again, "doubtful-rows", tr("used, though {why}", why=tr("repeated")))
    sheet.keep("specimens", tr("Test record"), records, columns.values())
    outcome = [
        tr("failed: {reason}", reason=reason) if reason else tr("sound") for reason in reasons
    ]
    sheet.table(
        "outcomes",
        tr("Outcome for each specimen"),
        [
            Column("serial", tr("Serial"), serials),
            Column("failed", tr("Failed"), [bool(reason) for reason in reasons]),
            Column("outcome", tr("Outcome"), outcome),
        ],
        method=tr(
            "A specimen fails if it does not operate, is damaged, or has more backlash than "
            "allowed."
        ),
        inputs=["specimens", "allowed_backlash"],
    )
    return np.array(columns["rig_time"].cells, float), np.array([bool(r) for r in reasons])
