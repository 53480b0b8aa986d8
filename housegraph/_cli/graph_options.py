"""Options that the reduction's commands share."""

import argparse
import re
import runpy
import sys
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from traceback import extract_tb

from ..io._text.spelling import read_number
from ..model._errors import InvalidInput
from ..model._numbers import Exact, simplify
from ..model._types import Unchecked
from ..reduction import RECIPES, Recipe
from ..reduction._catalogue.vertex_cover.gadget import POWERS
from .options import typed

TERM = re.compile(r"(?P<factor>[0-9./]+?)?(?:(?P<by>[*/]?)V(?:\^(?P<power>-?[0-9]{1,2}))?)?")


def _formula(text: str) -> Callable[[Exact], Exact]:
    """``3``, ``V^2``, ``2*V`` or ``1/V^3``."""
    match = TERM.fullmatch(re.sub(r"[\s|]", "", text.upper()).replace("**", "^"))
    if not match or not match[0]:
        raise InvalidInput(f"{text!r} is not of the form 3, V^2, 2*V or 1/V^3")
    factor = read_number(match["factor"] or "1")
    power = 0 if match["by"] is None else int(match["power"] or 1)
    return lambda order: simplify(
        factor * Fraction(order) ** (-power if match["by"] == "/" else power)
    )


def recipe(options: argparse.Namespace) -> Recipe:
    file, _, name = options.recipe.rpartition(":")
    if not file:
        if name not in RECIPES:
            raise InvalidInput(f"--recipe is {name!r}, not {', '.join(RECIPES)} or FILE.py:NAME")
        return RECIPES[name]
    if not Path(file).is_file():
        raise InvalidInput(f"{file}: there is no such file")
    sys.path.append(str(Path(file).resolve().parent))  # for the modules beside it
    try:
        names = runpy.run_path(file)
    except Exception as error:
        lines = [at.lineno for at in extract_tb(error.__traceback__) if at.filename == file]
        place = f"{file}, line {lines[-1]}" if lines else file
        raise InvalidInput(f"{place}: {type(error).__name__}: {error}") from None
    recipes = [key for key, value in names.items() if isinstance(value, Recipe)]
    if name not in recipes:
        raise InvalidInput(f"{file} has no Recipe {name!r}; it has {', '.join(recipes) or 'none'}")
    return names[name]


def add_gadget(parser: argparse.ArgumentParser) -> None:
    text = f"{', '.join(RECIPES)}, or FILE.py:NAME, which runs that file (default: the first)"
    parser.add_argument("--recipe", default="vertex-cover", help=text)
    text = "solutions and outcomes for the maps, for each k"
    parser.add_argument("--tries", type=int, metavar="N", help=text)
    group = parser.add_argument_group("changing the gadget (write 3, V^2, 2*V or 1/V^3)")
    for name, power in (POWERS | {"bonus": -3}).items():
        flag = "--" + name.replace("_", "-")
        text = f"in the paper, V^{power}".removesuffix("^1")
        group.add_argument(flag, type=typed(_formula), metavar="X", help=text)
    group.add_argument("--normalised", action="store_true", help="give all rows the same sum")


def gadget(options: argparse.Namespace) -> dict[str, Unchecked]:
    return {name: vars(options)[name] for name in (*POWERS, "bonus", "normalised")}
