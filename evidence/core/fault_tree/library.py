"""Bounds the work of OxiDD, the library that combines decision diagrams.

OxiDD frees unused nodes in a thread of its own when it is nearly full. Whether a diagram fits would
then depend on timing. So it is given more room than is allowed, and every node made counts.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeVar

from oxidd.bcdd import BCDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDManager

from evidence.core.fault_tree.graph import TooLargeError

_Manager = TypeVar("_Manager", BCDDManager, ZBDDManager)


@contextmanager
def workspace(kind: type[_Manager], variables: int, room: int) -> Iterator[_Manager]:
    """Raises `TooLargeError` if the work in it makes more nodes than `room`.

    The table of known results is as large as the room. With a much smaller one, the same results
    are worked out over and over, and one second of work can become ten minutes.
    """
    manager = kind(room + room // 8 + variables + 100, room, 1)
    manager.add_vars(variables)
    try:
        yield manager
    except DDMemoryError as error:
        raise TooLargeError from error
    nodes_made(manager, room)


def nodes_made(manager: BCDDManager | ZBDDManager, room: int) -> int:
    """Raises `TooLargeError` if they are more than `room`."""
    count = manager.num_inner_nodes()
    if count > room or manager.gc_count():
        raise TooLargeError
    return count
