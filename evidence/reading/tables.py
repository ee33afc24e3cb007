"""Tables from CSV, xlsx or the package itself. No row is left out without a word."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from evidence.ledger import units
from evidence.ledger.entries import Column, Finding
from evidence.ledger.quantity import Quantity
from evidence.ledger.source import Problems, Source, refusal, suggestion
from evidence.ledger.words import joined, some, tr
from evidence.reading.folder import Folder
from evidence.reading.grid import MOST_CELLS, Cell
from evidence.reading.headers import Header, Role, named
from evidence.reading.layout import Finder, Layout, find_layout
from evidence.reading.numbers import Notation, NumberReader, looks_numeric, proven_marks
from evidence.reading.screening import Row, doubtful_rows, is_slip, summary_rows
from evidence.reading.table_source import TableSource
from evidence.reading.text import key
from evidence.reading.yaml_file import Keyed, Written

_YES = ("yes", "y", "true", "1", "1.0", "예", "유")
_NO = ("no", "n", "false", "0", "0.0", "아니오", "아니요", "무")


@dataclass
class Records:
    """The rows of a table that the package asks for, with its columns found."""

    table: TableSource
    roles: dict[str, Role]
    layout: Layout
    rows: list[Row]
    unit_row: Row = field(default_factory=list)
    remarks: list[Finding] = field(default_factory=list)

    def __contains__(self, role: str) -> bool:
        return role in self.layout.columns

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def source(self) -> Source:
        return self.layout.grid.source

    @property
    def row_sources(self) -> list[Source]:
        """Each row's line, or its cell in the first role that does not repeat a row above."""
        columns = [self.layout.columns[role].index for role in self.roles if role in self]
        if self.table.file is None:
            return [row[columns[0]].source for row in self.rows]
        return [_own_place([*(row[index] for index in columns), *row]) for row in self.rows]

    @property
    def description(self) -> str:
        """Which columns were taken for what, and which rows."""
        if self.table.file is None:
            return tr("Written in the package.")
        columns = joined(
            tr("{role} from ‘{header}’", role=self.roles[role].label, header=header.text)
            for role, header in self.layout.columns.items()
        )
        sentences = [tr("Read: {columns}.", columns=columns)]
        if self.table.where:
            tests = (f"‘{name}’ = {', '.join(values)}" for name, values in self.table.where.items())
            sentences.append(tr("Only the rows with {tests}.", tests=joined(tests, "; ")))
        if unread := [f"‘{header.text}’" for header in self.unread]:
            sentences.append(tr("With no role: {headers}.", headers=some(unread)))
        return joined(sentences, " ")

    def cells(self, role: str) -> list[Cell]:
        index = self.layout.columns[role].index
        return [row[index] for row in self.rows]

    def leave_out(self, unwanted: Callable[[Row], object], reason: str) -> None:
        left = [row for row in self.rows if unwanted(row)]
        self.rows = [row for row in self.rows if not unwanted(row)]
        self.remark(left, "rows-left-out", tr("left out, {reason}", reason=reason))

    def remark(self, rows: Sequence[Row], code: str, what: str) -> None:
        if sources := list(map(_own_place, rows)):
            lines = some(source.line for source in sources)
            message = tr("Row {lines} of {file}: {what}.", lines=lines, file=self.source, what=what)
            self.remarks.append(Finding(code, "", message, sources[0]))

    def doubt(self, role: str, label: str = "") -> None:
        """Remarks on rows that may not be results of their own. They are still used."""
        columns = self.layout.columns
        named_by = columns[label].index if label in columns else None
        for rows, why in doubtful_rows(self.rows, columns[role].index, named_by):
            self.remark(rows, "doubtful-rows", tr("used, though {why}", why=why))

    @property
    def unread(self) -> list[Header]:
        filters = [named(self.layout.headers, name)[0] for name in self.table.where]
        return [
            h for h in self.layout.headers if h not in [*self.layout.columns.values(), *filters]
        ]

    def texts(self, role: str) -> Column:
        problems, cells = Problems(), self.cells(role)
        for cell in cells:
            if cell.fault:
                problems.add(cell.source, f"the {role} cannot be used: {cell.fault}")
        problems.refuse_if_any()
        texts, sources = [cell.text for cell in cells], [cell.source for cell in cells]
        return Column(role, self.roles[role].label, texts, sources=sources)

    def truths(self, role: str, yes: Sequence[str] = (), no: Sequence[str] = ()) -> Column:
        """A column of yes and no, in the usual words or in those given."""
        column, problems = self.texts(role), Problems()
        meanings = dict.fromkeys([*_YES, *yes], True) | dict.fromkeys([*_NO, *no], False)
        if "t" in map(key, map(str, column.cells)):  # beside T, F is false and not failed
            meanings |= {"t": True, "f": False}
        for text, source in zip(column.cells, column.sources, strict=True):
            if key(str(text)) not in meanings:
                problems.add(source, f"{role}: '{text}' is not yes or no; write one of those")
        problems.refuse_if_any()
        return replace(column, cells=[meanings[key(str(text))] for text in column.cells])

    def numbers(
        self,
        role: str,
        unit: str | None = None,
        *,
        at_least: float | None = None,
        whole: bool = False,
        blanks: bool = False,
    ) -> Column:
        """A column in `unit`, or in its own. Where `blanks` are allowed, they are `None`."""
        column, problems = self._numbers(role, unit), Problems()
        for value, source in zip(column.cells, column.sources, strict=True):
            if not isinstance(value, float):
                if not blanks:
                    problems.add(source, f"{role}: the cell is blank; give a number")
            elif at_least is not None and value < at_least:
                problems.add(source, f"{role}: {value:g} is out of range; give at least {at_least}")
            elif whole and value % 1:
                problems.add(source, f"{role}: {value:g} is not a whole number; give one")
        problems.refuse_if_any()
        return column

    def _numbers(self, role: str, unit: str | None) -> Column:
        header, cells, problems = self.layout.columns[role], self.cells(role), Problems()
        read = NumberReader(header.text, cells, self._notation())
        quantities: dict[int, Quantity] = {}
        for index, cell in enumerate(cells):
            if not cell.blank:
                with problems.gather():
                    quantities[index] = read(cell)
        own = self._declared_unit(role, header)
        if own is None and unit != "" and not all(q.unit for q in quantities.values()):
            bare = next(cells[index] for index, q in quantities.items() if not q.unit)
            problems.add(*self._missing_unit(role, header, bare, unit))
            problems.refuse_if_any()
        if unit is None:
            unit = own if own is not None else next((q.unit for q in quantities.values()), "")
        values: list[float | None] = [None] * len(cells)
        for index, quantity in quantities.items():
            try:
                values[index] = replace(quantity, unit=quantity.unit or own or "").to(unit)
            except units.UnitError as error:
                place = cells[index].source if quantity.unit else self.layout.source
                problems.add(place, f"'{header.text}' has the wrong unit: {error}")
        problems.refuse_if_any()
        kept = all((quantity.unit or own or "") == unit for quantity in quantities.values())
        sources = [cell.source for cell in cells]
        return Column(role, self.roles[role].label, values, unit, sources, is_as_written=kept)

    def written(self, role: str) -> list[Written | None]:
        """A column as a package would write it: a number with its unit, an expression or a word."""
        header, cells, problems = self.layout.columns[role], self.cells(role), Problems()
        read, is_numeric = (
            NumberReader(header.text, cells, self._notation()),
            self.roles[role].numeric,
        )
        unit = self._declared_unit(role, header) if is_numeric else None
        texts: list[Written | None] = []
        for cell in cells:
            text = cell.text
            with problems.gather():
                if cell.fault or (is_numeric and re.match(r"[-+−.,]?\d", text)):
                    quantity = read(cell)
                    text = str(replace(quantity, unit=quantity.unit or unit or ""))
            texts.append(None if text in ("", "-", "–") else Written(text, cell.source))
        problems.refuse_if_any()
        return texts

    def entries(self) -> list[Keyed]:
        """Each row as if it were written in the package, with the roles as its keys."""
        entries = [Keyed(source) for source in self.row_sources]
        for role in self.layout.columns:
            for entry, text in zip(entries, self.written(role), strict=True):
                if text:
                    entry[role], entry.places[role] = text, text.source
        return entries

    def _notation(self) -> Notation:
        seen = proven_marks(cell for row in self.layout.body[:200] for cell in row)
        return Notation(self.table.decimal, self.layout.grid.delimiter, seen)

    def _declared_unit(self, role: str, header: Header) -> str | None:
        below = _unit_in(self.unit_row[header.index]) if self.unit_row else None
        shown = dict.fromkeys(cell.shown_unit for cell in self.cells(role) if cell.shown_unit)
        written = (header.unit, below, *shown, self.table.units.get(role))
        stated = [unit for unit in written if unit is not None]
        if re.search(r"[x×*] ?10|10\^|1000|10[⁻³⁶]", header.name) and role not in self.table.units:
            message = f"'{header.text}' has a multiplier; put it in the unit, as ksi for 1000 psi"
            raise refusal(self.layout.source, message)
        for other in stated[1:]:
            if not units.is_same(stated[0], other):
                raise refusal(
                    self.table.at("units") if role in self.table.units else self.layout.source,
                    f"'{header.text}' in {self.source} is said to be in {stated[0] or 'no unit'} "
                    f"and in {other or 'no unit'}; keep the one that is right",
                )
        return stated[0] if stated else None

    def _missing_unit(
        self, role: str, header: Header, bare: Cell, unit: str | None
    ) -> tuple[Source, str]:
        example = unit or "MPa"
        if header.unknown_unit:
            return self.layout.source, (
                f"'{header.unknown_unit}' in '{header.text}' is not a known unit; "
                f"write one like [{example}]"
            )
        if self.table.file is None:
            return bare.source, f"'{bare.text}' has no unit; write it like {bare.text} {example}"
        return self.layout.source, (
            f"'{header.text}' has no unit; head it like '{header.text} [{example}]', "
            f"or add units: {{{role}: {example}}} to the table in the package"
        )


