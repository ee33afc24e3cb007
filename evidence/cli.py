"""The `evidence` command: arguments, messages and exit codes."""

import argparse
import io
import logging
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from evidence.build import FORMATS, build, check, package_name
from evidence.ledger.source import InputError
from evidence.outputs import OutputError
from evidence.version import __version__

DONE, UNMET, REFUSED = 0, 1, 2


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # for a console that is not UTF-8
    logging.basicConfig(format="warning: %(message)s")  # WeasyPrint's are hidden by default
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.command == "build":
        names = [package_name(package) for package in options.packages]
        if len(set(names)) < len(names):
            parser.error("two packages have the same folder name; build each with its own --out")
    codes: list[int] = []
    for package in options.packages:
        try:
            codes.append(options.run(package, options))
        except (InputError, OutputError) as error:
            if len(options.packages) > 1:
                print(f"{package}:", file=sys.stderr)
            print(error, file=sys.stderr)
            codes.append(REFUSED)
        except KeyboardInterrupt:
            return 130
    return max(codes)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="evidence",
        description="Turns a package of engineering inputs into a certification report.",
        epilog="Exit 0: done, whatever the verdicts. 1: --strict was not met. 2: refused.",
    )
    parser.add_argument("--version", action="version", version=f"evidence {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    building = commands.add_parser("build", help="write the report and results.json")
    building.add_argument("packages", metavar="PKG", nargs="+", help="a folder with package.yaml")
    building.add_argument("--out", metavar="DIR", type=Path, help="default: outputs/<package>")
    building.add_argument(
        "--format", type=_formats, default=FORMATS, help=f"default: {','.join(FORMATS)}"
    )
    building.set_defaults(run=_build)

    checking = commands.add_parser("check", help="validate and calculate, without a report")
    checking.add_argument("packages", metavar="PKG", nargs=1, help="a folder with package.yaml")
    checking.add_argument("--json", action="store_true", help="print results.json")
    checking.set_defaults(run=_check)

    for command in (building, checking):
        command.add_argument(
            "--strict", action="store_true", help="exit 1 if anything is open or not compliant"
        )
        command.add_argument(
            "--allow",
            metavar="DIR",
            action="append",
            default=[],
            help="let the package read files in this folder too",
        )
    return parser


def _formats(text: str) -> list[str]:
    formats = [name.strip().lower() for name in text.split(",")]
    if not set(formats) <= set(FORMATS):
        raise argparse.ArgumentTypeError(f"'{text}' is not among {','.join(FORMATS)}")
    return formats


def _build(package: str, options: argparse.Namespace) -> int:
    is_one_of_many = options.out is None or len(options.packages) > 1
    out = (options.out or Path("outputs")) / (package_name(package) if is_one_of_many else "")
    results = build(package, out, formats=options.format, allow=options.allow)
    print(_tally(results))
    for name in FORMATS:
        report = out / f"report.{name}"
        if name in options.format:
            print(f"Wrote {report}")
        elif report.exists():
            print(f"{report} is from an earlier build and may be out of date", file=sys.stderr)
    return _exit_code(results, options.strict)


def _check(package: str, options: argparse.Namespace) -> int:
    results = check(package, allow=options.allow)
    if options.json:
        from evidence.compliance.results import to_json

        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", newline="\n")
        sys.stdout.write(to_json(results))
    else:
        for id, requirement in results["requirements"].items():
            print(f"{requirement['status']:<15} {id}")
        for finding in results["findings"]:
            about = f" ({finding['about']})" if finding["about"] else ""
            print(f"{finding['source']}: {finding['code']}{about}: {finding['message']}")
        print(_tally(results))
    return _exit_code(results, options.strict)


def _tally(results: dict[str, Any]) -> str:
    counts = Counter(requirement["status"] for requirement in results["requirements"].values())
    statuses = ", ".join(f"{count} {status}" for status, count in sorted(counts.items()))
    findings = f"{len(results['findings'])} finding{'s' * (len(results['findings']) != 1)}"
    return f"{results['document']['number']}: {statuses or 'no requirements'}; {findings}"


def _exit_code(results: dict[str, Any], strict: bool) -> int:
    statuses = {id: requirement["status"] for id, requirement in results["requirements"].items()}
    unmet = [id for id, status in statuses.items() if status in ("open", "not compliant")]
    if not (strict and unmet):
        return DONE
    more = f" and {len(unmet) - 20} more" if len(unmet) > 20 else ""
    print(f"Open or not compliant: {', '.join(unmet[:20])}{more}", file=sys.stderr)
    return UNMET
