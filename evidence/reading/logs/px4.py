"""Logs of PX4. A channel is `topic.field`, and `topic[1].field` another instance."""

import glob
import io
import struct
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from evidence.ledger.source import Source, refusal
from evidence.ledger.words import tr
from evidence.reading.folder import Folder
from evidence.reading.logs.log import (
    Log,
    Loss,
    NoChannelError,
    Signal,
    as_floats,
    quietly,
    readings,
)
from evidence.reading.logs.text import TextLog

_FIRST_MESSAGE = 16
_HEAD = 3  # of a message: two bytes of size and one of type


def _is_whole(content: bytes) -> bool:
    """Whether the messages end where the file does, and where each appended part starts."""
    ends = [len(content)]
    flags = content[_FIRST_MESSAGE + 2 : _FIRST_MESSAGE + _HEAD + 40]
    if flags.startswith(b"B") and len(flags) == 41:
        appended = struct.unpack("<3Q", flags[17:])
        ends = [offset for offset in appended if 0 < offset < len(content)] + ends
    position = _FIRST_MESSAGE
    for end in ends:
        while position + _HEAD <= end:
            position += _HEAD + content[position] + 256 * content[position + 1]
        if position != end:
            return False
    return True


class UlogLog(Log):
    """A ULog file, read by pyulog. Samples and dropouts are placed by their microseconds."""

    def __init__(self, file: str, content: bytes) -> None:
        super().__init__(file)
        reader = self.library("pyulog").ULog
        with self.parsing("a PX4 ULog"), quietly():
            log = reader(io.BytesIO(content))
        self.topics = {(topic.name, str(topic.multi_id)): topic.data for topic in log.data_list}
        if lost := sum(dropout.duration for dropout in log.dropouts):
            message = tr(
                "The logger lost {lost} ms in {log} dropout(s).", lost=lost, log=len(log.dropouts)
            )
            places = self._places(log.dropouts)
            self.lose(Loss(Source(file), message, places, is_routine=True, seconds=lost / 1000))
        if log.file_corruption:
            self.damaged()
        elif not _is_whole(content):
            self.cut_off()

    def _places(self, dropouts: Sequence[Any]) -> list[int]:
        """The start, middle and end of each dropout.

        One is dated by the highest time before it, so after a wild time it may be anywhere.
        """
        every = (fields.get("timestamp", ()) for fields in self.topics.values())
        busiest: Sequence[int] = max(every, key=len, default=[])
        if len(busiest) and dropouts[-1].timestamp > busiest[-1]:
            return [*map(int, busiest), dropouts[-1].timestamp]
        places = []
        for dropout in dropouts:
            start = dropout.timestamp + 1
            half = 500 * dropout.duration  # in microseconds, of a duration in milliseconds
            places += [start, start + half, start + 2 * half]
        return places

    def _find(self, name: str) -> tuple[dict[str, Any], str]:
        for topic, instance, field in readings(name):
            if field in self.topics.get((topic, instance), ()):
                return self.topics[topic, instance], field
        known = [
            f"{topic}[{instance}]".removesuffix("[0]") + f".{field}"
            for (topic, instance), fields in self.topics.items()
            for field in fields
        ]
        raise self.unknown(name, known)

    def signal(self, name: str) -> Signal:
        """ULog gives no units, so only a timestamp has one."""
        fields, field = self._find(name)
        unit = "us" if field == "timestamp" else None
        return Signal(as_floats(fields[field], name), name, unit, offsets=self.clock(name).values)

    def clock(self, name: str) -> Signal:
        """The topic's timestamps, in microseconds."""
        return Signal(as_floats(self._find(name)[0]["timestamp"], name), "timestamp", "us")


def topic_files(
    file: str, folder: Folder, at: Source, wanted: Sequence[str]
) -> tuple[list[str], dict[str, tuple[str, str]], dict[str, bytes]]:
    """All the folder's names, the file and field of each wanted channel, and those files."""
    stems = [Path(name).stem for name in folder.match(glob.escape(file) + "/*.csv", at)]
    places: dict[str, tuple[str, str]] = {}
    for name in wanted:
        for topic, instance, field in readings(name):
            ending = f"_{topic}_{instance}"
            prefixes = [f"_{s}".removesuffix(ending) for s in stems if f"_{s}".endswith(ending)]
            if not prefixes:
                continue
            # `estimator_local_position` also ends like `local_position`, after a longer prefix.
            prefix = min(prefixes, key=len)
            if not all(f"{other}_".startswith(f"{prefix}_") for other in prefixes):
                raise refusal(at, f"{file} holds '{topic}' of several flights; give each a folder")
            places[name] = f"{file}/{(prefix + ending)[1:]}.csv", field
            break
    return stems, places, {path: folder.read(path, at) for path, _ in places.values()}


class TopicFolder(Log):
    """One flight as `ulog2csv` writes it: a file `LOG_TOPIC_INSTANCE.csv` for each topic."""

    def __init__(
        self,
        file: str,
        stems: list[str],
        places: dict[str, tuple[str, str]],
        files: dict[str, bytes],
    ) -> None:
        super().__init__(file)
        self.stems = stems
        self.places = places
        self.opened = {
            path: TextLog(path, content, ["timestamp"]) for path, content in files.items()
        }
        self.losses += [loss for log in self.opened.values() for loss in log.losses]

    def _find(self, name: str) -> tuple[TextLog, str]:
        if name in self.places:
            file, field = self.places[name]
            return self.opened[file], field
        topic = name.partition(".")[0]
        raise NoChannelError(
            f"{self.unknown(topic, self.stems)} A channel here is written topic.field; "
            f"for a folder of flights write {self.file}/*.csv"
        )

    def signal(self, name: str) -> Signal:
        """A column of the topic's own file."""
        log, field = self._find(name)
        return replace(log.signal(field), name=name)

    def clock(self, name: str) -> Signal:
        """The topic's timestamps, in microseconds."""
        return replace(self._find(name)[0].signal("timestamp"), unit="us")