def _own_place(row: Row) -> Source:
    return max(row, key=lambda cell: cell.source.line).source


def read_table(
    table: TableSource,
    roles: Sequence[Role],
    folder: Folder,
    finder: Finder | None = None,
    screen: bool = True,
) -> Records:
    """With `screen`, rows such as `Mean` are left out of a table of numbers."""
    layout = find_layout(table, roles, folder, finder)
    records = Records(table, {role.name: role for role in roles}, layout, _even_rows(layout))
    numeric = [layout.columns[r.name].index for r in roles if r.numeric and r.name in records]
    if table.file is not None:
        header = [cell.text for cell in layout.grid.rows[layout.header_row]]
        again = [row for row in records.rows if _repeats(header, row)]
        records.remark(again, "doubtful-rows", tr("the header again; all its sections are pooled"))
        records.rows = [row for row in records.rows if not _repeats(header, row)]
        if numeric and records.rows and _is_unit_row(records.rows[0], numeric):
            records.unit_row = records.rows.pop(0)
        if numeric and screen:
            summaries = {id(row) for row in summary_rows(records.rows, numeric[0])}
            records.leave_out(lambda row: id(row) in summaries, tr("as not a result of its own"))
    for name, values in table.where.items():
        _select(records, name, values)
    hidden = [row for row in records.rows if any(cell.hidden for cell in row)]
    records.remark(hidden, "hidden-rows", tr("used, though hidden in the workbook"))
    if not records.rows:
        raise refusal(layout.source, "there are no rows under this header; add the data")
    return records


