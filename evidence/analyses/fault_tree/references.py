"""The documents that `fault_tree` cites: none of its own."""

REFERENCES = ()
