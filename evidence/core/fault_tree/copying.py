"""Copies diagrams out of OxiDD into arrays. `order` has the variable at each place from the top.

A small diagram is walked node by node. For a large one it is ten times as fast to let OxiDD write
a scratch file. If that fails, it is walked too. Both ways give the same arrays.
"""

import errno
import os
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from oxidd.bcdd import BCDDFunction
from oxidd.zbdd import ZBDDFunction

from evidence.core.fault_tree.graph import FALSE, NO_LEVEL, TRUE, Graph, Numbers, Stack

_FEW = 2_000  # nodes


def graph_of_functions(
    functions: Sequence[BCDDFunction], order: Sequence[int]
) -> tuple[Graph, list[int]]:
    """Also gives the node of each function."""
    manager = functions[0].manager
    if manager.num_inner_nodes() > _FEW:
        with suppress(OSError):
            return _functions_from(_dump(functions, order))
    return _walked(functions, {manager.false(): FALSE, manager.true(): TRUE}, order)


def graph_of_sets(family: ZBDDFunction, order: Sequence[int]) -> Graph:
    """`FALSE` stands for the family of no set, and `TRUE` for that of the empty set."""
    manager = family.manager
    if manager.num_inner_nodes() > _FEW:
        with suppress(OSError):
            return _sets_from(_dump([family], order))
    graph, _ = _walked([family], {manager.empty(): FALSE, manager.base(): TRUE}, order)
    return graph


def _walked(
    roots: Sequence[Any], ends: dict[Any, int], order: Sequence[int]
) -> tuple[Graph, list[int]]:
    layers: dict[int, dict[Any, Any]] = defaultdict(dict)  # by place: each node with its branches
    waiting = list(roots)
    while waiting:
        node = waiting.pop()
        if node not in ends and node not in (layer := layers[node.node_level()]):
            layer[node] = node.cofactors()
            waiting += layer[node]
    numbers = dict(ends)
    stack = Stack()
    for place, layer in sorted(layers.items(), reverse=True):
        branches = [(numbers[high], numbers[low]) for high, low in layer.values()]
        added = stack.add(order[place], *np.array(branches, np.int32).T)
        numbers.update(zip(layer, added.tolist(), strict=True))
    return stack.graph(FALSE).under([numbers[root] for root in roots])


class _Dump(NamedTuple):
    """The terminals are numbered from 1, and the other nodes follow, from the bottom layer up."""

    terminals: list[str]
    level: Numbers
    high: Numbers
    low: Numbers
    roots: Numbers


def _dump(functions: Sequence[Any], order: Sequence[int]) -> _Dump:
    """Through a scratch file in the DDDMP format. Raises `OSError`."""
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "diagram")  # noqa: PTH118
        functions[0].manager.export_dddmp(path, functions, ascii=True)
        _check_whole(path)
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


def _check_whole(path: str) -> None:
    """OxiDD may not tell that the disk is full, and half a number would name a wrong node."""
    with open(path, "rb") as file:  # noqa: PTH123
        size = file.seek(0, os.SEEK_END)
        file.seek(max(size - 10, 0))
        if b".end" not in file.read():
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), path)


def _functions_from(dump: _Dump) -> tuple[Graph, list[int]]:
    """In the dump, -n is the negation of node n, and 1 is true.

    Here each of its nodes becomes two, the negation first. Those that nothing leads to are dropped.
    """

    def node(reference: Numbers) -> Numbers:
        return np.where(reference > 0, 2 * reference - 1, -2 * reference - 2)

    def with_negations(references: Numbers) -> Numbers:
        pairs = np.column_stack([node(-references), node(references)])
        return np.concatenate([np.array([FALSE, TRUE], np.int32), pairs.ravel()])

    level = np.repeat(np.insert(dump.level, 0, NO_LEVEL), 2)
    both = Graph(level, with_negations(dump.high), with_negations(dump.low), FALSE)
    return both.under(node(dump.roots).tolist())


def _sets_from(dump: _Dump) -> Graph:
    ends = [{"E": FALSE, "B": TRUE}[name] for name in dump.terminals]
    inner = np.arange(2, 2 + len(dump.level))
    node = np.concatenate([[FALSE], ends, inner]).astype(np.int32)  # OxiDD counts from 1
    level = np.insert(dump.level, 0, [NO_LEVEL, NO_LEVEL])
    high = np.insert(node[dump.high], 0, [FALSE, TRUE])
    low = np.insert(node[dump.low], 0, [FALSE, TRUE])
    graph, _ = Graph(level, high, low, FALSE).under(node[dump.roots].tolist())
    return graph
