"""Options that the commands with figures share."""

import argparse
import os
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from ..model._display import Displayed
from ..model._errors import InvalidInput
from ..model._types import Unchecked

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def add_figure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the figure").add_argument
    add(
        "--style", default="aaai", help="aaai (the default), ijcai, acm, elsevier, slides or beamer"
    )
    add("--width", type=_width, help="column, full, or a number of inches")
    add("--math", action="store_true", help="typeset what is between dollars in labels")
    add("--paper", action="store_true", help="for print: no caption or title, and math throughout")
    for part in ("legend", "caption", "title"):
        add(f"--{part}", default=True, metavar="TEXT", help=f"your own {part}")
        add(f"--no-{part}", dest=part, action="store_false", default=True, help="or none")
    add("--outlines", action="store_true", help="in a PDF, draw the text as outlines")
    add("--standalone", action="store_true", help="make a .tex file a whole document")


def _width(text: str) -> str | float:
    try:
        return float(text)
    except ValueError:
        return text


def drawing(path: str, table: bool = False) -> ModuleType:
    """``hg.draw`` without a screen. The file's name is checked before any long run."""
    os.environ["MPLBACKEND"] = "Agg"
    from ..draw._export import check_ending

    if check_ending(path) != ".tex" and table:
        raise InvalidInput(f"{path}: a table's name must end in .tex")
    return import_module("..draw", __package__)


def figure_keywords(options: argparse.Namespace) -> dict[str, Unchecked]:
    """Only those that were given, since the defaults depend on ``paper``."""
    defaults = {"math": False, "paper": False, "width": None}
    defaults |= dict.fromkeys(("legend", "caption", "title"), True)
    given = {name: vars(options)[name] for name in defaults}
    return {"style": options.style} | {
        name: value for name, value in given.items() if value is not defaults[name]
    }


def save(
    figure: "Axes | Figure | Displayed", path: str, options: argparse.Namespace, **table: object
) -> None:
    if isinstance(figure, Displayed):
        given = figure_keywords(options)
        table |= {name: given[name] for name in ("math", "paper", "width") if name in given}
    drawing(path).save(
        figure, path, outlines=options.outlines, standalone=options.standalone, **table
    )
