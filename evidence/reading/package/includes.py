"""`include`: further files with the same sections as `package.yaml`, merged into it."""

import glob

from evidence.ledger.source import Problems, refusal
from evidence.reading.folder import PACKAGE, Folder, file_name
from evidence.reading.yaml_file import Items, Keyed, Written, check_format, load_file

MOST_FILES = 1000


def merge_includes(top: Keyed, folder: Folder, problems: Problems) -> None:
    """What is included comes after what the including file holds itself."""
    waiting = _included_by(top, folder)
    done = {folder.locate(PACKAGE, top.source)}
    while waiting:
        name = waiting.pop(0)
        path = folder.locate(name, name.source)
        if path in done:
            raise refusal(name.source, f"'{name}' is already part of the package; include it once")
        done.add(path)
        if len(done) > MOST_FILES:
            raise refusal(name.source, f"more than {MOST_FILES} files are included; join some")
        part = load_file(name, folder, name.source, problems)
        if isinstance(part, Written | Items):
            raise refusal(part.source, "an included file holds sections, such as 'analyses:'")
        if not part:
            continue
        if "format" in part:
            check_format(part, problems)
        waiting = _included_by(part, folder) + waiting
        for section in part:
            if section not in ("format", "include"):
                _merge(section, top, part, problems)


def _included_by(part: Keyed, folder: Folder) -> list[Written]:
    """The files under its `include`. A pattern that matches none stays, to be refused."""
    given = part.get("include")
    if not given:
        return []
    entries = given if isinstance(given, Items) else [given]
    files = []
    for entry in entries:
        if not isinstance(entry, Written):
            raise refusal(part.at("include"), "include: give a file's name, or a list of them")
        names = [file_name(entry)]
        if glob.has_magic(entry):
            names = folder.match(entry, entry.source) or names
        files += [Written(name, entry.source) for name in names]
    return files


def _merge(section: str, top: Keyed, part: Keyed, problems: Problems) -> None:
    ours = top.get(section)
    theirs = part[section]
    if ours is None:
        top[section] = theirs
        top.places[section] = part.at(section)
    elif isinstance(ours, Items) and isinstance(theirs, Items):
        ours += theirs
    elif isinstance(ours, Keyed) and isinstance(theirs, Keyed):
        for name, data in theirs.items():
            if name in ours:
                message = f"'{name}' is already given at {ours.at(name)}; keep one"
                problems.add(theirs.at(name), message)
            else:
                ours[name] = data
                ours.places[name] = theirs.at(name)
    elif theirs is not None:
        message = f"'{section}' has another shape than at {top.at(section)}; write both alike"
        problems.add(part.at(section), message)
