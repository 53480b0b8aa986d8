"""Figures for papers; docs/drawing.md shows them all.

Each function takes ``ax=None``, ``style`` (a name in :data:`STYLES`, or a :class:`Style`) and
``width`` (``"column"``, ``"full"`` or inches). It returns the Axes, or the Figure where there are
several panels, and changes no global setting. :func:`save` writes either to a file.
"""

from ._bipartite import bipartite
from ._envy import before_and_after, envy_graph
from ._experiment import experiment
from ._export import save
from ._frontier import frontier
from ._latex import to_latex
from ._reduction import reduction
from ._sensitivity import sensitivity
from ._style import STYLES, Style
from ._sweep import sweep
from ._tikz import to_tikz
from ._utilities import utilities
from ._window import window

__all__ = [
    "STYLES",
    "Style",
    "before_and_after",
    "bipartite",
    "envy_graph",
    "experiment",
    "frontier",
    "reduction",
    "save",
    "sensitivity",
    "sweep",
    "to_latex",
    "to_tikz",
    "utilities",
    "window",
]
