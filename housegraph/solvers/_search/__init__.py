"""The exact search, and what else rests on it. Nothing outside this package knows its workers.

docs/algorithms.md describes each step, and docs/architecture.md which file holds it.
"""

from .core.welfare import highest_welfare, max_welfare_within, undominated
from .envy.methods import ENVY_METHODS, cheapest_in_network, least_envy_allocation
from .prices.listing import list_outcomes
from .prices.methods import (
    auction_outcome,
    envy_free_allocation,
    levels_obstacle,
    solve_approximate,
    solve_levels,
    solve_search,
)
from .prices.proving import refutation

__all__ = [
    "ENVY_METHODS",
    "auction_outcome",
    "cheapest_in_network",
    "least_envy_allocation",
    "envy_free_allocation",
    "highest_welfare",
    "levels_obstacle",
    "list_outcomes",
    "solve_levels",
    "refutation",
    "max_welfare_within",
    "solve_approximate",
    "solve_search",
    "undominated",
]
