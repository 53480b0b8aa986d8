"""The inner loops of the search: one small class for each step of docs/algorithms.md.

This is plain Python, which runs as it stands on integers of any size. ``translate.py`` gives the
same source to Cython, for int64. So outside ``__init__`` a method allocates nothing, and keeps to
loops over annotated fields. Locals are integers unless they are annotated or name an array.

In the hottest loops, ``x & -(condition)`` is x if the condition holds and 0 otherwise. Unlike an
``if``, it lets the compiler work on several houses at once.
"""

from .annealing import Annealing
from .envy_annealing import NetworkAnnealing, SeatAnnealing
from .envy_network import NetworkTree
from .envy_orders import Orders
from .envy_rules import Housing, Rules
from .envy_seat_tree import SeatTree
from .envy_seats import SeatBound
from .gradient import GradientSteps
from .market import Market
from .node import Node
from .prices import Descent
from .settling import Settling
from .tree import Tree

__all__ = [
    "Annealing", "Descent", "GradientSteps", "Market", "Node", "Settling", "Tree",
    # For envy without money, and for networks
    "Housing", "NetworkAnnealing", "NetworkTree", "Orders", "Rules", "SeatAnnealing",
    "SeatBound", "SeatTree",
]  # fmt: skip
