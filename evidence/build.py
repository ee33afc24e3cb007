"""The pipeline: read, calculate, judge, render, write.

The stages are imported where they are used, so that `import evidence`, `evidence --help` and a
build in which nothing changed load none of the heavy libraries, and `check` none that draws.
"""

import json
import logging
import sys
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from evidence.ledger.source import Source, refusal
from evidence.manifest import (
    MANIFEST,
    REPORTS,
    RESULTS,
    manifest_of,
    read_stored,
    to_json,
    with_kept_outputs,
)
from evidence.reading.folder import PACKAGE, Folder, package_folder
from evidence.report.second_core import DRAWS, SecondCore
from evidence.storage.cache import Cache
from evidence.storage.outputs import OutputError, replace_files, writing_to
from evidence.storage.shipped import sha256, template_hashes

if TYPE_CHECKING:
    from evidence.compliance.assessment import Assessment

FORMATS = tuple(REPORTS)
StrPath = str | PathLike[str]
Json = dict[str, Any]


def check(path: StrPath, *, allow: Iterable[StrPath] = (), scheduler: str | None = None) -> Json:
    """Validates and calculates the package at `path`, and returns what `results.json` holds.

    `allow` names folders outside the package that it may read, and `scheduler` the address of a
    Dask scheduler. Raises `InputError`, or `OutputError` if that scheduler fails.
    """
    from evidence.compliance.results import results

    return results(assess_folder(open_package(path, allow), scheduler=scheduler))


def build(
    path: StrPath,
    out: StrPath | None = None,
    *,
    formats: Iterable[str] = FORMATS,
    allow: Iterable[StrPath] = (),
    since: StrPath | None = None,
    stock_templates: bool = False,
    cache: bool = True,
    scheduler: str | None = None,
) -> Json:
    """Writes the reports, `results.json` and `manifest.json` to `out`, or `outputs/<package>`.

    `since` is an earlier issue, as a package or its outputs, to list the changes against.
    Returns what `check` does. Raises `InputError` or `OutputError`, and then changes no file.
    """
    if isinstance(formats, str):
        formats = formats.split(",")
    wanted = set(formats)
    if unknown := wanted.difference(FORMATS):
        raise ValueError(f"unknown format {min(unknown)!r}; the formats are {', '.join(FORMATS)}")
    folder = open_package(path, allow)
    earlier = None
    if since is not None:
        _, *other_folders = folder.allowed  # the first is the package's own
        earlier = results_at(since, other_folders)
    request = Request(sorted(wanted), earlier, stock_templates, cache, scheduler)
    if out is None:
        out = Path("outputs", package_name(path))
    return make(folder, Path(out), request).results


@dataclass(frozen=True)
class Request:
    """What a build is asked for. `since` holds the results of the earlier issue."""

    formats: Sequence[str]
    since: Json | None = None
    stock_templates: bool = False
    cache: bool = True
    scheduler: str | None = None


@dataclass
class Built:
    """The files of a build, and what had to be worked out anew for them."""

    files: dict[str, bytes]
    manifest: Json
    warnings: list[str]
    is_unchanged: bool = True
    reran: list[str] = field(default_factory=list)  # analyses
    drawn: list[str] = field(default_factory=list)  # figures

    @property
    def results(self) -> Json:
        """What `results.json` holds."""
        return dict(json.loads(self.files[RESULTS]))


def make(folder: Folder, out: Path, request: Request) -> Built:
    """Writes the outputs to `out`. If no input has changed, they come from the cache."""
    cache = Cache.of_user() if request.cache else Cache()
    since = request.since and sha256(json.dumps(request.since).encode())
    settings = [sorted(request.formats), since, request.stock_templates, template_hashes()]
    key = ["build", list(map(str, folder.allowed)), settings]
    built = _unpack(cache.get(key), folder)
    if built is None:
        with closing(SecondCore()) as second_core:
            if {"pdf", "html"} & set(request.formats) and DRAWS not in sys.modules:
                second_core.start(DRAWS)  # it loads matplotlib while the analyses run
            assessment = assess_folder(folder, cache, request.scheduler)
            built = _render(assessment, request, cache, second_core)
        cache.put(key, _pack(built, folder))
        cache.trim()
    for warning in built.warnings:
        logging.getLogger("evidence").warning("%s", warning)
    _refuse_to_overwrite_inputs(folder, [out / name for name in (*built.files, MANIFEST)])
    with writing_to(out, ", or choose another folder with --out"):
        built.manifest = with_kept_outputs(built.manifest, out)
        replace_files(out, built.files | {MANIFEST: to_json(built.manifest).encode()})
    return built


