"""The one small language of references, equations, criteria and limit states.

`parse` gives a tree; `compile_tree` checks its units and gives the function that evaluates it;
`write` prints it again. The report typesets the same tree.
"""

from evidence.ledger.expression.evaluate import Operand, Program, Type, compile_tree
from evidence.ledger.expression.parse import parse
from evidence.ledger.expression.tree import ExpressionError, Node, names, rename, write

__all__ = [
    "ExpressionError",
    "Node",
    "Operand",
    "Program",
    "Type",
    "compile_tree",
    "names",
    "parse",
    "rename",
    "write",
]
