"""Logs of PX4 and ArduPilot. A channel is `topic.field`, and `topic[1].field` another instance."""

import glob
import io
import re
import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from evidence.ledger.source import Source, refusal
from evidence.ledger.words import tr
from evidence.reading.folder import Folder
from evidence.reading.logs.log import Log, NoChannelError, Signal, as_floats
from evidence.reading.logs.text import TextLog

_OUTPUT = threading.Lock()


def _readings(name: str) -> Iterator[tuple[str, int, str]]:
    """A name as (topic, instance, field), each way. `actuator_controls_1` is itself a topic."""
    topic, _, field = name.partition(".")
    yield topic, 0, field
    if numbered := re.fullmatch(r"(.+?)(?:_(\d+)|\[(\d+)\])", topic):
        yield numbered[1], int(numbered[2] or numbered[3]), field


@contextmanager
def _quietly() -> Iterator[io.StringIO]:
    """Both libraries print what they find wrong, and standard output may be carrying JSON."""
    with _OUTPUT, redirect_stdout(io.StringIO()) as said, redirect_stderr(said):
        yield said


class UlogLog(Log):
    def __init__(self, file: str, content: bytes) -> None:
        super().__init__(file)
        reader = self.library("pyulog").ULog
        with self.parsing("a PX4 ULog"), _quietly():
            log = reader(io.BytesIO(content))
        self.topics = {(topic.name, topic.multi_id): topic.data for topic in log.data_list}
        if lost := sum(dropout.duration for dropout in log.dropouts):
            message = tr(
                "The logger lost {lost} ms in {log} dropout(s).", lost=lost, log=len(log.dropouts)
            )
            self.losses.append((Source(file), message))
        if log.file_corruption:
            self.losses.append((Source(file), tr("Part of the file is damaged, and was skipped.")))

    def _find(self, name: str) -> tuple[dict[str, Any], str]:
        for topic, instance, field in _readings(name):
            if field in self.topics.get((topic, instance), ()):
                return self.topics[topic, instance], field
        known = [
            f"{topic}{f'[{instance}]' if instance else ''}.{field}"
            for (topic, instance), fields in self.topics.items()
            for field in fields
        ]
        raise self.unknown(name, known)

    def signal(self, name: str) -> Signal:
        fields, field = self._find(name)
        return Signal(as_floats(fields[field], name), name, "us" if field == "timestamp" else None)

    def clock(self, name: str) -> Signal:
        return Signal(as_floats(self._find(name)[0]["timestamp"], name), "timestamp", "us")


def topic_files(
    file: str, folder: Folder, at: Source, wanted: Sequence[str]
) -> tuple[list[str], dict[str, tuple[str, str]], dict[str, bytes]]:
    """All the folder's names, the file and field of each wanted channel, and those files."""
    stems = [Path(name).stem for name in folder.match(glob.escape(file) + "/*.csv", at)]
    places: dict[str, tuple[str, str]] = {}
    for name in wanted:
        for topic, instance, field in _readings(name):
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
    return stems, places, {own: folder.read(own, at) for own, _ in places.values()}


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
        self.stems, self.places = stems, places
        self.opened = {own: TextLog(own, content, ["timestamp"]) for own, content in files.items()}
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
        log, field = self._find(name)
        return replace(log.signal(field), name=name)

    def clock(self, name: str) -> Signal:
        return replace(self._find(name)[0].signal("timestamp"), unit="us")


class DataFlashLog(Log):
    def __init__(self, file: str, content: bytes) -> None:
        super().__init__(file)
        self.content, self.is_text = content, content.startswith(b"FMT,")
        self.found: dict[str, tuple[Signal, Signal | None]] = {}

    def _read(self, name: str) -> tuple[Signal, Signal | None]:
        if name not in self.found:
            module = self.library("pymavlink.DFReader")
            with (
                self.parsing("an ArduPilot log"),
                _quietly() as said,
                tempfile.TemporaryDirectory() as scratch,
            ):
                (path := Path(scratch, "log")).write_bytes(self.content)  # it reads files only
                opener = module.DFReader_text if self.is_text else module.DFReader_binary
                reader = opener(str(path), zero_time_base=True)
                try:
                    self.found[name] = self._channel(reader, name)
                finally:
                    reader.close()
            damage = (Source(self.file), tr("Part of the file is damaged, and was skipped."))
            if "bad" in said.getvalue() and damage not in self.losses:
                self.losses.append(damage)
        return self.found[name]

    def _channel(self, reader: Any, name: str) -> tuple[Signal, Signal | None]:
        formats = {form.name: form for form in reader.formats.values()}
        for kind, instance, field in _readings(name):
            if kind not in formats or field not in formats[kind].columns:
                continue
            form = formats[kind]
            # Old GPS messages keep the GPS week's time in TimeMS, and the log's own in T.
            clock = next((c for c in ("TimeUS", "T", "TimeMS") if c in form.columns), None)
            clock = "TimeMS" if clock == "T" and not kind.startswith("GPS") else clock
            values, times = [], []
            reader.rewind()
            while message := reader.recv_match(type=kind):
                own = getattr(message, message.fmt.instance_field or "", 0)
                if own == instance:
                    values.append(getattr(message, field))
                    times.append(getattr(message, clock or "", np.nan))
            if not values:
                raise NoChannelError(
                    f"{self.file} has no samples of '{name}'; name another channel"
                )
            unit = "us" if clock == "TimeUS" else "ms"
            carried = Signal(as_floats(times, clock), clock, unit) if clock else None
            return Signal(as_floats(values, name), name), carried
        raise self.unknown(name, [f"{n}.{c}" for n, form in formats.items() for c in form.columns])

    def signal(self, name: str) -> Signal:
        return self._read(name)[0]

    def clock(self, name: str) -> Signal | None:
        return self._read(name)[1]
