"""MAVLink telemetry logs, as ground stations write them. A channel is `MESSAGE.field`.

Each packet follows the time at which it arrived, in eight bytes of microseconds. pymavlink
knows the messages, their checksums and their units.
"""

import re
import struct
from array import array
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from evidence.ledger.source import Source, refusal
from evidence.ledger.words import tr
from evidence.reading.logs.log import (
    Floats,
    Log,
    Loss,
    NoChannelError,
    Signal,
    as_floats,
    known_unit,
)
from evidence.reading.logs.mavlink_time import Timed, vehicle_times

MOST_BYTES = 500_000_000
_STAMP = 8
_BOOT = "time_boot_ms"
_VERSION_1 = 0xFE
_VERSION_2 = 0xFD
_CHECKSUM = 2
_SIGNATURE = 13
_LONGEST = _STAMP + 280
_START = re.compile(rb"\x00[\x00-\x0f].{6}[\xfd\xfe]", re.DOTALL)  # a time before 2112, and a mark
_NAME = re.compile(
    r"(?P<message>\w+)(?:\[(?P<instance>[^\]]+)\])?(?:@(?P<sender>\d+(?::\d+)?))?"
    r"\.(?P<field>\w+)(?:\[(?P<element>\d{1,3})\])?"
)


class _Packet(NamedTuple):
    message: int
    sender: str  # system:component
    sequence: int
    checksum_at: int
    end: int


def _packet(content: bytes, start: int) -> _Packet | None:
    """The packet whose time starts here, if all of it is in the file."""
    at = start + _STAMP
    if at + 8 > len(content) or content[at] not in (_VERSION_1, _VERSION_2):
        return None
    if content[at] == _VERSION_1:
        size, sequence, system, component, message = content[at + 1 : at + 6]
        checksum_at = at + 6 + size
        end = checksum_at + _CHECKSUM
    else:
        size, flags, _, sequence, system, component = content[at + 1 : at + 7]
        message = int.from_bytes(content[at + 7 : at + 10], "little")
        checksum_at = at + 10 + size
        end = checksum_at + _CHECKSUM
        if flags & 1:
            end += _SIGNATURE
    if end > len(content):
        return None
    return _Packet(message, f"{system}:{component}", sequence, checksum_at, end)


def is_telemetry(content: bytes) -> bool:
    """Whether the file starts with a time and a packet, and goes on in the same way."""
    first = _packet(content, 0)
    if first is None or not _START.match(content):
        return False
    return first.end == len(content) or bool(_START.match(content, first.end))


