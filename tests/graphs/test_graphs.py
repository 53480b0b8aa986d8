import math
from itertools import pairwise, permutations

import brute_force as brute
import igraph
import networkx as nx
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import housegraph as hg


@given(brute.instances())
def test_graphs_read_back_equal(instance):
    assert hg.Instance.from_networkx(instance.to_networkx()) == instance
    assert hg.Instance.from_igraph(instance.to_igraph()) == instance


def test_bipartite_graph_keeps_zero_edges_and_shared_labels():
    graph = hg.Instance({"x": {"x": 0, "y": 2}}, house_counts={"y": 3}).to_networkx()
    assert graph.edges[("agent", "x"), ("house", "x")] == {"weight": 0}
    assert graph.nodes["house", "y"] == {"bipartite": 1, "label": "y", "count": 3}


def test_a_users_own_graph_is_an_instance():
    graph = nx.Graph([("p", 1, {"weight": 4}), ("p", 2, {"weight": 1}), ("q", 1, {"weight": 5})])
    with pytest.raises(ValueError, match="'q' for house 2"):
        hg.Instance.from_networkx(graph, ["p", "q"])
    assert hg.solve(hg.Instance.from_networkx(graph, ["p", "q"], missing=0)).total == 3
    other = igraph.Graph.Full_Bipartite(2, 2)
    other.es["weight"] = [1, 0, 0, 0]
    assert hg.max_weight_matching(other) == {0: 2, 1: 3}


@given(brute.instances(counts=False))
def test_every_matching_of_maximum_weight_is_listed_once(instance):
    welfare = {
        houses: sum(map(instance.utility, instance.agents, houses))
        for houses in permutations(instance.houses, instance.n)
    }
    best = sorted(houses for houses in welfare if welfare[houses] == max(welfare.values()))
    assert sorted(tuple(m.values()) for m in hg.max_weight_matchings(instance)) == best
    assert hg.max_welfare(instance) == max(welfare.values())


@given(brute.instances(counts=False), st.randoms(use_true_random=False))
def test_envy_graph_has_longest_paths_or_a_positive_cycle(instance, random):
    order = random.sample(range(instance.m), instance.n)
    assume(all(instance.utilities[i][h] != -math.inf for i, h in enumerate(order)))
    graph = hg.envy_graph(instance, [instance.houses[h] for h in order])
    paid = brute.least_subsidies(instance.utilities, order)
    if paid is None:
        cycle = hg.positive_cycle(graph)
        assert nx.path_weight(graph, [*cycle, cycle[0]], "weight") > 0
    else:
        paths = hg.longest_paths(graph).values()
        assert [nx.path_weight(graph, path.nodes, "weight") for path in paths] == paid
        assert [path.length for path in paths] == paid


def test_a_zero_cycle_of_floats_is_not_positive():
    for sign in (1, -1):
        graph = nx.DiGraph()
        graph.add_weighted_edges_from([(0, 1, sign * 0.1), (1, 2, sign * 0.7), (2, 0, sign * -0.8)])
        assert hg.positive_cycle(graph) is None


@given(brute.instances())
def test_chains_of_envy_add_up_to_the_subsidies(instance):
    solution = hg.solve(instance)
    graph = hg.envy_graph(solution)
    for agent, chain in hg.explain(solution).items():
        assert chain.path[0] == agent and sum(chain.envies) == chain.subsidy == chain.paid
        assert chain.envies == [graph.edges[arc]["weight"] for arc in pairwise(chain.path)]
