import pickle
import re
import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial

import matplotlib as mpl
import networkx as nx
import pytest
from drawings import ODD, assert_fit, rendered, texts_of
from matplotlib import pyplot as plt

import housegraph as hg
from housegraph import draw

PICTURES = [draw.bipartite, draw.envy_graph, draw.utilities, draw.before_and_after]


pytestmark = pytest.mark.usefixtures("figures_close")


@cache
def solved(n, m, long=False):
    instance = hg.generate.correlated(n, m, seed=n)
    if long:
        agents = [f"{ODD[i % 6]} of the département n°{i}" for i in range(n)]
        houses = [f"Wohngemeinschaftszimmer {h} {ODD[h % 6]}" for h in range(m)]
        instance = hg.Instance(instance, agents=agents, houses=houses)
    return hg.minimal_subsidy(instance, hg.max_weight_matching(instance))


def test_the_overlap_check_can_fail():
    for x, fault in ((0.5, "overlaps"), (1.2, "clipped")):
        ax = draw.bipartite(solved(2, 2))
        for _ in range(2):
            ax.text(x, 0.5, "twice", transform=ax.transAxes)
        with pytest.raises(AssertionError, match=fault):
            assert_fit(ax)


@pytest.mark.parametrize("picture", PICTURES)
@pytest.mark.parametrize("long", [False, True])
@pytest.mark.parametrize("size", [(1, 1), (2, 2), (4, 7), (7, 8), (12, 15), (50, 75)])
def test_no_text_overlaps_or_is_clipped(picture, long, size):
    assert_fit(picture(solved(*size, long)))


@pytest.mark.parametrize("style", ["ijcai", "acm", "elsevier", "slides"])
def test_every_style_has_its_width_and_text_size(style):
    chosen, same = draw.STYLES[style], hg.generate.identical(3, 8, seed=0)
    drawings = [picture(solved(5, 6, True), style=style) for picture in PICTURES]
    drawings += [draw.reduction(nx.bull_graph(), style=style), draw.window(same, style=style)]
    for drawing, wide in zip(drawings, (0, 0, 0, 1, 1, 0), strict=True):
        assert drawing.figure.get_figwidth() == pytest.approx(
            chosen.full if wide else chosen.column
        )
        assert_fit(drawing, chosen.font_size)


@pytest.mark.parametrize("long", [False, True])
def test_up_to_12_agents_every_subsidy_is_written(long):
    for n in range(2, 13):
        outcome = solved(n, n + 2, long)
        for picture, sign in ((draw.bipartite, ""), (draw.utilities, ""), (draw.envy_graph, "+")):
            texts = [text.get_text() for text in picture(outcome).texts]
            assert {f"{sign}{paid}" for paid in outcome.subsidy.values() if paid} <= set(texts)
        plt.close("all")


def test_the_envy_graph_shows_its_weights():
    third = Fraction(1, 3)
    instance = hg.Instance([[0, third], [0, 1]], agents=ODD[:2])
    assert {*ODD[:2], "1/3", "+1/3", "−1"} <= set(texts_of(draw.envy_graph(instance, ["h1", "h2"])))
    assert {"0", "−2/3"} <= set(texts_of(draw.before_and_after(instance, ["h1", "h2"])))
    assert "positive cycle" in texts_of(draw.envy_graph(instance, ["h2", "h1"]))
    unpaid = hg.Outcome(instance, ["h1", "h2"])
    assert "Total subsidy 0, not envy-free" in texts_of(draw.bipartite(unpaid))
    assert "Some envy is left." in texts_of(draw.before_and_after(unpaid, ax=plt.subplots(2)[1]))
    assert r"$1 \cdot 10^{-20}$" in draw.to_latex(hg.Instance([[1e-20]]))
    with pytest.raises(hg.InvalidInput, match="no subsidy removes"):
        draw.before_and_after(instance, ["h2", "h1"])


