"""Which build of the kernels this machine runs."""

from functools import cache
from importlib import import_module
from typing import Any

from .translate import digest

HOW_TO_COMPILE = (
    "the search is running interpreted, some hundred times slower than it could; to get the "
    "compiled one, install a C compiler and then install housegraph again with "
    "pip's --force-reinstall --no-deps --no-cache-dir"
)


@cache
def compiled() -> Any:
    """The quickest extension that was built from today's kernels, or None."""
    for name in ("_avx2", "_portable")[not _has_avx2() :]:
        try:
            module = import_module(f".{name}", __package__)
        except ImportError:
            continue
        if digest() == module.DIGEST:
            return module
    return None


def interpreted() -> Any:
    return import_module(".kernels", __package__)


def _has_avx2() -> bool:
    try:
        features = import_module("numpy._core._multiarray_umath").__cpu_features__
    except (ImportError, AttributeError):
        return False
    return bool(features.get("AVX2"))
