"""`evidence build`, once or whenever an input is saved."""

import time
from argparse import Namespace
from functools import partial
from pathlib import Path

from evidence.build import Request, make, open_package, package_name, results_at
from evidence.commands.common import REFUSED, gate, guarded, tally, warn
from evidence.ledger.words import some
from evidence.manifest import MANIFEST, REPORTS, RESULTS
from evidence.reading.folder import package_folder


def run(options: Namespace) -> int:
    # Read once: with --watch, the earlier issue may be the very folder that is written.
    since = results_at(options.since, options.allow) if options.since else None
    flags = options.stock_templates, not options.no_cache, options.scheduler
    request = Request(options.format, since, *flags)
    return _watch(options, request) if options.watch else _build_all(options, request)


def _build_all(options: Namespace, request: Request) -> int:
    several = len(options.packages) > 1
    return max(
        guarded(partial(_build, package, options, request), f"{package}:" * several)
        for package in options.packages
    )


def _out(package: str, options: Namespace) -> Path:
    is_one_of_many = options.out is None or len(options.packages) > 1
    return Path(options.out or "outputs", package_name(package) if is_one_of_many else "")


def _build(package: str, options: Namespace, request: Request) -> int:
    out = _out(package, options)
    built = make(open_package(package, options.allow), out, request)
    if built.is_unchanged:
        print("Nothing has changed, so nothing was rerun")
    else:
        print(f"Reran: {some(built.reran, 30) or 'no analysis'}")
        print(f"Drew: {some(built.drawn, 8) or 'no figure'}")
    print(tally(results := built.results))
    for name in REPORTS.values():
        if name in built.files:
            print(f"Wrote {out / name}")
        elif name not in built.manifest["outputs"] and (out / name).exists():
            warn(f"{out / name} is from an earlier build, and out of date")
    if overridden := built.manifest["overridden"]:
        warn(
            f"The package's own {', '.join(overridden)} shaped this report, and could hide "
            "something; --stock-templates builds without"
        )
    return gate(results, options.strict)


def _is_input(path: str, outs: list[Path]) -> bool:
    """Not an output, a hidden file, or the lock or scratch file of Office or of an editor."""
    name = Path(path).name
    return not (
        (name in (*REPORTS.values(), RESULTS, MANIFEST) and Path(path).parent.resolve() in outs)
        or Path(path).resolve() in outs
        or name.startswith((".", "~$"))
        or name.endswith((".tmp", "~"))
        or ".git" in Path(path).parts
    )


def _watch(options: Namespace, request: Request) -> int:
    import watchfiles

    folders = [package_folder(Path(package)) for package in options.packages]
    folders += [path for path in map(Path, options.allow) if path.is_dir()]
    # The first build waits until the watch is set, so that a save during it is not missed.
    saves = watchfiles.watch(
        *folders, watch_filter=None, step=200, rust_timeout=250, yield_on_timeout=True
    )
    is_due, outs = True, [_out(package, options).resolve() for package in options.packages]
    for changes in saves:
        if is_due or any(_is_input(path, outs) for _, path in changes):
            is_due = False
            if _build_all(options, request) == REFUSED:
                warn("The last good report is kept.")
            print(f"{time.strftime('%H:%M:%S')} Watching for changes; stop with Ctrl+C")
    return 0
