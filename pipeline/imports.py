"""Leaving out what libraries import and a command never uses. In a small run, that is a tenth of the time.

Only a process of Portance's own does this. A program that imports `portance` gets the libraries whole.
"""

import sys
from importlib.util import LazyLoader, find_spec, module_from_spec

_own_process = False


def spare_imports() -> None:
    global _own_process
    _own_process = True


def put_off_numpy_tools() -> None:
    """SciPy touches every name in NumPy, which imports its Fortran wrapper and its test tools."""
    for name in ("f2py", "testing") if _own_process else ():
        if (whole := f"numpy.{name}") not in sys.modules and (spec := find_spec(whole)) and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            sys.modules[whole] = module = module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(sys.modules["numpy"], name, module)
