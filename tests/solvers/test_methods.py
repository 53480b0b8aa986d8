"""Every method in the table, against brute force."""

from fractions import Fraction

import brute_force as brute
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import housegraph as hg
from housegraph.graphs._backends import BACKENDS
from housegraph.model._objectives import OBJECTIVES
from housegraph.solvers import _methods, _subsets
from housegraph.solvers._methods import METHODS
from housegraph.solvers._run import Run

GRID = [
    pytest.param(method, objective, backend, id=f"{method.name}-{objective.name}-{backend}-{row}")
    for row, method in enumerate(METHODS)
    for objective in filter(method.serves, OBJECTIVES.values())
    for backend in (BACKENDS if method.backends else [None])
]


def minimised(instance, objective, **options):
    if objective.pays:
        return hg.solve(instance, objective=objective.name, **options)
    return hg.least_envy(instance, objective.name, **options)


def suitable(method, backend):
    """Instances with the features that the method declares, and past its obstacle."""
    options = {"square": method.name == "matching", "identical": method.name == "window"}
    if backend == "igraph" or method.name == "levels":
        options |= {"counts": backend != "igraph", "values": brute.VALUES[:4]}
    if method.name == "exhaustive":
        options["most"] = 3
    if method.name == "greedy":
        return brute.weighted(networks=False, identical=True).filter(lambda each: each.weights)
    if method.name == "subsets" and method.features:
        return brute.networked(identical=True, square=True).filter(lambda each: each.network)
    return st.one_of(
        brute.instances(**options), *(WITH[x.name](**options) for x in method.features)
    )


WITH = {"network": brute.networked, "weights": brute.weighted}


@pytest.mark.parametrize(("method", "objective", "backend"), GRID)
@given(data=st.data(), efficient=st.booleans())
def test_every_method_keeps_to_its_declaration(method, objective, backend, data, efficient):
    instance = data.draw(suitable(method, backend))
    assume(method.obstacle(instance, Run(objective, efficient)) is None)
    options = {"backend": backend} if backend else {}
    options |= {"method": method.name, "efficient": efficient}
    values = [value for value, *_ in brute.valued(instance, objective.name, efficient)]
    with pytest.MonkeyPatch.context() as patch:  # so that no other row of that name steps in
        patch.setattr(_methods, "METHODS", [method])
        if not values:
            with pytest.raises(hg.Infeasible, match="no subsidies"):
                minimised(instance, objective, **options)
            return
        found = minimised(instance, objective, **options)
    best = min(values)
    assert found.objective == objective.name and found.lower_bound <= best <= found.value
    assert found.optimal == (found.lower_bound == found.value)
    assert found.optimal or not method.exact
    assert not efficient or found.welfare == hg.max_welfare(instance)
    assert hg.check(found) if objective.pays else found.total == 0


@pytest.mark.parametrize("objective", OBJECTIVES.values(), ids=OBJECTIVES)
@pytest.mark.parametrize("name", _methods.method_names())
def test_a_method_refuses_what_it_does_not_declare(name, objective):
    for features in ({}, {"network": [(0, 1)]}, {"weights": [1, 2, 3]}):
        instance = hg.Instance([[2, 1, 0]] * 3, **features)
        rows = [each for each in METHODS if each.name == name and each.serves(objective)]
        if not any(features.keys() <= {x.name for x in each.features} for each in rows):
            with pytest.raises(hg.InvalidInput, match=f"method '{name}'"):
                minimised(instance, objective, method=name)


@given(brute.instances())
def test_the_zero_subsidy_test_agrees_with_brute_force(instance):
    outcome = hg.envy_free_allocation(instance)
    assert (outcome is not None) == (brute.optimum(brute.outcomes(brute.expanded(instance))) == 0)
    assert outcome is None or (outcome.total == 0 and brute.is_envy_free(outcome))


@given(brute.instances())
def test_first_approximate_outcome_keeps_its_guarantee(instance):
    found = brute.outcomes(brute.expanded(instance))
    first = hg.solve(instance, method="approximate", time_limit=0)
    assert first.lower_bound == brute.optimum(found, "largest")
    assert first.total <= (instance.n - 1) * first.lower_bound


@pytest.mark.parametrize("backend", BACKENDS)
def test_floats_mean_their_decimals(backend):
    table = [[0.1 + 0.2, 0.3, 0.0], [0.7, 0.8, 0.1], [0.8, 0.1, 0.0]]
    exact = [[Fraction(str(round(value, 5))) for value in row] for row in table]
    total = hg.solve(table, method="matching", backend=backend).total
    assert type(total) is float and total == float(brute.optimum(brute.outcomes(exact)))


def test_backends_are_exact_above_2_to_the_53_or_say_why():
    big = 2**53
    table = [[big, big + 1, 0], [big + 1, big, 0], [0, 0, 1]]
    for backend in ("scipy", "networkx"):
        assert hg.solve(table, backend=backend).allocation == {"a1": "h2", "a2": "h1", "a3": "h3"}
    with pytest.raises(hg.NotApplicable, match="floats"):
        hg.solve(table, backend="igraph")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "matching"}, "as many houses"),
        ({"method": "window"}, "identical"),
        ({"method": "simplex"}, "no method"),
        ({"method": "search", "backend": "igraph"}, "no backend"),
        ({"objective": "median"}, "objective"),
        ({"time_limit": -1}, "time_limit"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        hg.solve([[1, 2, 3], [3, 1, 1]], **options)


def test_auto_picks_the_simplest_method():
    tables = [[1, 2, 3], [2, 3, 4]], [[1, 2], [5, 1]], [[1, 2, 3], [3, 1, 1]]
    assert [hg.solve(table).method for table in tables] == ["window", "matching", "search"]


@given(brute.instances(identical=True, counts=False))
def test_every_window_has_its_cost(instance):
    values, n = sorted(instance.utilities[0]), instance.n
    windows = [values[at : at + n] for at in range(instance.m - n + 1)]
    assert hg.window_costs(instance).costs == [sum(w[-1] - x for x in w) for w in windows]


def test_envy_adds_up_along_long_paths():
    n = 60
    subsidy = hg.solve(np.outer(np.arange(n), np.arange(n))).subsidy
    assert list(subsidy.values()) == [sum(range(i, n - 1)) for i in range(n)]


def test_subsets_announces_a_long_run_and_keeps_to_its_limit(capsys):
    solution = hg.solve(hg.generate.correlated(15, 25, seed=1), method="subsets", time_limit=0.05)
    assert "3,268,760 subsets" in capsys.readouterr().err
    assert hg.check(solution) and not solution.optimal and solution.stopped == "time limit"


def test_subsets_survives_ctrl_c(monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(_subsets, "_solve_subset", interrupt)
    solution = hg.solve(hg.generate.correlated(4, 6, seed=1), method="subsets")
    assert hg.check(solution) and not solution.optimal and solution.stopped == "interrupt"


@pytest.mark.parametrize("family", hg.generate.FAMILIES.values())
def test_generators_keep_one_contract(family):
    instance = family(6, 9, seed=3)
    assert (instance.n, instance.m) == (6, 9)
    assert instance == family(6, 9, seed=3) != family(6, 9, seed=4)
    for n, m, seed in ((0, 1, 0), (3, 2, 0), (1, 1, -1), (10**6, 10**6, 0)):
        with pytest.raises(hg.InvalidInput):
            family(n, m, seed=seed)
