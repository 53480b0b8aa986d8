"""Theorem 3.1 of the paper: the least total subsidy is NP-hard."""

from .construction import Reduction, from_graph
from .names import Names
from .proof import Proof
from .recipe import RECIPE
from .theorem import Construction, TheoremCheck

__all__ = ["RECIPE", "Construction", "Names", "Proof", "Reduction", "TheoremCheck", "from_graph"]
