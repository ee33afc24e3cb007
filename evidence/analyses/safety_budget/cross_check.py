"""A mode of an FMEA that leads to a serious condition must be in a tree of that condition."""

import re
from collections import defaultdict

from evidence.analyses.safety_budget.mode_events import check_condition, place_of, plain
from evidence.analyses.safety_budget.trees import SERIOUS
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.words import tr
from evidence.methods.safety import BudgetShare, LedTo, ModesOffer

_NOTHING = re.compile(r"\W*|none|na|no(safety)?effect|없음|해당없음")


def cross_check(sheet: Sheet) -> None:
    """Enters the table `modes`, and a finding for each mode that is missing from a tree."""
    offers = sheet.all_offered(ModesOffer).values()
    modes = [LedTo(*fields) for offer in offers for fields in offer.modes]
    shares = sheet.all_offered(BudgetShare).values()
    known = {plain(text) for share in shares for _, texts in share.conditions for text in texts}
    columns_of_conditions = _columns_of_conditions(modes, known)
    named = []
    for mode in modes:
        cells = [
            cell
            for header, cell in [*mode.perhaps, *mode.others]
            if (mode.table, header) in columns_of_conditions
        ]
        in_passing = {name for _, cell in mode.others for name in _telling(cell, known)}
        named.append(_named(mode, [*mode.conditions, *cells], known, sheet) | in_passing)
    _doubt_severe_modes(modes, named, {table for table, _ in columns_of_conditions}, sheet)
    rows: list[tuple[str, str, str]] = []
    for name, texts in sheet.offered(sheet.prefix, BudgetShare).conditions:
        part = sheet.part(f"conditions.{name}")
        called = set(map(plain, texts))
        leading = [mode for mode, own in zip(modes, named, strict=True) if own & called]
        if leading and part.value("severity").value in SERIOUS:
            rows += check_condition(leading, texts[0], part)
    if rows:
        titles, conditions, events = zip(*rows, strict=True)
        columns = [
            Column("mode", tr("Failure mode"), titles),
            Column("condition", tr("Condition"), conditions),
            Column("event", tr("Event of its tree"), events),
        ]
        inputs = ["count", *dict.fromkeys(mode.table for mode in modes)]
        label = tr("The failure modes that lead to a hazardous or catastrophic condition")
        sheet.table("modes", label, columns, method="", inputs=inputs)


def _columns_of_conditions(modes: list[LedTo], known: set[str]) -> set[tuple[str, str]]:
    """By table and header. Under a header that does not suggest it, most cells must name one."""
    columns = set()
    cells = defaultdict(list)
    for mode in modes:
        for header, cell in mode.perhaps:
            if _parts(cell, known) & known:
                columns.add((mode.table, header))
        for header, cell in mode.others:
            if not _NOTHING.fullmatch(plain(cell)):
                cells[mode.table, header].append(cell)
    for column, texts in cells.items():
        if 2 * sum(bool(_telling(text, known)) for text in texts) > len(texts):
            columns.add(column)
    return columns


def _telling(cell: str, known: set[str]) -> set[str]:
    """The conditions that a cell names. A bare number or letter could be anything."""
    named = _parts(cell, known) & known
    return {name for name in named if len(name) > 1 and any(map(str.isalpha, name))}


def _named(mode: LedTo, cells: list[str], known: set[str], sheet: Sheet) -> set[str]:
    """The conditions that a row names. A name that fits none may hide a serious condition."""
    named = {part for cell in mode.effects for part in _parts(cell, known)} & known
    for cell in cells:
        parts = _parts(cell, known)
        named |= parts & known
        if any(not _NOTHING.fullmatch(part) for part in parts - known):
            message = tr(
                "‘{mode}’ leads to “{cell}”, which is no id or name of a failure condition.",
                mode=mode.title,
                cell=cell,
            )
            sheet.finding("unknown-condition", "count", message, place_of(mode, sheet))
    return named


def _doubt_severe_modes(
    modes: list[LedTo], named: list[set[str]], tables: set[str], sheet: Sheet
) -> None:
    """A catastrophic mode would escape the check by naming a lesser condition, or none.

    `tables` are those in which a column of conditions was found by its cells.
    """
    serious: set[str] = set()
    for budget, share in sheet.all_offered(BudgetShare).items():
        for name, texts in share.conditions:
            if sheet.ledger.values[f"{budget}.conditions.{name}.severity"].value in SERIOUS:
                serious.update(map(plain, texts))
    for mode, own in zip(modes, named, strict=True):
        could_name = mode.has_column or mode.table in tables
        if mode.is_severe and could_name and serious.isdisjoint(own):
            message = tr(
                "‘{mode}’ is of class I, and names no hazardous or catastrophic condition.",
                mode=mode.title,
            )
            sheet.finding("unknown-condition", "count", message, place_of(mode, sheet))


def _parts(cell: str, known: set[str]) -> set[str]:
    """A cell may name several conditions, or one by both its id and its name."""
    if plain(cell) in known:
        return {plain(cell)}
    for separator in (r"[;\n]", r"[,/&+]|\band\b", r"[:()]|\s[-–]\s"):
        pieces = [piece for piece in re.split(separator, cell) if piece.strip()]
        if pieces and pieces != [cell]:
            return {part for piece in pieces for part in _parts(piece, known)}
    words = set(map(plain, cell.split()))
    first, _, rest = cell.strip().partition(" ")
    if words <= known:
        return words
    if {plain(first), plain(rest)} <= known:
        return {plain(first), plain(rest)}
    return {plain(cell)}
