"""Reads a workbook of nine sheets with our reader, openpyxl and python-calamine.

It gives the times as ratios within one run, and then what each makes of some awkward cells.

pip install python-calamine && python benchmarks/workbooks.py
"""

import io
import random
import time

import openpyxl
import xlsxwriter
from python_calamine import CalamineWorkbook

from evidence.reading.tables.workbooks.read import stored_sheets

SHEETS, ROWS, COLUMNS, ROUNDS = 9, 1000, 12, 5


def saved(fill):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        fill(book)
    return content.getvalue()


def fill_large(book):
    chance = random.Random(1)
    for _ in range(SHEETS):
        sheet = book.add_worksheet()
        for row in range(ROWS):
            numbers = [round(chance.gauss(950, 30), 1) for _ in range(COLUMNS - 2)]
            sheet.write_row(row, 0, [f"S-{row}", chance.choice("ABC"), *numbers])


def fill_awkward(book):
    sheet = book.add_worksheet()
    sheet.write_rich_string(0, 0, "10", book.add_format({"font_script": 1}), "-9")
    sheet.write_rich_string(0, 1, book.add_format({"font_strikeout": 1}), "55", "50 kg")
    sheet.write(0, 2, 95000, book.add_format({"num_format": '0.0,"ksi"'}))
    sheet.write(0, 3, 12, book.add_format({"num_format": '"REQ-"000'}))
    sheet.write_formula(0, 4, "=1/0", None, "#DIV/0!")
    sheet.write(0, 5, "end")


def ours(content):
    grids = [sheet.grid() for sheet in stored_sheets(content, "book.xlsx")]
    return [
        [[f"{cell.text}{cell.shown_unit}" for cell in row] for row in grid.rows] for grid in grids
    ]


def with_openpyxl(content):
    """Twice, since one loading gives the results of formulas and the other shows which they are."""
    openpyxl.load_workbook(io.BytesIO(content))
    book = openpyxl.load_workbook(io.BytesIO(content), data_only=True, rich_text=True)
    return [[list(map(str, row)) for row in sheet.values] for sheet in book]


def with_calamine(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


READERS = {"ours": ours, "openpyxl": with_openpyxl, "python-calamine": with_calamine}


def total(sheets):
    return round(sum(float(cell) for rows in sheets for row in rows for cell in row[2:]), 1)


def main():
    content = saved(fill_large)
    print(f"{SHEETS} sheets, {SHEETS * ROWS * COLUMNS:,} cells, {len(content) // 1000} kB")
    times, totals = {name: [] for name in READERS}, set()
    for _ in range(ROUNDS):
        for name, read in READERS.items():
            start = time.process_time()
            sheets = read(content)
            times[name].append(time.process_time() - start)
            totals.add(total(sheets))
    assert len(totals) == 1
    for name, own in times.items():
        ratios = sorted(theirs / base for theirs, base in zip(own, times["ours"], strict=True))
        spread = f"{ratios[0]:.2f} to {ratios[-1]:.2f}"
        print(f"{name}: {min(own):.2f} s, {ratios[ROUNDS // 2]:.2f} times ours ({spread})")
    for name, read in READERS.items():
        print(name, read(saved(fill_awkward))[0][0])


if __name__ == "__main__":
    main()