class TelemetryLog(Log):
    """`MESSAGE[1].field` names an instance, and `MESSAGE@2.field` the system that sent it."""

    def __init__(self, file: str, content: bytes) -> None:
        super().__init__(file)
        self.limit(len(content), MOST_BYTES, "bytes")
        self.content = content
        self.starts: dict[tuple[int, str], array[int]] = defaultdict(lambda: array("q"))
        self.breaks: dict[str, list[int]] = defaultdict(list)  # packets that follow lost ones
        self.found: dict[str, tuple[Signal, Signal]] = {}
        self.dialect = self.library("pymavlink.dialects.v20.all")
        self._scan()
        if not self.starts:
            raise refusal(Source(file), "this holds no MAVLink packet; export it again")

    def _scan(self) -> None:
        position = 0
        sequences: dict[str, int] = {}  # a sender numbers its packets from 0 to 255, over and over
        while position < len(self.content):
            packet = _packet(self.content, position)
            if packet and self._is_sound(packet, position):
                self.starts[packet.message, packet.sender].append(position)
                if (packet.sequence - sequences.get(packet.sender, packet.sequence)) % 256 > 1:
                    self.breaks[packet.sender].append(position)
                sequences[packet.sender] = packet.sequence
                position = packet.end
                continue
            following = _START.search(self.content, position + 1)
            if packet is None and not following and len(self.content) - position < _LONGEST:
                self.cut_off()
            else:
                end = following.start() if following else len(self.content)
                self.damaged(place=position, size=end - position)
            if not following:
                return
            position = following.start()

    def _is_sound(self, packet: _Packet, start: int) -> bool:
        kind = self.dialect.mavlink_map.get(packet.message)
        if kind is None:  # a maker's own message, whose checksum cannot be worked out
            return packet.end == len(self.content) or bool(_START.match(self.content, packet.end))
        covered = self.content[start + _STAMP + 1 : packet.checksum_at] + bytes([kind.crc_extra])
        stored = struct.unpack_from("<H", self.content, packet.checksum_at)[0]
        return bool(self.dialect.x25crc(covered).crc == stored)

    def _kind(self, name: str) -> tuple[Any, re.Match[str]]:
        every = self.dialect.mavlink_map
        kinds = {
            every[number].msgname: every[number] for number, _ in self.starts if number in every
        }
        parts = _NAME.fullmatch(name)
        if parts and parts["message"] in kinds:
            kind = kinds[parts["message"]]
            if parts["field"] in kind.fieldnames:
                return kind, parts
        known = [
            f"{message}.{field}" for message, kind in kinds.items() for field in kind.fieldnames
        ]
        raise self.unknown(name, known)

    def _sender(self, kind: Any, parts: re.Match[str]) -> str:
        senders = sorted(sender for number, sender in self.starts if number == kind.id)
        chosen = [
            sender
            for sender in senders
            if parts["sender"] in (None, sender, sender.partition(":")[0])
        ]
        if len(chosen) != 1:
            options = ", ".join(
                f"{kind.msgname}@{sender}.{parts['field']}" for sender in senders[:20]
            )
            raise NoChannelError(
                f"the sender of '{parts[0]}' in {self.file} cannot be told; name one of {options}"
            )
        return chosen[0]

    def _report_missed(self, sender: str) -> None:
        if breaks := self.breaks[sender]:
            message = tr(
                "Packets from {sender} were lost on the link in {count} place(s).",
                sender=sender,
                count=len(breaks),
            )
            self.lose(Loss(Source(self.file), message, list(breaks), is_routine=True))

    def _decoded(self, number: int, sender: str) -> list[tuple[int, Any]]:
        """Each message of one kind and sender, with its place in the file."""
        decoder = self.dialect.MAVLink(None)
        messages = []
        with self.parsing("a MAVLink telemetry log"):
            for start in self.starts[number, sender]:
                packet = _packet(self.content, start)
                assert packet is not None
                message = decoder.decode(bytearray(self.content[start + _STAMP : packet.end]))
                messages.append((start, message))
        return messages

    def _timed(self, samples: list[tuple[int, Any]]) -> Timed:
        def stamp(start: int) -> int:
            return int.from_bytes(self.content[start : start + _STAMP], "big")

        origin = stamp(min(starts[0] for starts in self.starts.values()))
        since_boot = None
        if _BOOT in samples[0][1].fieldnames:
            since_boot = np.array([1000.0 * getattr(message, _BOOT) for _, message in samples])
        offsets = np.array([start for start, _ in samples], np.float64)
        arrived = np.array([stamp(start) - origin for start, _ in samples], np.float64)
        return Timed(offsets, arrived, since_boot)

    def _times(self, timed: Timed, sender: str) -> Floats:
        """By the sender's most frequent message that has its time, or else by arrival."""
        kinds = self.dialect.mavlink_map
        counts = {
            number: len(starts)
            for (number, source), starts in self.starts.items()
            if source == sender and number in kinds and _BOOT in kinds[number].fieldnames
        }
        for number in sorted(counts, key=lambda number: (-counts[number], number)):
            pace = self._timed(self._decoded(number, sender))
            if pace.has_clock:
                return vehicle_times(timed, pace)
        return timed.arrived

    def _read(self, name: str) -> tuple[Signal, Signal]:
        if name in self.found:
            return self.found[name]
        kind, parts = self._kind(name)
        sender = self._sender(kind, parts)
        instances: dict[str, list[tuple[int, Any]]] = defaultdict(list)
        for start, message in self._decoded(kind.id, sender):
            instances[str(getattr(message, kind.instance_field or "", 0))].append((start, message))
        samples = instances.get(parts["instance"] or "0")
        if not samples:
            options = ", ".join(
                f"{kind.msgname}[{instance}]" for instance in sorted(instances)[:20]
            )
            raise NoChannelError(f"{self.file} has no samples of '{name}'; it has {options}")
        values = np.array([getattr(message, parts["field"]) for _, message in samples])
        if parts["element"]:
            if values.ndim != 2 or int(parts["element"]) >= values.shape[1]:
                raise NoChannelError(f"'{parts['field']}' has no element {parts['element']}")
            values = values[:, int(parts["element"])]
        elif values.ndim == 2:
            raise NoChannelError(f"'{name}' has several columns; name one, as in {name}[0]")
        self._report_missed(sender)
        unit = known_unit(kind.fieldunits_by_name.get(parts["field"]))
        timed = self._timed(samples)
        signal = Signal(as_floats(values, name), name, unit, offsets=timed.offsets)
        self.found[name] = signal, Signal(self._times(timed, sender), "time", "us")
        return self.found[name]

    def signal(self, name: str) -> Signal:
        """In the unit that MAVLink's definition gives the field."""
        return self._read(name)[0]

    def clock(self, name: str) -> Signal:
        """From the start of the log, at the pace of the vehicle's own clock if it sends one."""
        return self._read(name)[1]
