"""Makes the outputs of a package and of those that it cites, in memory and through the cache."""

import json
import sys
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from evidence.ledger.source import Source, refusal
from evidence.manifest import REPORTS, RESULTS, manifest_of, to_json
from evidence.programme import Walk, assess_one
from evidence.reading.folder import PACKAGE, Folder
from evidence.report.second_core import DRAWS, SecondCore
from evidence.storage.cache import Cache
from evidence.storage.shipped import sha256, template_hashes
from evidence.storage.ssh import Signers

if TYPE_CHECKING:
    from evidence.compliance.assessment import Assessment

Json = dict[str, Any]


@dataclass(frozen=True)
class Request:
    """What a build is asked for. `since` holds the results of the earlier issue."""

    formats: Sequence[str]
    since: Json | None = None
    stock_templates: bool = False
    cache: bool = True
    scheduler: str | None = None
    signers: Signers | None = None
    key: Path | None = None  # signs the manifest


@dataclass
class Built:
    """The files of a build, and what had to be worked out anew for them."""

    files: dict[str, bytes]
    manifest: Json
    warnings: list[str]
    paths: dict[str, str]  # of the packages that it cites, by their folders among the outputs
    summary: Json  # for a package that cites this one
    cited: dict[str, "Built"] = field(default_factory=dict)  # by the same folders
    is_unchanged: bool = True
    reran: list[str] = field(default_factory=list)  # analyses
    drawn: list[str] = field(default_factory=list)  # figures

    @property
    def results(self) -> Json:
        """What `results.json` holds."""
        return dict(json.loads(self.files[RESULTS]))


def made(folder: Folder, request: Request) -> Built:
    """A package in which nothing has changed comes whole from the cache."""
    with closing(SecondCore()) as second_core:
        maker = _Maker(folder, request, second_core)
        built = maker.make(folder)
    if not built.is_unchanged:
        maker.cache.trim()
    return built


class _Maker:
    def __init__(self, top: Folder, request: Request, second_core: SecondCore) -> None:
        self.top = top
        self.request = request
        self.second_core = second_core
        self.cache = Cache.of_user() if request.cache else Cache()
        self.walk = Walk(top, self.make)
        signers = request.signers and request.signers.sha256
        self.settings = [sorted(request.formats), request.stock_templates, signers]
        self.settings.append(sha256(json.dumps(template_hashes()).encode()))

    def make(self, folder: Folder) -> Built:
        """Only the top package is compared with an earlier issue, and it needs no summary."""
        is_top = folder is self.top
        since = self.request.since if is_top else None
        since_hash = since and sha256(json.dumps(since).encode())
        key = ["build", list(map(str, folder.allowed)), self.settings, since_hash, is_top]
        built = _unpack(self.cache.get(key), folder)
        if built is None:
            built = self._afresh(folder, since)
            self.cache.put(key, _pack(built, folder))
        at = Source(PACKAGE)
        for output, path in built.paths.items():
            built.cited[output] = self.walk.visit(folder.of_package(path, at), at)
        return built

    def _afresh(self, folder: Folder, since: Json | None) -> Built:
        request = self.request
        if set(request.formats) - {"xlsx"} and DRAWS not in sys.modules:
            self.second_core.start(DRAWS)  # it loads matplotlib while the analyses run
        assessment = assess_one(
            folder, self.cache, request.scheduler, self._summary, request.signers
        )
        return self._render(assessment, since)

    def _summary(self, folder: Folder, at: Source) -> Json:
        return self.walk.visit(folder, at).summary

    def _render(self, assessment: "Assessment", earlier: Json | None) -> Built:
        from evidence.compliance.results import results
        from evidence.compliance.summary import summary_of
        from evidence.report.render import render

        # These come first, since a package's template could change whatever it is shown.
        text = to_json(results(assessment))
        summary = {}
        if assessment.folder is not self.top:
            summary = summary_of(assessment)
        paths = {own.package.output: own.package.path for own in assessment.grounds.cited.values()}

        request = self.request
        changes = None
        since = None
        if earlier:
            changes = compared(earlier, json.loads(text))
            since = changes["old"] | {"sha256": sha256(json.dumps(changes).encode())}
        stock = request.stock_templates
        made = render(assessment, changes, request.formats, stock, self.cache, self.second_core)
        files = {REPORTS[name]: content for name, content in made.reports.items()}
        files[RESULTS] = text.encode()
        settings = {"overridden": made.overridden, "stock_templates": stock, "since": since}
        if assessment.signers:
            settings["signers"] = assessment.signers
        built = Built(
            files, manifest_of(assessment.folder, files, settings), made.warnings, paths, summary
        )
        built.is_unchanged = False
        built.reran = assessment.reran
        built.drawn = made.drawn
        return built


def compared(old: Json, new: Json) -> Json:
    """The changes between two sets of results. Stored ones that are damaged are refused."""
    from evidence.compliance.diff import compare

    try:
        return compare(old, new)
    except (KeyError, TypeError, AttributeError, ValueError) as error:
        message = "it has been edited or damaged, and cannot be compared; build it again"
        raise refusal(Source(RESULTS), message) from error


def _pack(built: Built, folder: Folder) -> bytes:
    """One line of JSON that describes the build, and then its files end to end."""
    sizes = {name: len(content) for name, content in built.files.items()}
    head = [folder.seen, sizes, built.manifest, built.warnings, built.paths, built.summary]
    return b"".join([json.dumps(head).encode(), b"\n", *built.files.values()])


def _unpack(content: bytes | None, folder: Folder) -> Built | None:
    """The build that was packed, unless an input has changed since."""
    if content is None:
        return None
    start = content.index(b"\n") + 1
    seen, sizes, manifest, warnings, paths, summary = json.loads(content[:start])
    trial = folder.afresh()
    if trial.changed(seen):
        return None
    folder.adopt(trial)
    files = {}
    for name, size in sizes.items():
        files[name] = content[start : start + size]
        start += size
    return Built(files, manifest, warnings, paths, summary)
