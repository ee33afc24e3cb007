"""Finds more of a table outside it: on another sheet, or above its header.

The columns of a block are paired with those of the table by header, by unit or by position. The
block is more of the table if no pair conflicts, if the pairs show a likeness, and if it holds
something new. A cover sheet fails the first two tests. A legend or a summary fails the third.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from evidence.ledger.entries import Finding
from evidence.ledger.source import Source
from evidence.ledger.words import tr
from evidence.reading.tables.blocks import Block, Strip, blocks_in, strip_under
from evidence.reading.tables.headers import Header, squeeze
from evidence.reading.tables.records import Records, own_place, quoted
from evidence.reading.tables.summary_rows import Row, is_statistic_label
from evidence.reading.text import key

_MOST_ROWS = 2000  # of another sheet that are looked at
_WIDE = 3  # from this many columns, a like shape or like headers are seldom chance

Pairs = dict[int, Strip]  # a block's columns, by the index of the table's column


def doubt_data_elsewhere(records: Records, is_measured: bool) -> None:
    """Call it before `where` has left rows out, so that they count as part of the table."""
    layout = records.layout
    above = layout.grid.rows[: layout.header_row]
    if not records.rows or not (above or layout.other_sheets):
        return
    table = _Table(records, is_measured)
    place = table.more_in(above, is_own_sheet=False) or table.earlier_section_in(above)
    if place:
        message = tr(
            "{file} has rows above its header that look like data. They were not read. Move them "
            "under the header if they belong to the table, or out of the file if not.",
            file=records.source,
        )
        records.remarks.append(Finding("data-not-read", "", message, place))
    for grid in layout.other_sheets:
        rows = grid.rows[:_MOST_ROWS]
        place = table.more_in(rows, is_own_sheet=True) or table.links_in(rows)
        if place:
            message = tr(
                "{other} looks like more of the table in {file}, and was not read. If it is, move "
                "its content into that table. If it is not, add {naming} to the table.",
                other=grid.source,
                file=records.source,
                naming=f"sheet: {quoted(records.source.sheet)}",
            )
            records.remarks.append(Finding("data-not-read", "", message, place))


class _Table:
    """The table that was read, as a pattern to compare blocks with."""

    def __init__(self, records: Records, is_measured: bool) -> None:
        self.is_measured = is_measured
        strips = [strip_under(header, records.rows) for header in _headers_with_units(records)]
        self.strips = {strip.header.index: strip for strip in strips if strip.cells}
        self.roles = {
            header.index: records.roles[name]
            for name, header in records.layout.columns.items()
            if header.index in self.strips
        }
        self.required = [index for index, role in self.roles.items() if role.required]
        self.figures = [index for index in self.roles if self._holds_figures(index)]
        # The columns that tell one row from another. Every table has some required column.
        self.naming = [i for i, role in self.roles.items() if role.required or role.is_own]
        self.rows_with: dict[str, set[int]] = defaultdict(set)  # by the text of a cell
        for number, row in enumerate(records.rows):
            for cell in row:
                self.rows_with[key(cell.text)].add(number)

    def _holds_figures(self, index: int) -> bool:
        """Whether the column has numbers that are more than the labels of rows or batches."""
        role = self.roles[index]
        if not self.strips[index].is_numeric:
            return False
        if self.is_measured:
            return role.numeric
        return role.numeric or not (role.required or role.any_will_do or role.is_own)

    def more_in(self, rows: Sequence[Row], is_own_sheet: bool) -> Source | None:
        """Where the first block starts that looks like more rows of this table."""
        for block in blocks_in(rows, min(2, len(self.strips)), bool(self.figures)):
            pairs = self._pairs(block)
            if not pairs or not pairs.keys() >= set(self.required):
                continue
            if any(self._conflicts(index, theirs) for index, theirs in pairs.items()):
                continue
            if self._is_alike(block, pairs, is_own_sheet) and self._is_new(block, pairs):
                return own_place(block.rows[0])
        return None

    def earlier_section_in(self, rows: Sequence[Row]) -> Source | None:
        """Where rows follow a header that names the same required columns as the table's."""
        names = {squeeze(self.strips[index].header.text) for index in self.required}
        for header, row in pairwise(rows):
            is_header = len(names) > 1 and names <= {squeeze(cell.text) for cell in header}
            if is_header and any(re.search(r"\d", cell.text) for cell in row):
                return own_place(row)
        return None

    def links_in(self, rows: Sequence[Row]) -> Source | None:
        """Where a row first joins two ids of this table that no row of the table joins."""
        if self.figures:
            return None
        ids: set[str] = set()
        for index in self.required:
            if self.strips[index].prefixes:
                ids.update(self.strips[index].texts)
        for row in rows:
            in_cells = [ids.intersection(_listed(cell.text)) for cell in row]
            named = set().union(*in_cells)
            is_link = len(named) > 1 and sum(map(bool, in_cells)) > 1
            if is_link and not self._has_row_with(named):
                return own_place(row)
        return None

    def _pairs(self, block: Block) -> Pairs:
        """By header, then by unit, then by position if the block is as wide as the table."""
        pairs: Pairs = {}
        free = [strip for strip in block.strips if not self._is_of_statistics(strip)]
        for belong_together in (_have_same_name, Strip.has_unit_like):
            for index, ours in self.strips.items():
                theirs = next((strip for strip in free if belong_together(ours, strip)), None)
                if theirs and index not in pairs:
                    pairs[index] = theirs
                    free.remove(theirs)
        in_order = []
        if len(block.strips) == len(self.strips):
            in_order = list(zip(self.strips, block.strips, strict=True))
        elif not block.header:  # a page on which some columns are empty
            in_order = [(strip.header.index, strip) for strip in block.strips]
        for index, theirs in in_order:
            if index in self.strips and index not in pairs and theirs in free:
                pairs[index] = theirs
                free.remove(theirs)
        self._pair_names(pairs, free)
        if self.is_measured:
            self._pair_by_size(block, pairs)
        return pairs

    def _pair_names(self, pairs: Pairs, free: list[Strip]) -> None:
        """Beside numbers in a like unit, the first column of words may name the rows."""
        if not any(self.strips[index].has_unit_like(pairs[index]) for index in pairs):
            return
        unpaired = [index for index in self.required if index not in (*pairs, *self.figures)]
        of_words = [strip for strip in free if not strip.is_numeric]
        pairs.update(zip(unpaired, of_words, strict=False))

    def _pair_by_size(self, block: Block, pairs: Pairs) -> None:
        """Several measurements are known by their size, whatever their header and their place."""
        if len(block.rows) < 2:
            return
        for index in self.figures:
            ours = self.strips[index]
            taken = [pairs[other] for other in self.figures if other in pairs]
            for theirs in block.strips:
                if index in pairs or theirs in taken or self._is_of_statistics(theirs):
                    continue
                is_like = ours.has_decimals == theirs.has_decimals and ours.is_near(theirs)
                if is_like and len(theirs.numbers) > 1 and not self._conflicts(index, theirs):
                    pairs[index] = theirs

    def _is_of_statistics(self, theirs: Strip) -> bool:
        if any(_have_same_name(ours, theirs) for ours in self.strips.values()):
            return False
        return is_statistic_label(theirs.header.name)

    def _conflicts(self, index: int, theirs: Strip) -> bool:
        """Whether the block's column cannot hold what the table's does."""
        ours = self.strips[index]
        if index in self.figures:
            has_units = bool(ours.header.unit and theirs.header.unit)
            is_other_quantity = has_units and not ours.has_unit_like(theirs)
            return is_other_quantity or not theirs.is_numeric
        if index not in self.naming or _have_same_name(ours, theirs):
            return False
        if ours.is_numeric or ours.prefixes:  # numbered rows, against labels such as `Material`
            return not any(re.search(r"\d", text) for text in theirs.texts)
        return theirs.is_numeric

    def _is_alike(self, block: Block, pairs: Pairs, is_own_sheet: bool) -> bool:
        same_names = sum(_have_same_name(self.strips[index], pairs[index]) for index in pairs)
        figures = [(self.strips[index], pairs[index]) for index in self.figures if index in pairs]
        is_bare_page = is_own_sheet and not block.header
        if self.is_measured:
            are_near = bool(figures) and all(ours.is_near(theirs) for ours, theirs in figures)
            return are_near and bool(block.header or is_bare_page or self._is_numbered(pairs))
        if same_names >= _WIDE or any(ours.has_unit_like(theirs) for ours, theirs in figures):
            return True
        if figures:
            is_whole = len(figures) == len(self.figures)
            is_shaped_alike = len(pairs) >= _WIDE or (is_bare_page and len(block.rows) > 1)
            return same_names > 1 or (is_whole and is_shaped_alike)
        if self.figures:
            return same_names > 1
        return any(self.strips[index].shares_words(pairs[index]) for index in self.required)

    def _is_numbered(self, pairs: Pairs) -> bool:
        """Whether every cell holds a digit, unlike the settings that stand above many tables."""
        return all(
            re.search(r"\d", text)
            for index in pairs.keys() & {*self.naming, min(pairs)}
            for text in pairs[index].texts
        )

    def _is_new(self, block: Block, pairs: Pairs) -> bool:
        """Whether some row says more than the table does."""
        if block.header and self._is_legend(block.strips[0]):
            return False
        telling = [*self.required, *self.figures]
        ids = [index for index in self.required if self.strips[index].prefixes]
        if ids and not self.figures:  # a list of tests for the same ids is nothing new
            others = set(pairs[ids[0]].texts) - set(self.strips[ids[0]].texts)
            return any(re.search(r"\d", text) for text in others)
        compared = [pairs[index].header.index for index in telling if index in pairs]
        for row in block.rows:
            texts = {key(row[index].text) for index in compared if index < len(row)} - {""}
            if texts and not self._has_row_with(texts):
                return True
        return False

    def _is_legend(self, first: Strip) -> bool:
        """Whether it lists a category of the table, such as each batch or each severity, once."""
        if not first.is_distinct:
            return False
        for index, ours in self.strips.items():
            may_name_rows = index == min(self.strips) or ours.is_numeric or bool(ours.prefixes)
            is_name = may_name_rows and ours.is_distinct
            is_result = self.is_measured and index in self.figures
            if not is_name and not is_result and set(ours.texts) <= set(first.texts):
                return not first.is_numeric or _have_same_name(ours, first)
        return False

    def _has_row_with(self, texts: set[str]) -> bool:
        return bool(set.intersection(*(self.rows_with[text] for text in texts)))


def _headers_with_units(records: Records) -> list[Header]:
    """The table's headers, each with its unit, also where that is given in another place."""
    role_of = {header: role for role, header in records.layout.columns.items()}
    headers = []
    for header in records.layout.headers:
        given = records.table.units.get(role_of.get(header, ""))
        headers.append(replace(header, unit=records.stated_unit(header) or given))
    return headers


def _have_same_name(ours: Strip, theirs: Strip) -> bool:
    return bool(theirs.header.name) and squeeze(ours.header.name) == squeeze(theirs.header.name)


def _listed(text: str) -> list[str]:
    return [key(part) for part in re.split(r"[,;\n]", text)]