def test_a_large_graph_shows_its_cycle_alone():
    table = [[10 * (i == h) for h in range(20)] for i in range(20)]
    table[3][7] = table[7][3] = 15
    texts = texts_of(draw.envy_graph(table, [f"h{h + 1}" for h in range(20)]))
    assert sorted(text for text in texts if len(text) < 4) == ["5", "5", "a4", "a8", "h4", "h8"]


def test_instances_counts_and_large_numbers_fit():
    rooms = hg.Instance([[9, 4, 0], [7, 6, 1]], agent_counts=[30, 25], house_counts=[20, 40, 4])
    huge = hg.solve([[10**400, 1, 0], [10**400, 0, 7 * 10**399], [10**400, 0, 0]])
    for picture in PICTURES:
        for source in (rooms, hg.solve(rooms), huge):
            assert_fit(picture(source))


def test_given_positions_and_axes_are_used():
    outcome = solved(3, 4)
    pos = {"a1": (0, 0), "a2": (1, 5), "a3": (2, 0)}
    ax = plt.subplots(1, 2, figsize=(7, 3))[1][1]
    assert draw.envy_graph(outcome, ax=ax, pos=pos) is ax and pos["a2"] == (1, 5)
    at = {text.get_text(): box for text, box in rendered(ax).items()}
    assert at["a1"].x0 < at["a2"].x0 < at["a3"].x0 and at["a2"].y0 > at["a1"].y1
    assert_fit(draw.bipartite(outcome, pos=nx.circular_layout(outcome.instance.to_networkx())))
    with pytest.raises(hg.InvalidInput, match="no position for 'a3'"):
        draw.envy_graph(outcome, pos={"a1": (0, 0), "a2": (1, 1)})
    assert texts_of(pickle.loads(pickle.dumps(ax.figure))) == texts_of(ax)


@pytest.mark.parametrize("width", ["full", "column"])
@pytest.mark.parametrize("view", ["cover", "outcome", "gadget"])
@pytest.mark.parametrize("graph", [nx.empty_graph(1), nx.cycle_graph(ODD), nx.wheel_graph(12)])
def test_every_view_of_the_reduction_fits(graph, view, width):
    assert_fit(draw.reduction(graph, view=view, width=width))


def test_the_reduction_shows_its_numbers():
    reduction = hg.reduction.from_graph(nx.path_graph("abcd"))
    texts = texts_of(draw.reduction(reduction, {"b", "c"}))
    assert {"total 2/4", "$k/|V|$ = 2/4", "16 each", "256"} <= set(texts)
    assert (texts.count("a"), texts.count("b")) == (2, 3)  # in the graph, the gadget and the bar
    over = draw.reduction(reduction, outcome=reduction.outcome_from_cover("abc"), k=1)
    assert any("This step fails" in text for text in texts_of(over))
    assert {"total 3/4", "$k/|V|$ = 1/4", "in T"} <= set(texts_of(over))


def test_plots_fit_and_show_the_right_points():
    rows = hg.reduction.sweep(4, bonus=lambda V: 2 / V**3)
    trials = hg.analysis.experiment(families={"_$a$": "uniform"}, sizes=[(2, 2), (2, 4), (3, 3)])
    long = hg.Instance([range(12)], agent_counts=[3], houses=solved(12, 12, True).instance.houses)
    for drawing in (
        draw.sweep(rows),
        draw.experiment(trials),
        draw.frontier(solved(4, 7).instance),
        draw.window(long),
        draw.window(hg.Instance([range(10**4)], agent_counts=[500])),
        draw.window(hg.Instance([[3, 1]], agent_counts=[4], house_counts=[3, 3])),
    ):
        assert_fit(drawing)
    line = draw.frontier([[9, 5, 4], [9, 4, 5]]).lines[0]
    assert line.get_xydata().tolist() == [[0, 10], [4, 14]]
    upper, lower = draw.window(hg.Instance([[9, 1, 4, 6]], agent_counts=[2])).axes
    assert lower.lines[0].get_ydata().tolist() == [3, 2, 3] and "+2" in texts_of(upper)


