"""Tools for the paper's open questions: efficiency, manipulation and worst cases.

docs/analysis.md has examples, and docs/open-questions.md the proofs.
"""

from ._bounds import subsidy_bound, tight_instance
from ._classes import all_instances
from ._estimates import Estimate, Experiment, Measurement
from ._experiments import experiment
from ._extremes import Extreme, maximise, refute
from ._frontier import Frontier, WithinBudget, best_within_budget, frontier
from ._manipulation import Manipulation, find_manipulation, misreports
from ._measures import approximation_ratio, minimum_subsidy, needs_no_subsidy
from ._outcomes import Outcomes, optima, outcomes
from ._pareto import ParetoReport, is_pareto_efficient
from ._rent import RentDivision, RoundedRents, divide_rent
from ._sensitivity import Response, Sensitivity, sensitivity
from ._truthful import truthful_outcome

# The reference lists them in this order.
__all__ = [
    # Many outcomes
    "optima", "outcomes", "Outcomes", "sensitivity", "Sensitivity", "Response",
    # Subsidy against welfare
    "frontier", "Frontier", "best_within_budget", "WithinBudget", "is_pareto_efficient",
    "ParetoReport",
    # Manipulation
    "find_manipulation", "misreports", "Manipulation", "truthful_outcome",
    # Functions of an instance
    "minimum_subsidy", "needs_no_subsidy", "approximation_ratio", "subsidy_bound",
    # Worst cases and conjectures
    "tight_instance", "all_instances", "maximise", "refute", "Extreme",
    # Experiments
    "experiment", "Experiment", "Measurement", "Estimate",
    # Rent division
    "divide_rent", "RentDivision", "RoundedRents",
]  # fmt: skip
