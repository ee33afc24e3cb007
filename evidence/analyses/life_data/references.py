"""The documents that `life_data` cites: none of its own."""

REFERENCES = ()
