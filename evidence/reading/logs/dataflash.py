"""ArduPilot's DataFlash logs, binary or as text. A channel is `MESSAGE.Field`.

The log describes itself (ArduPilot, `AP_Logger/LogStructure.h`). An FMT record gives the fields
of a message, and an FMTU record gives each field one letter for its unit and one for its
multiplier. UNIT and MULT records say what the letters mean.
"""

import math
import re

import numpy as np

from evidence.reading.logs.dataflash_records import DIVISORS, MARK, Message, read_messages
from evidence.reading.logs.log import Log, NoChannelError, Signal, as_floats, known_unit, readings

# ArduPilot's own letters, for a log that has lost the records which define them.
_UNITS = {"d": "deg", "r": "rad", "m": "m", "n": "m/s", "P": "Pa", "s": "s", "Y": "us"}
_MULTIPLIERS = {
    "2": 1e2, "1": 1e1, "0": 1.0, "A": 1e-1, "B": 1e-2, "C": 1e-3, "D": 1e-4, "E": 1e-5,
    "F": 1e-6, "G": 1e-7, "I": 1e-9,
}  # fmt: skip
_ANGLES = ("degheading", "deglatitude", "deglongitude")
_INSTANCE = "#"
_NO_MULTIPLIER = "-"
_NOT_WORKED_OUT = "?"


def is_dataflash(content: bytes) -> bool:
    """Whether the file starts with a record. Text may have a banner before its first."""
    if content.startswith((MARK, b"FMT,")):
        return True
    return bool(re.search(rb"(?m)^(\xef\xbb\xbf)?FMT, ?128, ?89, ?FMT,", content[:4096]))


class DataFlashLog(Log):
    """`MESSAGE[1].Field` is another instance of the message."""

    def __init__(self, file: str, content: bytes) -> None:
        super().__init__(file)
        with self.parsing("an ArduPilot log"):
            self.messages = read_messages(content, self)
            self.units = dict(_UNITS)
            for letter, label in self._rows("UNIT", "Id", "Label"):
                self.units[chr(int(float(letter)) % 256)] = label
            self.multipliers = dict(_MULTIPLIERS)
            for letter, factor in self._rows("MULT", "Id", "Mult"):
                # Stored as a double that was once a single: 0.01 is 0.009999999776.
                self.multipliers[chr(int(float(letter)) % 256)] = float(f"{float(factor):.7g}")
            self.letters = {
                int(float(number)): (unit_ids, mult_ids)
                for number, unit_ids, mult_ids in self._rows(
                    "FMTU", "FmtType", "UnitIds", "MultIds"
                )
            }

    def _rows(self, name: str, *fields: str) -> list[tuple[str, ...]]:
        rows: list[tuple[str, ...]] = []
        for message in self.messages:
            if message.name == name and set(fields) <= set(message.fields):
                rows += zip(*(message.column(field).astype(str) for field in fields), strict=True)
        return rows

    def _letters(self, message: Message, field: str) -> tuple[str, str]:
        """Of the field's unit and of its multiplier; empty where the log gives none."""
        unit_ids, mult_ids = self.letters.get(message.number, ("", ""))
        index = message.fields.index(field)
        return unit_ids[index : index + 1], mult_ids[index : index + 1]

    def _find(self, name: str) -> tuple[Message, str, list[int] | slice]:
        """The message, the field, and which of the records are of the instance."""
        for kind, instance, field in readings(name):
            defined = [m for m in self.messages if m.name == kind and field in m.fields]
            if not defined:
                continue
            logged = [message for message in defined if message.count]
            if not logged:
                message = f"{self.file} has no samples of '{name}'; name another channel"
                raise NoChannelError(message)
            if len(logged) > 1:
                raise NoChannelError(f"{self.file} defines {kind} in several ways; split the log")
            return logged[0], field, self._instance(logged[0], instance, name)
        raise self.unknown(name, [f"{m.name}.{field}" for m in self.messages for field in m.fields])

    def _instance(self, message: Message, instance: str, name: str) -> list[int] | slice:
        present = ["0"]
        for field in message.fields:
            if self._letters(message, field)[0] == _INSTANCE:
                instances = np.char.replace(message.column(field).astype(str), ".0", "")
                if instance in instances:
                    return [int(index) for index in np.flatnonzero(instances == instance)]
                present = sorted(set(instances))
        if present == [instance]:
            return slice(None)
        options = ", ".join(f"{message.name}[{other}]" for other in present[:20])
        raise NoChannelError(f"{self.file} has no samples of '{name}'; it has {options}")

    def _unit(self, message: Message, field: str) -> tuple[str | None, float | None]:
        """The unit, and what the values must still be multiplied by to be in it."""
        unit_id, mult_id = self._letters(message, field)
        label = self.units.get(unit_id, "")
        if label in _ANGLES:
            label = "deg"
        unit = known_unit(label)
        if unit is None or mult_id == _NOT_WORKED_OUT:
            return None, None
        if mult_id == _NO_MULTIPLIER:
            return unit, 1.0
        multiplier = self.multipliers.get(mult_id, 0.0)
        if not 0 < multiplier < math.inf:
            return None, None
        # Some types are hundredths by definition, and have been divided already.
        divisor = DIVISORS.get(message.type_of(field))
        if divisor is None:
            return unit, multiplier
        if math.isclose(multiplier * divisor, 1):
            return unit, 1.0
        return None, None  # the type and the multiplier disagree, so the package must say

    def signal(self, name: str) -> Signal:
        """The values as they are stored, with the multiplier that brings them to their unit."""
        message, field, chosen = self._find(name)
        unit, multiplier = self._unit(message, field)
        values = as_floats(message.column(field)[chosen], name)
        # The record that tells a message's units and instances apart may be the one that is lost.
        is_undescribed = bool(self.letters) and message.number not in self.letters
        if message.is_torn or (is_undescribed and not all(loss.is_end for loss in self.losses)):
            self.damaged()
        return Signal(values, name, unit, multiplier=multiplier, offsets=message.places[chosen])

    def clock(self, name: str) -> Signal | None:
        """The time that the channel's own message carries, if any."""
        message, _, chosen = self._find(name)
        clocks = {"TimeUS": "us", "TimeMS": "ms"}
        if message.name.startswith("GPS"):
            # Old GPS messages keep the GPS week's time in TimeMS, and the log's own in T.
            clocks = {"TimeUS": "us", "T": "ms", "TimeMS": "ms"}
        for field, unit in clocks.items():
            if field in message.fields:
                return Signal(as_floats(message.column(field)[chosen], field), field, unit)
        return None
