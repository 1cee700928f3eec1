"""How loops over arrays are compiled, and when they must be compiled again."""

import hashlib
import inspect
import re
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

from numba import njit
from numba.core.caching import FunctionCache

_IMPORT = re.compile(rb"^\s*(?:from|import) (planning[\w.]*)", re.MULTILINE)


def kernel(function: Any = None, **options: Any) -> Any:
    """Compile a function on first use, and keep it on disk. `options` are numba's.

    A kernel releases the GIL, so blocks of rows run side by side. Division by zero gives inf or
    NaN. To compile `a[i:j] = b` for an array b, or `a[i:j] += b`, takes numba seconds, which it
    spends on the error message: write a loop, or add to a named view.
    """
    if function is None:
        return partial(kernel, **options)
    compiled = njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    compiled._cache = _Cache(function)
    return compiled


class _Cache(FunctionCache):
    """numba watches only a kernel's own file, yet compiles in what that takes from others."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file._source_stamp = _digest(Path(inspect.getfile(function)))


@cache
def _digest(module: Path) -> str:
    """Of this file, and all of the package that it imports, directly or not."""
    sources = [Path(__file__), module]
    for source in sources:
        sources += [path for path in _imported(source) if path not in sources]
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()


@cache
def _imported(module: Path) -> list[Path]:
    """The files that a module's imports may name: of a package, every module in it."""
    found: set[Path] = set()
    for name in _IMPORT.findall(module.read_bytes()):
        path = Path(__file__).parents[1].joinpath(*name.decode().split("."))
        found.update(path.glob("*.py") if path.is_dir() else [path.with_suffix(".py")])
    return sorted(found)
