"""What the templates that a package brings may see and do, for how long, and how much they make.

All that a template makes is counted against one allowance, whether it is kept or not. What could
make much at one stroke is judged by `growth.py` before it runs.
"""

import time
from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from typing import Any

import jinja2
import numpy as np
from jinja2 import nodes
from jinja2.exceptions import SecurityError
from jinja2.runtime import Context, LoopContext, Macro
from jinja2.sandbox import SandboxedEnvironment
from jinja2.visitor import NodeTransformer
from pydantic import BaseModel

from evidence.ledger.entries import BASIS, Value
from evidence.reading.folder import Folder
from evidence.report.growth import ITEM, MULTIPLIERS, formatted, own_size, printed_size

MOST_BYTES = 2_000_000  # of one template, and of what it may make by repeating
MOST_MADE = 500_000_000  # characters, by all the templates of one build
MOST_SECONDS = 300
# These filters pick from what they are given, and print none of it.
_PICKING = (
    "attr", "count", "d", "default", "first", "items", "last", "length", "map",
    "reject", "rejectattr", "select", "selectattr",
)  # fmt: skip
_PRINTING_TESTS = ("divisibleby", "even", "lower", "odd", "upper")
_MOST_DIGITS = 4000
_REPEATABLE = (str, bytes, list, tuple)
_PLAIN = (str, int, float, list, tuple, dict, set, frozenset)
_OPEN_TO_TEMPLATES = (
    "ledger.",
    "compliance.",
    "analyses.",
    "methods.",
    "engine.",
    "reading.",
    "report.page",
    "report.outline",
    "report.margins",
    "report.layout",
    "report.overview",
    "report.checklist",
    "storage.ssh",
)


