"""Wrong variants of the two built-in recipes. A sweep must catch each that is wrong.

If a sweep finds a fault, its evidence is checked against the definitions. If it finds none, a
brute force must find none either: up to four vertices, or five in the long comparison.
"""

import os
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import brute_force as brute
import pytest

import housegraph as hg
from housegraph.reduction import RECIPES, atlas, from_graph, sweep, verify

CLIQUE, COVER = RECIPES["clique"], RECIPES["vertex-cover"]
BRUTE_ORDER = 5 if os.environ.get("HOUSEGRAPH_EXAMPLES") else 4


def rebuilt(recipe, change):
    return replace(
        recipe, build=lambda G, k: change(G, *recipe.build(G, k)), forward=None, backward=None
    )


def threshold_mutants(recipe, step):
    for steps in (-1, Fraction(-1, 2), Fraction(1, 2), 1):
        yield rebuilt(recipe, lambda G, instance, limit, by=steps: (instance, limit + by * step(G)))


def gadget_mutants():
    for house, more in (("prize", -1), ("prize", 1), ("vertex 0", 1)):

        def reseated(G, instance, limit, house=house, more=more):
            seats = {house: instance.house_counts[house] + more}
            return instance.replace(house_counts=seats), limit

        yield rebuilt(CLIQUE, reseated)
    for pair, value in (
        (("rival", "prize"), 0),
        (("rival", "prize"), 2),
        (("rival", "vertex 0"), 1),
    ):
        yield rebuilt(
            CLIQUE, lambda G, instance, limit, c={pair: value}: (instance.replace(c), limit)
        )  # noqa: B006
    for gadget in ({"bonus": 0}, {"good_houses": 2}, {"special_agents": 1}, {"vertex_agents": 4}):
        yield rebuilt(COVER, lambda G, _, limit, g=gadget: (from_graph(G, **g).instance, limit))


def forward_mutants(recipe):
    def changed(change):
        return replace(
            recipe, forward=lambda G, k, S: recipe.forward(G, k, change(G, k, S)), backward=None
        )

    yield changed(lambda G, k, S: S - {max(G)})
    yield changed(lambda G, k, S: S | {0})
    yield changed(lambda G, k, S: set(range(k)))
    yield changed(lambda G, k, S: set() if {1, 3, 4} == S else S)


def backward_mutants(recipe):
    def changed(change):
        def backward(G, k, outcome):
            return change(G, outcome, recipe.backward(G, k, outcome))

        return replace(recipe, forward=None, backward=backward)

    yield changed(lambda G, outcome, S: S - {max(G)})
    yield changed(lambda G, outcome, S: S | {0})
    yield changed(lambda G, outcome, S: set(G) - S)
    yield changed(lambda G, outcome, S: set(G) - S if {3, 4} == S else S)


def payment_mutants():
    def by_payment(chosen):
        def backward(G, k, outcome):
            paid = {row.agent: row.subsidy for row in outcome.assignments}
            return {v for v in G if chosen(paid[f"vertex {v}"], min(paid.values()))}

        return replace(COVER, forward=None, backward=backward)

    yield by_payment(lambda own, least: own > 0)
    yield by_payment(lambda own, least: own > least)


MUTANTS = [
    *threshold_mutants(CLIQUE, lambda G: 1),
    *threshold_mutants(COVER, lambda G: Fraction(1, len(G))),
    *gadget_mutants(),
    *(m for r in (CLIQUE, COVER) for m in (*forward_mutants(r), *backward_mutants(r))),
    *payment_mutants(),
]


def solutions(recipe, G, k):
    sets = (set(each) for size in range(len(G) + 1) for each in combinations(G, size))
    return [each for each in sets if recipe.problem.accepts(G, k, each)]


def forward_holds(recipe, G, k, solution):
    instance, limit = recipe.build(G, k)
    try:
        given = recipe.forward(G, k, solution)
        outcome = given if isinstance(given, hg.Outcome) else hg.minimal_subsidy(instance, given)
    except (hg.HousegraphError, ValueError):
        return False
    return brute.is_envy_free(outcome) and outcome.total <= limit


def is_wrong(recipe, G, k):
    """By trying every solution and allocation, and every set of houses where those are few."""
    instance, limit = recipe.build(G, k)
    right = solutions(recipe, G, k)
    method = "subsets" if instance.m - instance.n <= 5 else "search"
    if bool(right) != (hg.solve(instance, method=method, progress=False).total <= limit):
        return True
    if recipe.forward and not all(forward_holds(recipe, G, k, each) for each in right):
        return True
    outcomes = hg.analysis.outcomes(instance, within=limit) if recipe.backward else ()
    return any(recipe.backward(G, k, outcome) not in right for outcome in outcomes)


@pytest.mark.parametrize("recipe", MUTANTS, ids=range(len(MUTANTS)))
def test_a_sweep_catches_a_mutant_exactly_if_it_is_wrong(compiled, recipe):
    faulty = (G for G in atlas(5) if sweep([G], recipe=recipe)[0].status not in ("ok", "unchecked"))
    G = next(faulty, None)
    if G is None:
        cases = [(G, k) for G in atlas(BRUTE_ORDER) for k in range(len(G)) if recipe.applies(G, k)]
        assert not any(is_wrong(recipe, G, k) for G, k in cases)
        return
    failure = verify(G, recipe=recipe).failure
    if failure.direction == "backward":
        assert brute.is_envy_free(failure.outcome)
        assert failure.outcome.total <= recipe.build(G, failure.k)[1]
        assert failure.solution not in solutions(recipe, G, failure.k)
    else:
        assert is_wrong(recipe, G, failure.k)
