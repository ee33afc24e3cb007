"""`evidence verify`."""

from argparse import Namespace
from pathlib import Path

from evidence.build import open_package, signers_at
from evidence.commands.common import DONE, UNMET, warn
from evidence.ledger.source import InputError
from evidence.manifest import (
    MANIFEST,
    NAMESPACE,
    SIGNATURE,
    output_mismatches,
    package_mismatches,
    read_manifest,
)
from evidence.storage import ssh


def run(options: Namespace) -> int:
    """Compares a folder of outputs with its manifest, and with the package if one is named."""
    signers = signers_at(options.signers)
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
    signer = ""
    try:
        signer = _signer(options.folder, signers)
    except _NotSignedError as error:
        mismatches.append(str(error))
    for mismatch in mismatches:
        warn(f"{options.folder}: {mismatch}")
    if mismatches:
        return UNMET
    line = f"{options.folder}: the outputs of evidence {manifest.get('version')} are untouched"
    if options.package:
        line += f", and current for {options.package}"
    print(line)
    if signer:
        print(signer)
    if signers and manifest.get("signers") != signers.sha256:
        print("Their reviews were not checked against this list; build with --signers for that")
    overridden = manifest.get("overridden")
    if overridden:
        print(f"They were shaped by the package's own {', '.join(map(str, overridden))}")
    return DONE


class _NotSignedError(Exception):
    """The manifest's signature is broken, or is not that of a listed signer."""


def _signer(out: Path, signers: ssh.Signers | None) -> str:
    """A sentence on who signed the manifest. Without a list, it need not be signed."""
    try:
        with (out / SIGNATURE).open("rb") as file:
            signature = file.read(ssh.MOST_BYTES).decode(errors="replace") or "empty"
    except OSError:
        if signers:
            raise _NotSignedError("the manifest is unsigned") from None
        return ""
    message = (out / MANIFEST).read_bytes()
    for name in ssh.names_for(signature, signers) if signers else ():
        checked = ssh.check(message, signature, NAMESPACE, name, signers)
        if checked.trust is ssh.Trust.VERIFIED:
            return f"The manifest's signature is verified: {name}, with the key {checked.key}"
    checked = ssh.check(message, signature, NAMESPACE, "", None)
    if checked.trust is ssh.Trust.INVALID:
        raise _NotSignedError("the manifest's signature is invalid")
    if signers:
        raise _NotSignedError(f"the manifest is signed with an unknown key, {checked.key}")
    return f"The manifest is signed. Give --signers to check whose key it is: {checked.key}"
