"""`manifest.json`: the hashes of what a build read and wrote, and the check against them."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from evidence.ledger.source import InputError, Source, refusal
from evidence.reading.folder import Folder
from evidence.storage.shipped import sha256, source_hash, template_hashes
from evidence.version import __version__

MANIFEST, RESULTS = "manifest.json", "results.json"
REPORTS = {"pdf": "report.pdf", "html": "report.html", "xlsx": "compliance.xlsx"}
FORMAT = 1
Json = dict[str, Any]


def to_json(data: Json) -> str:
    return json.dumps(data, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def read_stored(path: Path, *parts: str) -> Json:
    """`results.json` or `manifest.json`, which must have these parts."""
    try:
        data = json.loads(path.read_bytes())
    except OSError as error:
        message = f"it cannot be read: {error.strerror}; name a folder that 'evidence build' wrote"
        raise refusal(Source(str(path)), message) from error
    except (ValueError, RecursionError):
        data = None
    if isinstance(data, dict) and data.get("format", FORMAT) != FORMAT:
        message = (
            f"it has format {data['format']}, and this version reads {FORMAT}; install a newer one"
        )
        raise refusal(Source(str(path)), message)
    if not (isinstance(data, dict) and all(isinstance(data.get(part), dict) for part in parts)):
        raise refusal(
            Source(str(path)), "it is damaged, or was not written by evidence; build again"
        )
    return data


def manifest_of(folder: Folder, files: Mapping[str, bytes], settings: Json) -> Json:
    matches = {name: found.splitlines() for how, name, found in folder.seen if how == "match"}
    return {
        "format": FORMAT,
        "version": __version__,
        "code": source_hash(),
        **settings,
        "inputs": {name: folder.files[name].sha256 for name in sorted(folder.files)},
        "patterns": dict(sorted(matches.items())),
        "templates": template_hashes(),
        "outputs": {name: sha256(files[name]) for name in sorted(files)},
    }


def with_kept_outputs(manifest: Json, out: Path) -> Json:
    """A report in a format that was not asked for still belongs, if it is of the same build."""
    with suppress(InputError):
        earlier = read_stored(out / MANIFEST, "outputs")
        if earlier | {"outputs": {}} == manifest | {"outputs": {}} and (
            earlier["outputs"].get(RESULTS) == manifest["outputs"][RESULTS]
        ):
            own = [(name, earlier["outputs"].get(name)) for name in REPORTS.values()]
            kept = {name: hash for name, hash in own if hash and _hash_of(out / name) == hash}
            return manifest | {"outputs": dict(sorted((kept | manifest["outputs"]).items()))}
    return manifest


def _hash_of(path: Path) -> str | None:
    try:
        return sha256(path.read_bytes()) if path.is_file() else None
    except OSError:
        return None


def read_manifest(out: Path) -> Json:
    return read_stored(out / MANIFEST, "inputs", "patterns", "templates", "outputs")


def output_mismatches(manifest: Json, out: Path) -> Iterator[str]:
    for name in (*REPORTS.values(), RESULTS):
        listed, found = manifest["outputs"].get(name), _hash_of(out / name)
        if listed != found or (name == RESULTS and not found):
            what = (
                "is missing" if not found else "has changed" if listed else "is not of this build"
            )
            yield f"{name} {what}"


def package_mismatches(manifest: Json, folder: Folder) -> Iterator[str]:
    for name in folder.changed(("read", *pair) for pair in manifest["inputs"].items()):
        yield f"the input {name} {'has changed' if name in folder.files else 'is missing'}"
    for pattern, before in manifest["patterns"].items():
        now = folder.match(pattern, Source(MANIFEST))
        for name in sorted(set(now) ^ set(map(str, before if isinstance(before, list) else ()))):
            if name not in manifest["inputs"]:
                yield f"the input {name} {'is new' if name in now else 'is missing'}"
    if manifest.get("version") != __version__:
        yield f"they were made by evidence {manifest.get('version')}, and this is {__version__}"
        return
    if manifest.get("code") != source_hash():
        yield f"they were made by other code than this, though both are version {__version__}"
    for name, _ in sorted(template_hashes().items() - manifest["templates"].items()):
        yield f"the tool's template {name} has changed"
