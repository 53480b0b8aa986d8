import signal
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import joblib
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

CLIQUE, COVER = RECIPES["clique"], RECIPES["vertex-cover"]
DEFINITIONS = {
    problems.vertex_cover: lambda G, k, S: len(S) <= k and not G.subgraph(set(G) - S).edges,
    problems.independent_set: lambda G, k, S: len(S) >= k and not G.subgraph(S).edges,
    problems.clique: lambda G, k, S: len(S) >= k and not nx.complement(G.subgraph(S)).edges,
    problems.dominating_set: lambda G, k, S: len(S) <= k and nx.is_dominating_set(G, S),
}


def subsets(items):
    return [set(each) for size in range(len(items) + 1) for each in combinations(items, size)]


def assert_oracle(problem, source, items, holds):
    for k in range(len(items) + 2):
        right = [each for each in subsets(items) if holds(source, k, each)]
        assert [each for each in subsets(items) if problem.accepts(source, k, each)] == right
        assert problem.find(source, k) in (right or [None])
        assert not problem.accepts(source, k, {"stranger", *items})


@pytest.mark.parametrize("problem", DEFINITIONS, ids=repr)
def test_the_oracles_for_graphs_are_exact(problem):
    for graph in atlas(5):
        assert_oracle(problem, graph, list(graph), DEFINITIONS[problem])


@given(st.lists(st.sets(st.integers(0, 4)), max_size=5))
def test_the_oracle_for_set_cover(sets):
    def covers(universe):
        return lambda _, k, S: len(S) <= k and all(any(x in sets[j] for j in S) for x in universe)

    assert_oracle(problems.set_cover, sets, range(len(sets)), covers(set().union(*sets)))
    assert_oracle(problems.set_cover, (range(5), sets), range(len(sets)), covers(range(5)))


def test_each_set_system_comes_once():
    # Bicoloured graphs without isolated vertices, on 2 to 6 of them.
    sizes = [len(each) + len(set().union(*each)) for each in problems.all_set_systems(6)]
    assert [sizes.count(size) for size in range(2, 7)] == [1, 2, 5, 12, 35]
    assert sizes == sorted(sizes)


def test_the_clique_recipe_and_its_formula(compiled):
    assert sweep(atlas(5), recipe="clique").ok
    for graph in atlas(5):
        for k in range(1, len(graph)):
            instance, _ = CLIQUE.build(graph, k)
            most = max(len(graph.subgraph(each).edges) for each in combinations(graph, k))
            assert hg.solve(instance).total == len(graph) + len(graph.edges) - k - most
            assert instance.m - instance.n == k


def test_a_wrong_threshold_is_caught():
    def shifted(by):
        def build(G, k):
            instance, threshold = CLIQUE.build(G, k)
            return instance, threshold + by

        return find_counterexample(recipe=replace(CLIQUE, build=build))

    loose, tight = shifted(1), shifted(-1)
    assert (loose.status, loose.failure.direction, loose.failure.k) == ("broken", "backward", 2)
    assert len(loose.source) == 3 and not loose.source.edges and hg.check(loose.failure.outcome)
    assert (tight.status, tight.failure.direction, len(tight.source)) == ("broken", "forward", 2)


def test_a_wrong_forward_map_is_caught():
    def unpaid(G, k, clique):
        return hg.Outcome(CLIQUE.build(G, k)[0], CLIQUE.forward(G, k, clique))

    report = find_counterexample(replace(CLIQUE, forward=unpaid))
    assert (report.status, report.failure.direction) == ("proof fails", "forward")
    assert "agent 'rival' envies" in str(report) and "vertices [0, 1], edges []" in str(report)

    def exactly_k(G, k, clique):  # right for the oracle's own solution
        return CLIQUE.forward(G, len(clique), clique)

    assert verify(nx.complete_graph(4), recipe=replace(CLIQUE, forward=exactly_k), tries=1)
    assert not verify(nx.complete_graph(4), recipe=replace(CLIQUE, forward=exactly_k))


def test_a_backward_map_that_needs_an_optimal_outcome_is_caught():
    def trusting(G, k, outcome):
        optimal = outcome.total == hg.solve(outcome.instance).total
        return COVER.backward(G, k, outcome) if optimal else set()

    def needs_least_subsidies(G, k, outcome):
        return {
            v for v in G if any(r.subsidy for r in outcome.assignments if r[0] == f"vertex {v}")
        }

    for backward in (trusting, needs_least_subsidies):
        report = find_counterexample(replace(COVER, backward=backward))
        assert (report.status, report.failure.direction) == ("proof fails", "backward")
        assert report.failure.outcome.total > hg.solve(report.failure.outcome.instance).total
        assert hg.check(report.failure.outcome)


def test_dearer_allocations_are_tried_among_many_optima():
    always = Problem("Anything", lambda *_: {0}, lambda G, k, solution: solution == {0})
    table = hg.Instance([[5, 0, 0, 0, 0, 0, 0]] * 4)

    def backward(G, k, outcome):
        return None if "h1" in outcome.allocation.values() else {0}

    recipe = Recipe("ties", always, lambda G, k: (table, 15), backward=backward)
    assert verify([0], recipe=recipe).failure.outcome.total == 15


