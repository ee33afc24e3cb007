"""The literature and standards that a report may cite. It lists those that it does cite.

A kind declares what it cites in its `references.py`.
"""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Reference:
    """One document. Every citation of it starts with `name`, as in "NSWC-11, ch. 7"."""

    name: str
    entry: str  # in the list of references
    second_hand: bool = False  # it was not read in the original

    def __str__(self) -> str:
        return self.name


_REFERENCES: dict[str, Reference] = {}


def declare_references(references: Iterable[Reference]) -> None:
    """Adds references. Kinds may share a reference, but a name means one document."""
    for reference in references:
        if _REFERENCES.setdefault(reference.name, reference) != reference:
            raise ValueError(f"the reference '{reference.name}' is declared twice")


def reference_for(citation: str) -> Reference | None:
    """The document that a citation names. A package's own citation may name none."""
    for name, reference in _REFERENCES.items():
        if citation.startswith(name):
            return reference
    return None
