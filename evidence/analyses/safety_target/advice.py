"""Advice on criteria that rest on a target."""

from collections.abc import Iterator

from evidence.ledger.entries import Finding
from evidence.ledger.ledger import Ledger
from evidence.ledger.source import Source
from evidence.ledger.words import tr
from evidence.methods.safety import AIRCRAFT_TOTAL, WHOLE_AIRCRAFT


def on_criterion(
    id: str, named: set[str], beneath: set[str], at: Source, ledger: Ledger
) -> Iterator[Finding]:
    """Advises where less than the whole aircraft is set against a target of the whole."""
    values = [ledger.values[name] for name in sorted(beneath) if name in ledger.values]
    targets = [value.id for value in values if WHOLE_AIRCRAFT in value.tags]
    if not targets or any(AIRCRAFT_TOTAL in value.tags for value in values):
        return
    others = _owners(beneath - ledger.beneath(targets)) - _owners(set(targets))
    if others:
        message = tr(
            "{id} sets one part against the target of the whole aircraft. All catastrophic "
            "conditions share that target, so meeting it here is necessary and not sufficient.",
            id=id,
        )
        yield Finding("whole-aircraft-budget", targets[0], message, at, id)


def _owners(ids: set[str]) -> set[str]:
    return {id.partition(".")[0] for id in ids}
