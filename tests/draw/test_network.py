"""The picture of a network, and other pictures of an outcome without money."""

import networkx as nx
import pytest
from drawings import ODD, assert_fit, texts_of

import housegraph as hg
from housegraph import draw

pytestmark = pytest.mark.usefixtures("figures_close")
GRAPHS = {
    "cycle": nx.cycle_graph(8),
    "tree": nx.balanced_tree(2, 3),
    "grid": nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 4)),
    "karate": nx.karate_club_graph(),
    "arcs": nx.gnp_random_graph(6, 0.4, 1, directed=True),
    "alone": nx.empty_graph(1),
}


def outcome_on(graph, **labels):
    table = hg.generate.correlated(len(graph), len(graph), seed=1, common=14, private=8)
    instance = hg.Instance(table, network=graph, **labels)
    return hg.minimal_subsidy(instance, hg.max_weight_matching(instance))


@pytest.mark.parametrize("name", GRAPHS)
def test_no_text_overlaps(name):
    outcome = outcome_on(GRAPHS[name])
    ax = draw.network(outcome)
    assert_fit(ax)
    assert set(outcome.instance.agents) | set(outcome.instance.houses) <= set(texts_of(ax))


@pytest.mark.parametrize("style", draw.STYLES)
def test_every_style_and_odd_labels(style):
    ax = draw.network(outcome_on(nx.cycle_graph(6), agents=ODD), style=style)
    assert_fit(ax, size=6)
    assert "minimum width" in draw.to_tikz(ax)


def test_it_shows_the_envy_that_is_left_or_paid_for():
    row = hg.Instance([[70, 40, 0]] * 3, network=nx.path_graph(3))
    pos = {"a1": (0, 0), "a2": (1, 1), "a3": (2, 0)}
    partly_paid = hg.Outcome(row, ["h1", "h2", "h3"], [0, 30, 45])
    said = texts_of(draw.network(partly_paid, pos=pos))
    assert {"30", "25", "+30", "+45", "envy", "envy that is paid for"} <= set(said)
    assert "40" not in said and "70" not in said


def test_pictures_of_the_least_envy_pay_nobody():
    found = hg.least_envy([[70, 40, 0]] * 3, "pairs")
    for picture in (draw.bipartite, draw.utilities, draw.envy_graph, draw.network, draw.cohort):
        said = " ".join(texts_of(picture(found)))
        assert "Envious pairs: 3, proved minimal" in said and "subsidy" not in said
    assert "2 are envious" in said
    assert r"total &  & $110$ & $3$ & $140$" in draw.to_latex(found)
