"""A verification says "ok" and "all" only of what it checked."""

import random
import shutil
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import brute_force as brute
import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from places import TESTS

import housegraph as hg
from housegraph.model._objectives import TOTAL
from housegraph.reduction import RECIPES, Problem, Recipe, problems, sweep, verify
from housegraph.reduction._checking.outcomes import other_payments

EXAMPLES = TESTS.parent / "docs" / "examples"
CLIQUE = RECIPES["clique"]
ANYTHING = Problem("Anything", lambda *_: "yes", lambda s, k, x: x == "yes", sizes=lambda s: [None])
FREE = [[1, 0], [0, 1]], 0
ALLOCATION = ["h1", "h2"]


def test_nothing_checked_is_not_ok():
    nowhere = replace(CLIQUE, applies=lambda G, k: False)
    report, rows = verify(nx.path_graph(3), recipe=nowhere), sweep(4, recipe=nowhere)
    assert (report.status, report.ok, rows.ok) == ("unchecked", False, False)
    assert "11 graphs: nothing was checked, 11 unchecked" in str(rows)
    some = sweep(hg.reduction.atlas(3), recipe="clique")
    assert some.ok and "7 graphs: 6 ok, 1 unchecked" in str(some)
    assert verify(nx.path_graph(2)).status == "ok"


def test_a_missing_map_is_in_the_headline():
    half = replace(CLIQUE, backward=None)
    report = verify(nx.path_graph(3), recipe=half)
    for result in (report, sweep(3, recipe=half)):
        assert str(result).splitlines()[0].endswith("ok; there is no backward map")
    assert not report.tried["backward"].complete


def test_uneven_payments_are_tried_and_shown():
    def even_only(source, k, outcome):
        return "yes" if len(set(outcome.subsidy.values())) == 1 else "no"

    recipe = Recipe("even", ANYTHING, lambda s, k: ([[5, 0], [0, 5]], 2), backward=even_only)
    report = verify(0, recipe=recipe)
    assert report.failure.outcome.subsidy == {"a1": 2, "a2": 0} and "pays (2, 0)" in str(report)
    right = verify(0, recipe=replace(recipe, backward=lambda *_: "yes"))
    tried = right.tried["backward"]
    assert (tried.all_allocations, tried.all_payments, tried.complete) == (True, False, False)
    assert "1 allocation (all), each with a sample of payments" in str(right)
    inside = replace(recipe, backward=lambda s, k, o: "no" if 0 < o.total < 2 else "yes")
    assert verify(0, recipe=inside).status == "proof fails"


@given(brute.instances(), st.sampled_from([Fraction(1, 3), 2, 50]))
def test_every_other_payment_is_envy_free_and_within_the_threshold(instance, spare):
    least = hg.solve(instance)
    payments = list(other_payments(least, TOTAL, least.total + spare, random.Random(0), True))
    assert all(brute.is_envy_free(each) for each in payments)
    assert max(each.total for each in payments) == payments[0].total == least.total + spare


def seen_by_forward(problem, source, k=None, **options):
    seen = []
    recipe = Recipe(
        "spy", problem, lambda s, k: FREE, forward=lambda s, k, x: seen.append(x) or ALLOCATION
    )
    return seen, verify(source, k, recipe=recipe, **options).tried["forward"].complete


def test_few_solutions_are_all_tried_and_many_are_spread():
    seen, complete = seen_by_forward(problems.independent_set, nx.empty_graph(6), 1)
    assert complete and len({frozenset(each) for each in seen}) == 63
    seen, complete = seen_by_forward(problems.independent_set, nx.empty_graph(30), 1)
    assert not complete and max(len(each ^ seen[0]) for each in seen) > 10
    far_apart = nx.disjoint_union_all([nx.complete_graph(3), nx.empty_graph(14)] * 2)
    assert len(seen_by_forward(problems.clique, far_apart, 3)[0]) == 2


def test_solutions_that_are_no_subsets_are_not_made_up():
    own = Problem("SAT", lambda f, k: set(), lambda f, k, true: 1 not in true or 2 not in true)
    assert seen_by_forward(own, [(-1, -2)], 1) == ([set()], False)
    listed = replace(own, solutions=lambda f, k: [set(), {1}, {2}])
    assert seen_by_forward(listed, [(-1, -2)], 1) == ([set(), {1}, {2}], True)
    with pytest.raises(hg.InvalidInput, match=r"solutions gave \{1, 2\}, which accepts refuses"):
        seen_by_forward(replace(own, solutions=lambda f, k: [{1, 2}]), [(-1, -2)], 1)


@given(st.lists(st.lists(st.sampled_from([1, 2, 3, 4, -1, -2, -3, -4]), max_size=3), max_size=8))
def test_the_oracle_for_sat_is_exact(formula):
    names = range(1, max((abs(x) for clause in formula for x in clause), default=0) + 1)
    sets = [set(each) for size in range(5) for each in combinations(names, size)]
    right = [s for s in sets if all({x if x in s else -x for x in names} & set(c) for c in formula)]
    assert [s for s in sets if problems.sat.accepts(formula, None, s)] == right
    assert problems.sat.find(formula, None) in (right or [None])


def test_a_problem_without_a_k_can_be_broken():
    report = hg.reduction.find_counterexample(Recipe("always", problems.sat, lambda f, k: FREE))
    assert (report.status, report.source, report.broken_k) == ("broken", [[1], [-1]], None)
    assert "None" not in str(report)
    with pytest.raises(hg.InvalidInput, match="clause 2"):
        problems.sat.read([[1], [0]])


@pytest.mark.filterwarnings("ignore::housegraph.HousegraphWarning")
def test_resuming_checks_again_what_other_maps_or_tries_wrote(tmp_path):
    def with_answer(answer):
        return replace(CLIQUE, backward=lambda *given: answer or CLIQUE.backward(*given))

    def resumed(recipe, **options):
        return sweep(3, recipe=recipe, csv=tmp_path / "rows.csv", resume=True, **options)

    assert resumed(with_answer(None)).ok and not resumed(with_answer(None)).checked_again
    with pytest.warns(hg.HousegraphWarning, match="4 rows .* checked again"):
        wrong = resumed(with_answer({"stranger"}))
    assert not wrong.ok and "Checked again: 4 rows" in str(wrong)
    assert (tmp_path / "rows.csv").read_text("utf-8").count("proof fails") == 4
    assert resumed(CLIQUE).ok and resumed(CLIQUE, tries=2).checked_again == 4


@pytest.mark.parametrize("name", ["sweep-1-clique.csv", "sweep-2.csv"])
@pytest.mark.filterwarnings("ignore::housegraph.HousegraphWarning")
def test_released_sweeps_of_a_recipe_resume(tmp_path, name):
    path = shutil.copy(TESTS / "released" / name, tmp_path)
    graphs = hg.reduction.atlas(3)
    assert sweep(graphs, recipe="clique", csv=path, resume=True) == sweep(graphs, recipe="clique")


@pytest.mark.parametrize("name", ["independent_set.py", "three_sat.py"])
def test_the_example_recipes_run_as_they_are(shell, tmp_path, name):
    recipe, rows = f"{shutil.copy(EXAMPLES / name, tmp_path)}:RECIPE", tmp_path / "rows.csv"
    assert shell("sweep", "--atlas", 3, "--recipe", recipe, "-o", rows)[0] == 0
    status, out, _ = shell("sweep", "--atlas", 4, "--recipe", recipe, "-o", rows, "--resume")
    assert status == 0 and "Checked again" not in out
