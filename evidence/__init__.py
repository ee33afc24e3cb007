"""Certification reports in which every number leads back to its equation and its source.

The names below are the whole public interface. Every module is internal.
"""

from evidence.build import build, check
from evidence.ledger.source import InputError
from evidence.storage.outputs import OutputError
from evidence.version import __version__

__all__ = ["InputError", "OutputError", "__version__", "build", "check"]