def _refuse_to_overwrite_inputs(folder: Folder, outputs: list[Path]) -> None:
    inputs = {folder.locate(name, Source(name)): name for name in folder.files}
    for output in outputs:
        if clash := inputs.get(output.resolve()):
            raise refusal(Source(clash), "this input would be overwritten; choose another --out")


def _render(
    assessment: "Assessment", request: Request, cache: Cache, second_core: SecondCore
) -> Built:
    from evidence.compliance.results import results
    from evidence.report.render import render

    # As text at once, since a package's template could change whatever it is shown.
    text = to_json(results(assessment))
    changes = None
    since = None
    if request.since:
        changes = compared(request.since, json.loads(text))
        since = changes["old"] | {"sha256": sha256(json.dumps(changes).encode())}
    made = render(assessment, changes, request.formats, request.stock_templates, cache, second_core)
    files = {REPORTS[name]: content for name, content in made.reports.items()}
    files[RESULTS] = text.encode()
    settings = {
        "overridden": made.overridden,
        "stock_templates": request.stock_templates,
        "since": since,
    }
    manifest = manifest_of(assessment.folder, files, settings)
    return Built(
        files, manifest, made.warnings, is_unchanged=False, reran=assessment.reran, drawn=made.drawn
    )


def _pack(built: Built, folder: Folder) -> bytes:
    """One line of JSON that describes the build, and then its files end to end."""
    sizes = {name: len(content) for name, content in built.files.items()}
    head = json.dumps([folder.seen, sizes, built.manifest, built.warnings])
    return b"".join([head.encode(), b"\n", *built.files.values()])


def _unpack(content: bytes | None, folder: Folder) -> Built | None:
    """The build that was packed, unless an input has changed since."""
    if content is None:
        return None
    start = content.index(b"\n") + 1
    seen, sizes, manifest, warnings = json.loads(content[:start])
    trial = folder.afresh()
    if trial.changed(seen):
        return None
    folder.adopt(trial)
    files = {}
    for name, size in sizes.items():
        files[name] = content[start : start + size]
        start += size
    return Built(files, manifest, warnings)


def open_package(path: StrPath, allow: Iterable[StrPath] = ()) -> Folder:
    """`path` is the package's folder, or its `package.yaml`."""
    if isinstance(allow, str | PathLike):
        allow = [allow]
    return Folder(package_folder(Path(path)), [Path(other) for other in allow])


def assess_folder(
    folder: Folder, cache: Cache | None = None, scheduler: str | None = None
) -> "Assessment":
    """Reads, calculates and judges, on this machine or on the Dask scheduler."""
    from evidence.cluster import spread_on
    from evidence.compliance.assessment import assess

    try:
        with spread_on(scheduler) as spread:
            return assess(folder, cache, spread)
    except OSError as error:  # counted cycles wait in a temporary file
        raise OutputError(f"the calculation stopped: {error}; free some disk space") from error


def results_at(place: StrPath, allow: Iterable[StrPath] = ()) -> Json:
    """Of a package, of a folder of outputs, or of a `results.json` by itself."""
    path = Path(place)
    if path.name == PACKAGE or (path / PACKAGE).is_file():
        return dict(json.loads(json.dumps(check(path, allow=allow))))
    if not path.is_file():
        path = path / RESULTS
    return read_stored(path, "document", "values", "tables", "requirements")


def compared(old: Json, new: Json) -> Json:
    """The changes between two sets of results. Stored ones that are damaged are refused."""
    from evidence.compliance.diff import compare

    try:
        return compare(old, new)
    except (KeyError, TypeError, AttributeError, ValueError) as error:
        message = "it has been edited or damaged, and cannot be compared; build it again"
        raise refusal(Source(RESULTS), message) from error


def package_name(path: StrPath) -> str:
    """The name of the package's folder."""
    absolute = Path(path).resolve()
    if absolute.is_file():
        return absolute.parent.name
    return absolute.name
