"""The links between the blocks of an MDF file.

asammdf passes over a block that is not there, and would follow a loop for ever.
"""

import struct
from typing import NamedTuple

_FIRST_BLOCK = 64
_HEAD = 24  # of a block of version 4, before its links
# Blocks whose first link leads to the next of their kind.
_LISTS = (b"DG", b"CG", b"CN", b"FH", b"AT", b"EV", b"DL", b"LD", b"SR")
# Before version 4: how many of a block's first links lead to blocks that samples depend on.
_OLD_LINKS = {b"HD": 1, b"DG": 2, b"CG": 2, b"CN": 2}


class Survey(NamedTuple):
    """What the blocks show before any sample is read."""

    is_whole: bool
    unpacked: int  # bytes that the compressed blocks will take


class _Block(NamedTuple):
    kind: bytes
    links: tuple[int, ...]


def _block(content: bytes, at: int) -> _Block | None:
    """The block at an address, or None if the file ends before it does."""
    if at + _HEAD > len(content):
        return None
    mark, kind, length, count = struct.unpack_from("<2s2s4xQQ", content, at)
    if mark != b"##":
        raise ValueError(f"it is damaged at byte {at:,}")
    if at + max(length, _HEAD + 8 * count) > len(content):
        return None
    return _Block(kind, struct.unpack_from(f"<{count}Q", content, at + _HEAD))


def _old_block(content: bytes, at: int) -> _Block | None:
    if at + 4 > len(content):
        return None
    order = "<"
    if content[24:26] != bytes(2):
        order = ">"
    kind, length = struct.unpack_from(f"{order}2sH", content, at)
    if at + length > len(content):
        return None
    return _Block(kind, struct.unpack_from(f"{order}{_OLD_LINKS.get(kind, 0)}I", content, at + 4))


def survey_blocks(content: bytes) -> Survey:
    """Follows every link. Raises `ValueError` where they lead astray."""
    read = _old_block
    if content[8:9] == b"4":
        read = _block
    waiting = [_FIRST_BLOCK]
    seen = {0, _FIRST_BLOCK}
    following: dict[int, int] = {}
    is_whole = True
    unpacked = 0
    while waiting:
        at = waiting.pop()
        block = read(content, at)
        if block is None:
            is_whole = False
            continue
        if block.kind == b"DZ":
            unpacked += struct.unpack_from("<Q", content, at + _HEAD + 8)[0]
        if block.kind in _LISTS and block.links:
            following[at] = block.links[0]
        waiting += set(block.links) - seen
        seen.update(block.links)
    _check_lists(following)
    return Survey(is_whole, unpacked)


def _check_lists(following: dict[int, int]) -> None:
    ended: set[int] = set()
    for start in following:
        chain = set()
        at = start
        while at in following and at not in ended:
            if at in chain:
                raise ValueError(f"its blocks form a loop at byte {at:,}")
            chain.add(at)
            at = following[at]
        ended |= chain
