"""Putting off what libraries import and a command never uses. In a small run, that is a fifth of the time.

Only a process of Portance's own does this. A program that imports `portance` gets the libraries whole.
"""

import sys
from collections.abc import Sequence
from functools import cache
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import LazyLoader, module_from_spec
from types import ModuleType

_UNTIL_TOUCHED = {"numpy.f2py", "numpy.testing", "scipy.spatial.distance", "scipy.spatial.transform"}
# Their packages take one function from each as they start, which would count as a touch.
_UNTIL_CALLED = {"scipy.spatial._geometric_slerp": "geometric_slerp", "scipy.sparse.csgraph._laplacian": "laplacian"}


class _StandIn(Loader):
    """Gives a module nothing but its one function, which imports the real one when it is first called."""

    def __init__(self, real: ModuleSpec, loader: Loader) -> None:
        self._real, self._loader = real, loader

    def exec_module(self, module: ModuleType) -> None:
        name = _UNTIL_CALLED[module.__name__]

        @cache
        def whole() -> ModuleType:
            self._loader.exec_module(real := module_from_spec(self._real))
            return real

        setattr(module, name, lambda *given, **named: getattr(whole(), name)(*given, **named))


class _Sparing(MetaPathFinder):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in _UNTIL_TOUCHED and name not in _UNTIL_CALLED:
            return None
        if (spec := PathFinder.find_spec(name, path)) and spec.loader:
            if name in _UNTIL_CALLED:
                return ModuleSpec(name, _StandIn(spec, spec.loader))
            spec.loader = LazyLoader(spec.loader)
        return spec


def spare_imports() -> None:
    sys.meta_path.insert(0, _Sparing())
