"""Envy-free house allocation with minimum subsidy.

>>> import housegraph as hg
>>> hg.solve([[200, 100], [200, 100]]).total
100
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import analysis, generate, reduction
from .certificates._certify import CertificateReport, certify, check_certificate
from .graphs._envy import (
    LongestPath,
    envy_graph,
    is_envy_freeable,
    longest_paths,
    minimal_subsidy,
    positive_cycle,
)
from .graphs._explain import EnvyChain, Explanation, explain
from .graphs._matching import max_weight_matching, max_weight_matchings, max_welfare
from .io._graphs.read import iter_graphs, read_graph, read_graphs
from .io._outcomes import read_outcome
from .io._own.models import write_model
from .io._own.roster import write_roster
from .io._own.write import write_instance, write_outcome
from .io._read import read_instance
from .model._checker import CheckReport, Violation, check
from .model._errors import (
    Advice,
    HousegraphError,
    HousegraphWarning,
    Infeasible,
    InvalidInput,
    NotApplicable,
    NotEnvyFreeable,
    TooLarge,
)
from .model._instance import Instance
from .model._outcome import Assignment, Outcome, Solution
from .model._reading import Reading
from .solvers._methods import solve
from .solvers._search import envy_free_allocation
from .solvers._window import Window, Windows, window_costs

if TYPE_CHECKING:
    from . import draw as draw
    from ._explore import explore as explore

__version__ = "0.2.0"

__all__ = [
    "Advice",
    "Assignment",
    "Reading",
    "CheckReport",
    "CertificateReport",
    "certify",
    "check_certificate",
    "write_model",
    "EnvyChain",
    "Explanation",
    "HousegraphError",
    "HousegraphWarning",
    "Infeasible",
    "Instance",
    "InvalidInput",
    "LongestPath",
    "NotApplicable",
    "NotEnvyFreeable",
    "Outcome",
    "Solution",
    "TooLarge",
    "Violation",
    "Window",
    "Windows",
    "analysis",
    "check",
    "envy_free_allocation",
    "envy_graph",
    "explain",
    "generate",
    "is_envy_freeable",
    "iter_graphs",
    "longest_paths",
    "max_weight_matching",
    "max_weight_matchings",
    "max_welfare",
    "minimal_subsidy",
    "positive_cycle",
    "read_graph",
    "read_graphs",
    "read_instance",
    "read_outcome",
    "reduction",
    "solve",
    "window_costs",
    "write_instance",
    "write_outcome",
    "write_roster",
]


def __getattr__(name: str) -> object:
    """``draw`` and ``explore`` load matplotlib, so they are imported on first use."""
    if name == "draw":
        return import_module(".draw", __name__)
    if name == "explore":
        return import_module("._explore", __name__).explore
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, "draw", "explore"])
