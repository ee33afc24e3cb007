"""`manifest.json`: the hashes of what a build read and wrote, and the check against them."""

import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from evidence.ledger.source import InputError, Source, refusal
from evidence.reading.folder import Folder
from evidence.storage.shipped import sha256, source_hash, template_hashes
from evidence.version import __version__

MANIFEST = "manifest.json"
SIGNATURE = "manifest.json.sig"
NAMESPACE = "manifest@evidence"  # so that no signature of a review can pass for that of a manifest
RESULTS = "results.json"
REPORTS = {"pdf": "report.pdf", "html": "report.html", "xlsx": "compliance.xlsx"}
FORMAT = 1
_CITED = re.compile(r"packages/[^./\\][^/\\]*")
Json = dict[str, Any]


def to_json(data: Json) -> str:
    """The text of a stored file. The same data always give the same text."""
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
    """The hashes of the code, inputs and outputs, and the files that each pattern matched."""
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
    try:
        earlier = read_stored(out / MANIFEST, "outputs")
    except InputError:
        return manifest
    if not _is_same_build(earlier, manifest):
        return manifest
    outputs = dict(manifest["outputs"])
    for name in REPORTS.values():
        listed = earlier["outputs"].get(name)
        if listed and name not in outputs and _hash_of(out / name) == listed:
            outputs[name] = listed
    return manifest | {"outputs": dict(sorted(outputs.items()))}


def _is_same_build(earlier: Json, manifest: Json) -> bool:
    """Whether the two differ in nothing but the reports that they list."""
    no_outputs: Json = {"outputs": {}, "packages": {}}
    if earlier | no_outputs != manifest | no_outputs:
        return False
    return bool(earlier["outputs"].get(RESULTS) == manifest["outputs"][RESULTS])


def _hash_of(path: Path) -> str | None:
    try:
        if not path.is_file():
            return None
        return sha256(path.read_bytes())
    except OSError:
        return None


def read_manifest(out: Path) -> Json:
    """Of a folder of outputs. One that is missing or damaged is refused."""
    return read_stored(out / MANIFEST, "inputs", "patterns", "templates", "outputs")


def output_mismatches(manifest: Json, out: Path) -> Iterator[str]:
    """A sentence for each output that is not as the manifest lists it."""
    for name in (*REPORTS.values(), RESULTS):
        listed = manifest["outputs"].get(name)
        actual = _hash_of(out / name)
        if actual is None:
            if listed is not None or name == RESULTS:
                yield f"{name} is missing"
        elif not listed:
            yield f"{name} is not of this build"
        elif actual != listed:
            yield f"{name} has changed"
    yield from _cited_mismatches(manifest, out)


def _cited_mismatches(manifest: Json, out: Path) -> Iterator[str]:
    """The same for the outputs of each cited package, whose manifest this one holds the hash of."""
    packages = manifest.get("packages", {})
    if not isinstance(packages, dict) or not all(map(_CITED.fullmatch, packages)):
        yield f"{MANIFEST} is damaged"
        return
    for name, listed in packages.items():
        if _hash_of(out / name / MANIFEST) != listed:
            yield f"{name}/{MANIFEST} is missing, or has changed"
            continue
        for mismatch in output_mismatches(read_manifest(out / name), out / name):
            yield f"{name}/{mismatch}"


def package_mismatches(manifest: Json, folder: Folder) -> Iterator[str]:
    """A sentence for each reason why the outputs are not those of this package and this tool."""
    yield from _input_mismatches(manifest, folder)
    yield from _tool_mismatches(manifest)


def _input_mismatches(manifest: Json, folder: Folder) -> Iterator[str]:
    for name in folder.changed(("read", *pair) for pair in manifest["inputs"].items()):
        if name in folder.files:
            yield f"the input {name} has changed"
        else:
            yield f"the input {name} is missing"
    for pattern, listed in manifest["patterns"].items():
        now = set(folder.match(pattern, Source(MANIFEST)))
        before: set[str] = set()
        if isinstance(listed, list):
            before.update(map(str, listed))
        for name in sorted(now.symmetric_difference(before)):
            if name in manifest["inputs"]:
                continue  # it was told above
            if name in now:
                yield f"the input {name} is new"
            else:
                yield f"the input {name} is missing"


def _tool_mismatches(manifest: Json) -> Iterator[str]:
    if manifest.get("version") != __version__:
        yield f"they were made by evidence {manifest.get('version')}, and this is {__version__}"
        return
    if manifest.get("code") != source_hash():
        yield f"they were made by other code than this, though both are version {__version__}"
    for name, _ in sorted(template_hashes().items() - manifest["templates"].items()):
        yield f"the tool's template {name} has changed"
