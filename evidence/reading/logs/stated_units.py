"""Units that a table of samples states outside a channel's header, or in words not known."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evidence.ledger import units
from evidence.ledger.source import refusal
from evidence.reading.logs.cells import MISSING
from evidence.reading.logs.log import Signal, known_unit
from evidence.reading.tables.headers import Header
from evidence.reading.text import key

UNIT_LABEL = re.compile("unit|einheit|단위")
_UNCALIBRATED = re.compile(r"%|\b(percent|pct|pu|raw|counts?|bits?|lsb|normali[sz]ed|x ?10+)\b")


def unknown_unit_of(header: Header) -> str:
    """What stands in the place of a unit, as in `Torque [% rated]`. `output[2]` has an index."""
    if header.unknown_unit and not header.unknown_unit.isdigit():
        return header.unknown_unit
    bracketed = re.search(r"\(([^()]+)\)$", header.name)
    if bracketed and _UNCALIBRATED.search(key(bracketed[1])):
        return bracketed[1]
    return ""


def units_in_preamble(lines: Sequence[str], header: Header) -> list[str]:
    """The units in those lines that speak of units, or of this channel."""
    stated: list[str] = []
    name = re.compile(rf"(?<!\w){re.escape(key(header.name))}(?!\w)")
    for line in lines:
        if UNIT_LABEL.search(key(line)) or name.search(key(line)):
            stated += _units_in_line(line)
    return stated


def _units_in_line(line: str) -> list[str]:
    """A unit may be two words, as `lbf ft`. One after a number is a quantity's, as in `5 kN`."""
    words = re.findall(r"[^\s,;:=()\[\]#]+", line)
    stated: list[str] = []
    for index, word in enumerate(words):
        follows_number = index > 0 and words[index - 1][-1].isdigit()
        is_preposition = word == "in" and index < len(words) - 1
        if follows_number or is_preposition:
            continue
        with_next = "*".join(words[index : index + 2])
        stated += filter(None, [known_unit(word), known_unit(with_next)])
    return stated


def with_row_units(signal: Signal, labels: Sequence[str], file: str) -> Signal:
    """Converts each sample from the unit in its row, to that of the header or the first row.

    A column `Unit` may also name the unit under test. It is then passed over.
    """
    distinct = [label for label in dict.fromkeys(labels) if label not in MISSING]
    stated = {label: known_unit(label) for label in distinct}
    known = [unit for unit in stated.values() if unit]
    if not known:
        uncalibrated = [label for label in distinct if _UNCALIBRATED.search(key(label))]
        return replace(signal, unknown_unit=next(iter(uncalibrated), signal.unknown_unit))
    target = signal.unit or known[0]
    if all(units.dimension(unit) != units.dimension(target) for unit in known):
        return signal
    row_labels = _filled_down(labels, distinct[0])
    values = signal.values.copy()
    for label, unit in stated.items():
        rows = row_labels == label
        if unit is None or units.dimension(unit) != units.dimension(target):
            source = signal.at(int(rows.argmax()), file)
            message = f"'{signal.name}' is in {target}, and this row is in '{label}'; correct it"
            raise refusal(source, message)
        values[rows] = units.conversion(unit, target)(values[rows])
    return replace(signal, values=values, unit=target)


def _filled_down(labels: Sequence[str], first: str) -> np.ndarray:
    """A unit that is written once holds until the next one."""
    filled = []
    current = first
    for label in labels:
        if label not in MISSING:
            current = label
        filled.append(current)
    return np.array(filled)
