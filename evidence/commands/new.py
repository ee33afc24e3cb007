"""`evidence new`."""

import datetime
import os
from argparse import Namespace
from pathlib import Path

from evidence.commands.common import DONE
from evidence.ledger.source import Source, refusal, suggestion
from evidence.reading.folder import PACKAGE
from evidence.storage.outputs import writing_to
from evidence.storage.shipped import shipped

ATTRIBUTES = ".gitattributes"
_KEEP_LINE_ENDS = (
    b"# Git must leave line ends as they are, since `evidence verify` compares bytes.\n* -text\n"
)


def run(options: Namespace) -> int:
    folder: Path = options.folder
    examples = sorted(path.parent.name for path in shipped("inputs").glob(f"*/{PACKAGE}"))
    if options.example is not None and options.example not in examples:
        message = (
            f"there is no example '{options.example}'; {suggestion(options.example, examples)}"
        )
        raise refusal(Source("--example"), message)
    origin = (
        shipped("inputs") / options.example if options.example else shipped("templates") / "new"
    )
    paths = [p for p in sorted(origin.rglob("*")) if p.is_file() and "__pycache__" not in p.parts]
    files = {folder / path.relative_to(origin): path.read_bytes() for path in paths}
    if not options.example:
        today = datetime.date.today().isoformat().encode()
        files[folder / PACKAGE] = files[folder / PACKAGE].replace(b"YYYY-MM-DD", today)
    with writing_to(folder):
        has_attributes = os.path.lexists(folder / ATTRIBUTES)
        if not has_attributes:
            files[folder / ATTRIBUTES] = _KEEP_LINE_ENDS
        if taken := next((path for path in files if path.exists() or path.is_symlink()), None):
            raise refusal(
                Source(str(taken)), "it exists, and nothing is overwritten; name a new folder"
            )
        for path, content in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as file:
                file.write(content)
    if has_attributes:
        print(f"Kept {folder / ATTRIBUTES}. It needs '* -text', or a clone may fail 'verify'.")
    print(f'Wrote {folder / PACKAGE}. Next: evidence build "{folder}"')
    return DONE
