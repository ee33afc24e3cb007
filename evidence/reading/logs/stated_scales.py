"""Lines above the samples that say that a channel is still to be multiplied."""

import re
from collections.abc import Sequence

from evidence.reading.tables.grid import Cell
from evidence.reading.tables.headers import Header
from evidence.reading.text import key

Row = Sequence[Cell]

_NUMBER = r"\d*[.,]?\d+(?:e[-+]?\d+)?"
_LABEL = r"(?:scal(?:e|ing)|factor|multipl\w+|divi(?:sor|de[dr]?)|gain|faktor|배율|스케일)"
# These describe the sensor or the test, and do not scale the numbers in the file.
_OTHER_FACTOR = re.compile(r"(gau?ge|safety|load|power|crest|bridge|k)[ _-]factor|full[ _-]scale")
_SCALES = (
    re.compile(rf"(?<![a-z]){_LABEL}(?: by| of)?[\s:=,;x×]*-?({_NUMBER}(?:/\d+)?)"),
    re.compile(
        rf"\b(?:values?|units?|data|samples)\b.*?(?:\bin|\bof|:|=) ({_NUMBER}(?:/\d+)?) ?[a-z]"
    ),
    re.compile(r"(?<![\w.])(?<!\d )[x×] ?(10+|0\.0*1)\b(?! ?[x×])"),
)


def is_row_of_scales(row: Row) -> bool:
    """Whether it starts with a label such as `Factor`, and with nothing else."""
    return bool(re.fullmatch(rf"#? ?(?:{_LABEL}[ _:]*)+", key(row[0].text)))


def stated_scales(
    rows: Sequence[Row], headers: Sequence[Header], clocks: Sequence[Header]
) -> dict[int, str]:
    """The line that gives each column a scale other than 1, by the index of that column.

    A row may have a scale over each column. Any other line is about the columns that it names,
    or else about all but the `clocks`.
    """
    stated: dict[int, str] = {}
    for row in rows:
        line = " ".join(cell.text for cell in row if cell.text)
        if is_row_of_scales(row) and len(row) > 2 and row[2].text:
            scaled = [index for index, cell in enumerate(row) if _is_not_one(cell.text)]
        elif _gives_scale(key(line)):
            named = [header for header in headers if _is_named(header, line)]
            others = [header for header in headers if header not in clocks]
            scaled = [header.index for header in named or others]
        else:
            continue
        stated |= dict.fromkeys(scaled, line)
    return stated


def _gives_scale(line: str) -> bool:
    line = _OTHER_FACTOR.sub("", line)
    return any(_is_not_one(number) for pattern in _SCALES for number in pattern.findall(line))


def _is_not_one(text: str) -> bool:
    if re.fullmatch(rf"{_NUMBER}/\d+", text):
        return True
    is_number = re.fullmatch(rf"[-+]?{_NUMBER}", text.lower())
    return bool(is_number) and abs(float(text.replace(",", "."))) != 1


def _is_named(header: Header, line: str) -> bool:
    return bool(re.search(rf"(?<!\w){re.escape(key(header.name))}(?!\w)", key(line)))
