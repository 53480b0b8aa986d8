"""Recipes for a measure of envy or on a network, and their source problems."""

import functools
import io
import sys
from dataclasses import replace
from itertools import combinations, permutations, product

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import housegraph as hg
from housegraph.reduction import (
    RECIPES,
    Problem,
    Recipe,
    atlas,
    find_counterexample,
    problems,
    sweep,
    verify,
)

NEW = ["bisection", "arrangement", "clique-envious", "bin-packing"]
ANYTHING = Problem("Anything", lambda *_: "yes", lambda s, k, x: x == "yes", sizes=lambda s: [None])


def small_sources(name):
    return list(problems.all_packings(5) if name == "bin-packing" else atlas(4))


@pytest.mark.parametrize("name", NEW)
def test_the_catalogue_holds_on_small_sources(name):
    rows = sweep(small_sources(name), recipe=name)
    assert rows.ok and sum(row.status == "ok" for row in rows) >= 9


@pytest.mark.parametrize("name", NEW)
@pytest.mark.parametrize("shift", [-1, 1])
def test_a_threshold_that_is_off_by_one_is_found(name, shift):
    right = RECIPES[name]

    def build(source, k):
        instance, threshold = right.build(source, k)
        return instance, threshold + shift

    sources = problems.all_packings(6) if name == "bin-packing" else atlas(5)
    mutant = replace(right, build=build)
    assert any(verify(each, recipe=mutant).status in ("broken", "proof fails") for each in sources)


def test_a_wrong_forward_map_shows_who_envies_whom():
    in_order = replace(RECIPES["arrangement"], forward=lambda G, k, _: [f"h{v + 1}" for v in G])
    report = find_counterexample(recipe=in_order)
    assert (len(report.source), report.failure.direction) == (3, "forward")
    assert "0 envies 2 by 2" in report.failure.reason and "amount of envy" in str(report).lower()


@pytest.mark.parametrize("target", ["envious", "pairs", "amount", "worst_pairs", "worst_amount"])
def test_the_backward_map_gets_every_allocation_where_they_are_few(target):
    instance = hg.Instance([[3, 2, 1, 0], [3, 0, 1, 2], [2, 3, 0, 0]], network=nx.path_graph(3))
    seen = set()

    def backward(source, k, outcome):
        seen.add(tuple(outcome.allocation.values()))
        return "yes"

    recipe = Recipe("all", ANYTHING, lambda s, k: (instance, 1), backward=backward, target=target)
    assert verify(0, recipe=recipe).tried["backward"].complete
    every = permutations(instance.houses, 3)
    assert seen == {each for each in every if hg.measure_envy(instance, each, measure=target) <= 1}


