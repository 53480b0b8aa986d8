"""Tools for the paper's open questions: efficiency, manipulation and worst cases.

docs/analysis.md has examples and the proofs.
"""

from ._classes import all_instances
from ._experiments import Estimate, Experiment, Measurement, experiment
from ._extremes import Extreme, maximise, refute
from ._frontier import Frontier, WithinBudget, best_within_budget, frontier
from ._manipulation import Manipulation, find_manipulation, misreports
from ._measures import (
    approximation_ratio,
    minimum_subsidy,
    needs_no_subsidy,
    subsidy_bound,
    tight_instance,
)
from ._outcomes import Outcomes, optima, outcomes
from ._pareto import ParetoReport, is_pareto_efficient
from ._rent import RentDivision, RoundedRents, divide_rent
from ._sensitivity import Response, Sensitivity, sensitivity

__all__ = [
    "Estimate",
    "Experiment",
    "Extreme",
    "Frontier",
    "WithinBudget",
    "Manipulation",
    "Measurement",
    "Outcomes",
    "ParetoReport",
    "RentDivision",
    "Response",
    "RoundedRents",
    "Sensitivity",
    "all_instances",
    "approximation_ratio",
    "best_within_budget",
    "divide_rent",
    "experiment",
    "find_manipulation",
    "frontier",
    "is_pareto_efficient",
    "maximise",
    "minimum_subsidy",
    "misreports",
    "needs_no_subsidy",
    "optima",
    "outcomes",
    "refute",
    "sensitivity",
    "subsidy_bound",
    "tight_instance",
]