def test_the_report_says_how_much_was_tried(compiled):
    report = verify(nx.path_graph(3), 2, recipe="clique", tries=20)
    instance, threshold = CLIQUE.build(nx.path_graph(3), 2)
    count = len(list(hg.analysis.outcomes(instance, within=threshold)))
    assert [(each.count, each.complete) for each in report.tried.values()] == [
        (2, True),
        (count, True),
    ]
    assert "2 solutions (all)" in str(report)
    assert "a sample" in str(verify(nx.complete_graph(6), recipe="clique", tries=3))
    assert verify(nx.cycle_graph(5), tries=5).tried["backward"].count > 5


def test_exceptions_name_their_source():
    report = verify(nx.path_graph(3), recipe=replace(CLIQUE, backward=lambda *_: 1 / 0))
    assert isinstance(report.failure.error, ZeroDivisionError) and "[(0, 1), (1, 2)]" in str(report)
    with pytest.raises(hg.InvalidInput, match=r"build raised KeyError.*k = 1 on vertices \[0, 1\]"):
        find_counterexample(replace(CLIQUE, build=lambda G, k: {}[k]))
    with pytest.raises(hg.InvalidInput, match="bonus= is for Vertex Cover"):
        verify(nx.path_graph(3), recipe="clique", bonus=0)


def test_undefined_sources_are_skipped():
    with pytest.warns(hg.HousegraphWarning, match="had no instance.*more agents"):
        report = find_counterexample(bonus=0, bad_houses=lambda V: V**2 * (V > 3))
    assert report.status == "broken"
    with pytest.raises(hg.InvalidInput, match="more agents"):
        find_counterexample(bad_houses=0, max_vertices=3)
    own = verify(nx.path_graph(3), construction=lambda G: ([[1]], lambda k: -1))
    assert "Theorem" not in str(own) and "recipe=" in str(own)


def toy(threshold):
    """A made-up recipe that asks the oracle, so it is right unless the threshold spoils it."""

    def build(sets, k):
        return [[int(problems.set_cover.find(sets, k) is None), 0]] * 2, threshold

    return Recipe("toy", problems.set_cover, build)


def test_a_source_need_not_be_a_graph(tmp_path):
    assert find_counterexample(toy(Fraction(1, 2))) is None
    assert find_counterexample(toy(1)).source in ([{0}, {1}], [{1}, {0}])
    systems, path = list(problems.all_set_systems(4)), tmp_path / "rows.csv"
    sweep(systems[:3], recipe=toy(0), csv=path)
    assert sweep(systems, recipe=toy(0), csv=path, resume=True) == sweep(systems, recipe=toy(0))
    with pytest.raises(hg.InvalidInput, match="another gadget or recipe"):
        sweep(systems, recipe=toy(1), csv=path, resume=True)


@pytest.mark.parametrize("backend", ["loky", "multiprocessing", "threading"])
def test_rows_before_an_error_are_kept(backend, tmp_path):
    def graphs():
        yield from atlas(4)
        raise hg.InvalidInput("a bad line")

    recipe = replace(CLIQUE, applies=lambda G, k: k == 1 < len(G))
    with joblib.parallel_config(backend), pytest.raises(hg.InvalidInput, match="a bad line"):
        sweep(graphs(), recipe=recipe, n_jobs=2, csv=tmp_path / "rows.csv")
    assert (tmp_path / "rows.csv").read_text("utf-8").count(",ok,") == 17  # one vertex admits no k


def test_rows_come_while_the_input_stays_open_and_ctrl_c_ends_it():
    command = [sys.executable, "-m", "housegraph", "sweep", "-j", "2", "-o", "-"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, text=True, **pipes) as run:
        run.stdin.write("CF\n" * 30)
        run.stdin.flush()
        assert [run.stdout.readline() for _ in range(31)][-1].startswith("30,CF,")
        run.send_signal(signal.SIGINT)
        assert run.wait(30) == 130


def test_undecided_rows_are_tried_again(compiled, tmp_path):
    graphs, path = (
        [nx.path_graph(3), nx.dodecahedral_graph(), nx.cycle_graph(4)],
        tmp_path / "r.csv",
    )
    assert sweep(graphs[:2], csv=path, time_limit=0)[1].status == "undecided"
    assert not sweep(graphs[:2], csv=path, resume=True).ok
    rows = sweep(graphs, csv=path, retry=True)
    assert rows.ok and rows == sweep(graphs, csv=path, resume=True) and len(rows) == 3


def test_the_shell_verifies_any_recipe(shell, tmp_path):
    assert shell("reduce", "cycle:5", "--recipe", "clique")[0] == 0
    (file := tmp_path / "mine.py").write_text(
        "from dataclasses import replace\nimport housegraph as hg\n"
        "WRONG = replace(hg.reduction.RECIPES['clique'], backward=lambda G, k, outcome: set())\n"
    )
    assert shell("sweep", "--order", "3", "--recipe", f"{file}:WRONG", "-j", "2")[0] == 1
    status, *said = shell("reduce", "cycle:5", "--recipe", f"{file}:RIGHT")
    assert status == 2 and "it has WRONG" in "".join(said)
