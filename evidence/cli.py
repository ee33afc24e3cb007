"""The `evidence` command: its arguments, and how errors become messages and exit codes."""

import argparse
import atexit
import gc
import io
import logging
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from evidence.build import DEFAULT_FORMATS, FORMATS, package_name
from evidence.commands.common import guarded
from evidence.version import __version__

_PACKAGE = "a folder with package.yaml"


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs one command and returns its exit code. With no `arguments`, it owns the process."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # For a console that is not UTF-8, and for a log that is read while --watch runs.
            stream.reconfigure(errors="backslashreplace", line_buffering=True)
    logging.basicConfig(format="warning: %(message)s")  # WeasyPrint's are hidden by default
    parser = _parser()
    options = _parsed(parser, arguments)
    if options.command == "build":
        names = [package_name(package) for package in options.packages]
        if len(set(names)) < len(names):
            parser.error("two packages have the same folder name; build each with its own --out")
        if options.since and len(names) > 1:
            parser.error("--since is the earlier issue of one package; build each by itself")
    if arguments is None:
        _tune_process(needs_dask=bool(getattr(options, "scheduler", None)))
    try:
        return guarded(lambda: import_module(f"evidence.commands.{options.command}").run(options))
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _parsed(parser: argparse.ArgumentParser, arguments: Sequence[str] | None) -> argparse.Namespace:
    """The ids of `review` may be left out, so argparse does not find any that follow an option."""
    options, rest = parser.parse_known_args(arguments)
    is_for_ids = options.command == "review" and not any(word.startswith("-") for word in rest)
    if options.command == "review" and rest[:1] == ["--"]:
        options.ids += rest[1:]
    elif is_for_ids:
        options.ids += rest
    elif rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    return options


def _tune_process(needs_dask: bool) -> None:
    gc.set_threshold(500_000)  # a build makes many objects and little garbage
    atexit.register(gc.freeze)  # and the exit need not walk through them
    sys.setswitchinterval(0.001)  # so the thread that feeds the second core does not keep it idle
    if not needs_dask:
        sys.modules.setdefault("dask", None)  # type: ignore[arg-type]  # or pint would import it


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="evidence",
        description="Turns a package of engineering inputs into a certification report.",
        epilog="Exit 0: done, whatever the verdicts. 1: --strict or verify failed. 2: refused.",
    )
    parser.add_argument("--version", action="version", version=f"evidence {__version__}")
    add = parser.add_subparsers(dest="command", required=True).add_parser
    _new_arguments(add("new", help="write a package to start from"))
    build = add("build", help="write the reports, results.json and manifest.json")
    _build_arguments(build)
    check = add("check", help="validate and calculate, without a report")
    _check_arguments(check)
    trace = add("trace", help="what a value or requirement rests on, and what rests on it")
    _trace_arguments(trace)
    review = add("review", help="record a review in the package's reviews.yaml")
    _review_arguments(review)
    diff = add("diff", help="what changed, and what it did")
    _diff_arguments(diff)
    verify = add("verify", help="whether outputs are untouched, and current for a package")
    _verify_arguments(verify)
    add("schema", help="print the JSON Schema of package.yaml, for editors")

    for command in (build, check):
        _flag(
            command,
            "--strict",
            "exit 1 if anything is open, not compliant, stale, unanswered or lost",
        )
    for command in (build, check, trace, review):
        command.add_argument(
            "--scheduler", metavar="ADDRESS", help="run flights and samples on Dask"
        )
    for command in (build, check, trace, review, diff, verify):
        words = "count only acceptances that these people signed (OpenSSH's allowed_signers)"
        command.add_argument("--signers", metavar="FILE", type=Path, help=words)
        words = "let the package read files in this folder too"
        command.add_argument("--allow", metavar="DIR", action="append", default=[], help=words)
    return parser


def _new_arguments(new: argparse.ArgumentParser) -> None:
    new.add_argument(
        "folder", metavar="DIR", type=Path, help="the package's folder; nothing is overwritten"
    )
    new.add_argument("--example", metavar="NAME", help="copy an example, such as uav")


def _build_arguments(build: argparse.ArgumentParser) -> None:
    build.add_argument("packages", metavar="PKG", nargs="+", help=_PACKAGE)
    build.add_argument("--out", metavar="DIR", type=Path, help="default: outputs/<package>")
    build.add_argument(
        "--format",
        type=_formats,
        default=DEFAULT_FORMATS,
        help=f"any of {','.join(FORMATS)}; default: {','.join(DEFAULT_FORMATS)}",
    )
    build.add_argument(
        "--since", metavar="OLD", help="list the changes since this package or output folder"
    )
    words = "sign the manifest with this private SSH key"
    build.add_argument("--key", metavar="FILE", type=Path, help=words)
    _flag(build, "--watch", "build again whenever an input is saved")
    _flag(build, "--stock-templates", "leave out the package's own templates and style sheet")
    _flag(build, "--no-cache", "work everything out anew, and keep nothing")


def _check_arguments(check: argparse.ArgumentParser) -> None:
    check.add_argument("package", metavar="PKG", help=_PACKAGE)
    _flag(check, "--json", "print results.json")


def _trace_arguments(trace: argparse.ArgumentParser) -> None:
    trace.add_argument("package", metavar="PKG", help=_PACKAGE)
    trace.add_argument("id", metavar="ID", help="a value, a table or a requirement")
    _flag(trace, "--all", "show every row and every step")


def _review_arguments(review: argparse.ArgumentParser) -> None:
    review.add_argument("package", metavar="PKG", help=_PACKAGE)
    words = "a requirement; for --comment also a value or a finding, and for --answer a comment"
    review.add_argument("ids", metavar="ID", nargs="*", help=words)
    review.add_argument("--by", metavar="NAME", help="who reviewed it")
    review.add_argument("--key", metavar="FILE", type=Path, help="sign with this private SSH key")
    instead = review.add_mutually_exclusive_group()
    instead.add_argument(
        "--import",
        dest="imports",
        metavar="FILE",
        type=Path,
        action="append",
        default=[],
        help="merge a file that a reviewer saved from the HTML report",
    )
    instead.add_argument("--comment", metavar="TEXT", help="record a comment, and no decision")
    instead.add_argument("--answer", metavar="TEXT", help="answer the comment, such as C3")
    review.add_argument("--note", metavar="TEXT", default="", help="is printed in the report")
    review.add_argument(
        "--overrule",
        metavar="NAME",
        action="append",
        default=[],
        help="set aside this person's rejection; needs a --note",
    )
    _flag(review, "--reject", "the requirement is then not compliant")


def _diff_arguments(diff: argparse.ArgumentParser) -> None:
    for side in ("old", "new"):
        diff.add_argument(side, metavar=side.upper(), help="a package or an output folder")
    _flag(diff, "--json", "print it all as JSON")


def _verify_arguments(verify: argparse.ArgumentParser) -> None:
    verify.add_argument("folder", metavar="DIR", type=Path, help="an output folder")
    verify.add_argument("--package", metavar="PKG", help=_PACKAGE)


def _flag(parser: argparse.ArgumentParser, name: str, words: str) -> None:
    parser.add_argument(name, action="store_true", help=words)


def _formats(text: str) -> list[str]:
    formats = [name.strip().lower() for name in text.split(",")]
    if not set(formats) <= set(FORMATS):
        raise argparse.ArgumentTypeError(f"'{text}' is not among {','.join(FORMATS)}")
    return list(dict.fromkeys(formats))
