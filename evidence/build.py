"""The pipeline: read, calculate, judge, render, write.

The stages are imported where they are used, so that `import evidence` and `evidence --help`
load none of the heavy libraries, and `check` none of those that draw.
"""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from evidence.outputs import OutputError, write_outputs

FORMATS = ("pdf", "html")

StrPath = str | PathLike[str]


def check(path: StrPath, *, allow: Iterable[StrPath] = ()) -> dict[str, Any]:
    """Validates and calculates the package at `path`, and returns what `results.json` holds.

    `allow` names folders outside the package that it may read. Raises `InputError`.
    """
    from evidence.compliance.assessment import assess
    from evidence.compliance.results import results

    return results(assess(Path(path), _paths(allow)))


def build(
    path: StrPath,
    out: StrPath | None = None,
    *,
    formats: Iterable[str] = FORMATS,
    allow: Iterable[StrPath] = (),
) -> dict[str, Any]:
    """Writes the reports and `results.json` to `out`, by default `outputs/<package>`.

    Returns what `check` does. Raises `InputError` or `OutputError`, and then changes no file.
    """
    from evidence.compliance.assessment import assess
    from evidence.compliance.results import results, to_json

    wanted = set(formats.split(",") if isinstance(formats, str) else formats)
    if unknown := wanted.difference(FORMATS):
        raise ValueError(f"unknown format {min(unknown)!r}; the formats are {', '.join(FORMATS)}")
    assessment = assess(Path(path), _paths(allow))
    data = results(assessment)

    from evidence.report.html import render_html
    from evidence.report.page import Page
    from evidence.report.pdf import NoPdfLibrariesError, render_pdf

    page = Page(assessment)
    html, files = render_html(page), {}
    if "pdf" in wanted:
        try:
            files["report.pdf"] = render_pdf(html, assessment.document.date, page.attached)
        except NoPdfLibrariesError as error:
            raise OutputError(str(error)) from error
    if "html" in wanted:
        files["report.html"] = html.encode()
    files["results.json"] = to_json(data).encode()
    write_outputs(Path("outputs", package_name(path)) if out is None else Path(out), files)
    return data


def package_name(path: StrPath) -> str:
    absolute = Path(path).resolve()
    return (absolute.parent if absolute.is_file() else absolute).name


def _paths(paths: Iterable[StrPath]) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | PathLike) else [Path(path) for path in paths]
