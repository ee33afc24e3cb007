"""The documents that `fault_tree` cites."""

from evidence.ledger.references import Reference
from evidence.ledger.words import tr

REFERENCES = (
    Reference("Open-PSA", tr("The Open-PSA Initiative, Open-PSA Model Exchange Format.")),
)
