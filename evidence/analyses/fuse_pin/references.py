"""The documents that `fuse_pin` cites."""

from evidence.methods.papers import LEE

REFERENCES = (LEE,)
