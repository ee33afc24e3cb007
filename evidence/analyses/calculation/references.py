"""The documents that `calculation` cites: none of its own."""

REFERENCES = ()
