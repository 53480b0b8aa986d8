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
from .io._formula import read_formula
from .io._graphs.network import read_network
from .io._graphs.read import iter_graphs, read_graph, read_graphs
from .io._outcomes import read_outcome
from .io._own.models import write_model
from .io._own.roster import write_roster
from .io._own.write import write_instance, write_outcome
from .io._preview import Preview, PreviewColumn, preview
from .io._read import read_instance
from .model._checker import CheckReport, Violation, check, measure_envy
from .model._errors import (
    Advice,
    HousegraphError,
    HousegraphWarning,
    Infeasible,
    InvalidInput,
    NotApplicable,
    NotEnvyFreeable,
    TooLarge,
    Undecided,
)
from .model._instance import Instance
from .model._least_envy import LeastEnvy
from .model._outcome import Assignment, Outcome, Solution
from .model._reading import Reading
from .solvers._search import envy_free_allocation
from .solvers._solve import least_envy, solve
from .solvers._window import Window, Windows, window_costs

if TYPE_CHECKING:
    from . import draw as draw
    from ._explore import explore as explore

__version__ = "0.4.0"

# The reference lists them in this order.
__all__ = [
    # Solving
    "solve", "Instance", "Outcome", "Solution", "Assignment", "envy_free_allocation",
    "window_costs", "Windows", "Window",
    # Envy without money
    "least_envy", "LeastEnvy", "measure_envy",
    # Checking and explaining
    "check", "CheckReport", "Violation", "explain", "Explanation", "EnvyChain",
    "certify", "check_certificate", "CertificateReport",
    # Graphs
    "envy_graph", "longest_paths", "LongestPath", "positive_cycle", "is_envy_freeable",
    "minimal_subsidy", "max_weight_matching", "max_weight_matchings", "max_welfare",
    # Files
    "read_instance", "Reading", "Advice", "preview", "Preview", "PreviewColumn",
    "write_instance", "read_outcome", "write_outcome",
    "write_roster", "write_model", "read_graph", "read_graphs", "iter_graphs", "read_formula",
    "read_network",
    # Errors
    "HousegraphError", "InvalidInput", "NotApplicable", "Infeasible", "Undecided", "TooLarge",
    "NotEnvyFreeable", "HousegraphWarning",
    # Modules
    "analysis", "generate", "reduction",
]  # fmt: skip


def __getattr__(name: str) -> object:
    """``draw`` and ``explore`` load matplotlib, so they are imported on first use."""
    if name == "draw":
        return import_module(".draw", __name__)
    if name == "explore":
        return import_module("._explore", __name__).explore
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, "draw", "explore"])
