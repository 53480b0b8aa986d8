"""The exact searches, and what else rests on them. Nothing outside knows their workers.

docs/algorithms.md describes each step, and docs/architecture.md which file holds it.
"""

from .core.auction import highest_welfare
from .core.welfare import max_welfare_within, undominated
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

__all__ = [
    "highest_welfare", "max_welfare_within", "undominated",
    # Over prices
    "PriceAttempts", "auction_outcome", "envy_free_allocation", "levels_obstacle", "list_outcomes",
    "refutation", "solve_approximate", "solve_levels", "solve_search",
    # Over allocations
    "assign_envy", "clauses_obstacle", "order_agents", "orders_obstacle", "search_envy",
    "solve_clauses",
]  # fmt: skip
