"""The lines of a text log, made regular. Every step keeps each line at its number."""

import re
from collections import Counter

from evidence.ledger.source import Source, refusal

BAR = "|"  # stands for the spaces between columns
_NUMERIC_LINE = re.compile(r" *[-+]?\.?\d")
_MOST_BREAKS = 100  # within one quoted cell


def without_comments(body: str) -> str:
    """Lines of spaces, and those that start with #, are emptied. #N/A is no comment."""
    if " \n" in body:
        body = re.sub(r"\n +(?=\n)", "\n", body)
    if "#" not in body:
        return body
    return re.sub(r"(?m)^ *#(?!N/A|[A-Z/0]+[!?]).*$", "", body)


def spaced_width(head: str) -> int:
    """The usual number of columns in lines of numbers that spaces set apart."""
    counts = Counter(len(line.split()) for line in head.split("\n") if _NUMERIC_LINE.match(line))
    return max(counts, key=counts.__getitem__, default=0)


def with_bars(text: str, width: int) -> str:
    """Bars for the spaces between columns. Names may hold spaces, as `Axial Force (kN)` does."""

    def split_names(line: re.Match[str]) -> str:
        names = re.sub(r"^([#%!]+) +", r"\1", line[0].strip())
        for gap in (" +", r" +(?![ (\[])(?![^(\[]*[)\]])", " {2,}"):
            cells = re.split(gap, names)
            if len(cells) == width:
                return BAR.join(cell.replace(" ", "\0") for cell in cells)
        return names

    text = re.sub(r"(?m)^(?! *[-+]?\.?\d).{1,20000}$", split_names, text)
    return re.sub(r"(?<=\S) +(?=\S)", BAR, text).replace("\0", " ")


def unfolded(body: str, delimiter: str, first: Source) -> str:
    """A row with a line break in a quoted cell is put on its first line.

    Two stray marks would swallow the samples between them, so a line that looks like a sample is
    never joined to the one before.
    """
    if '"' not in body or '"' not in re.sub(r'"[^"\n]*"', "", body):
        return body
    lines = body.split("\n")
    width = re.sub(r'"[^"]*"?', "", lines[0]).count(delimiter)
    for start in range(len(lines)):
        end = start
        while lines[start].count('"') % 2:
            end += 1
            if start == len(lines) - 1:
                return "\n".join(lines)  # the file ends within the cell
            if (
                end == len(lines)
                or end - start > _MOST_BREAKS
                or _is_row(lines[end], delimiter, width)
            ):
                source = Source(first.file, first.line + start)
                raise refusal(source, "a quotation mark is not closed; close it or delete it")
            lines[start] = f"{lines[start]} {lines[end]}"
            lines[end] = ""
    return "\n".join(lines)


def _is_row(line: str, delimiter: str, delimiters: int) -> bool:
    quoted = line.partition('"')[0]
    if not _NUMERIC_LINE.match(line):
        return False
    return delimiter in quoted or (not delimiters and quoted == line)


def worded_lines(body: str, delimiter: str, column: int) -> dict[int, str]:
    """The lines, by index, whose cell in that column starts with neither a digit nor a blank."""
    sign = re.escape(delimiter)
    before = rf'(?:(?: *"[^"\n]*")*+[^{sign}\n]*+{sign}){{{column}}}'
    pattern = rf'\n(?={before}[ "]*+[-+]?+[.]?+[^\d\n{sign}"])([^\n]*)'
    worded = {}
    index = 0
    position = 0
    for match in re.finditer(pattern, body):
        index += body.count("\n", position, match.start() + 1)
        position = match.start() + 1
        worded[index] = match[1]
    return worded


def ends_within_number(body: str, delimiter: str) -> bool:
    """Whether the last line has no line break, and fewer decimals than all those before it."""
    if body.endswith("\n"):
        return False
    last_lines = body[-200_000:].split("\n")[-21:]
    *before, last = (line.rpartition(delimiter)[2] for line in last_lines)
    if re.fullmatch(r" *[-+]?([\d.,]+[eE][-+]?)?", last) and last.strip() not in ("", "-"):
        return True
    shapes = {_shape(cell, whole_part=r"\d+") for cell in before}
    if len(before) < 20 or len(shapes) != 1:
        return False
    usual = shapes.pop()
    of_last = _shape(last, whole_part=r"\d*")
    is_decimal = bool(re.fullmatch(r"[.,]0+([eE]\+0+)?", usual))
    return is_decimal and of_last != usual and usual.startswith(of_last)


def _shape(cell: str, whole_part: str) -> str:
    """What follows the whole part of a number, in zeros: -12.34e-5 has the shape .00e+0."""
    tail = re.sub(rf"^ *[-+]?{whole_part}", "", re.sub(r"(?<=[eE])-", "+", cell))
    return re.sub(r"\d", "0", tail)
