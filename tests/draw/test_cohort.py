import math
import re
import shutil
import subprocess
from functools import cache

import networkx as nx
import numpy as np
import pytest
from brute_force import instances
from drawings import ODD, assert_fit, texts_of
from hypothesis import given
from places import ROOT

import housegraph as hg
from housegraph import draw
from housegraph.model._cohort import house_summary, ranks_held
from housegraph.reduction import Problem, Recipe, problems

pytestmark = pytest.mark.usefixtures("figures_close")
SIGN_UPS = ROOT / "docs" / "examples" / "sign-ups.csv"


@cache
def cohort_of(agents, houses, long=False):
    table = np.random.default_rng(0).integers(0, 40, (agents, houses)) + np.arange(houses)
    names = [f"Wohngemeinschaft {h} {ODD[h % 6]}" for h in range(houses)] if long else None
    instance = hg.Instance(table, houses=names, house_counts=agents // houses + 1)
    return hg.solve(instance, method="approximate", time_limit=0)


@given(instances(counts=False, barred=False))
def test_ranks_and_demand_by_their_definitions(instance):
    table = instance.utilities
    solution = hg.solve(table)
    held = [int(house[1:]) - 1 for house in solution.allocation.values()]
    better = [sum(value > row[h] for value in row) for row, h in zip(table, held, strict=True)]
    assert ranks_held(solution) == [count + 1 for count in better]
    demand = [sum(row[h] == max(row) > min(row) for row in table) for h in range(len(table[0]))]
    assert house_summary(solution).first_choices.tolist() == demand


@pytest.mark.parametrize("width", ["column", "full"])
@pytest.mark.parametrize("style", draw.STYLES)
def test_a_cohort_fits_in_every_style(style, width):
    for outcome in (cohort_of(20, 9), cohort_of(300, 120, long=True)):
        figure = draw.cohort(outcome, style=style, width=width)
        assert_fit(figure, 6 if draw.STYLES[style].height else draw.STYLES[style].font_size)
        assert "Total subsidy" in " ".join(texts_of(figure))


def test_fifty_thousand_agents_fit_a_column(compiled):
    figure = draw.cohort(cohort_of(50_000, 12), width="column")
    assert_fit(figure)
    assert re.search("50,000 agents.*not proved minimal; lower bound", " ".join(texts_of(figure)))


def test_a_cohort_shows_the_right_counts():
    lists = {"A": ["x", "y"], "B": ["x", "y"], "C": ["x"]}
    seats = {"x": 30, "y": 20, "z": 15}
    instance = hg.Instance.from_rankings(lists, scoring=[5, 3], agent_counts=20, house_counts=seats)
    outcome = hg.minimal_subsidy(instance, {"A": "y", "B": "x", "C": {"x": 10, "z": 10}})
    texts = texts_of(draw.cohort(outcome))
    bars = "1st|30|30 unpaid|2nd|20|20 paid 2|not listed|10|10 paid 5"
    assert "|".join(texts[1:10]).replace("\xa0", " ") == bars
    assert texts[10:13] == ["unpaid", "paid 2", "paid 5"]
    at = texts.index("x")
    assert " ".join(texts[at : at + 12]) == "x 60 30/30 0 y 0 20/20 2 z 0 10/15 5"
    with pytest.raises(hg.InvalidInput, match="give it solve"):
        draw.cohort(instance)


def test_of_many_houses_the_extremes_and_the_highlighted_are_named():
    outcome = cohort_of(300, 120)
    demand = house_summary(outcome).first_choices
    texts = texts_of(draw.cohort(outcome, highlight="h90"))
    named = [text for text in texts if re.fullmatch("h[0-9]+", text)]
    others = [int(text.split()[0]) for text in texts if text.endswith(" others")]
    assert demand[int(named[0][1:]) - 1] == demand.max() and "h90" in named
    assert len(named) + sum(others) == 120


def test_large_instances_get_the_cohort_or_are_pointed_to_it(shell, tmp_path):
    status, *_ = shell("draw", SIGN_UPS, "--house-counts", 40, "-o", tmp_path / "a.tex")
    assert status == 0 and "most wanted first" in (tmp_path / "a.tex").read_text("utf-8")
    with pytest.warns(hg.HousegraphWarning, match="draw.cohort"):
        draw.bipartite(cohort_of(300, 120))
    with pytest.raises(hg.TooLarge, match="draw.cohort"):
        draw.bipartite(np.zeros((1, 2001)))
    widget = hg.explore(hg.read_instance(SIGN_UPS, house_counts=40))
    assert len(widget.children[3].children) == 1 and "Choices" in repr(widget.outcome)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no pdflatex")
def test_a_cohort_compiles_as_tikz(tmp_path):
    draw.save(draw.cohort(cohort_of(300, 120, long=True)), tmp_path / "c.tex", standalone=True)
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "c"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0


@pytest.mark.parametrize("seed", range(5))
def test_in_tikz_each_weight_is_on_its_own_edge(seed):
    solution = hg.solve(hg.generate.ratings(20, 26, seed=seed))
    edge = r"\(agent-(\w+)\) -- node\[held weight.*?\] \{(.*?)\} \(house-(\w+)\)"
    found = re.findall(edge, draw.to_tikz(draw.bipartite(solution)))
    assert {agent: house for agent, _, house in found} == solution.allocation
    assert all(int(text) == solution.instance.utility(a, h) for a, text, h in found)


@pytest.mark.parametrize("picture", [draw.bipartite, draw.utilities])
def test_copies_who_are_paid_differently_get_a_row_each(picture):
    solution = hg.solve(hg.Instance([[7, 0]], agents=["A"], agent_counts=5, house_counts=[4, 1]))
    texts = texts_of(picture(solution))
    assert {"A ×4", "A ×1", "7"} <= set(texts) and "A ×5" not in texts


def test_a_recipe_shows_who_values_what():
    texts = texts_of(draw.reduction(nx.bull_graph(), recipe="clique"))
    assert texts.count("rival ×1") == 2 and "rival ×5" not in texts  # her row, and her bar
    assert "utility 1" not in texts  # lines would be a tangle, so it is a table
    figure = draw.reduction(nx.path_graph(3), recipe="clique")
    assert {"utility 1", "no thin line: utility 0"} <= set(texts_of(figure))
    lines = re.findall(
        r"thin muted line\] \(agent-(.*?)\) -- \(house-(.*?)\)", draw.to_tikz(figure)
    )
    liked = {house for agent, house in lines if agent == "edge-0-1"}
    assert liked == {"own-0-1", "vertex-0", "vertex-1"}


def any_problem(solution):
    return Problem(
        "P", lambda source, k: solution, lambda source, k, found: True, sizes=lambda source: [None]
    )


@pytest.mark.parametrize(
    ("problem", "source", "shown"),
    [
        (problems.sat, [[1, -2], [2]], r"$\neg x_{2}$"),
        (any_problem({0}), [30, 41, 52], "41"),
        (any_problem({"b"}), {"a": 3, "b": 4}, "b: 4"),
        (any_problem({"u"}), nx.DiGraph(["uv", "vw"]), "w"),
        (any_problem(7), 49, "Solution: 7"),
    ],
)
@pytest.mark.parametrize("table", [[[1, 0], [1, 0]], [[1, 2, 3, 4], [5, 6, 7, 8]]])
def test_any_source_and_any_gadget_is_drawn(problem, source, shown, table):
    recipe = Recipe("r", problem, lambda source, k: (hg.Instance(table), 9))
    figure = draw.reduction(source, recipe=recipe, highlight="a1")
    assert_fit(figure)
    assert shown in texts_of(figure)
    assert {"utility 1", "8"} & set(texts_of(figure))


@pytest.mark.parametrize(
    ("size", "accepted", "sign"),
    [(3, 2, "unacceptable"), (8, 2, "no line: unacceptable"), (20, 10, "200 of the 400 pairs")],
)
def test_unacceptable_houses_leave_a_sign(size, accepted, sign):
    row = [*range(accepted, 0, -1), *[-math.inf] * (size - accepted)]
    table = [row[-i:] + row[:-i] for i in range(size)]
    assert any(text.startswith(sign) for text in texts_of(draw.bipartite(hg.solve(table))))


@pytest.mark.parametrize("label", [0, (0, 1), ""])
@pytest.mark.parametrize("picture", [draw.bipartite, draw.envy_graph, draw.utilities])
def test_any_label_can_be_highlighted(picture, label):
    solution = hg.solve(hg.Instance([[2, 1], [2, 1]], agents=[label, "other"]))
    assert "highlight" in draw.to_tikz(picture(solution, highlight=label))
    assert "highlight" not in draw.to_tikz(picture(solution, highlight=False))


def test_the_house_0_can_be_highlighted_in_a_window():
    instance = hg.Instance([[2, 1, 5]], agent_counts=2, houses=[0, 1, 2])
    plain, marked = (draw.window(instance, highlight=house).axes[0] for house in (None, 0))
    assert len(marked.patches) + len(marked.collections) == len(plain.patches) + 1
