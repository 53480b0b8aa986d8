"""The one table of methods, and the choice among them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..graphs._backends import backend_named
from ..model._errors import InvalidInput, NotApplicable
from ..model._features import NETWORK, WEIGHTS, Feature, refuse_features, unhandled
from ..model._instance import Instance
from ..model._objectives import LARGEST, OBJECTIVES, TOTAL, Objective
from . import _exhaustive, _greedy, _matching, _search, _subsets, _window
from ._run import Analyses, Answer, Run


class Method(NamedTuple):
    """A way to minimise, and what it is for. Ways that rest on one idea share a name.

    Attributes:
        name: What ``method=`` calls it.
        minimise: The method itself.
        objectives: Those that it serves; None for all.
        features: Those that it honours.
        obstacle: Says why it does not apply to an instance all the same, or gives None.
        backends: Whether it takes ``backend=``.
        exact: Whether it proves its answer, given time.
        analyses: What else it finds, if anything.
    """

    name: str
    minimise: Callable[[Instance, Run], Answer]
    objectives: Sequence[Objective] | None
    features: Sequence[Feature] = ()
    obstacle: Callable[[Instance, Run], str | None] = lambda instance, run: None
    backends: bool = False
    exact: bool = True
    analyses: Analyses | None = None

    def serves(self, objective: Objective) -> bool:
        return self.objectives is None or objective in self.objectives


def _has_prices(instance: Instance, run: Run) -> str | None:
    is_the_papers = run.objective.pays and not unhandled(instance)
    return "subsidies in the paper's model are searched by prices" if is_the_papers else None


SUBSIDIES = [TOTAL, LARGEST]
SHAPED = [each for each in OBJECTIVES.values() if each.shape]
MEASURES = [each for each in SHAPED if not each.pays]
COUNTS = [each for each in MEASURES if each.counts]

# "auto" takes the first exact method that applies.
METHODS = [
    Method("window", _window.solve_window, SUBSIDIES, obstacle=_window.obstacle),
    Method("matching", _matching.solve_matching, SUBSIDIES, (), _matching.obstacle, backends=True),
    Method("matching", _search.assign_envy, MEASURES, obstacle=_matching.obstacle),
    Method(
        "subsets", _search.order_agents, [OBJECTIVES["amount"]], [NETWORK], _search.orders_obstacle
    ),
    Method("greedy", _greedy.solve_greedy, SUBSIDIES, [WEIGHTS], _greedy.obstacle),
    Method("search", _search.solve_search, SUBSIDIES, analyses=_search.OVER_PRICES),
    Method(
        "search",
        _search.search_envy,
        SHAPED,
        [NETWORK, WEIGHTS],
        _has_prices,
        analyses=_search.OVER_ALLOCATIONS,
    ),
    Method("levels", _search.solve_levels, SUBSIDIES, obstacle=_search.levels_obstacle),
    Method("subsets", _subsets.solve_subsets, SUBSIDIES, backends=True),
    Method("approximate", _search.solve_approximate, SUBSIDIES, exact=False),
    Method("sat", _search.solve_clauses, COUNTS, [NETWORK, WEIGHTS], _search.clauses_obstacle),
    Method(
        "exhaustive", _exhaustive.minimise, None, [NETWORK, WEIGHTS], analyses=_exhaustive.ANALYSES
    ),
]


def method_names(methods: Sequence[Method] = METHODS) -> list[str]:
    return list(dict.fromkeys(each.name for each in methods))


def choose(instance: Instance, run: Run, name: str = "auto") -> Method:
    """The first method of this name that applies, or the reason why none does."""
    backend_named(run.backend)
    refuse_features(instance, [feature for each in METHODS for feature in each.features])
    if name == "auto":
        candidates = [each for each in METHODS if each.exact and each.serves(run.objective)]
    else:
        candidates = _named(name, run.objective)

    reason = None
    for method in candidates:
        reason = _why_not(method, instance, run)
        if reason is None:
            return method
    if name == "auto":
        features = " and ".join(each.noun for each in unhandled(instance))
        raise NotApplicable(f"no method takes a backend for an instance with {features}")
    raise NotApplicable(f"method {name!r} does not apply: {reason}")


def analyses_for(instance: Instance, objective: Objective) -> Analyses:
    """Those of the first method that has any, and applies."""
    refuse_features(instance, [feature for each in METHODS for feature in each.features])
    able = (x for x in METHODS if x.serves(objective) and not unhandled(instance, x.features))
    return next(each.analyses for each in able if each.analyses)


def _named(name: str, objective: Objective) -> list[Method]:
    """Methods for subsidies and methods for envy without money are listed apart."""
    alike = [each for each in OBJECTIVES.values() if each.pays == objective.pays]
    known = [each for each in METHODS if any(map(each.serves, alike))]
    named = [each for each in known if each.name == name]
    if not named:
        kind = "" if objective.pays else " for envy"
        raise InvalidInput(
            f"there is no method {name!r}{kind}; choose from auto, {', '.join(method_names(known))}"
        )
    return [each for each in named if each.serves(objective)] or named


def _why_not(method: Method, instance: Instance, run: Run) -> str | None:
    if not method.serves(run.objective):
        return f"it is for {', '.join(repr(each.name) for each in method.objectives or ())}"
    features = unhandled(instance, method.features)
    if features:
        able = [
            x for x in METHODS if x.serves(run.objective) and not unhandled(instance, x.features)
        ]
        return f"{features[0].where} there is only {' or '.join(map(repr, method_names(able)))}"
    if run.backend and not method.backends:
        return "it takes no backend; 'matching' and 'subsets' do"
    return method.obstacle(instance, run)
