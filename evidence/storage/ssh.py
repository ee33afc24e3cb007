"""Signatures through `ssh-keygen -Y`, so that an auditor can repeat each check by hand.

A signature is kept as one line of Base64, which no change of line ends can spoil.
"""

import datetime
import os
import re
import shutil
import subprocess
import tempfile
import textwrap
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from evidence.storage.outputs import OutputError
from evidence.storage.shipped import sha256

MOST_BYTES = 1_000_000  # of a list of signers
_BEGIN = "-----BEGIN SSH SIGNATURE-----"
_END = "-----END SSH SIGNATURE-----"


class Trust(StrEnum):
    """What is known of who made something."""

    VERIFIED = "verified"  # the list of signers has this key for this name
    UNKNOWN_KEY = "unknown key"  # it is intact, and the list does not have the key for the name
    INVALID = "invalid"  # it is damaged, or what was signed has changed
    NOT_CHECKED = "not checked"  # it is signed, and no list of signers was given
    UNSIGNED = "unsigned"


@dataclass(frozen=True)
class Checked:
    """The outcome of a check, with the fingerprint of the key if the signature is intact."""

    trust: Trust
    key: str = ""


@dataclass(frozen=True)
class Signers:
    """The content of an `allowed_signers` file, which the checker supplies."""

    content: bytes

    @property
    def sha256(self) -> str:
        """By which a report says which list it was checked against."""
        return sha256(self.content)


def sign(message: bytes, key: Path, namespace: str) -> str:
    """The signature as one line. `ssh-keygen` itself asks for a passphrase, if there is one."""
    done = _run(["-Y", "sign", "-f", str(key.absolute()), "-n", namespace], message)
    if done.returncode:
        reason = " ".join(done.stderr.decode(errors="replace").split()[-30:])
        raise OutputError(f"{key}: it cannot sign: {reason}; name your private SSH key")
    return one_line(done.stdout.decode())


def one_line(armoured: str) -> str:
    """A signature without its first and last line, and without line ends."""
    return "".join(armoured.replace(_BEGIN, "").replace(_END, "").split())


def armoured(signature: str) -> bytes:
    """A signature as `ssh-keygen` writes it."""
    lines = textwrap.wrap(one_line(signature), 70)
    return "\n".join([_BEGIN, *lines, _END, ""]).encode()


def check(
    message: bytes,
    signature: str | None,
    namespace: str,
    name: str,
    signers: Signers | None,
    when: datetime.datetime | None = None,
) -> Checked:
    """Whether `name` signed the message. A key's dates are compared with `when`, or with now."""
    if not signature:
        return Checked(Trust.UNSIGNED)
    if signers is None and not shutil.which("ssh-keygen"):
        return Checked(Trust.NOT_CHECKED)
    with tempfile.TemporaryDirectory() as scratch:
        common = ["-n", namespace, "-s", _file(scratch, "signature", armoured(signature))]
        if signers:
            listed = ["-f", _file(scratch, "signers", signers.content), "-I", name]
            if when and re.search(rb"(?i)valid-(after|before)", signers.content):
                listed.append(f"-Overify-time={when.astimezone(datetime.UTC):%Y%m%d%H%M%S}")
            done = _run(["-Y", "verify", *listed, *common], message)
            if done.returncode == 0:
                return Checked(Trust.VERIFIED, _key_in(done.stdout))
        done = _run(["-Y", "check-novalidate", *common], message)
    if done.returncode:
        return Checked(Trust.INVALID)
    if signers:
        return Checked(Trust.UNKNOWN_KEY, _key_in(done.stdout))
    return Checked(Trust.NOT_CHECKED, _key_in(done.stdout))


def names_for(signature: str, signers: Signers) -> list[str]:
    """The names that the list has for the key of a signature."""
    with tempfile.TemporaryDirectory() as scratch:
        listed = _file(scratch, "signers", signers.content)
        signed = _file(scratch, "signature", armoured(signature))
        done = _run(["-Y", "find-principals", "-f", listed, "-s", signed], b"")
    if done.returncode:
        return []
    return done.stdout.decode(errors="replace").splitlines()


def _file(folder: str, name: str, content: bytes) -> str:
    path = Path(folder, name)
    path.write_bytes(content)
    return str(path)


def _key_in(printed: bytes) -> str:
    """The key ends the line. A name before it could look like one."""
    keys = re.findall(r"SHA256:[A-Za-z0-9+/]+", printed.decode(errors="replace"))
    return next(reversed(keys), "")


def _run(arguments: list[str], message: bytes) -> subprocess.CompletedProcess[bytes]:
    program = shutil.which("ssh-keygen")
    if program is None:
        raise OutputError("signatures need ssh-keygen; install OpenSSH 8.2 or later")
    return subprocess.run(
        [program, *arguments],
        input=message,
        capture_output=True,
        env=os.environ | {"TZ": "UTC"},
        check=False,
    )
