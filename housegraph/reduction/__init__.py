"""Reductions made executable: Theorem 3.1, from Vertex Cover, and your own.

>>> import networkx as nx
>>> report = verify(nx.cycle_graph(5))
>>> report.ok, report.cover_number, report.minimum_subsidy
(True, 3, Fraction(13, 25))
"""

from . import problems
from ._catalogue import RECIPES
from ._catalogue.vertex_cover import Proof, Reduction, from_graph
from ._checking.findings import Case, Failure, Tried
from ._checking.ledger import SweepRow
from ._checking.recipe import Recipe
from ._checking.report import Counterexample, Verification
from ._checking.steps import Step
from ._sweep import Sweep, sweep
from ._verify import find_counterexample, verify
from .problems._cover import minimum_cover
from .problems._problem import Problem
from .problems._small_graphs import all_graphs, atlas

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
