"""Theorem 3.1, the reduction from Vertex Cover, made executable.

>>> import networkx as nx
>>> report = verify(nx.cycle_graph(5))
>>> report.ok, report.cover_number, report.minimum_subsidy
(True, 3, Fraction(13, 25))
"""

from ._construction import Reduction, from_graph
from ._cover import minimum_cover
from ._proof import Proof, Step
from ._small_graphs import all_graphs, atlas
from ._sweep import Sweep, SweepRow, sweep
from ._verify import Case, Counterexample, Verification, find_counterexample, verify

__all__ = [
    "Case",
    "Counterexample",
    "Proof",
    "Reduction",
    "Step",
    "Sweep",
    "SweepRow",
    "Verification",
    "all_graphs",
    "atlas",
    "find_counterexample",
    "from_graph",
    "minimum_cover",
    "sweep",
    "verify",
]