@pytest.mark.parametrize("ending", ["pdf", "svg", "png", "tex"])
def test_saving_is_reproducible(tmp_path, ending):
    paths = [tmp_path / f"{name}.{ending}" for name in "ab"]
    for path in paths:
        draw.save(draw.before_and_after(solved(4, 7)), path)
    assert paths[0].read_bytes() == paths[1].read_bytes() != b""


def test_a_pdf_has_no_type_3_fonts(tmp_path):
    path = tmp_path / "figure.pdf"
    for drawing in (draw.bipartite(solved(4, 7)), draw.frontier(solved(4, 7).instance)):
        draw.save(drawing, path, outlines=True)
        assert b"/BaseFont" not in path.read_bytes()
        for write in (drawing.figure.savefig, lambda path, d=drawing: draw.save(d, path)):
            write(path)
            assert b"/FontFile2" in path.read_bytes() and b"/Type3" not in path.read_bytes()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no pdflatex")
def test_tikz_and_tables_compile(tmp_path):
    instance = hg.Instance([[Fraction(-1, 3), 2.5, 1, 0, 7, 3]] * 4, agents=ODD[2:], houses=ODD)
    outcome, graph = hg.solve(instance), nx.cycle_graph(ODD)
    parts = [draw.to_tikz(picture(outcome)) for picture in PICTURES]
    parts += [draw.to_tikz(draw.reduction(graph, view=view)) for view in ("cover", "outcome")]
    parts += [draw.to_tikz(draw.reduction(graph, recipe="clique", highlight=[ODD[0]]))]
    parts += [draw.to_tikz(draw.reduction(graph, symbolic=True))]
    tables = instance, outcome, hg.reduction.from_graph(graph), hg.reduction.verify(graph)
    parts += map(draw.to_latex, tables)
    start = r"\documentclass{article}\usepackage{tikz,booktabs}\begin{document}"
    (tmp_path / "all.tex").write_text("\n\n".join([start, *parts, r"\end{document}"]), "utf-8")
    draw.save(outcome, tmp_path / "alone.tex", standalone=True)
    for name in ("all", "alone"):
        command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "-no-shell-escape", name]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True)
        log = (tmp_path / f"{name}.log").read_text(errors="replace")
        assert run.returncode == 0 and not re.search("Missing character", log), log[-1500:]


def test_the_shell_draws_every_kind(shell, saved, tmp_path):
    table = saved("agent,x,y,z\nA,3,1,0\nB,3,1,0\n")
    for kind in ("bipartite", "envy", "before-after", "utilities", "window", "frontier"):
        assert shell("draw", table, "--kind", kind, "-o", tmp_path / "a.pdf")[0] == 0
        assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    hg.write_outcome(hg.Outcome([[1, 0]], ["h2"], [77]), tmp_path / "own.json")
    assert shell("draw", tmp_path / "own.json", "--kind", "table", "-o", tmp_path / "a.tex")[0] == 0
    assert "$77$" in (tmp_path / "a.tex").read_text("utf-8")
    assert shell("reduce", "path:4", "--figure", tmp_path / "r.svg", "--view", "outcome")[0] == 0
    assert shell("sweep", "--order", "3", "--figure", tmp_path / "s.png")[0] == 0
    assert (tmp_path / "r.svg").exists() and (tmp_path / "s.png").exists()
    for wrong in (["-o", tmp_path / "a.doc"], ["-o", tmp_path / "a.png", "--style", "ieee"]):
        assert shell("draw", table, *wrong)[0] == 2


def test_the_widget_follows_an_edited_utility():
    widget = hg.explore(hg.Instance([[25, 75], [0, 100]], agents=ODD[:2]))
    cell, image = widget.children[1].children[4], widget.children[3].children[0]
    before = bytes(image.value)
    cell.value = "1/3"
    assert widget.outcome.total == 75 - Fraction(1, 3) and bytes(image.value) != before
    cell.value = "much"
    assert widget.outcome is None and "not a number" in widget.children[-1].value
    assert "<b>" not in widget.children[1].children[6].value and not plt.get_fignums()


