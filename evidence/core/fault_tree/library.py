"""What is needed to use OxiDD, the library that combines decision diagrams.

OxiDD frees unused nodes in a thread of its own when it is nearly full. Whether a diagram fits would
then depend on timing. So it is given more room than is allowed, and every node made counts.
"""

import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

import numpy as np
from oxidd.bcdd import BCDDFunction, BCDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDFunction, ZBDDManager

from evidence.core.fault_tree.graph import FALSE, NO_LEVEL, TRUE, Graph, Numbers, TooLargeError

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


def graph_of_functions(
    functions: Sequence[BCDDFunction], order: Sequence[int]
) -> tuple[Graph, list[int]]:
    """Also gives the node of each function. `order` has the variable at each place from the top.

    In OxiDD, -n is the negation of node n, and 1 is true. Here each of its nodes becomes two, the
    negation first. Those that nothing leads to are then dropped.
    """

    def node(reference: Numbers) -> Numbers:
        return np.where(reference > 0, 2 * reference - 1, -2 * reference - 2)

    def with_negations(references: Numbers) -> Numbers:
        pairs = np.column_stack([node(-references), node(references)])
        return np.concatenate([np.array([FALSE, TRUE], np.int32), pairs.ravel()])

    dump = _dump(functions, order)
    level = np.repeat(np.insert(dump.level, 0, NO_LEVEL), 2)
    both = Graph(level, with_negations(dump.high), with_negations(dump.low), FALSE)
    return both.under(node(dump.roots).tolist())


def graph_of_sets(family: ZBDDFunction, order: Sequence[int]) -> Graph:
    """`FALSE` stands for the family of no set, and `TRUE` for that of the empty set."""
    dump = _dump([family], order)
    ends = [{"E": FALSE, "B": TRUE}[name] for name in dump.terminals]
    inner = np.arange(2, 2 + len(dump.level))
    node = np.concatenate([[FALSE], ends, inner]).astype(np.int32)  # OxiDD counts from 1
    level = np.insert(dump.level, 0, [NO_LEVEL, NO_LEVEL])
    high = np.insert(node[dump.high], 0, [FALSE, TRUE])
    low = np.insert(node[dump.low], 0, [FALSE, TRUE])
    graph, _ = Graph(level, high, low, FALSE).under(node[dump.roots].tolist())
    return graph


class _Dump(NamedTuple):
    """The terminals are numbered from 1, and the other nodes follow, from the bottom layer up."""

    terminals: list[str]
    level: Numbers
    high: Numbers
    low: Numbers
    roots: Numbers


def _dump(functions: Sequence[Any], order: Sequence[int]) -> _Dump:
    """Through a scratch file in the DDDMP format: ten times as fast as asking for each node."""
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "diagram")  # noqa: PTH118
        functions[0].manager.export_dddmp(path, functions, ascii=True)
        with open(path, encoding="ascii") as file:  # noqa: PTH123
            head = {}
            terminals = []
            for line in file:
                first, *rest = line.split()
                if first.startswith("."):
                    head[first] = rest
                elif rest[0].isalpha():
                    terminals.append(rest[0])
                else:
                    break
        count = int(head[".nnodes"][0]) - len(terminals)
        rows = np.empty((0, 4), np.int32)
        if count:
            start = len(head) + len(terminals)
            rows = np.loadtxt(path, np.int32, skiprows=start, max_rows=count, ndmin=2)
    variables = np.array([order[int(place)] for place in head[".ids"]], np.int32)
    _, level, high, low = rows.T
    return _Dump(terminals, variables[level], high, low, np.array(head[".rootids"], np.int32))
