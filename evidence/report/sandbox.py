"""What the templates that a package brings may see and do."""

import time
from collections.abc import Callable
from typing import Any

import jinja2
import numpy as np
from jinja2.exceptions import SecurityError
from jinja2.runtime import Context
from jinja2.sandbox import SandboxedEnvironment
from pydantic import BaseModel

from evidence.ledger.entries import BASIS, Value
from evidence.reading.folder import Folder

MOST_BYTES = 2_000_000  # of one template, and of what it may make by repeating
MOST_SECONDS = 300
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
)


class Sandbox(SandboxedEnvironment):
    """Jinja2 forbids what it knows to be unsafe. This allows only what is known to be safe."""

    intercepted_binops = frozenset(["*", "**"])

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.deadline = time.monotonic() + MOST_SECONDS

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
        """Every call checks the clock, which ends a template that would run for ever."""
        if time.monotonic() > self.deadline:
            raise SecurityError(f"the templates have run for {MOST_SECONDS} s")
        return super().call(context, called, *args, **named)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        """Keeps `*` and `**` from making something that fills the memory."""
        if operator == "**":
            return float(left) ** right
        for repeated, times in ((left, right), (right, left)):
            if isinstance(repeated, str | list | tuple) and len(repeated) * times > MOST_BYTES:
                raise SecurityError("this repeats something too often")
        return super().call_binop(context, operator, left, right)
