"""A network joins the people whom the user means, in whatever form it comes."""

import io
import warnings
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import housegraph as hg

CASES = Path(__file__).parent.parent / "cases"
BY_ID, BY_NAME = CASES / "networks/by-id.csv", CASES / "networks/by-name.csv"
LABELS = {
    "names": lambda person: "ABCDEF"[person],
    "ids from 0": lambda person: person,
    "ids from 1": lambda person: person + 1,
    "large ids": lambda person: 101 + 7 * person,
}


def arcs(instance):
    """Who sees whom, by the labels' texts."""
    graph = nx.complete_graph(instance.agents) if instance.network is None else instance.network
    return {(str(u), str(v)) for u, v in graph.to_directed().edges}


def forms(graph, folder):
    """The graph in every accepted form, each with the options that it needs."""
    directed = graph.is_directed()
    yield graph, {}
    yield graph.edges, {}
    yield graph.edges(data=True), {}
    yield (nx.MultiDiGraph if directed else nx.MultiGraph)(graph).edges, {}
    yield nx.relabel_nodes(graph, str), {}
    yield igraph.Graph.from_networkx(graph), {}
    if not directed:
        yield list(graph.edges), {}
        yield np.array(list(graph.edges)), {}
    kind = "Directed" if directed else "Undirected"
    told = {"network_directed": directed}
    files = [
        ("gephi.csv", ["Source,Target,Type", *(f"{u},{v},{kind}" for u, v in graph.edges)], {}),
        (
            "own.csv",
            ["Who,Whom", *(f"{u},{v}" for u, v in graph.edges)],
            told | {"network_header": True},
        ),
        ("n.graphml", nx.generate_graphml(graph), {}),
        ("n.gexf", nx.generate_gexf(graph), {}),
        ("n.adjlist", nx.generate_adjlist(graph), told | {"network_header": False}),
    ]
    for name, lines, options in files:
        (folder / name).write_text("\n".join(lines) + "\n", "utf-8")
        yield folder / name, options
        yield hg.read_network(folder / name, **{k[8:]: v for k, v in options.items()}), {}


@given(st.data(), st.integers(3, 6), st.booleans(), st.sampled_from(list(LABELS)))
def test_every_form_gives_the_same_edges(tmp_path, data, n, directed, kind):
    rows = data.draw(st.permutations(range(n)))
    label = LABELS[kind]
    pairs = [(u, v) for u in range(n) for v in range(n) if u != v]
    chosen = data.draw(st.lists(st.sampled_from(pairs), max_size=6))
    chosen.append((rows[0], rows[-1]))  # so that the rows' numbers say where they start
    graph = (nx.DiGraph if directed else nx.Graph)(chosen)
    expected = {(str(label(u)), str(label(v))) for u, v in graph.to_directed().edges}
    table = "agent," + ",".join("uvwxyz") + "".join(f"\n{label(p)},9,7,5,3,1,0" for p in rows)

    namings = [label]
    if kind in ("names", "large ids"):
        namings += [rows.index, lambda person: rows.index(person) + 1]
    for naming in namings:
        for network, options in forms(nx.relabel_nodes(graph, naming), tmp_path):
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                found = hg.read_instance(io.StringIO(table), network=network, **options)
                assert arcs(found) == expected
                if not isinstance(network, Path):
                    assert hg.Instance(found.without(network=True), network=network) == found


def test_rows_without_a_zero_are_doubted_and_the_advice_ends_the_doubt():
    with pytest.warns(hg.HousegraphWarning, match="may count from 1; add the node 0 or the node 4"):
        found = hg.read_instance(BY_NAME, network=CASES / "networks/from-one.csv")
    assert "B–C, C–D (its nodes are rows, counted from 0)" in str(found)
    found = hg.read_instance(BY_NAME, network=[(1, 2), (2, 3), (4, 4)])
    assert "A–B, B–C (its nodes are rows, counted from 1)" in str(found.reading)
    assert "Network: A–B, B–C" in str(found.replace())


