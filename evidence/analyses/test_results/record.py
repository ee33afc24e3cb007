"""What was tested, how and with what: the record that makes the chapter a test report."""

import datetime

from evidence.analyses.test_results.inputs import Instrument, TestResults
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.source import Problems
from evidence.ledger.words import tr
from evidence.reading.package.images import image_uri


def enter_record(given: TestResults, sheet: Sheet) -> None:
    """Checks the pictures and the calibrations."""
    folder = sheet.workspace.folder
    problems = Problems()
    for photograph in given.photographs:
        with problems.gather():
            image_uri(photograph.file, folder, photograph.file.source)
    if given.setup:
        with problems.gather():
            sheet.check_text(given.setup)
    problems.refuse_if_any()
    if given.equipment:
        _enter_equipment(given, sheet)


def _enter_equipment(given: TestResults, sheet: Sheet) -> None:
    equipment = given.equipment
    sheet.table(
        "equipment",
        tr("Test equipment"),
        [
            Column("name", tr("Instrument"), [own.name for own in equipment]),
            Column("serial", tr("Serial number"), [own.serial for own in equipment]),
            Column("calibrated", tr("Calibrated"), [_day(own.calibrated) for own in equipment]),
            Column("due", tr("Valid until"), [_day(own.due) for own in equipment]),
        ],
        method="",
        inputs=(),
        source=given.at("equipment"),
        row_sources=[own.at() for own in equipment],
    )
    for instrument in equipment:
        if given.date and (message := _lapse(instrument, given.date)):
            sheet.finding("not-calibrated", "tests", message, instrument.at())


def _day(date: datetime.date | None) -> str | None:
    if date is None:
        return None
    return date.isoformat()


def _lapse(instrument: Instrument, day: datetime.date) -> str:
    """Why the calibration does not cover the day of the test, if it does not."""
    if instrument.due and instrument.due < day:
        return tr(
            "The calibration of ‘{name}’ ended on {end}, and the test was on {day}.",
            name=instrument.name,
            end=instrument.due.isoformat(),
            day=day.isoformat(),
        )
    if instrument.calibrated and instrument.calibrated > day:
        return tr(
            "‘{name}’ was calibrated on {start}, after the test on {day}.",
            name=instrument.name,
            start=instrument.calibrated.isoformat(),
            day=day.isoformat(),
        )
    return ""
