"""The pipeline: read, calculate, judge, render, write.

The stages are imported where they are used, so that `import evidence`, `evidence --help` and a
build in which nothing changed load none of the heavy libraries, and `check` none that draws.
"""

import json
import logging
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from evidence.ledger.source import Source, refusal
from evidence.making import Built, Request, made
from evidence.manifest import (
    MANIFEST,
    NAMESPACE,
    REPORTS,
    RESULTS,
    SIGNATURE,
    read_stored,
    to_json,
    with_kept_outputs,
)
from evidence.programme import assess_folder
from evidence.reading.folder import PACKAGE, Folder, package_folder
from evidence.reading.signers import read_signers
from evidence.storage import ssh
from evidence.storage.outputs import replace_files, writing_to
from evidence.storage.shipped import sha256

FORMATS = tuple(REPORTS)
MOST_REPORTS = 2000  # of cited packages, each counted as often as it is cited
StrPath = str | PathLike[str]
Json = dict[str, Any]


def check(
    path: StrPath,
    *,
    allow: Iterable[StrPath] = (),
    scheduler: str | None = None,
    signers: StrPath | None = None,
) -> Json:
    """Validates and calculates the package at `path`, and returns what `results.json` holds.

    `allow` names folders outside the package that it may read, and `scheduler` the address of a
    Dask scheduler. With `signers`, a list in OpenSSH's format, only acceptances that those people
    have signed count. Raises `InputError`, or `OutputError` if that scheduler fails.
    """
    from evidence.compliance.results import results

    folder = open_package(path, allow)
    return results(assess_folder(folder, None, scheduler, signers_at(signers)))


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
    signers: StrPath | None = None,
    key: StrPath | None = None,
) -> Json:
    """Writes the reports, `results.json` and `manifest.json` to `out`, or `outputs/<package>`.

    `since` is an earlier issue, as a package or its outputs, to list the changes against.
    `key` is a private SSH key that signs the manifest.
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
        earlier = results_at(since, other_folders, signers)
    request = Request(
        sorted(wanted),
        earlier,
        stock_templates,
        cache,
        scheduler,
        signers_at(signers),
        Path(key) if key else None,
    )
    if out is None:
        out = Path("outputs", package_name(path))
    return make(folder, Path(out), request).results


def make(folder: Folder, out: Path, request: Request) -> Built:
    """Writes the outputs to `out`, and those of the cited packages to folders in it."""
    built = made(folder, request)
    programme = _programme(built)
    for place, each in programme.items():
        for warning in each.warnings:
            logging.getLogger("evidence").warning("%s%s", place and f"{place}: ", warning)
    names = [place + name for place, each in programme.items() for name in (*each.files, MANIFEST)]
    _refuse_to_overwrite_inputs(folder, [out / name for name in names])
    with writing_to(out, ", or choose another folder with --out"):
        files = _with_manifests(programme, out)
        if request.key:
            files[SIGNATURE] = ssh.armoured(ssh.sign(files[MANIFEST], request.key, NAMESPACE))
        is_outdated = not request.key and _has_other_signed_manifest(out, files[MANIFEST])
        replace_files(out, files)
        if is_outdated:
            (out / SIGNATURE).unlink()
            logging.getLogger("evidence").warning("%s: the new outputs are not signed", out)
    built.manifest = json.loads(files[MANIFEST])
    return built


def _programme(top: Built) -> dict[str, Built]:
    """Each build by its folder among the outputs, such as `packages/stress/`. The top is first."""
    places = [("", top)]
    for place, built in places:  # the list grows while it is walked
        places += [(f"{place}{output}/", cited) for output, cited in built.cited.items()]
        if len(places) > MOST_REPORTS:
            message = f"the packages are cited more than {MOST_REPORTS:,} times; cite fewer"
            raise refusal(Source(PACKAGE), message)
    return dict(places)


def _with_manifests(programme: dict[str, Built], out: Path) -> dict[str, bytes]:
    """All the files. A manifest holds the hashes of those below it, so they come first."""
    files: dict[str, bytes] = {}
    for place, built in reversed(programme.items()):
        files |= {place + name: content for name, content in built.files.items()}
        manifest = with_kept_outputs(built.manifest, out / place)
        if built.cited:
            below = {own: sha256(files[f"{place}{own}/{MANIFEST}"]) for own in built.cited}
            manifest = manifest | {"packages": below}
        files[place + MANIFEST] = to_json(manifest).encode()
    return files


def _has_other_signed_manifest(out: Path, manifest: bytes) -> bool:
    if not (out / SIGNATURE).is_file():
        return False
    return not (out / MANIFEST).is_file() or (out / MANIFEST).read_bytes() != manifest


def _refuse_to_overwrite_inputs(folder: Folder, outputs: list[Path]) -> None:
    inputs = {folder.locate(name, Source(name)): name for name in folder.files}
    for output in outputs:
        if clash := inputs.get(output.resolve()):
            raise refusal(Source(clash), "this input would be overwritten; choose another --out")


def open_package(path: StrPath, allow: Iterable[StrPath] = ()) -> Folder:
    """`path` is the package's folder, or its `package.yaml`."""
    if isinstance(allow, str | PathLike):
        allow = [allow]
    return Folder(package_folder(Path(path)), [Path(other) for other in allow])


def signers_at(path: StrPath | None) -> ssh.Signers | None:
    """The list of signers in that file, if one is named."""
    if path is None:
        return None
    return read_signers(Path(path))


def results_at(
    place: StrPath, allow: Iterable[StrPath] = (), signers: StrPath | None = None
) -> Json:
    """Of a package, of a folder of outputs, or of a `results.json` by itself."""
    path = Path(place)
    if path.name == PACKAGE or (path / PACKAGE).is_file():
        return dict(json.loads(json.dumps(check(path, allow=allow, signers=signers))))
    if not path.is_file():
        path = path / RESULTS
    return read_stored(path, "document", "values", "tables", "requirements")


def package_name(path: StrPath) -> str:
    """The name of the package's folder."""
    absolute = Path(path).resolve()
    if absolute.is_file():
        return absolute.parent.name
    return absolute.name
