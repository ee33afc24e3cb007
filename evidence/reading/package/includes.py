"""`include`: further files with the same sections as `package.yaml`, merged into it."""

import glob

from evidence.ledger.source import Problems, refusal
from evidence.reading.folder import PACKAGE, Folder, file_name
from evidence.reading.yaml_file import Items, Keyed, Written, check_format, load_file

MOST_FILES = 1000


def merge_includes(top: Keyed, folder: Folder, problems: Problems) -> None:
    """What is included comes after what the including file holds itself."""
    waiting, done = _named(top, folder), {folder.locate(PACKAGE, top.source)}
    while waiting:
        name = waiting.pop(0)
        if (path := folder.locate(name, name.source)) in done:
            raise refusal(name.source, f"'{name}' is already part of the package; include it once")
        done.add(path)
        if len(done) > MOST_FILES:
            raise refusal(name.source, f"more than {MOST_FILES} files are included; join some")
        part = load_file(name, folder, name.source, problems)
        if isinstance(part, Written | Items):
            raise refusal(part.source, "an included file holds sections, such as 'analyses:'")
        if part:
            if "format" in part:
                check_format(part, problems)
            waiting[:0] = _named(part, folder)
            for section in (section for section in part if section not in ("format", "include")):
                _merge(section, top, part, problems)


def _named(part: Keyed, folder: Folder) -> list[Written]:
    given = part.get("include")
    names = []
    for entry in given if isinstance(given, Items) else [given] if given else []:
        if not isinstance(entry, Written):
            raise refusal(part.at("include"), "include: give a file's name, or a list of them")
        matches = folder.match(entry, entry.source) if glob.has_magic(entry) else []
        names += [Written(name, entry.source) for name in matches or [file_name(entry)]]
    return names


def _merge(section: str, top: Keyed, part: Keyed, problems: Problems) -> None:
    ours, theirs = top.get(section), part[section]
    if ours is None:
        top[section], top.places[section] = theirs, part.at(section)
    elif isinstance(ours, Items) and isinstance(theirs, Items):
        ours += theirs
    elif isinstance(ours, Keyed) and isinstance(theirs, Keyed):
        for name, data in theirs.items():
            if name in ours:
                message = f"'{name}' is already given at {ours.at(name)}; keep one"
                problems.add(theirs.at(name), message)
            else:
                ours[name], ours.places[name] = data, theirs.at(name)
    elif theirs is not None:
        message = f"'{section}' has another shape than at {top.at(section)}; write both alike"
        problems.add(part.at(section), message)
