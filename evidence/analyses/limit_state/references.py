"""The documents that `limit_state` cites."""

from evidence.methods.papers import LEE

REFERENCES = (LEE,)
