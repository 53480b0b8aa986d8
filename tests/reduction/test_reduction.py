import dataclasses
import io
import pickle
from fractions import Fraction
from functools import partial
from itertools import combinations

import brute_force as brute
import igraph
import joblib
import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import housegraph as hg
from housegraph.reduction import (
    _sweep,
    all_graphs,
    atlas,
    find_counterexample,
    from_graph,
    minimum_cover,
    sweep,
    verify,
)
from housegraph.reduction.problems import _cover


def covers(graph):
    subsets = (set(s) for size in range(len(graph) + 1) for s in combinations(graph, size))
    return (subset for subset in subsets if all(x in subset or y in subset for x, y in graph.edges))


def closed_form(order, edges, cover_number):
    return Fraction(cover_number * (order**2 - order) + edges, order**3)


def failed(proof):
    return [step.name for step in proof.failed]


def test_the_instance_is_table_1():
    instance = from_graph(nx.Graph(["ab", "bc"])).instance
    assert (instance.n, instance.m) == (3**4 + 3**3 + 2, 3**4 + 3**3 + 3**2)
    assert list(instance.agent_counts.items()) == [
        *{"special": 81, "edge {a,b}": 1, "edge {b,c}": 1}.items(),
        *((f"vertex {v}", 9) for v in "abc"),
    ]
    assert list(instance.house_counts.items())[:3] == [("special", 81), ("a good", 3), ("a bad", 9)]
    g = Fraction(28, 27)
    assert instance.utilities == [
        [1, 0, 0, 0, 0, 0, 0],
        [1, 1, 0, 1, 0, 0, 0],
        [1, 0, 0, 1, 0, 1, 0],
        [0, g, 1, 0, 0, 0, 0],
        [0, 0, 0, g, 1, 0, 0],
        [0, 0, 0, 0, 0, g, 1],
    ]
    assert "1 + 1/27 if v = w" in repr(from_graph(nx.path_graph(3)))


def test_theorem_3_1_on_every_graph_of_up_to_5_vertices():
    graphs = atlas(5)
    rows = sweep(graphs)
    assert rows.ok and len(rows) == 52
    for graph, row in zip(graphs, rows, strict=True):
        assert row.cover_number == len(next(covers(graph)))
        assert row.minimum_subsidy == closed_form(len(graph), len(graph.edges), row.cover_number)
        assert nx.utils.graphs_equal(nx.from_graph6_bytes(row.graph6.encode()), graph)


def test_every_cover_gives_an_outcome_and_back():
    for graph in atlas(4):
        reduction = from_graph(graph)
        for cover in covers(graph):
            outcome = reduction.outcome_from_cover(cover)
            assert brute.is_envy_free(outcome) and outcome.total == Fraction(len(cover), len(graph))
            assert reduction.cover_from_outcome(outcome) <= cover
            if len(cover) < len(graph) - 1:
                assert reduction.steps_from_outcome(outcome, len(cover))


def test_no_instances_are_checked():
    report = verify(nx.cycle_graph(5))
    sides = [(case.k, case.has_cover, case.has_outcome) for case in report.cases]
    assert sides == [(1, False, False), (2, False, False), (3, True, True)]
    assert pickle.loads(pickle.dumps(report)).steps == report.steps and len(report.steps) == 13


def test_a_set_that_is_no_cover_is_refused():
    reduction = from_graph(nx.path_graph(4))
    with pytest.raises(hg.InvalidInput, match=r"edge \{2,3\} is uncovered"):
        reduction.outcome_from_cover({1})
    with pytest.raises(hg.InvalidInput, match="no vertex 9"):
        reduction.outcome_from_cover({1, 2, 9})


