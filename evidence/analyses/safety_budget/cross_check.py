"""A mode of an FMEA that leads to a serious condition must be in a tree of that condition."""

import re
from collections import Counter
from collections.abc import Iterator

from evidence.analyses.safety_budget.trees import SERIOUS
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.entries import Column
from evidence.ledger.source import Source
from evidence.ledger.words import tr
from evidence.methods.safety import BudgetShare, LedTo, ModesOffer
from evidence.methods.trees import trees_beneath
from evidence.reading.text import key

_NOTHING = re.compile(r"\W*|none|na|no(safety)?effect|없음|해당없음")


def cross_check(sheet: Sheet) -> None:
    """Enters the table `modes`, and a finding for each mode that is missing from a tree."""
    offers = sheet.all_offered(ModesOffer).values()
    modes = [LedTo(*fields) for offer in offers for fields in offer.modes]
    shares = sheet.all_offered(BudgetShare).values()
    known = {_plain(text) for share in shares for _, texts in share.conditions for text in texts}
    columns_of_conditions = {
        (mode.table, header)
        for mode in modes
        for header, cell in mode.perhaps
        if _parts(cell, known) & known
    }
    named = []
    for mode in modes:
        cells = [
            cell for header, cell in mode.perhaps if (mode.table, header) in columns_of_conditions
        ]
        named.append(_named(mode, [*mode.conditions, *cells], known, sheet))
    _doubt_severe_modes(modes, named, sheet)
    rows: list[tuple[str, str, str]] = []
    for name, texts in sheet.offered(sheet.prefix, BudgetShare).conditions:
        part = sheet.part(f"conditions.{name}")
        called = set(map(_plain, texts))
        leading = [mode for mode, own in zip(modes, named, strict=True) if own & called]
        if leading and part.value("severity").value in SERIOUS:
            rows += _check_condition(leading, texts[0], part)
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


def _plain(text: str) -> str:
    """Only letters and digits count, but `FC 1.1` is not `FC 11`."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(re.findall(r"[^\W_]+", key(text))))


def _place(mode: LedTo, sheet: Sheet) -> Source:
    return sheet.ledger.tables[mode.table].row_sources[mode.row]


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
            sheet.finding("unknown-condition", "count", message, _place(mode, sheet))
    return named


def _doubt_severe_modes(modes: list[LedTo], named: list[set[str]], sheet: Sheet) -> None:
    """A catastrophic mode would escape the check by naming a lesser condition, or none."""
    serious: set[str] = set()
    for budget, share in sheet.all_offered(BudgetShare).items():
        for name, texts in share.conditions:
            if sheet.ledger.values[f"{budget}.conditions.{name}.severity"].value in SERIOUS:
                serious.update(map(_plain, texts))
    for mode, own in zip(modes, named, strict=True):
        if mode.is_severe and serious.isdisjoint(own):
            message = tr(
                "‘{mode}’ is of class I, and names no hazardous or catastrophic condition.",
                mode=mode.title,
            )
            sheet.finding("unknown-condition", "count", message, _place(mode, sheet))


def _parts(cell: str, known: set[str]) -> set[str]:
    """A cell may name several conditions, or one by both its id and its name."""
    if _plain(cell) in known:
        return {_plain(cell)}
    for separator in (r"[;\n]", r"[,/&+]|\band\b", r"[:()]|\s[-–]\s"):
        pieces = [piece for piece in re.split(separator, cell) if piece.strip()]
        if pieces and pieces != [cell]:
            return {part for piece in pieces for part in _parts(piece, known)}
    words = set(map(_plain, cell.split()))
    first, _, rest = cell.strip().partition(" ")
    if words <= known:
        return words
    if {_plain(first), _plain(rest)} <= known:
        return {_plain(first), _plain(rest)}
    return {_plain(cell)}


def _check_condition(
    modes: list[LedTo], title: str, sheet: Sheet
) -> Iterator[tuple[str, str, str]]:
    id = sheet.new_id("rate")
    events = [event for offer in trees_beneath(id, sheet).values() for event in offer.events]
    by_name: dict[str, str] = {}
    rates = {}  # the words for each rate that the probability follows from
    if not events:
        rates[id] = tr("Its rate is in the probability")
    for name, label, prefix in events:
        words = label or name.replace("_", " ")
        by_name |= dict.fromkeys([_plain(name), _plain(words)], words)
        if f"{prefix}.rate" in sheet.ledger:
            rates[f"{prefix}.rate"] = words
    beneath = {rate: sheet.ledger.beneath([rate]) for rate in rates}
    of_item = Counter(mode.item for mode in modes)
    for mode in modes:
        names = list(mode.names)
        if mode.item and of_item[mode.item] == 1:  # then the item's event is this mode
            names.append(mode.item)
        found = [by_name[name] for name in map(_plain, names) if name in by_name]
        for rate, words in rates.items():
            if (
                mode.rates
                and beneath[rate].issuperset(mode.rates)
                and _holds_all(rate, mode, sheet)
            ):
                found.append(words)
        if not found:
            message = tr(
                "‘{mode}’ leads to “{condition}”, and is in no tree of that condition.",
                mode=mode.title,
                condition=title,
            )
            bears_on = ["rate", "met"]
            sheet.finding(
                "mode-not-in-tree", "rate", message, _place(mode, sheet), bears_on=bears_on
            )
        yield mode.title, title, next(iter(found), tr("In no tree"))


def _holds_all(rate: str, mode: LedTo, sheet: Sheet) -> bool:
    """A share of a part's rate may be that of another of its modes."""
    hourly = [units.convert(sheet[id], sheet.value(id).unit, "1/h") for id in (rate, *mode.rates)]
    whole, *parts = hourly
    return whole >= sum(parts) * (1 - 1e-9)
