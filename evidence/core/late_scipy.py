"""SciPy's modules, each imported when it is first used.

Importing them takes a third of a build in which the analyses come from the cache.
"""

from importlib import import_module
from typing import Any


class _Late:
    """Stands for a module, and imports it when one of its names is asked for."""

    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # such as pickle and inspect ask for
            raise AttributeError(name)
        member = getattr(import_module(self._module), name)
        setattr(self, name, member)
        return member


integrate = _Late("scipy.integrate")
linalg = _Late("scipy.linalg")
ndimage = _Late("scipy.ndimage")
optimize = _Late("scipy.optimize")
special = _Late("scipy.special")
