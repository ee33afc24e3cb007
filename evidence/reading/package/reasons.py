"""Reasons that are written down, and decide nothing."""

import re

from evidence.reading.text import key

_UNDECIDED = re.compile(
    r"\b(tb[acd]|todo|pending|undecided|not (yet|sure)|under (review|discussion)"
    r"|to be (agreed|assessed|checked|confirmed|decided|determined))\b|\?"
    r"|^(open|unknown|maybe|no|false|applies|applicable)\s*($|[-–—,:;.(])"
    r"|^(applies|applicable) (to|for|in) (all|every)"
    r"|미정|(확인|검토) ?(필요|중|예정)"
)


def is_undecided(reason: str) -> bool:
    """As `TBC with the authority` is, and `No, it applies`. `No passengers are carried` is not."""
    return bool(_UNDECIDED.search(key(reason)))
