"""Expressions of a package that can be worked out, but hardly as they were meant."""

from evidence.ledger.doubts.search import doubts

__all__ = ["doubts"]
