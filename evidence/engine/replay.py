"""Takes an analysis from the cache where nothing that it read has changed, and else runs it.

An entry is found by the analysis's own keys in the package. It holds what the run read besides,
files and other values, and is used only if all of that is still the same.
"""

import json
from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from typing import Any

from evidence.engine.workspace import Offer, Workspace
from evidence.ledger import units
from evidence.ledger.codec import decode, encode
from evidence.ledger.source import Source
from evidence.reading.yaml_file import Data, Items, Keyed
from evidence.storage.shipped import sha256


class _Places:
    """The lines of an analysis by their order, so that it may move in its file."""

    def __init__(self, first: Source) -> None:
        self.numbers = {first: 0}

    def outline(self, data: Data) -> Any:
        """The keys and values of the analysis, with each line given by its number."""
        if data is None:
            return None
        place = self.number(data.source)
        if isinstance(data, Keyed):
            keys = [(key, self.number(data.at(key)), self.outline(data[key])) for key in data]
            return place, keys
        if isinstance(data, Items):
            return place, {"": [self.outline(item) for item in data]}
        return place, data

    def number(self, source: Source) -> int:
        """The number of a line. Lines are numbered as they are first met."""
        return self.numbers.setdefault(source, len(self.numbers))

    def encode(self, source: Source) -> Any:
        """A line of the analysis as its number, and any other place in full."""
        return self.numbers.get(source, (source.file, source.line, source.sheet, source.column))

    def decoder(self) -> Callable[[Any], Source]:
        """The reverse of `encode`."""
        listed = list(self.numbers)

        def place(data: Any) -> Source:
            if isinstance(data, int):
                return listed[data]
            return Source(*data)

        return place


def run_or_replay(
    name: str, data: Data, at: Source, run: Callable[[], None], workspace: Workspace
) -> None:
    """Puts the entries of one analysis in the ledger, from the cache or by calling `run`."""
    if workspace.cache.folder is None:
        run()
        workspace.reran.append(name)
        return
    places = _Places(at)
    # A parameter named like a unit changes how `2 m/h` is read.
    like_units = sorted(filter(units.is_unit, workspace.parameters))
    key = ["analysis", name, at.file, places.outline(data), like_units]
    content = workspace.cache.get(key)
    if content is None or not _replay(name, json.loads(content), places, at, workspace):
        content = _run_and_record(name, run, places, workspace)
        workspace.cache.put(key, content)
    workspace.versions[name] = sha256(content)


def _run_and_record(
    name: str, run: Callable[[], None], places: _Places, workspace: Workspace
) -> bytes:
    """Runs the analysis, and gives its entry for the cache: what it read, and what it made."""
    ledger = workspace.ledger
    values, tables, figures, findings = ledger.mark()
    files = len(workspace.folder.seen)
    workspace.asked = []
    workspace.is_recording = True
    try:
        run()
    finally:
        workspace.is_recording = False
    workspace.reran.append(name)
    made = [
        list(islice(ledger.values.values(), values, None)),
        list(islice(ledger.tables.values(), tables, None)),
        list(islice(ledger.figures.values(), figures, None)),
        ledger.findings[findings:],
    ]
    entry = {
        "seen": workspace.folder.seen[files:],
        "asked": [(ids, _state(ids, workspace)) for ids in _foreign(name, workspace.asked)],
        "made": encode(made, places.encode),
        "offer": encode(workspace.offers.get(name)),
    }
    return json.dumps(entry).encode()


def _foreign(name: str, asked: list[list[str]]) -> list[list[str]]:
    others = ([id for id in ids if id.partition(".")[0] != name] for ids in asked)
    return [ids for ids in others if ids]


def _state(ids: list[str], workspace: Workspace) -> str:
    """All that an analysis can learn through these names, but for the lines that they stand on."""
    values = workspace.ledger.values
    found = [values.get(id) for id in ids]
    twins = [id for value in found if value for id in (value.bound, value.lower_bound) if id]
    found += [values[id] for id in twins]
    plain = [value and encode(replace(value, source=None)) for value in found]
    return sha256(json.dumps([plain, [workspace.versions.get(id) for id in ids]]).encode())


def _replay(name: str, entry: Any, places: _Places, at: Source, workspace: Workspace) -> bool:
    """Waits for other analyses as the run did, so that the ledger has the same order."""
    trial = workspace.folder.afresh()
    if trial.changed(entry["seen"]):
        return False
    for ids, state in entry["asked"]:
        workspace.wait_for(ids, at)
        if _state(ids, workspace) != state:
            return False
    workspace.folder.adopt(trial)
    ledger = workspace.ledger
    place = places.decoder()
    values, tables, figures, findings = decode(entry["made"], place)
    ledger.values |= {value.id: value for value in values}
    ledger.tables |= {table.id: table for table in tables}
    ledger.figures |= {figure.id: figure for figure in figures}
    ledger.findings += findings
    if offer := decode(entry["offer"], place):
        workspace.offers[name] = Offer(*offer)
    return True
