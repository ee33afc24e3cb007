"""The documents that `life_test` cites."""

from evidence.methods.papers import HUH

REFERENCES = (HUH,)
