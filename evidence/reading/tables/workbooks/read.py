"""The sheets of a workbook, as the engineer sees them. The format is told from the content."""

from dataclasses import replace
from functools import lru_cache

from evidence.ledger.source import Source, refusal
from evidence.reading.tables.grid import Grid
from evidence.reading.tables.workbooks.cells import StoredSheet

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_ZIP = b"PK\x03\x04"


def is_workbook(content: bytes) -> bool:
    """Whether the file starts as xls, xlsx and ods files do."""
    return content.startswith((_OLD_EXCEL, _ZIP))


def workbook_grids(content: bytes, file: str) -> list[Grid]:
    """Every sheet. The last few workbooks are kept, so that several tables share one reading."""
    return [replace(grid, rows=list(map(list, grid.rows))) for grid in _grids(content, file)]


@lru_cache(maxsize=8)
def _grids(content: bytes, file: str) -> list[Grid]:
    return [sheet.grid() for sheet in stored_sheets(content, file)]


def stored_sheets(content: bytes, file: str, with_details: bool = False) -> list[StoredSheet]:
    """Reads a workbook. The readers are slow to import, and most packages have no workbook."""
    if content.startswith(_OLD_EXCEL):
        from evidence.reading.tables.workbooks.xls import xls_sheets

        return xls_sheets(content, file)
    from evidence.reading.markup import open_zip

    with open_zip(content, file) as archive:
        try:
            if "content.xml" in archive.namelist():
                from evidence.reading.tables.workbooks.ods import ods_sheets

                return ods_sheets(archive, file, with_details)
            from evidence.reading.tables.workbooks.xlsx import xlsx_sheets

            return xlsx_sheets(archive, file, with_details)
        except (ValueError, LookupError, OverflowError) as error:
            raise refusal(Source(file), "this workbook is damaged; save it again") from error
