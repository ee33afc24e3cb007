"""`evidence review`."""

from evidence.commands.review.run import run

__all__ = ["run"]
