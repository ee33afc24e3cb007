"""Fills a small piece of HTML."""

from markupsafe import Markup, escape


def shaped(shape: str, *parts: object) -> Markup:
    """What `Markup(shape).format(*parts)` gives, and several times as fast. Text is escaped."""
    return Markup(str.format(shape, *map(escape, parts)))
