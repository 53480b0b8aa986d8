"""Networks as users give them: graphs, pairs and files. And results without money, saved."""

import io
import json
import pickle

import brute_force as brute
import igraph
import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from places import RELEASED

import housegraph as hg
from housegraph.model._objectives import objective_names

MEASURES = objective_names(pays=False)
TABLE = "agent,x,y,z\nA,9,4,0\nB,9,4,0\nC,9,4,0\n"
PEOPLE = hg.read_instance(io.StringIO(TABLE))
PATH = hg.Instance(PEOPLE, network=[("A", "B"), ("B", "C")])
GRAPHML = "".join(nx.generate_graphml(nx.DiGraph([("A", "B")])))


@pytest.mark.parametrize(
    "network",
    [
        nx.path_graph(3),
        nx.path_graph("ABC").to_directed(),
        nx.MultiGraph([("A", "B"), ("B", "A"), ("B", "C"), ("C", "C")]),
        igraph.Graph([(0, 1), (1, 2)]),
        igraph.Graph.TupleList([("C", "B"), ("B", "A")]),
        iter([[1, 0], {2, 1}]),
    ],
)
def test_the_forms_of_a_network(network):
    instance = hg.Instance(PEOPLE, network=network)
    assert instance == PATH == pickle.loads(pickle.dumps(instance))


def test_labels_come_before_positions():
    numbered = hg.Instance([[1, 0, 0]] * 3, agents=[2, 1, 0], network=nx.DiGraph([(0, 1)]))
    assert brute.arcs_in(numbered) == [(2, 1)]
    assert hg.Instance(PEOPLE, network=nx.complete_graph(3)) == PEOPLE


@pytest.mark.parametrize(
    ("network", "message"),
    [
        ([("A", "D")], "node 'D' is no agent"),
        ([("A", 1)], "node 1 is no agent"),
        ([(0, 2), (2, 3)], "node 3 is no agent"),
        ([(1, 4)], "node 4 is no agent"),
        (["AB"], "entry 1 of the network is 'AB'"),
        ([("A", "B", 5)], "not two agents"),
        ({"A": ["B"]}, "a list of pairs, not dict"),
        ("network.csv", "read_instance"),
    ],
)
def test_a_bad_network_is_named(network, message):
    with pytest.raises(hg.InvalidInput, match=message):
        hg.Instance(PEOPLE, network=network)


def test_agents_with_counts_must_be_expanded_first():
    counted = hg.Instance([[1, 0]], agent_counts=2)
    with pytest.raises(hg.InvalidInput, match=r"expand\(\)"):
        hg.Instance(counted, network=[])
    assert hg.solve(hg.Instance(counted.expand(), network=[])).total == 0
    with pytest.raises(hg.InvalidInput, match=r"expand\(\)"):
        PATH.replace(agent_counts={"A": 2}, house_counts=2)


@pytest.mark.parametrize(
    ("name", "content", "arcs"),
    [
        ("n.csv", "source,target\nA,B\n", [(0, 1), (1, 0)]),
        ("n.txt", "0 2\n", [(0, 2), (2, 0)]),
        ("n.graphml", GRAPHML, [(0, 1)]),
        ("n.csv", ",A,B,C\nA,0,1,0\nB,0,0,0\nC,0,1,0\n", [(0, 1), (2, 1)]),
    ],
)
def test_a_network_from_a_file(saved, name, content, arcs):
    table = saved(TABLE)
    instance = hg.read_instance(table, network=saved(content, name))
    assert brute.arcs_in(instance) == arcs and "a network of" in str(instance.reading)
    assert hg.read_instance(table, **instance.reading.options) == instance


def test_a_files_nodes_are_matched_by_their_text(saved):
    table = saved("agent,x,y,z\n3,9,4,0\n2,9,4,0\n1,9,4,0\n")
    instance = hg.read_instance(table, network=saved("p edge 3 1\ne 1 2\n", "n.col"))
    assert brute.arcs_in(instance) == [(1, 2), (2, 1)]
    assert hg.read_instance(saved(TABLE), network="path:3") == PATH
    with pytest.raises(hg.InvalidInput, match="n.csv: the network's node 'Z' is no agent"):
        hg.read_instance(saved(TABLE), network=saved("A,B\nB,Z\n", "n.csv"))


@given(brute.networked(), st.sampled_from(list(MEASURES)))
def test_json_holds_a_network_and_a_measure(tmp_path, instance, measure):
    path = tmp_path / "x.json"
    found = hg.least_envy(instance, measure)
    hg.write_outcome(found, path)
    again = hg.read_outcome(path)
    assert again == found and hg.read_instance(path) == instance
    assert (again.measure, again.envy, again.optimal) == (measure, found.envy, True)
    version = json.loads(path.read_text("utf-8"))["version"]
    assert (version == 3) == (instance.network is not None)


def test_released_files_with_a_network_still_open():
    assert hg.read_instance(RELEASED / "instance-3.json") == PATH
    found = hg.read_outcome(RELEASED / "outcome-3.json")
    assert (found.measure, found.envy, found.optimal) == ("amount", 9, True)
    assert brute.arcs_in(found.instance) == [(0, 1), (1, 2), (2, 0)]


def test_edited_claims_are_dropped(tmp_path):
    path = tmp_path / "x.json"
    hg.write_outcome(hg.least_envy(PATH, "amount"), path)
    with pytest.warns(hg.HousegraphWarning, match="claims do not fit"):
        assert type(hg.read_outcome(path, PEOPLE)) is hg.Outcome
    path.write_text(path.read_text("utf-8").replace('"amount"', '"worst_pairs"'), "utf-8")
    with pytest.warns(hg.HousegraphWarning, match="claims do not fit"):
        assert type(hg.read_outcome(path)) is hg.Outcome


def test_no_other_reading_drops_the_network(tmp_path):
    hg.write_instance(PATH, tmp_path / "x.json")
    assert brute.arcs_in(hg.read_instance(tmp_path / "x.json", values="costs")) == brute.arcs_in(
        PATH
    )
    with pytest.raises(hg.InvalidInput, match="network"):
        hg.read_instance(tmp_path / "x.json", transpose=True)
    with pytest.raises(hg.NotApplicable, match="cannot hold the instance's network"):
        hg.write_instance(PATH, tmp_path / "x.xlsx")
