"""Figures for papers; docs/drawing.md shows them all.

Each function takes ``ax=None``, ``style`` (a name in :data:`STYLES`, or a :class:`Style`) and
``width`` (``"column"``, ``"full"`` or inches), and ``legend``, ``caption``, ``title``, ``labels``,
``highlight``, ``math`` and ``paper``. It returns the Axes, or the Figure where there are
several panels, and changes no global setting. :func:`save` writes either to a file.
"""

from ._export import save
from ._pictures.bipartite import bipartite
from ._pictures.cohort import cohort
from ._pictures.envy import before_and_after, envy_graph
from ._pictures.network import network
from ._pictures.reduction import reduction
from ._pictures.utilities import utilities
from ._plots.experiment import experiment
from ._plots.frontier import frontier
from ._plots.sensitivity import sensitivity
from ._plots.sweep import sweep
from ._plots.window import window
from ._render.style import STYLES, Style
from ._render.tikz import to_tikz
from ._styled import styled
from ._tables import to_latex

# The reference lists them in this order.
__all__ = [
    # Pictures
    "bipartite", "utilities", "envy_graph", "before_and_after", "network", "cohort", "reduction",
    # Plots
    "window", "frontier", "sensitivity", "sweep", "experiment",
    # Files and styles
    "save", "to_tikz", "to_latex", "styled", "Style", "STYLES",
]  # fmt: skip