def _even_rows(layout: Layout) -> list[Row]:
    """The rows at the header's width. A longer row has shifted its cells, so it is refused."""
    problems, rows = Problems(), []
    width, delimiter = len(layout.grid.rows[layout.header_row]), layout.grid.delimiter
    if width * len(layout.body) > MOST_CELLS:
        raise refusal(layout.source, f"the table spans more than {MOST_CELLS:,} cells; split it")
    headed = layout.headers[-1].index + 1
    for row in layout.body:
        source = row[0].source
        if delimiter and re.match(r"# \D", row[0].text) and not any(map(looks_numeric, row)):
            continue  # a comment
        if delimiter == "," and width == 1 and len(row) == 2 and not row[1].blank:
            row = [Cell(",".join(cell.text for cell in row), source)]  # a decimal comma
        is_split = delimiter == "," and len(row) > headed and row[headed].text.isdigit()
        if delimiter and (is_split or not all(cell.blank for cell in row[width:])):
            problems.add(
                source,
                f"the row has more cells than the header's {headed}; put quotes round a cell "
                f"that holds '{delimiter}', or write numbers with a decimal point",
            )
        rows.append((row + [Cell("", source)] * width)[:width])
    problems.refuse_if_any()
    return rows


def _repeats(header: Sequence[str], row: Row) -> bool:
    return [cell.text for cell in row] == header


def _unit_in(cell: Cell) -> str | None:
    text = re.sub(r"^\[(.*)\]$|^\((.*)\)$", lambda match: match[1] or match[2] or "", cell.text)
    is_unit = text == "-" or (not looks_numeric(cell) and units.is_unit(text))
    return units.spell(text) if is_unit else None


def _is_unit_row(row: Row, numeric: Sequence[int]) -> bool:
    cells = [row[index] for index in numeric]
    has_unit = any(_unit_in(cell) or cell.merged for cell in cells)
    return has_unit and not any(looks_numeric(cell) for cell in row)


def _select(records: Records, name: str, values: Sequence[str]) -> None:
    index = named(records.layout.headers, name)[0].index
    problems = Problems()
    for row in records.rows:
        if row[index].fault:
            problems.add(row[index].source, f"'{name}' cannot be used: {row[index].fault}")
    present = {key(row[index].text): row[index].text for row in records.rows if row[index].text}
    for value in values:
        if key(value) not in present:
            hint = suggestion(value, present.values())
            message = f"no row of {records.source} has '{value}' under '{name}'; {hint}"
            problems.add(records.table.at("where"), message)
    problems.refuse_if_any()
    records.leave_out(lambda row: row[index].blank, tr("as ‘{name}’ is blank", name=name))
    wanted = {key(value) for value in values}
    counts = Counter(key(row[index].text) for row in records.rows)
    for text in sorted(text for text, count in counts.items() if count <= 2 and text not in wanted):
        if meant := next((value for value in values if is_slip(text, value)), None):
            rows = [row for row in records.rows if key(row[index].text) == text]
            slip = tr(
                "left out, as ‘{found}’ is not quite ‘{meant}’", found=present[text], meant=meant
            )
            records.remark(rows, "rows-left-out", slip)
    records.rows = [row for row in records.rows if key(row[index].text) in wanted]
