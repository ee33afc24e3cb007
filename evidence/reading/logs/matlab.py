"""Logs kept as MATLAB files."""

import io
import re
import zlib
from collections.abc import Iterator
from typing import Any, Literal

import numpy as np

from evidence.reading.logs.log import (
    MOST_SAMPLES,
    Log,
    Signal,
    as_floats,
    is_clock,
    known_unit,
    unknown_unit,
)
from evidence.reading.tables.headers import Header

_DEFLATED = 15
_PIECE = 65_536  # bytes that are inflated at a time


class MatlabLog(Log):
    """Fields of nested structs have dotted names, and `name[2]` is a column of a matrix."""

    def __init__(self, file: str, content: bytes) -> None:
        super().__init__(file)
        with self.parsing("a MATLAB file"):
            if content.startswith(b"MATLAB 7.3"):
                with self.library("h5py").File(io.BytesIO(content)) as stored:
                    self.fields = dict(_flatten(stored, ""))
            else:
                _check_unpacked(content)
                stored = self.library("scipy.io").loadmat(io.BytesIO(content), simplify_cells=True)
                self.fields = dict(_flatten(stored, ""))

    def _find(self, name: str) -> tuple[str, Any]:
        """A struct with a field `data` stands for that field."""
        for path in (name, f"{name}.data", f"{name}.Data"):
            if path in self.fields:
                return path, self.fields[path]
        indexed = re.fullmatch(r"(.+)\[(\d+)\]", name)
        if indexed and np.ndim(self.fields.get(indexed[1], 0)) == 2:
            columns = np.asarray(self.fields[indexed[1]])
            if columns.shape[0] >= columns.shape[1]:  # the samples lie along the longer side
                columns = columns.T
            if int(indexed[2]) < len(columns):
                return indexed[1], columns[int(indexed[2])]
        raise self.unknown(name, list(self.fields))

    def _beside(self, path: str) -> dict[str, Any]:
        """The fields of the struct that holds `path`, by their own names."""
        parent = path.rpartition(".")[0]
        fields = {}
        for other, value in self.fields.items():
            struct, _, name = other.rpartition(".")
            if struct == parent:
                fields[name] = value
        return fields

    def signal(self, name: str) -> Signal:
        """A field `data` has the unit of the field `Units` beside it."""
        path, values = self._find(name)
        unit = None
        unknown = ""
        if path.lower().endswith(".data"):
            for field, text in self._beside(path).items():
                if field.lower() in ("units", "unit"):
                    unit = unit or known_unit(text)
                    unknown = unknown or unknown_unit(text)
        return Signal(as_floats(values, name), name, unit, unknown_unit=unknown)

    def clock(self, name: str) -> Signal | None:
        """A time of the same length, or a rate, in the channel's struct or one around it."""
        path, values = self._find(name)
        while path:
            beside = self._beside(path)
            path = path.rpartition(".")[0]
            for field, times in beside.items():
                header = Header.parse(0, field)
                if is_clock(header.name) and np.size(times) == np.size(values):
                    return Signal(
                        as_floats(times, field), f"{path}.{field}".lstrip("."), header.unit
                    )
            rate = beside.get("Rate")
            if isinstance(rate, int | float) and rate > 0:
                return Signal(np.arange(np.size(values)) / rate, f"{path}.Rate", "s")
        return None


def _check_unpacked(content: bytes) -> None:
    """Before version 7.3 each variable may be deflated, and nothing says how large it will be."""
    order: Literal["little", "big"] = "little"
    if content[126:128] == b"MI":
        order = "big"
    start = 128
    unpacked = 0
    while content.startswith(b"MATLAB") and start + 8 < len(content):
        kind = int.from_bytes(content[start : start + 4], order)
        size = int.from_bytes(content[start + 4 : start + 8], order)
        end = start + 8 + size
        if end > len(content):
            raise ValueError("it is cut off")
        if kind == _DEFLATED:
            inflater = zlib.decompressobj()
            for piece in range(start + 8, end, _PIECE):
                unpacked += len(inflater.decompress(content[piece : min(piece + _PIECE, end)]))
                _check_size(unpacked // 8)
        start = end


def _check_size(samples: int) -> None:
    if samples > MOST_SAMPLES:
        raise ValueError(f"it holds more than {MOST_SAMPLES:,} numbers")


def _flatten(item: Any, path: str) -> Iterator[tuple[str, Any]]:
    if hasattr(item, "keys"):
        for name in item:
            # In an HDF5 file a link may lead to another file; only its own data is read.
            link = item.get(name, getlink=True) if hasattr(item, "id") else None
            if not name.startswith(("__", "#")) and not hasattr(link, "path"):
                yield from _flatten(item[name], f"{path}.{name}" if path else name)
    elif isinstance(item, list):
        for index, element in enumerate(item):
            yield from _flatten(element, f"{path}[{index}]")
    elif not hasattr(item, "id"):
        yield path, item
    elif not (item.external or item.is_virtual):
        _check_size(item.nbytes // 8)
        yield path, _dataset(item)


def _dataset(item: Any) -> Any:
    """Version 7.3 keeps text as UTF-16 codes, and an empty array as the list of its dimensions."""
    if item.attrs.get("MATLAB_empty"):
        return np.empty(0)
    array = np.squeeze(item[()]).T
    if item.attrs.get("MATLAB_class") in (b"char", "char"):
        return array.astype("<u2").tobytes().decode("utf-16-le", "replace")
    if array.ndim == 0:
        return array.item()
    return array
