"""The documents that `gear_train` cites."""

from evidence.methods.papers import HUH
from evidence.methods.standards import ISO_6336

REFERENCES = (
    ISO_6336,
    HUH,
)
