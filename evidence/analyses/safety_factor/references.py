"""The documents that `safety_factor` cites."""

from evidence.methods.papers import KIM

REFERENCES = (KIM,)
