"""Putting off what libraries import and a command never uses. In a small run, that is a fifth of the time.

Each such module is still imported when it is first used. Only a process of Portance's own does this: a program that
imports `portance` gets the libraries whole.
"""

import sys
from collections.abc import Mapping, Sequence
from functools import cached_property, partial
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import LazyLoader, find_spec, module_from_spec
from types import ModuleType

_UNTIL_TOUCHED = {
    "numpy.f2py",
    "numpy.polynomial",
    "numpy.testing",
    "PIL.Image",
    "scipy.spatial.distance",
    "scipy.spatial.transform",
}
# Their packages take these names from them as they start, which would count as a touch, and only ever call them.
_UNTIL_CALLED: Mapping[str, Sequence[str]] = {
    "ifcopenshell.stream": ("stream", "stream_entity"),
    "ifcopenshell.util.mvd_info": ("MvdInfo",),
    "openpyxl.reader.excel": ("load_workbook",),
    "scipy.sparse.csgraph._laplacian": ("laplacian",),
    "scipy.spatial._geometric_slerp": ("geometric_slerp",),
}


class _StandIn(Loader):
    """Makes a module that passes calls to its listed names, and requests for any other name, on to the real one."""

    def __init__(self, spec: ModuleSpec, loader: Loader) -> None:
        self._spec, self._loader = spec, loader

    @cached_property
    def _real(self) -> ModuleType:
        self._loader.exec_module(real := module_from_spec(self._spec))
        return real

    def _call(self, name: str, /, *given: object, **named: object) -> object:
        return getattr(self._real, name)(*given, **named)

    def _fetch(self, name: str) -> object:
        if name.startswith("__"):  # the import system's own questions
            raise AttributeError(name)
        if name == "LARK_AVAILABLE":  # IfcOpenShell takes this along with MvdInfo
            return find_spec("lark") is not None
        return getattr(self._real, name)

    def exec_module(self, module: ModuleType) -> None:
        calls = {name: partial(self._call, name) for name in _UNTIL_CALLED[module.__name__]}
        vars(module).update(calls, __getattr__=self._fetch)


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
