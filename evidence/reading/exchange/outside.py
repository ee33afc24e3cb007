"""Names that a link leads to, and that are no requirement of the package."""

import re
from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Sequence
from fnmatch import fnmatchcase

from evidence.reading.text import key

# Such as `SYS-1 - SYS-3`, `SYS-1..3` and `SYS-01 to SYS-03`.
_RANGE = re.compile(
    r"(?<![\w.-])(?P<stem>[^\W\d][\w.-]{0,40}?)(?P<first>\d{1,9})"
    r" *(?:\.{2,3}|[…~～–—]|(?<= )-|-(?=(?P=stem))|to|through|thru) *"
    r"(?P=stem)?(?P<last>\d{1,9})(?!\d)"
)
_LONGEST_RANGE = 10_000


def is_listed(name: str, outside: Sequence[str]) -> bool:
    """Whether `outside` has the name itself."""
    return key(name) in map(key, outside)


def fits_pattern(name: str, outside: Sequence[str]) -> bool:
    """Whether a pattern of `outside`, such as `HAZ-*`, takes the name in."""
    return any(fnmatchcase(key(name), key(pattern)) for pattern in outside)


def ids_in(text: str, ids: Container[str]) -> list[str]:
    """The ids in a list, a range or a short phrase. One in a long sentence is no link."""
    found = []
    for part in map(str.strip, re.split(r"[,;|\n]", text)):
        if part in ids:
            found.append(part)
            continue
        words = [word.strip(".") for word in re.split(r"[\s:()\[\]/]+", part)]
        named = [word for word in words if word in ids and not word.isdigit()]
        if len(words) - len(named) <= 4 or words[0] in named:
            found += named + _ids_in_ranges(part, ids)
    return list(dict.fromkeys(found))


def _ids_in_ranges(text: str, ids: Container[str]) -> list[str]:
    """`SYS-1`, `SYS-2` and `SYS-3` for `SYS-1 to SYS-3`."""
    names = []
    for span in _RANGE.finditer(text):
        numbers = range(int(span["first"]), int(span["last"]) + 1)
        digits = len(span["first"])
        names += [f"{span['stem']}{number:0{digits}}" for number in numbers[:_LONGEST_RANGE]]
    return [name for name in names if name in ids]


class LookAlikes:
    """Finds the requirements that an unknown name may have been meant for."""

    def __init__(self, ids: Collection[str]) -> None:
        self.ids = ids
        self.by_spelling: dict[str, list[str]] = defaultdict(list)
        self.by_series: dict[str, list[str]] = defaultdict(list)
        for id in ids:
            self.by_spelling[_spelling(id)].append(id)
            self.by_series[_series(id)].append(id)

    def of(self, name: str) -> list[str]:
        """The ids that are close to the name, or else all the ids of its series."""
        return self.close_to(name) or self.by_series.get(_series(name), [])

    def of_any(self, names: Iterable[str]) -> tuple[str, ...]:
        """The same for many names, of which most may be of one series."""
        close = {name: self.close_to(name) for name in names}
        series = dict.fromkeys(_series(name) for name, ids in close.items() if not ids)
        groups = [*close.values(), *(self.by_series.get(letters, []) for letters in series)]
        return tuple(dict.fromkeys(id for ids in groups for id in ids))

    def close_to(self, name: str) -> list[str]:
        """The ids that the name spells in another way, mentions, or takes in as a range."""
        mentioned = [word for word in re.split(r"[^\w.-]+", name) if word in self.ids]
        mentioned += _ids_in_ranges(name, self.ids)
        return self.by_spelling.get(_spelling(name)) or list(dict.fromkeys(mentioned))


def _spelling(id: str) -> str:
    """`sys_01` is spelt as `SYS-1` is."""
    return " ".join(part.lstrip("0") for part in re.findall(r"\d+|[^\W\d_]+", key(id)))


def _series(id: str) -> str:
    """Its letters in any order, so that `SSY-9` is of the series of `SYS-1`."""
    return "".join(sorted(filter(str.isalpha, key(id))))