def test_the_widget_follows_a_toggled_cover():
    widget = hg.explore(nx.path_graph(3))
    buttons = widget.children[1].children
    buttons[0].value = True
    assert widget.outcome.total == Fraction(2, 3)
    buttons[1].value = False
    assert widget.outcome is None and "edge {1,2} is uncovered" in widget.children[-1].value
    assert widget.children[2].layout.display is None
    assert "uncovered" in texts_of(draw.reduction(nx.path_graph(3), {0}, strict=False))


EVERY_KIND = {
    **{picture.__name__: partial(picture, solved(4, 5)) for picture in PICTURES},
    "reduction": partial(draw.reduction, nx.bull_graph()),
    "clique": partial(draw.reduction, nx.bull_graph(), recipe="clique", view="backward"),
    "window": partial(draw.window, hg.generate.identical(3, 6, seed=0)),
    "frontier": partial(draw.frontier, solved(4, 7).instance),
    "sweep": lambda **options: draw.sweep(hg.reduction.sweep(3), **options),
    "sensitivity": lambda **options: draw.sensitivity(
        hg.analysis.sensitivity([[2, 1], [3, 0]], "a1", "h1"), **options
    ),
    "experiment": lambda **options: draw.experiment(
        hg.analysis.experiment(sizes=[(2, 2), (2, 3)], seeds=3), **options
    ),
}


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_every_picture_has_the_options(kind, tmp_path):
    picture = EVERY_KIND[kind]
    plain, bare = picture(), picture(legend=False, caption=False, title=False)
    few, many = ({x for x in texts_of(each) if re.search("[a-z]", x)} for each in (bare, plain))
    many |= {text.partition(" (bands:")[0] for text in many if kind == "experiment"}
    assert few < many  # the ticks may change, since the axes grow
    assert bare.figure.get_figheight() <= plain.figure.get_figheight()
    own = picture(legend="Key", caption="At $n^2$", title="Mine", math=True)
    assert {"Key", "At $n^2$", "Mine"} <= set(texts_of(own))
    assert_fit(own)
    on_a_slide = picture(style="beamer")
    assert (on_a_slide.figure.get_size_inches() <= (5.5, 2.75)).all()
    assert_fit(on_a_slide, 7)
    with mpl.rc_context({"text.usetex": True, "pdf.use14corefonts": True}):
        drawing = picture()
        draw.save(drawing, tmp_path / "a.pdf")
        assert not any(text.get_usetex() for text in rendered(drawing))
    assert b"/FontFile2" in (tmp_path / "a.pdf").read_bytes()


def test_math_labels_are_typeset():
    good = r"$h_v^{\mathrm{good}} + \alpha \beta \gamma + x + y + z + w$"
    outcome = hg.solve(
        hg.Instance([[1, 0, 0], [1, 0, 0]], houses=[f"the house {good} here", r"\$5", "h3"])
    )
    for picture in PICTURES:
        texts = texts_of(drawing := picture(outcome, math=True, labels={"a2": "Bo"}))
        assert {"$a_{1}$", "Bo", "$5"} <= set(texts) and "$a_{1}$" in draw.to_tikz(drawing)
        assert all(good in text for text in texts if "h_v" in text)
    assert good in draw.to_latex(outcome.instance, math=True)
    assert "h_v" not in draw.to_latex(outcome.instance)
    with pytest.raises(hg.InvalidInput, match="cannot typeset"):
        draw.bipartite(outcome, math=True, labels={"a1": r"$\nosuch$"})


def test_symbolic_numbers_are_powers_of_the_order():
    reduction = hg.reduction.from_graph(nx.path_graph(4))
    said = " ".join(texts_of(draw.reduction(reduction, symbolic=True)))
    said = [said, draw.to_latex(reduction, symbolic=True), reduction.to_text(symbolic=True)]
    assert not any(re.search("256|16|64", text) for text in said)
    assert all("|V|^{4}" in text and "|V|^{-3}" in text for text in said[:2]) and "|V|⁻³" in said[2]
    changed = hg.reduction.from_graph(nx.path_graph(4), good_houses=4)
    assert "good ×4 each" in changed.to_text(symbolic=True)


