"""Reductions made executable: Theorem 3.1, from Vertex Cover, and your own.

>>> import networkx as nx
>>> report = verify(nx.cycle_graph(5))
>>> report.ok, report.cover_number, report.minimum_subsidy
(True, 3, Fraction(13, 25))
"""

from . import problems
from ._construction import Reduction, from_graph
from ._cover import minimum_cover
from ._findings import Case, Failure, Tried
from ._proof import Proof, Step
from ._recipe import Problem, Recipe
from ._report import Counterexample, Verification
from ._small_graphs import all_graphs, atlas
from ._sweep import Sweep, SweepRow, sweep
from ._verify import RECIPES, find_counterexample, verify

# The reference lists them in this order.
__all__ = [
    # Theorem 3.1
    "from_graph", "Reduction", "Proof", "Step", "minimum_cover",
    # Any reduction
    "verify", "Verification", "Case", "Failure", "Tried", "Recipe", "RECIPES", "Problem",
    "problems",
    # Many sources
    "find_counterexample", "Counterexample", "sweep", "Sweep", "SweepRow", "atlas", "all_graphs",
]  # fmt: skip
