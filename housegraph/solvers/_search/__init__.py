"""The exact searches, and what else rests on them. Nothing outside knows their workers.

docs/algorithms.md describes each step, and docs/architecture.md which file holds it.
"""

from functools import partial

from .._run import Analyses
from .core.auction import highest_welfare
from .core.welfare import max_welfare_within, undominated
from .envy.analyses import EnvyAttempts, list_allocations
from .envy.methods import assign_envy, clauses_obstacle, order_agents, search_envy, solve_clauses
from .envy.orders import obstacle as orders_obstacle
from .prices.attempts import PriceAttempts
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

OVER_PRICES = Analyses(
    partial(undominated, PriceAttempts), partial(max_welfare_within, PriceAttempts), list_outcomes
)
OVER_ALLOCATIONS = Analyses(
    partial(undominated, EnvyAttempts), partial(max_welfare_within, EnvyAttempts), list_allocations
)

__all__ = [
    "highest_welfare",
    # Over prices
    "OVER_PRICES", "auction_outcome", "envy_free_allocation", "levels_obstacle", "list_outcomes",
    "refutation", "solve_approximate", "solve_levels", "solve_search",
    # Over allocations
    "OVER_ALLOCATIONS", "assign_envy", "clauses_obstacle", "order_agents", "orders_obstacle",
    "search_envy", "solve_clauses",
]  # fmt: skip
