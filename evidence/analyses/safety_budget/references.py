"""The documents that `safety_budget` cites: none of its own."""

REFERENCES = ()
