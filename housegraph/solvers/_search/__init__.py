"""The exact search, and what else rests on it. Nothing outside this package knows its workers.

docs/algorithms.md describes each step, and docs/architecture.md which file holds it.
"""

from .methods import auction_outcome, envy_free_allocation, solve_approximate, solve_search
from .welfare import richest_within, undominated

__all__ = [
    "auction_outcome",
    "envy_free_allocation",
    "richest_within",
    "solve_approximate",
    "solve_search",
    "undominated",
]
