"""Theorem 3.1 of the paper: the least total subsidy is NP-hard."""

from .construction import Reduction, from_graph
from .proof import Proof
from .theorem import RECIPE, Construction, theorem_recipe

__all__ = ["RECIPE", "Construction", "Proof", "Reduction", "from_graph", "theorem_recipe"]