class Sandbox(SandboxedEnvironment):
    """Jinja2 forbids what it knows to be unsafe. This allows only what is known to be safe."""

    intercepted_binops = frozenset(["+", "-", "*", "**", "%"])

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.deadline = time.monotonic() + MOST_SECONDS
        self.made = 0
        self.counted: set[object] = set()  # the filters that have been wrapped
        self.concat = self._concat  # type: ignore[method-assign]
        del self.globals["lipsum"]
        for name in _PRINTING_TESTS:
            self.tests[name] = self._counting(name, self.tests[name])

    def spend(self, size: int) -> None:
        """Counts what has been made. It checks the clock too, which ends an endless template."""
        self._make_room(size)
        self.made += size
        if time.monotonic() > self.deadline:
            raise SecurityError(f"the templates have run for {MOST_SECONDS} s")

    def _make_room(self, size: int) -> None:
        if self.made + size > MOST_MADE:
            raise SecurityError(
                f"the templates make more than {MOST_MADE:,} characters, "
                "which could fill the memory"
            )

    def kept(self, item: Any) -> Any:
        """Counts a new text or list, and hands it on."""
        self.spend(own_size(item))
        return item

    def printed(self, item: Any) -> Any:
        """Counts what is about to be turned into text, and hands it on."""
        self.spend(printed_size(item))
        return item

    def compile(self, source: Any, name: Any = None, filename: Any = None, *rest: Any) -> Any:
        """With counting put in. By now the report has added its own filters to Jinja2's."""
        for key, function in self.filters.items():
            if key not in _PICKING and function not in self.counted:
                self.filters[key] = self._counting(key, function)
                self.counted.add(self.filters[key])
        tree = _Counting().visit(self.parse(source, name, filename))
        return super().compile(tree.set_environment(self), name, filename, *rest)

    def _counting(self, name: str, function: Any) -> Callable[..., Any]:
        """A filter or test, judged before it runs and counted afterwards."""
        first = 0  # the place of its subject
        if hasattr(function, "jinja_pass_arg"):
            first = 1

        @wraps(function)
        def counting(*args: Any, **named: Any) -> Any:
            args = self._listed(args)
            self._judge(name, [*args[first:], *named.values()])
            return self.kept(function(*args, **named))

        return counting

    def _listed(self, args: tuple[Any, ...]) -> tuple[Any, ...]:
        """What a filter such as `map` yields has no size until it is a list."""
        listed = list(args)
        for index, argument in enumerate(args):
            if isinstance(argument, Iterator) and not isinstance(argument, LoopContext):
                listed[index] = [self.kept(item) for item in argument]
        return tuple(listed)

    def _judge(self, name: str, arguments: list[Any]) -> None:
        self._make_room(sum(map(printed_size, arguments)))
        if name in MULTIPLIERS and arguments:
            self._make_room(MULTIPLIERS[name](*arguments))

    def _concat(self, pieces: Iterable[str]) -> str:
        """Jinja2 joins the output of each macro, block and page with this."""
        listed = list(pieces)
        self._make_room(sum(map(len, listed)))
        return "".join(listed)

    def getitem(self, obj: Any, argument: Any) -> Any:
        """A package's copy of an earlier `sections/basis.html` selects values by `is_basis`."""
        if isinstance(obj, Value) and argument == "is_basis":
            return BASIS in obj.tags
        return super().getitem(obj, argument)

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """Plain data and the ledger's records are safe. What leads to a file is not."""
        module = type(obj).__module__
        is_ours = module.startswith(tuple(f"evidence.{name}" for name in _OPEN_TO_TEMPLATES))
        is_known = is_ours or isinstance(obj, _PLAIN) or module.startswith(("jinja2.", "datetime"))
        return (
            is_known
            and not isinstance(obj, np.generic | Folder)
            and not isinstance(value, Folder | jinja2.Environment | Context)
            and not (isinstance(obj, BaseModel) and hasattr(BaseModel, attr))
            and super().is_safe_attribute(obj, attr, value)
        )

    def call(
        self, context: Context, called: Callable[..., Any], /, *args: Any, **named: Any
    ) -> Any:
        """What a macro prints is counted as it runs. Any other call is judged first."""
        if isinstance(called, Macro):
            self.spend(ITEM * (1 + len(args) + len(named)))
            return super().call(context, called, *args, **named)
        method = getattr(called, "__wrapped__", called)  # Jinja2 wraps `str.format`
        owner = getattr(method, "__self__", None)
        if isinstance(owner, Sandbox):  # put in by `_Counting`
            return called(*args)
        args = self._listed(args)
        given = [value for key, value in named.items() if key not in ("_loop_vars", "_block_vars")]
        arguments = [*args, *given]
        if isinstance(owner, str | int):
            arguments.insert(0, owner)
        elif isinstance(owner, _PLAIN):  # a list or a dictionary could take in its arguments
            self.spend(sum(map(own_size, arguments)))
        self._judge(getattr(method, "__name__", ""), arguments)
        return self.kept(super().call(context, called, *args, **named))

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        """Keeps an operator from making something that fills the memory."""
        if operator == "**":
            return float(left) ** right
        if operator == "%" and isinstance(left, str):
            self._make_room(printed_size(right))
            self._make_room(formatted(left, right))
        if operator == "*":
            for repeated, times in ((left, right), (right, left)):
                if isinstance(repeated, _REPEATABLE) and len(repeated) * times > MOST_BYTES:
                    raise SecurityError("this repeats something too often")
                if isinstance(repeated, int) and own_size(repeated) > _MOST_DIGITS:
                    raise SecurityError("this number is too large")
        return self.kept(super().call_binop(context, operator, left, right))


class _Counting(NodeTransformer):
    """Rewrites a template, so that it tells the sandbox of what it makes without any call."""

    def generic_visit(self, node: nodes.Node, *args: Any, **named: Any) -> Any:
        """The node, or what takes its place."""
        node = super().generic_visit(node)
        match node:
            case nodes.Output():
                return _counted_output(node)
            case nodes.For():
                node.body.insert(0, _spending(ITEM, node))
            case nodes.Concat():
                node.nodes = [_through("printed", part) for part in node.nodes]
            case nodes.List() | nodes.Dict() | nodes.Tuple(ctx="load"):
                return _through("kept", node)
            case nodes.Getitem(arg=nodes.Slice()):
                return _through("kept", node)
        return node


def _counted_output(output: nodes.Output) -> list[nodes.Node]:
    size = ITEM * len(output.nodes)
    for index, part in enumerate(output.nodes):
        if isinstance(part, nodes.TemplateData):
            size += len(part.data)
        else:
            output.nodes[index] = _through("printed", part)
    return [_spending(size, output), output]


def _spending(size: int, at: nodes.Node) -> nodes.ExprStmt:
    return nodes.ExprStmt(_through("spend", nodes.Const(size, lineno=at.lineno)), lineno=at.lineno)


def _through(method: str, argument: nodes.Expr) -> nodes.Call:
    """A call of that method of the sandbox."""
    called = nodes.EnvironmentAttribute(method, lineno=argument.lineno)
    return nodes.Call(called, [argument], [], None, None, lineno=argument.lineno)