@given(st.integers(1, 5), st.integers(0, 10**6), st.integers(0, 12))
def test_the_oracles_on_graphs_agree_with_brute_force(order, seed, k):
    G = nx.gnp_random_graph(order, 0.6, seed=seed)
    shortest = min(sum(abs(at[x] - at[y]) for x, y in G.edges) for at in permutations(range(order)))
    assert (problems.linear_arrangement.find(G, k) is not None) == (shortest <= k)
    cuts = [nx.cut_size(G, half) for half in combinations(G, order // 2) if order % 2 == 0]
    assert (problems.bisection.find(G, k) is not None) == any(cut <= k for cut in cuts)


@given(st.lists(st.integers(1, 5), min_size=1, max_size=5), st.integers(1, 6), st.integers(1, 3))
def test_the_oracle_of_bin_packing_agrees_with_brute_force(sizes, capacity, k):
    def fits(bins):
        packed = list(zip(sizes, bins, strict=True))
        return all(sum(size for size, at in packed if at == each) <= capacity for each in bins)

    is_possible = any(map(fits, product(range(k), repeat=len(sizes))))
    assert (problems.bin_packing.find((sizes, capacity), k) is not None) == is_possible


@given(st.lists(st.frozensets(st.integers(0, 4), min_size=1), min_size=1, max_size=5))
def test_the_oracle_of_exact_cover_agrees_with_brute_force(sets):
    universe = sorted(set().union(*sets))
    choices = (chosen for size in range(6) for chosen in combinations(sets, size))
    is_possible = any(sorted(x for each in chosen for x in each) == universe for chosen in choices)
    assert (problems.exact_cover.find(sets, None) is not None) == is_possible


def test_no_function_changes_what_the_others_see():
    def build(formula, k):
        formula.pop()
        return [[1, 0], [0, 1]], 0

    formula = [[1], [-1]]
    assert verify(formula, recipe=Recipe("pops", problems.sat, build)).status == "broken"
    assert formula == [[1], [-1]]


def test_a_headline_says_what_was_not_tried():
    maps = dict.fromkeys(["forward", "backward"], lambda *_: 1 / 0)
    never = Recipe("never", problems.sat, lambda *_: ([[1, 0], [1, 0]], 0), **maps)
    rows = sweep([[[1], [-1]]], recipe=never)
    assert rows.ok and "neither map was tried" in str(rows).splitlines()[0]
    report = verify(nx.path_graph(2), threshold=lambda k, V: 1000)
    assert report.ok and "no k" in str(report).splitlines()[0]


def test_a_resumed_sweep_sees_a_wrapped_map_change(tmp_path):
    right = RECIPES["clique"]

    @functools.wraps(right.backward)
    def broken(G, k, outcome):
        return set()

    path = tmp_path / "rows.csv"
    assert sweep(3, recipe=right, csv=path).ok
    assert "4 rows" in str(sweep(3, recipe=right, csv=path, resume=True))
    with pytest.warns(hg.HousegraphWarning, match="again"):
        assert not sweep(3, recipe=replace(right, backward=broken), csv=path, resume=True).ok


def test_a_resumed_sweep_sees_a_helper_that_is_imported_inside(tmp_path, monkeypatch):
    def backward(G, k, outcome):
        from made_up_helper import mend

        return mend(RECIPES["clique"].backward(G, k, outcome))

    monkeypatch.syspath_prepend(tmp_path)
    helper, path = tmp_path / "made_up_helper.py", tmp_path / "rows.csv"
    recipe = replace(RECIPES["clique"], backward=backward)
    helper.write_text("def mend(clique):\n    return clique\n")
    assert sweep(3, recipe=recipe, csv=path).ok
    helper.write_text("def mend(clique):\n    return clique - clique\n")
    del sys.modules["made_up_helper"]
    with pytest.warns(hg.HousegraphWarning, match="again"):
        assert not sweep(3, recipe=recipe, csv=path, resume=True).ok


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 3 2\n1 -3 0\n2 3 -1 0\n",
        "c made up\r\np  cnf 3 2 \r\n 1 -3 0 2\r\nc between\r\n3\t-1 0\r\n%\r\n0\r\n\r\n",
    ],
)
def test_cnf_is_read_as_people_save_it(text):
    assert hg.read_formula(io.StringIO(text)) == [[1, -3], [2, 3, -1]]
    with pytest.raises(hg.InvalidInput, match="CNF"):
        hg.read_graph(io.StringIO(text))


def test_wrong_counts_in_cnf_are_told():
    with pytest.warns(hg.HousegraphWarning, match="declares 5 clauses, but there are 1"):
        assert hg.read_formula(io.StringIO("p cnf 2 5\n1 2 0\n")) == [[1, 2]]


def test_the_command_line_has_the_catalogue(shell):
    status, out, _ = shell("reduce", "--list")
    assert status == 0 and all(name in out for name in RECIPES)
    assert shell("reduce", "[[3, 2, 2], 4]", "--recipe", "bin-packing")[0] == 0


def test_the_largest_subsidy_as_a_target():
    """The loser of a house that is worth x is paid x, and both may be paid more."""
    small = hg.reduction.Problem(
        "Small",
        lambda x, k: x if x <= k else None,
        lambda x, k, found: found == x <= k,
        sizes=lambda x: range(6),
    )
    seen = []

    def backward(x, k, outcome):
        seen.append((k, outcome))
        return outcome.largest - min(outcome.subsidy.values())

    recipe = hg.reduction.Recipe(
        "gap",
        small,
        lambda x, k: ([[x, 0, 0]] * 3, k),
        forward=lambda x, k, found: ["h1", "h2", "h3"],
        backward=backward,
        target="largest",
    )
    report = hg.reduction.verify(3, recipe=recipe)
    assert report.ok and [case.has_outcome for case in report.cases] == [False] * 3 + [True] * 3
    assert all(hg.check(each) and each.largest <= k for k, each in seen)
    assert max(each.total for _, each in seen) == 5 + 5 + 2
    assert not hg.reduction.verify(3, recipe=replace(recipe, backward=lambda x, k, y: y.largest))
