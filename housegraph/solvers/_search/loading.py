"""Which build of the kernels this machine runs."""

from functools import cache
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from types import ModuleType

import numpy as np

from .translate import digest

SLOW = "the search is running interpreted, some hundred times slower than it could"
ROOT = Path(__file__).parents[3]  # the folder that holds the package


def how_to_compile() -> str:
    """Why there is no compiled search, and what to do about it."""
    folder = Path(__file__).parent
    was_built = any((folder / f"_portable{ending}").exists() for ending in EXTENSION_SUFFIXES)
    if not (ROOT / "setup.py").exists():
        return (
            f"{SLOW}; to get the compiled one, install a C compiler and then install housegraph "
            "again with pip's --force-reinstall --no-deps --no-cache-dir"
        )
    if was_built:
        return f"{SLOW}, since the kernels have changed; run 'pip install -e .' in {ROOT} again"
    return (
        f"{SLOW}, since Python imported the uncompiled source in {ROOT}; run 'pip install -e .' "
        "there, which needs a C compiler, or start Python in another folder for an installed copy"
    )


@cache
def compiled() -> ModuleType | None:
    """The quickest extension that was built from today's kernels, or None."""
    builds = ["_avx2", "_portable"] if _has_avx2() else ["_portable"]
    for name in builds:
        try:
            module = import_module(f".{name}", __package__)
        except ImportError:
            continue
        if digest() == module.DIGEST:
            return module
    return None


def interpreted() -> ModuleType:
    return import_module(".kernels", __package__)


def _has_avx2() -> bool:
    # NumPy knows the processor's features, under another name before version 2.
    core = "_core" if int(np.__version__.partition(".")[0]) >= 2 else "core"
    try:
        features = import_module(f"numpy.{core}._multiarray_umath").__cpu_features__
    except (ImportError, AttributeError):
        return False
    return bool(features.get("AVX2"))
