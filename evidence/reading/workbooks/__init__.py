"""The sheets of a workbook, as the engineer sees them. The format is told from the content."""

from evidence.reading.grid import Grid

_OLD_EXCEL, _ZIP = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_OLD_EXCEL, _ZIP))


def workbook_grids(content: bytes, file: str) -> list[Grid]:
    """Each format's library is slow to import, and most packages have no workbook."""
    if content.startswith(_OLD_EXCEL):
        from evidence.reading.workbooks.xls import xls_grids

        return xls_grids(content, file)
    from evidence.reading.markup import open_zip

    with open_zip(content, file) as archive:
        if "content.xml" in archive.namelist():
            from evidence.reading.workbooks.ods import ods_grids

            return ods_grids(archive.read("content.xml"), file)
    from evidence.reading.workbooks.xlsx import xlsx_grids

    return xlsx_grids(content, file)
