import bz2
import gzip
import io
import warnings

import networkx as nx
import numpy as np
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
        ",source,target\n0,1,2\n1,2,3\n",
        ",0,1\n0,1,2\n1,2,3\n",
        "id,node1,node2,weight\n0,1,2,5\n1,2,3,5\n",
        ",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n",
        "v;3;2;1\n1;;2,5;\n2;1;;2,5\n3;;1;\n",
        "1 2 3\n0 1 0\n1 0 1\n0 1 0\n",
        "1: 2\n2: 1, 3\n3:\n",
        "1 2\n2 1 3\n3 2\n",
        "2 1 3\n1\n3\n",
        "% METIS\n3 2\n2\n1 3\n2\n",
        "3 2 1\n2 7\n1 7 3 9\n2 9\n",
        "1\t2\t{}\n2\t3\t{'a': 1}\n",
        "1,2,{}\n2,3,{'a': 1, 'b': 2}\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2",
        '<graphml><graph><node id="1"><graph><node id="2"><graph><node id="3"/></graph></node>'
        '<edge source="2" target="3"/></graph></node><edge source="1" target="2"/>'
        "</graph></graphml>",
        '<gexf xmlns="http://gexf.net/1.3" version="1.3"><graph><nodes><node id="1"/><node id="2"/>'
        '<node id="3"/></nodes><edges><edge source="1" target="2"/><edge source="2" target="3"/>'
        "</edges></graph></gexf>",
        GML % ("", GML_EDGES),
        '<graphml><graph edgedefault="undirected"><node id="1"/><node id="2"/><node id="3"/>'
        '<edge source="1" target="2"/><edge source="2" target="3"/></graph></graphml>',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_one_path_in_every_format(saved, text, encoding):
    graph = hg.read_graph(saved(text.removeprefix("\ufeff").encode(encoding), "graph.txt"))
    assert type(graph) is nx.Graph and parts(graph) == parts(nx.path_graph([1, 2, 3]))


@given(GRAPHS, st.sampled_from(["graph6", "sparse6", "graphml", "gml", "gexf", "adjlist"]))
def test_what_networkx_writes_reads_back(saved, graph, format):
    getattr(nx, f"write_{format}")(graph, file := io.BytesIO())
    for pack, ending in ((bytes, ""), (gzip.compress, ".gz"), (bz2.compress, ".bz2")):
        path = saved(pack(file.getvalue()), "a" + ".adjlist" * (format == "adjlist") + ending)
        assert parts(hg.read_graph(path)) == parts(graph)


@given(GRAPHS.filter(lambda graph: len(graph) > 2), st.sampled_from(["%d", "%.18e"]))
def test_matrices_are_read_as_graphs(graph, form):
    np.savetxt(file := io.BytesIO(), nx.to_numpy_array(graph), fmt=form)
    for text in (file.getvalue().decode(), nx.to_pandas_adjacency(graph).to_csv()):
        assert parts(hg.read_graph(io.StringIO(text))) == parts(graph)


def test_zeros_and_hashes_are_not_misread(saved):
    path = saved("u,v,connected\na,b,1\na,c,0\nb,c,1\n")
    with pytest.warns(hg.HousegraphWarning, match="'a', 'c' has the weight 0.*zero_edges=False"):
        assert len(hg.read_graph(path).edges) == 3
    assert parts(hg.read_graph(path, zero_edges=False)) == parts(nx.path_graph("abc"))
    assert list(hg.read_graph(saved("# tags\n#x,#y\n#y,z\n"))) == ["#x", "#y", "z"]
    with pytest.warns(hg.HousegraphWarning, match="line 1.*comment.*quote"):
        hg.read_graph(saved("#x,y\ny,z\n"))
    assert list(hg.read_graph(saved('"#x",y\ny,z\n'))) == ["#x", "y", "z"]


@pytest.mark.parametrize(
    "text",
    [
        "# DATA TYPE: wmd\n# NUMBER ALTERNATIVES: 3\n1, 2, 1.0\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 1\n1 2 0.5\n",
        "0 1 0\n0 0 0\n0 0 0\n",
        "&BO?",
    ],
)
def test_arcs_need_consent(saved, text):
    with pytest.raises(hg.InvalidInput, match="undirected=True"):
        hg.read_graph(saved(text, "a"))
    graph = hg.read_graph(saved(text, "a"), undirected=True)
    assert [degree for _, degree in graph.degree] == [1, 1, 0]


def test_limits_hold_for_unpacked_data(saved, monkeypatch):
    packed = gzip.compress(b"1 2\n" * 1000)
    with pytest.raises(hg.InvalidInput, match="cut short"):
        hg.read_graph(saved(packed[:-9]))
    monkeypatch.setattr("housegraph.io._text.files.MOST_BYTES", 1000)
    with pytest.raises(hg.TooLarge, match="bytes"):
        hg.read_graph(saved(packed))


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
        ("a.txt", "0 2 3\n2 0 1\n3 1 0", "format='matrix'"),
        ("a.csv", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nTotal,1,2,1", "adjacency matrix"),
        ("a.graph", "4 3\n2\n1 3\n2 4", "METIS"),
        ("a.txt", "*Vertices 2\n*Edges\n1 2", "Pajek"),
        ("a.txt", "// made up\ngraph G\n{\n a -- b\n}", "DOT"),
        ("a.txt", '{"nodes": [], "links": []}', "JSON"),
        ("a.txt", "1 A\n2 B\n#\n1 2", "Trivial Graph Format"),
        ("a.txt", "1 2 3\n2 3", "adjacency lists"),
        ("a.txt", "1:2\n2:3\n", "no line holds two vertices"),
        ("a.csv", "source,target\n", "no edges"),
        ("a.csv", "a,b\n,c\n", "line 2: an end"),
    ],
)
def test_a_bad_graph_file_gets_its_cause(saved, name, text, message):
    with pytest.raises(hg.InvalidInput, match=f"{name}: .*{message}"):
        hg.read_graph(saved(text, name))


def test_isolated_vertices_and_arcs_are_kept(saved):
    assert parts(hg.read_graph(saved("p edge 2 0\n"))) == ({1, 2}, set())
    with pytest.warns(hg.HousegraphWarning, match="'c' stands alone"):
        assert list(hg.read_graph(saved("a b\nb d\nc\n", "a.txt"))) == list("abdc")
    arcs = saved(GML % ("directed 1", GML_EDGES))
    assert len(hg.read_graph(arcs, undirected=True).edges) == 2


def test_named_graphs_are_built():
    sizes = {"Petersen": (10, 15), "cycle:5": (5, 5), "star:4": (4, 3), "grid:2x3": (6, 7)}
    for name, size in sizes.items():
        assert (len(graph := hg.read_graph(name)), len(graph.edges)) == size
    for name in ("peterson", "cycle", "cycle:x", "cycle:1", "complete:99999"):
        with pytest.raises(hg.InvalidInput, match=name):
            hg.read_graph(name)


def test_public_graph_files_have_their_known_sizes(data, expected):
    warnings.simplefilter("ignore", hg.HousegraphWarning)
    assert {path.name for path in (data / "graphs").iterdir()} == set(expected["graphs"])
    for name, known in expected["graphs"].items():
        graphs = hg.read_graphs(data / "graphs" / name)
        assert len(graphs) == known.get("graphs", 1)
        for graph in graphs:
            assert len(graph) == known["vertices"], name
            assert known.get("edges") in (None, len(graph.edges)), name
            assert len(hg.reduction.minimum_cover(graph)) == known["cover_number"], name