def test_each_step_can_fail():
    reduction = from_graph(nx.path_graph(4))
    good = reduction.outcome_from_cover({1, 2})

    def changed(**moves):
        rows = [row for row in good.assignments if row.agent not in moves]
        rows += [(agent, *rest) for agent, parts in moves.items() for rest in parts]
        return hg.Outcome(reduction.instance, rows)

    over = reduction.steps_from_outcome(good, 1)
    assert failed(over) == ["its total is within the threshold", "|T| ≤ k"]
    unpaid = reduction.steps_from_outcome(changed(**{"vertex 1": [("1 bad", 16, 0)]}), 2)
    assert [name[:14] for name in failed(unpaid)] == ["the outcome is", "each vertex of"]
    moves = {"special": [("special", 255, 0), ("0 good", 1, 1)], "edge {0,1}": [("special", 1, 0)]}
    moves["edge {1,2}"] = [("2 good", 1, 0)]
    assert failed(reduction.steps_from_outcome(changed(**moves), 2))[2:] == [
        "no subsidy reaches 1",
        "special agents hold the special houses",
        "edge agents hold good houses",
        "T covers",
    ]
    with pytest.raises(hg.InvalidInput, match=r"misses edge \{0,1\}"):
        reduction.cover_from_outcome(changed(**moves))
    with pytest.raises(hg.InvalidInput, match="not an outcome of"):
        from_graph(nx.star_graph(3)).cover_from_outcome(good)


def test_the_proof_holds_on_normalised_and_expanded_variants():
    graph = nx.path_graph(3)
    reduction, normalised = from_graph(graph), from_graph(graph, normalised=True)
    assert len({sum(row) for row in brute.expanded(normalised.instance)}) == 1
    assert verify(graph, normalised=True).minimum_subsidy == closed_form(3, 2, 1)
    for instance in (normalised.instance, reduction.instance.expand()):
        assert reduction.cover_from_outcome(hg.solve(instance)) == {1}
    with pytest.raises(hg.TooLarge, match="1,375,718 agents"):
        from_graph(nx.karate_club_graph()).instance.expand()


@pytest.mark.parametrize(
    "graph",
    [
        nx.Graph([(1, "1"), ("1", (0, 1))]),
        nx.Graph([("a,b", "c"), ("a", "b,c"), ("a", "c")]),
        nx.MultiGraph([(0, 1), (1, 0), (1, 2)]),
        igraph.Graph([(0, 1), (1, 2), (1, 2)], vertex_attrs={"name": ["x", "special", "z"]}),
        nx.empty_graph(1),
    ],
)
def test_vertices_may_have_any_labels(graph):
    report = verify(graph)
    assert report.ok and report.cover_number == len(next(covers(report.graph)))
    assert report.minimum_subsidy == closed_form(
        len(report.graph), len(report.graph.edges), report.cover_number
    )


@pytest.mark.parametrize(
    ("graph", "message"),
    [(nx.Graph(), "no vertices"), (nx.DiGraph([(0, 1)]), "directed"), (nx.Graph([(0, 0)]), "loop")],
)
def test_graphs_that_are_not_simple_are_refused(graph, message):
    with pytest.raises(hg.InvalidInput, match=message):
        verify(graph)


def test_rounded_floats_are_refused():
    assert verify(nx.path_graph(4), bonus=1 / 64)
    for gadget in ({"bonus": 1 / 27}, {"construction": lambda G: ([[1]], lambda k: k / 3)}):
        with pytest.raises(hg.InvalidInput, match="rounded float"):
            verify(nx.path_graph(3), **gadget)


def test_a_k_outside_the_proof_is_still_decided():
    assert "the proof assumes k < |V| − 1" in repr(verify(nx.path_graph(4), 3))
    assert "admits no k" in repr(verify(nx.path_graph(2)))


def test_a_time_limit_is_never_ok():
    report = verify(nx.random_regular_graph(3, 30, seed=0), time_limit=0)
    assert (report.status, report.ok, report.minimum_subsidy) == ("undecided", False, None)


@pytest.mark.parametrize(
    "gadget",
    [
        {"bonus": 0},
        {"bonus": lambda V: 1 / V**2},
        {"good_houses": 1},
        {"good_houses": lambda V: V**2},
        {"special_agents": 0},
        {"threshold": lambda k, V: (k + 1) / V},
    ],
)
def test_broken_gadgets_are_caught(gadget):
    report = find_counterexample(max_vertices=4, **gadget)
    reduction, k = from_graph(report.graph, **gadget), report.broken_k
    if len(next(covers(report.graph))) <= k:
        least = hg.solve(reduction.instance, method="subsets", progress=False).total
        assert least > reduction.threshold(k)
    else:
        assert brute.is_envy_free(report.solution)
        assert report.solution.total <= reduction.threshold(k)
    assert report and not report.ok and "broken" in repr(report)


def test_a_sound_gadget_survives_and_a_construction_of_ones_own_can_fail():
    assert find_counterexample(max_vertices=4) is None

    def edges_only(graph):
        return [[len(graph.edges), 0], [len(graph.edges), 0]], lambda k: k

    report = find_counterexample(edges_only)
    assert (len(report.graph), len(report.graph.edges), report.broken_k) == (3, 2, 1)


