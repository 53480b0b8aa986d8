"""The built-in reductions. Each file or folder here is one, and has its ``RECIPE``.

To add one, add a file. Its name, with hyphens, is the name of the recipe in ``RECIPES``, and the
first line of its docstring is what ``housegraph reduce --list`` shows.
"""

from importlib import import_module
from pkgutil import iter_modules

from .._checking.recipe import Recipe

PAPERS = "vertex-cover"  # Theorem 3.1, which comes first
_NAMES = sorted(each.name.replace("_", "-") for each in iter_modules(__path__))
_MODULES = {
    name: import_module(f".{name.replace('-', '_')}", __name__) for name in (PAPERS, *_NAMES)
}

#: The built-in recipes, by name.
RECIPES: dict[str, Recipe] = {name: module.RECIPE for name, module in _MODULES.items()}
SUMMARIES = {name: (module.__doc__ or "").partition("\n")[0] for name, module in _MODULES.items()}
