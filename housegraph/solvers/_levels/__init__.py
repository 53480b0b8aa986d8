"""Branch and bound on a linear relaxation over price levels.

It works on a table of whole utilities by types, and knows nothing of the search that it runs
beside. docs/algorithms.md, "Price levels", has the model and the proof of its bound.
"""

from .highs import has_highs, why_not_loadable
from .lists import Lists
from .nodes import Host, Narrower, Proof
from .program import Program
from .region import Limits, Region
from .tree import LevelTree

__all__ = [
    "Host",
    "LevelTree",
    "Limits",
    "Lists",
    "Narrower",
    "Program",
    "Proof",
    "Region",
    "has_highs",
    "why_not_loadable",
]
