"""`evidence verify`."""

from argparse import Namespace

from evidence.build import open_package
from evidence.commands.common import DONE, UNMET, warn
from evidence.ledger.source import InputError
from evidence.manifest import MANIFEST, output_mismatches, package_mismatches, read_manifest


def run(options: Namespace) -> int:
    """Compares a folder of outputs with its manifest, and with the package if one is named."""
    try:
        manifest = read_manifest(options.folder)
    except InputError as error:
        if not (options.folder / MANIFEST).exists():
            raise
        warn(str(error))
        return UNMET
    mismatches = list(output_mismatches(manifest, options.folder))
    if options.package:
        mismatches += package_mismatches(manifest, open_package(options.package, options.allow))
    for mismatch in mismatches:
        warn(f"{options.folder}: {mismatch}")
    if mismatches:
        return UNMET
    line = f"{options.folder}: the outputs of evidence {manifest.get('version')} are untouched"
    if options.package:
        line += f", and current for {options.package}"
    print(line)
    overridden = manifest.get("overridden")
    if overridden:
        print(f"They were shaped by the package's own {', '.join(map(str, overridden))}")
    return DONE
