"""Which templates make the report, and the sandbox for those that a package brings."""

import re
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FunctionType, MethodType
from typing import Any

import jinja2
import numpy as np
from jinja2.exceptions import SecurityError
from jinja2.runtime import Context, Macro
from jinja2.sandbox import SandboxedEnvironment
from pydantic import BaseModel

from evidence.ledger.entries import BASIS, Value
from evidence.ledger.source import InputError, Source, refusal, suggestion
from evidence.reading.folder import Folder
from evidence.reading.package.images import image_uri
from evidence.reading.text import decode
from evidence.report.language import translated_template
from evidence.storage.outputs import OutputError
from evidence.storage.shipped import shipped

FOLDER = "templates"
MOST_BYTES = 2_000_000  # of one template
MOST_SECONDS = 300
_STOCK = "stock/"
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
)
_FETCHES = re.compile(
    r"<(link|base|iframe|frame|object|embed)\b|<meta\b[^<]*http-equiv", re.IGNORECASE
)


class Theme(jinja2.BaseLoader):
    def __init__(self, folder: Folder, stock_only: bool) -> None:
        self.folder = folder
        found = [] if stock_only else folder.match(f"{FOLDER}/**/*", Source(FOLDER))
        self.overridden = [name for name in found if name.endswith((".html", ".css"))]
        self.stock = jinja2.FileSystemLoader(shipped("templates"))
        self.own = {
            name.removeprefix(FOLDER + "/"): decode(
                folder.read(name, Source(name), MOST_BYTES), name
            )
            for name in self.overridden
        }

    def strays(self) -> Iterator[str]:
        """A warning for each file that replaces nothing and is named nowhere."""
        known = self.stock.list_templates() if self.own else []
        for name in self.own:
            if name not in known and not any(name in text for text in self.own.values()):
                yield f"{FOLDER}/{name} replaces no template; {suggestion(name, known)}"

    def get_source(self, environment: jinja2.Environment, template: str) -> tuple[str, str, None]:
        if template in self.own:
            text, file = self.own[template], f"{FOLDER}/{template}"
        else:
            text, file = self.stock.get_source(environment, template.removeprefix(_STOCK))[0], ""
        return translated_template(text) if template.endswith(".html") else text, file, None

    def environment(self) -> jinja2.Environment:
        """The stock templates give the same either way, and run faster outside the sandbox."""
        environment = (_Sandbox if self.own else jinja2.Environment)(
            loader=self,
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            optimized=False,  # each runs once, so folding its constants costs more than it saves
            trim_blocks=True,
            lstrip_blocks=True,
        )
        environment.context_class = Context if self.own else _QuickContext
        environment.globals["image"] = lambda name: image_uri(
            str(name), self.folder, Source(FOLDER)
        )
        return environment

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """With templates of the package, whatever goes wrong is told at the last line of theirs."""
        try:
            yield
        except Exception as error:
            if not self.own or isinstance(error, OutputError):
                raise
            frames = traceback.extract_tb(error.__traceback__)
            places = [
                Source(f.filename, f.lineno or 0) for f in frames if f.filename in self.overridden
            ]
            what = error.problems[0].message if isinstance(error, InputError) else str(error)
            what = (
                f"there is no template '{what}'"
                if isinstance(error, jinja2.TemplateNotFound)
                else what
            )
            message = f"{what or type(error).__name__}; mend the template, or use --stock-templates"
            raise refusal(places[-1] if places else Source(self.overridden[0]), message) from error

    def check(self, html: str) -> None:
        """The page's security policy stops scripts and pictures. These it would not all stop."""
        if self.own and (found := _FETCHES.search(html)):
            message = f"a report is one file and fetches nothing; delete '{found[0][:40]}'"
            holding = [name for name, text in self.own.items() if _FETCHES.search(text)]
            raise refusal(Source("/".join([FOLDER, *holding[:1]])), message)


class _QuickContext(Context):
    """Skips Jinja2's search for what a function wants passed, which costs more than most do."""

    def call(self, called: Any, /, *args: Any, **named: Any) -> Any:
        if type(called) in (Macro, FunctionType, MethodType):
            named.pop("_loop_vars", None)
            named.pop("_block_vars", None)
            return called(*args, **named)
        return super().call(called, *args, **named)


class _Sandbox(SandboxedEnvironment):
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
        if time.monotonic() > self.deadline:
            raise SecurityError(f"the templates have run for {MOST_SECONDS} s")
        return super().call(context, called, *args, **named)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        if operator == "**":
            return float(left) ** right
        for repeated, times in ((left, right), (right, left)):
            if isinstance(repeated, str | list | tuple) and len(repeated) * times > MOST_BYTES:
                raise SecurityError("this repeats something too often")
        return super().call_binop(context, operator, left, right)
