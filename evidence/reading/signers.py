"""The checker's list of signers, in the `allowed_signers` format of OpenSSH."""

import re
from pathlib import Path

from evidence.ledger.source import Problems, Source, refusal
from evidence.reading.text import decode
from evidence.storage.ssh import MOST_BYTES, Signers

# Names, in quotes if they hold a space; any options; the type of the key; the key
_LINE = re.compile(
    r'("[^"]+"|[^"\s]+)\s+((cert-authority|namespaces=|valid-)\S*\s+)?(ssh|ecdsa|sk)-\S+\s+AAAA\S+',
    re.IGNORECASE,
)


def read_signers(path: Path) -> Signers:
    """Refuses a line that `ssh-keygen` would pass over in silence."""
    file = str(path)
    try:
        with path.open("rb") as stream:
            content = stream.read(MOST_BYTES + 1)
    except OSError as error:
        raise refusal(Source(file), f"it cannot be read: {error.strerror}") from error
    if len(content) > MOST_BYTES:
        raise refusal(Source(file), "it is larger than 1 MB, so it is no list of signers")
    lines = [line.strip() for line in decode(content, file).split("\n")]
    problems = Problems()
    for number, line in enumerate(lines, 1):
        if line and not line.startswith("#") and not _LINE.match(line):
            message = 'write a name and then a public key, as in "Given Family" ssh-ed25519 AAAA…'
            problems.add(Source(file, number), message)
    problems.refuse_if_any()
    return Signers("\n".join(lines).encode() + b"\n")