def test_colours_and_highlights_are_applied():
    style = draw.Style(colors={"held": "red"})
    for picture in PICTURES:
        pair = ("a1", "h1" if picture in (draw.bipartite, draw.utilities) else "a2")
        assert "highlight" not in draw.to_tikz(picture(solved(3, 4)))
        for mark in ("a1", pair):
            assert "highlight" in draw.to_tikz(picture(solved(3, 4), highlight=[mark]))
        with pytest.raises(hg.InvalidInput, match="highlight names 'a9'"):
            picture(solved(3, 4), highlight="a9")
    assert "{held}{HTML}{FF0000}" in draw.to_tikz(draw.bipartite(solved(3, 4), style=style))
    with pytest.raises(hg.InvalidInput, match="no role 'blue'"):
        draw.Style(colors={"blue": "red"})


def test_tikz_joins_named_nodes():
    text = draw.to_tikz(draw.envy_graph([[25, 75], [0, 100]]))
    assert re.search(r"path arc\] \(agent-a1\) to\[bend.*\{50\} \(agent-a2\);", text)
    assert "-stealth" in text and not re.search("hg[0-9A-F]{6}", text)


def test_held_edges_do_not_cross_and_a_forest_names_everybody():
    def column(drawing, letter):
        boxes = {text.get_text(): -box.y0 for text, box in rendered(drawing).items()}
        return sorted(
            (text for text in boxes if re.fullmatch(letter + r"\d+", text)), key=boxes.get
        )

    outcome = solved(40, 42)
    assert column(draw.bipartite(outcome), "h")[:40] == list(outcome.allocation.values())
    assert column(draw.bipartite(outcome, order="given"), "h") == list(outcome.instance.houses)
    assert len(column(draw.envy_graph(outcome), "a")) == 40


def test_collinear_nodes_keep_their_weights():
    outcome = solved(3, 4)
    weights = {str(w).replace("-", "−") for *_, w in hg.envy_graph(outcome).edges(data="weight")}
    for step in ((1, 0), (0, 1)):
        pos = {f"a{i}": (i * step[0], i * step[1]) for i in (1, 2, 3)}
        assert weights <= set(texts_of(draw.envy_graph(outcome, pos=pos)))


@pytest.mark.parametrize("gap", [" ", "_"])
def test_distinct_labels_stay_distinct(gap):
    houses = [
        f"Hall of Residence {x} wing on the second floor south".replace(" ", gap) for x in "UVWXYZ"
    ]
    same = hg.solve(hg.Instance([range(6)], agent_counts=[6], houses=houses))
    for picture in (draw.bipartite, draw.utilities, draw.window):
        assert set("UVWXYZ") <= set("".join(texts_of(picture(same))))


def test_any_recipe_is_drawn():
    texts = texts_of(draw.reduction(nx.bull_graph(), recipe="clique", view="both"))
    assert {"… gives an envy-free outcome", "… solves Clique, $k = 3$", "total 4"} <= set(texts)
    wrong = replace(hg.reduction.RECIPES["clique"], backward=lambda G, k, outcome: {0})
    assert "… gives no solution" in texts_of(
        draw.reduction(hg.reduction.find_counterexample(wrong))
    )
    sets = hg.reduction.Recipe("toy", hg.reduction.problems.set_cover, lambda *_: ([[1]], 0))
    assert_fit(draw.reduction([{1, 2}, {2, 3}], recipe=sets))


def test_plots_still_appear_after_a_widget():
    import nbclient
    import nbformat

    cells = [
        "import housegraph as hg; hg.explore([[1, 0]]);",
        "import matplotlib.pyplot as p; p.plot([1]);",
    ]
    book = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("MPLBACKEND", raising=False)
        nbclient.execute(book)
    assert "image/png" in book.cells[1].outputs[0].data
