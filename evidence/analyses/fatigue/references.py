"""The documents that `fatigue` cites."""

from evidence.ledger.references import Reference

REFERENCES: tuple[Reference, ...] = ()
