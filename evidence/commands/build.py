"""`evidence build`, once or whenever an input is saved."""

import time
from argparse import Namespace
from functools import partial
from pathlib import Path

from evidence.build import make, open_package, package_name, results_at, signers_at
from evidence.commands.common import REFUSED, gate, guarded, tally, warn
from evidence.ledger.words import some
from evidence.making import Request
from evidence.manifest import MANIFEST, REPORTS, RESULTS, SIGNATURE
from evidence.reading.folder import package_folder


def run(options: Namespace) -> int:
    """Builds each package, and returns the highest exit code."""
    since = None
    if options.since:  # read once: with --watch, it may be the very folder that is written
        since = results_at(options.since, options.allow, options.signers)
    use_cache = not options.no_cache
    request = Request(
        options.format,
        since,
        options.stock_templates,
        use_cache,
        options.scheduler,
        signers_at(options.signers),
        options.key,
    )
    if options.watch:
        return _watch(options, request)
    return _build_all(options, request)


def _build_all(options: Namespace, request: Request) -> int:
    """A package that is refused does not stop the others."""
    exit_codes = []
    for package in options.packages:
        heading = ""
        if len(options.packages) > 1:
            heading = f"{package}:"
        exit_codes.append(guarded(partial(_build, package, options, request), heading))
    return max(exit_codes)


def _out(package: str, options: Namespace) -> Path:
    """The folder for the outputs of a package."""
    if options.out is not None and len(options.packages) == 1:
        return Path(options.out or "outputs")
    return Path(options.out or "outputs", package_name(package))


def _build(package: str, options: Namespace, request: Request) -> int:
    out = _out(package, options)
    built = make(open_package(package, options.allow), out, request)
    if built.is_unchanged:
        print("Nothing has changed, so nothing was rerun")
    else:
        print(f"Reran: {some(built.reran, 30) or 'no analysis'}")
        print(f"Drew: {some(built.drawn, 8) or 'no figure'}")
    for name, cited in built.cited.items():
        if not cited.is_unchanged:
            print(f"Rebuilt {out / name}: {tally(cited.results)}")
    results = built.results
    print(tally(results))
    for name in REPORTS.values():
        if name in built.files:
            print(f"Wrote {out / name}")
        elif name not in built.manifest["outputs"] and (out / name).exists():
            warn(f"{out / name} is from an earlier build, and out of date")
    if options.key:
        print(f"Signed {out / MANIFEST}")
    overridden = built.manifest["overridden"]
    if overridden:
        warn(
            f"The package's own {', '.join(overridden)} shaped this report, and could hide "
            "something; --stock-templates builds without"
        )
    return gate(results, options.strict)


def _is_input(path: Path, outs: list[Path]) -> bool:
    """Not an output, a hidden file, or the lock or scratch file of Office or of an editor."""
    if path.resolve() in outs:
        return False
    is_among_outputs = any(out in path.resolve().parents for out in outs)
    if path.name in (*REPORTS.values(), RESULTS, MANIFEST, SIGNATURE) and is_among_outputs:
        return False
    if is_among_outputs and path.is_dir():
        return False
    is_scratch = path.name.startswith((".", "~$")) or path.name.endswith((".tmp", "~"))
    return not is_scratch and ".git" not in path.parts


def _watch(options: Namespace, request: Request) -> int:
    import watchfiles

    folders = [package_folder(Path(package)) for package in options.packages]
    folders += [path for path in map(Path, options.allow) if path.is_dir()]
    # The first build waits until the watch is set, so that a save during it is not missed.
    saves = watchfiles.watch(
        *folders, watch_filter=None, step=200, rust_timeout=250, yield_on_timeout=True
    )
    is_due = True
    outs = [_out(package, options).resolve() for package in options.packages]
    for changes in saves:
        if is_due or any(_is_input(Path(path), outs) for _, path in changes):
            is_due = False
            if _build_all(options, request) == REFUSED:
                warn("The last good report is kept.")
            print(f"{time.strftime('%H:%M:%S')} Watching for changes; stop with Ctrl+C")
    return 0
