import io
import warnings

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import housegraph as hg

pytestmark = pytest.mark.filterwarnings("error::housegraph.HousegraphWarning")
GRAPHS = st.builds(nx.gnp_random_graph, st.integers(1, 70), st.floats(0, 0.3), st.integers(0, 99))
GML = "graph [ %s node [ id 1 ] node [ id 2 ] node [ id 3 ] %s ]"
GML_EDGES = "edge [ source 1 target 2 ] edge [ source 2 target 1 ] edge [ source 2 target 3 ]"


def parts(graph):
    return set(graph), set(map(frozenset, graph.edges))


@pytest.mark.parametrize(
    "text",
    [
        "c a comment\np edge 3 3\ne 1 2\ne 2 1\ne 2 3\n",
        "p tw 3 2\r\nc late\r\n1 2\r\n2  3",
        "1 2\n2 3\n2 1\n1 2\n",
        "# made up\n1\t2\t0.5\n2\t3\t4\n",
        "\ufefffromPersonId,toPersonId\n1,2\n2,3\n",
        "My graph\nSource;Target;Type\n1;2;Undirected\n2;3;Undirected\n",
        "target,source\n1,2\n2,3\n",
        "left,right\n1,2\n2,3\n",
        "1 2 {'weight': 4, 'a': 1}\n2 3 {}\n",
        GML % ("", GML_EDGES),
        '<graphml><graph edgedefault="undirected"><node id="1"/><node id="2"/><node id="3"/>'
        '<edge source="1" target="2"/><edge source="2" target="3"/></graph></graphml>',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_one_path_in_every_format(saved, text, encoding):
    graph = hg.read_graph(saved(text.removeprefix("\ufeff").encode(encoding), "graph.txt"))
    assert type(graph) is nx.Graph and parts(graph) == parts(nx.path_graph([1, 2, 3]))


@given(GRAPHS, st.sampled_from(["graph6", "sparse6", "graphml", "gml"]))
def test_what_networkx_writes(graph, format):
    getattr(nx, f"write_{format}")(graph, file := io.BytesIO())
    assert parts(hg.read_graph(io.BytesIO(file.getvalue()))) == parts(graph)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.g6", "A!", "line 1: 'A!' is not graph6"),
        ("a.g6", "Bw\nD?\n", "line 2.*take 3 characters"),
        ("a.g6", "A@", "spare bits"),
        ("a.g6", "", "empty"),
        ("a.g6", "?", "no vertices"),
        ("a.g6", "Bw\nBw\n", "several graphs"),
        ("a.g6", "~~~~~~~~", "too many vertices"),
        ("a.gr", "p tw 1000000000 1\n1 2", "too many vertices"),
        ("a.gr", "p tw 3 1\n1 4", "line 2: vertex 4 is not between 1 and 3"),
        ("a.gr", "p tw 3 2\n", "has none"),
        ("a.gr", "p sp 2 1\na 1 2 5", "directed"),
        ("a.gml", GML % ("directed 1", GML_EDGES), "undirected=True"),
        ("a.gml", "graph [ node [", "not valid gml"),
        ("a.graphml", "<html/>", "no graph"),
        ("a.txt", "0 1 1\n1 0 1\n1 1 0", "matrices are not read"),
        ("a.txt", "1 2 3\n2 3", "adjacency lists"),
        ("a.txt", "4 2\n1 2\n2 3", "header=True"),
        ("a.txt", "1:2\n2:3\n", "no line holds two vertices"),
        ("a.csv", "source,target\n", "no edges"),
        ("a.csv", "a,b\n,c\n", "line 2: an end"),
    ],
)
def test_bad_files(saved, name, text, message):
    with pytest.raises(hg.InvalidInput, match=f"{name}: .*{message}"):
        hg.read_graph(saved(text, name))


def test_isolated_vertices_and_arcs(saved):
    assert parts(hg.read_graph(saved("p edge 2 0\n"))) == ({1, 2}, set())
    with pytest.warns(hg.HousegraphWarning, match="'c' stands alone"):
        assert list(hg.read_graph(saved("a b\nb d\nc\n", "a.txt"))) == list("abdc")
    arcs = saved(GML % ("directed 1", GML_EDGES))
    assert len(hg.read_graph(arcs, undirected=True).edges) == 2


def test_names():
    sizes = {"Petersen": (10, 15), "cycle:5": (5, 5), "star:4": (4, 3), "grid:2x3": (6, 7)}
    for name, size in sizes.items():
        assert (len(graph := hg.read_graph(name)), len(graph.edges)) == size
    for name in ("peterson", "cycle", "cycle:x", "cycle:1", "complete:99999"):
        with pytest.raises(hg.InvalidInput, match=name):
            hg.read_graph(name)


def test_graphs_in_the_wild(data, expected):
    warnings.simplefilter("ignore", hg.HousegraphWarning)
    assert {path.name for path in (data / "graphs").iterdir()} == set(expected["graphs"])
    for name, known in expected["graphs"].items():
        graphs = hg.read_graphs(data / "graphs" / name)
        assert len(graphs) == known.get("graphs", 1)
        for graph in graphs:
            assert len(graph) == known["vertices"], name
            assert known.get("edges") in (None, len(graph.edges)), name
            assert len(hg.reduction.minimum_cover(graph)) == known["cover_number"], name
