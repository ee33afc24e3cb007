"""What a name in an Open-PSA file refers to ("Solving Name Conflicts" in its fault tree layer).

An element is private if it or its container says so. It is referred to by its full path, by its
path from the container of the reference, or, if it is public, by its name alone.
"""

from collections import Counter
from collections.abc import Iterable

from evidence.ledger.source import Problems, refusal
from evidence.reading.exchange.open_psa.files import Files
from evidence.reading.markup import Element, tag
from evidence.reading.text import tidy

_CONTAINERS = ("define-fault-tree", "define-component")


def _name(element: Element) -> str:
    return tidy(element.get("name", ""))


def _containers(element: Element) -> list[str]:
    """The names of the containers round an element, the outermost first."""
    ancestors = reversed(list(element.iterancestors()))
    return [_name(ancestor) for ancestor in ancestors if tag(ancestor) in _CONTAINERS]


def _is_private(element: Element) -> bool:
    """The nearest `role` decides."""
    for holder in (element, *element.iterancestors()):
        if role := holder.get("role"):
            return role == "private"
    return False


class Names:
    """The definitions that share one space of names: gates and events, or parameters."""

    def __init__(self, definitions: Iterable[Element], files: Files, problems: Problems) -> None:
        self.files = files
        self.by_path: dict[str, Element] = {}
        self.public: dict[str, Element] = {}
        for element in definitions:
            name = _name(element)
            is_twice = self.path(element) in self.by_path
            self.by_path.setdefault(self.path(element), element)
            if not _is_private(element):
                is_twice = is_twice or name in self.public
                self.public.setdefault(name, element)
            if is_twice:
                problems.add(files.at(element), f"'{name}' is defined twice; rename one")
        self.uses = Counter(map(_name, self.by_path.values()))

    def path(self, definition: Element) -> str:
        """The names of its containers and its own, joined by dots."""
        return ".".join([*_containers(definition), _name(definition)])

    def title(self, definition: Element) -> str:
        """Its name in the report and the package: its path, if it is private and has a namesake."""
        name = _name(definition)
        if self.uses[name] > 1 and _is_private(definition):
            return self.path(definition)
        return name

    def find(self, reference: Element) -> Element | None:
        """The definition that a reference means, or None if the file has none."""
        name = _name(reference)
        containers = _containers(reference)
        paths = [".".join([*containers[:depth], name]) for depth in range(len(containers), -1, -1)]
        if paths[0] in self.by_path:
            return self.by_path[paths[0]]
        found = [self.by_path[path] for path in paths if path in self.by_path]
        if name in self.public and self.public[name] not in found:
            found.append(self.public[name])
        if len(found) == 1:
            return found[0]
        if not found and name not in self.uses:
            return None
        meant = found or [own for own in self.by_path.values() if _name(own) == name]
        options = " or ".join(f"'{self.path(own)}'" for own in meant[:5])
        reason = "could mean several elements" if found else "is private to another container"
        raise refusal(self.files.at(reference), f"'{name}' {reason}; write {options}")
