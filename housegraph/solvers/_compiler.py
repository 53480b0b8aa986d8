"""When the kernels run interpreted, and how they are compiled and cached."""

import hashlib
import threading
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

from ._kernels import assignment, auction, branching, layout, leave_out, narrowing, penalties

MODULES = (layout, auction, assignment, narrowing, penalties, leave_out, branching)
INLINED = (
    "_relax",
    "best_sum",
    "_beyond_slack",
    "_slot",
    "_best_price",
    "_charges",
    "_first_cut",
    "node_in",
    "_length",
)
LOADING_SECONDS = 0.3  # about what loading cached kernels costs
COMPILING_SECONDS = 20.0

_loaded: dict[Callable[..., Any], Callable[..., Any]] = {}
_uncached: set[Callable[..., Any]] = set()
_lock = threading.RLock()
_interpreted_seconds = 0.0


class _NotCached(Exception):
    pass


def interpret(kernel: Callable[..., Any], *arguments: Any) -> Any:
    global _interpreted_seconds
    start = time.monotonic()
    result = kernel(*arguments)
    _interpreted_seconds += time.monotonic() - start
    return result


def compiled(
    kernel: Callable[..., Any],
    examples: Callable[[], tuple[Any, ...]],
    urgent: bool,
    announce: Callable[[], None],
) -> Callable[..., Any] | None:
    """The compiled kernel, once this process has interpreted for as long as getting it takes.

    ``examples`` gives arguments of the right types.
    """
    if kernel in _loaded:
        return _loaded[kernel]
    may_compile = urgent or _interpreted_seconds > COMPILING_SECONDS
    if not may_compile and (_interpreted_seconds < LOADING_SECONDS or kernel in _uncached):
        return None
    import numba
    from numba.core import event

    class Listener(event.Listener):
        told = False

        def on_start(self, _: Any) -> None:
            if not may_compile:
                raise _NotCached
            if not self.told:
                self.told = True
                announce()

        def on_end(self, _: Any) -> None:
            pass

    with _lock, event.install_listener("numba:compile", Listener()):
        dispatcher = _dispatcher(kernel)
        signature = (numba.typeof(examples()),)
        try:
            dispatcher.compile(signature)
        except _NotCached:
            _uncached.add(kernel)
            return None
        except OSError:  # the cache could not be written, but the code is there
            if not dispatcher.signatures:
                raise
    _loaded[kernel] = lambda *arguments: dispatcher(arguments)
    return _loaded[kernel]


@cache
def _dispatcher(kernel: Callable[..., Any]) -> Any:
    import numba

    digest = _register_kernels()

    # numba's cache watches one source file, but also keys on what a function closes over.
    def entry(arguments: Any) -> Any:
        return len(digest) > 0 and kernel(*arguments)

    entry.__qualname__ = kernel.__name__
    try:
        return numba.njit(entry, nogil=True, cache=True)
    except RuntimeError:  # no folder is writable
        return numba.njit(entry, nogil=True)


@cache
def _register_kernels() -> str:
    """Lets compiled code call the kernels. Returns a digest of their source."""
    from numba.extending import register_jitable

    digest = hashlib.sha256()
    for module in MODULES:
        digest.update(Path(str(module.__file__)).read_bytes())
        for name, function in vars(module).items():
            if isinstance(function, FunctionType) and function.__module__ == module.__name__:
                # Without reference counts, views cost nothing.
                options = {"_nrt": False, "error_model": "numpy", "forceinline": name in INLINED}
                register_jitable(**options)(function)
    return digest.hexdigest()