def test_a_missing_id_is_not_taken_for_a_row_in_silence():
    with pytest.warns(hg.HousegraphWarning, match="3 is no agent's label; so the node 1 is not"):
        hg.Instance([[1, 0, 0]] * 3, agents=[2, 1, 7], network=[(1, 3)])


def test_the_flags_say_what_the_file_is(shell, tmp_path):
    network = CASES / "networks/own-header.csv"
    status, _, said = shell("solve", BY_NAME, "--network", network)
    assert status == 2 and "--network-header if it is a header" in said
    flags = ["--network", network, "--network-header", "--network-directed"]
    status, _, said = shell("solve", BY_NAME, *flags)
    assert status == 0 and "2 arcs" in said and "A→B, B→C" in said
    status, _, said = shell("solve", BY_NAME, "--network-directed")
    assert status == 2 and "--network-directed is for a network's file" in said


def test_the_column_type_decides_unless_the_user_does(saved):
    path = CASES / "networks/directed.csv"
    assert sorted(map("".join, hg.read_network(path).edges)) == ["AB", "BA", "CB", "DA"]
    assert len(hg.read_network(path, directed=False).edges) == 3
    with pytest.warns(hg.HousegraphWarning, match="read_network"):
        assert len(hg.read_graph(path).edges) == 3
    mixed = "Source,Target,Type\nA,B,Directed\nB,C,Undirected\n"
    assert sorted(map("".join, hg.read_network(saved(mixed)).edges)) == ["AB", "BC", "CB"]
    with pytest.raises(hg.InvalidInput, match="line 4, column 3 is 'dircted'"):
        hg.read_network(saved(mixed + "C,D,Dircted\n"))


def test_nominations_are_not_made_mutual_in_silence(saved):
    with pytest.warns(hg.HousegraphWarning, match="directed=True if the first of a pair sees"):
        hg.read_network(saved("source,target\nA,B\nB,A\nC,A\n"))


def test_pairs_of_weight_zero():
    network = CASES / "networks/all-pairs.csv"
    with pytest.warns(hg.HousegraphWarning, match="network_zero_edges=False if 0 means no edge"):
        hg.read_instance(BY_ID, network=network)
    found = hg.read_instance(BY_ID, network=network, network_zero_edges=False)
    assert list(map("".join, found.network.edges)) == ["12", "23", "34"]
    assert hg.read_instance(BY_ID, **found.reading.options) == found


def test_what_is_left_out_or_split_is_told(saved):
    def degrees(graph):
        return sorted(degree for _, degree in graph.degree)

    with pytest.warns(hg.HousegraphWarning, match="'friend2', 'friend3' are left out") as told:
        hg.read_network(CASES / "advice/graph-nominations.csv")
    advised = told[0].message.advice[0].options
    found = hg.read_network(CASES / "advice/graph-nominations.csv", **advised)
    assert degrees(found) == [3, 4, 4, 5, 5, 5]
    with pytest.warns(hg.HousegraphWarning, match="column 1 holds times"):
        found = hg.read_network(CASES / "advice/graph-named-friends.csv", **advised)
    assert degrees(found) == [3, 4, 4, 5, 5, 5]
    with pytest.warns(hg.HousegraphWarning, match="part of a name"):
        hg.read_network(CASES / "advice/graph-spaced-names.adjlist")
    with pytest.warns(hg.HousegraphWarning, match="'Aa' seems to be part of a name"):
        hg.read_network(saved("Aa Bb Cc Dd\nCc Dd Aa Bb\n", "n.adjlist"), directed=False)
    quoted = saved('"(0, 0)" "(0, 1)"\n"(0, 1)" "(0, 2)"\n"(0, 2)"\n', "n.adjlist")
    assert list(hg.read_network(quoted)) == ["(0, 0)", "(0, 1)", "(0, 2)"]


def test_a_workbook_of_several_sheets_gets_no_advice_that_graphs_lack(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["only a note"])
    book.create_sheet().append(["A", "B"])
    book.save(tmp_path / "n.xlsx")
    with pytest.raises(hg.InvalidInput):
        hg.read_network(tmp_path / "n.xlsx")