@given(st.integers(1, 9), st.floats(0, 1), st.integers(0, 99), st.sampled_from([0, 3, 36]))
def test_minimum_cover_is_smallest(order, density, seed, piece):
    graph = nx.gnp_random_graph(order, density, seed=seed)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_cover, "MOST_FOR_IGRAPH", piece)
        cover = minimum_cover(graph)
    assert cover in covers(graph) and len(cover) == len(next(covers(graph)))


def test_each_small_graph_comes_once():
    assert (len(atlas()), sum(1 for _ in all_graphs(8))) == (1252, 12346)


def test_a_sweep_resumes(tmp_path, monkeypatch):
    path, whole, row = tmp_path / "rows.csv", sweep(4), _sweep._row

    def interrupted(number, *rest):
        if number == 6:
            assert path.read_text("utf-8").count("\n") == 6
            raise KeyboardInterrupt
        return row(number, *rest)

    monkeypatch.setattr(_sweep, "_row", interrupted)
    cut = sweep(4, csv=path)
    assert (len(cut), cut.ok, cut.complete) == (5, False, False)
    seen = []
    monkeypatch.setattr(_sweep, "_row", lambda n, *rest: seen.append(n) or row(n, *rest))
    path.write_text(path.read_text("utf-8")[:-4])
    for options, message in [
        ({}, "exists"),
        ({"resume": True, "bonus": 0}, "another gadget"),
        ({"resume": True, "graphs": 3}, "another list"),
    ]:
        with pytest.raises(hg.InvalidInput, match=message):
            sweep(**{"graphs": 4, "csv": path} | options)
    assert sweep(4, csv=path, resume=True) == whole == sweep(4, csv=path, resume=True)
    assert seen == list(range(5, 12))


def test_a_gadget_that_cannot_be_built_names_the_graph(tmp_path):
    sweep(3, csv=(path := tmp_path / "rows.csv"))
    for run in (
        find_counterexample,
        partial(sweep, 3),
        partial(sweep, 3, csv=path, resume=True),
    ):
        with pytest.raises(hg.InvalidInput, match=r"on the graph B\? .*more agents"):
            run(special_houses=0)


def test_sweeps_in_parallel_and_on_a_cluster():
    from distributed import Client

    alone = sweep(4, bonus=lambda V: 2 / V**3)
    assert not alone.ok and sweep(4, n_jobs=2, bonus=lambda V: 2 / V**3) == alone
    cluster = Client(n_workers=2, threads_per_worker=1, dashboard_address=None, host="127.0.0.1")
    with cluster, joblib.parallel_config("dask"):
        assert sweep(4, bonus=lambda V: 2 / V**3) == alone
        own = dataclasses.replace(hg.reduction.RECIPES["clique"], backward=lambda G, k, _: {0})
        assert [row.ok for row in sweep(3, recipe=own)] == [True, False, False, False]
        assert sum(cluster.run(lambda dask_worker: dask_worker.state.executed_count).values())


def test_the_shell_reduces_and_sweeps(shell, saved, tmp_path, monkeypatch):
    status, out, err = shell("reduce", "cycle:5", "--table", "-o", tmp_path / "c5.json")
    assert status == 0 and "13/25 (proved)" in out and "5 vertices, 5 edges" in err
    assert hg.read_instance(tmp_path / "c5.json") == from_graph(nx.cycle_graph(5)).instance
    assert shell("reduce", "path:3", "--bonus", "1/V^3", "--good-houses", "V")[0] == 0
    assert shell("reduce", "path:3", "--good-houses", "1")[0] == 1
    assert shell("reduce", saved("1 2\n2 2\n", "loop.txt"))[0] == 2
    status, out, _ = shell("sweep", saved("Bw\nCF\n", "two.g6"), "-o", tmp_path / "rows.csv")
    assert status == 0 and "2 graphs: all ok" in out
    assert shell("reduce", tmp_path / "two.g6")[1].count(": ok") == 2
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"Bw\nCF\n")))
    assert shell("sweep", "-o", "-")[1] == (tmp_path / "rows.csv").read_text("utf-8")
    assert shell("sweep", "--atlas", "3", "--bonus", "0")[0] == 1
