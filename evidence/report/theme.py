"""Which templates make the report: the stock ones, and those that a package brings."""

import marshal
import re
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from types import FunctionType, MethodType
from typing import Any

import jinja2
from jinja2.bccache import Bucket
from jinja2.runtime import Context, Macro

from evidence.ledger.source import InputError, Source, refusal, suggestion
from evidence.reading.folder import Folder
from evidence.reading.package.images import image_uri
from evidence.reading.text import decode
from evidence.report.language import translated_template
from evidence.report.own_macros import completed
from evidence.report.sandbox import MOST_BYTES, Sandbox
from evidence.storage.cache import Cache
from evidence.storage.outputs import OutputError
from evidence.storage.shipped import shipped

FOLDER = "templates"
_STOCK = "stock/"
_FETCHES = re.compile(
    r"<(link|base|iframe|frame|object|embed)\b|<meta\b[^<]*http-equiv", re.IGNORECASE
)


class Theme(jinja2.BaseLoader):
    """Loads the package's own template of a name, or else the stock one."""

    def __init__(self, folder: Folder, stock_only: bool, cache: Cache) -> None:
        self.folder = folder
        self.cache = cache
        self.stock = jinja2.FileSystemLoader(shipped("templates"))
        self.overridden: list[str] = []
        if not stock_only:
            files = folder.match(f"{FOLDER}/**/*", Source(FOLDER))
            self.overridden = [name for name in files if name.endswith((".html", ".css"))]
        self.own: dict[str, str] = {}
        for name in self.overridden:
            content = folder.read(name, Source(name), MOST_BYTES)
            self.own[name.removeprefix(FOLDER + "/")] = decode(content, name)

    def strays(self) -> Iterator[str]:
        """A warning for each file that replaces nothing and is named nowhere."""
        if not self.own:
            return
        known = self.stock.list_templates()
        for name in self.own:
            if name not in known and not any(name in text for text in self.own.values()):
                yield f"{FOLDER}/{name} replaces no template; {suggestion(name, known)}"

    def get_source(self, environment: jinja2.Environment, template: str) -> tuple[str, str, None]:
        """The text in the report's language. `stock/NAME` is always the stock template."""
        if template in self.own:
            text = self.own[template]
            file = f"{FOLDER}/{template}"
            if template.startswith("macros/") and template in self.stock.list_templates():
                stock, _, _ = self.stock.get_source(environment, template)
                text = completed(text, stock, _STOCK + template)
        else:
            text, _, _ = self.stock.get_source(environment, template.removeprefix(_STOCK))
            file = ""
        if template.endswith(".html"):
            text = translated_template(text)
        return text, file, None

    def environment(self) -> jinja2.Environment:
        """The stock templates give the same either way, and run faster outside the sandbox."""
        environment_class = Sandbox if self.own else jinja2.Environment
        environment = environment_class(
            loader=self,
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            optimized=False,  # each runs once, so folding its constants costs more than it saves
            trim_blocks=True,
            lstrip_blocks=True,
        )
        if not self.own:
            environment.context_class = _QuickContext
            environment.bytecode_cache = _Compiled(self.cache)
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
            message = f"{_in_words(error)}; mend the template, or use --stock-templates"
            raise refusal(self._last_own_line(error), message) from error

    def _last_own_line(self, error: Exception) -> Source:
        for frame in reversed(traceback.extract_tb(error.__traceback__)):
            if frame.filename in self.overridden:
                return Source(frame.filename, frame.lineno or 0)
        return Source(self.overridden[0])

    def check(self, html: str) -> None:
        """Refuses the tags that could fetch something in spite of the page's security policy."""
        if not self.own:
            return
        tag = _FETCHES.search(html)
        if tag is None:
            return
        message = f"a report is one file and fetches nothing; delete '{tag.group()[:40]}'"
        for name, text in self.own.items():
            if _FETCHES.search(text):
                raise refusal(Source(f"{FOLDER}/{name}"), message)
        raise refusal(Source(FOLDER), message)


def _in_words(error: Exception) -> str:
    if isinstance(error, InputError):
        return error.problems[0].message
    if isinstance(error, jinja2.TemplateNotFound):
        return f"there is no template '{error}'"
    return str(error) or type(error).__name__


class _QuickContext(Context):
    """Skips Jinja2's search for what a function wants passed, which costs more than most do."""

    def call(self, called: Any, /, *args: Any, **named: Any) -> Any:
        if type(called) in (Macro, FunctionType, MethodType):
            named.pop("_loop_vars", None)
            named.pop("_block_vars", None)
            return called(*args, **named)
        return super().call(called, *args, **named)


class _Compiled(jinja2.BytecodeCache):
    """Keeps the compiled stock templates in the cache, and in memory for the next build.

    Code for the sandbox is compiled differently, so a package with templates never gets these.
    """

    def __init__(self, cache: Cache) -> None:
        self.cache = cache

    def load_bytecode(self, bucket: Bucket) -> None:
        """Found by the template's name and the hash of its translated text."""
        key = ("template", bucket.key, bucket.checksum)
        content = _IN_MEMORY.get(key) or self.cache.get(key)
        if content is not None:
            bucket.code = marshal.loads(content)

    def dump_bytecode(self, bucket: Bucket) -> None:
        """Jinja2 calls this once it has compiled a template."""
        key = ("template", bucket.key, bucket.checksum)
        _IN_MEMORY[key] = marshal.dumps(bucket.code)
        self.cache.put(key, _IN_MEMORY[key])


_IN_MEMORY: dict[tuple[str, str, str], bytes] = {}
