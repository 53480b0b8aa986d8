"""``paper=True``, and what an author would otherwise retouch."""

import runpy
import shutil
import subprocess
from pathlib import Path

import networkx as nx
import pytest
from matplotlib import pyplot as plt

import housegraph as hg
from housegraph import draw

FIGURES = Path(__file__).parents[2] / "figures"
SOLUTION = hg.solve([[9, 5, 4, 0], [8, 7, 2, 1], [9, 3, 6, 1]])


@pytest.fixture(autouse=True)
def closed():
    yield
    plt.close("all")


def texts(drawing):
    return [text.get_text() for ax in drawing.figure.axes for text in ax.texts]


def test_a_paper_has_numbered_agents_and_no_prose_unless_asked():
    said = texts(draw.bipartite(SOLUTION, paper=True))
    assert "$h_{1}$" in said and not any("a_" in x or "a1" in x or "Total" in x for x in said)
    said = texts(draw.bipartite(SOLUTION, paper=True, caption=True, labels={"a1": "Ann"}))
    assert "Total subsidy 4" in said and "Ann" in said
    said = texts(draw.reduction(nx.path_graph(3), paper=True, caption=True))
    assert "in $C$" in said and any("$k = 1$" in x for x in said)
    assert "\n1 & $h_{1}$" in draw.to_latex(SOLUTION, paper=True)


def test_the_flag_does_the_same(shell, tmp_path):
    hg.write_instance(SOLUTION.instance, tmp_path / "table.csv")
    assert shell("draw", tmp_path / "table.csv", "-o", tmp_path / "a.tex", "--paper")[0] == 0
    assert (tmp_path / "a.tex").read_text() == draw.to_tikz(
        draw.bipartite(SOLUTION, paper=True)
    ) + "\n"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no pdflatex")
def test_tables_and_panels_fit_a_two_column_article(tmp_path):
    figure, axes = plt.subplots(2, 1, figsize=(3.1, 4))
    for ax, picture in zip(axes, (draw.bipartite, draw.utilities), strict=True):
        picture(SOLUTION, ax=ax, paper=True)
    wide = hg.generate.uniform(2, 14, seed=0), hg.reduction.from_graph(nx.petersen_graph())
    parts = [draw.to_tikz(figure), *(draw.to_latex(each, width="column") for each in wide)]
    runpy.run_path(str(FIGURES / "experiments.py"))["main"](tmp_path)
    parts += [rf"\includegraphics{{experiment-{name}.pdf}}" for name in ("likes", "networks")]
    parts.append(r"\input{experiment-networks.tex}")
    sets = {"A": {"p", "q", "x"}, "B": {"q", "r", "y"}, "C": {"p", "r", "x"}}
    gap = draw.reduction((sets, {"x", "y"}), recipe="red-blue", paper=True)
    parts.append(rf"\begin{{figure*}}{draw.to_tikz(gap)}\end{{figure*}}")
    body = "\n\n".join(rf"\noindent{part}" for part in parts)
    (tmp_path / "a.tex").write_text(
        r"\documentclass[twocolumn]{article}\usepackage{booktabs,tikz}"
        r"\usepackage[textwidth=7in,columnsep=0.375in]{geometry}"
        rf"\begin{{document}}{body}\end{{document}}"
    )
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "a"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0
    assert r"Overfull \hbox" not in (tmp_path / "a.log").read_text("latin-1")


def test_a_house_worth_nothing_is_no_choice():
    said = texts(draw.cohort(hg.solve([[5, 3, 0, 0]] * 4)))
    assert "worth 0" in said and "3rd" not in said


def test_unproved_rows_of_an_experiment_are_never_averaged_in_silence(tmp_path):
    hard = {"families": "correlated", "sizes": [(2, 2), (40, 60)], "seeds": 2}
    rows = hg.analysis.experiment(time_limit=0, **hard)
    assert [row.proved for row in rows] == [True, True, False, False]
    assert "2 of the 4 values" in str(rows) and "proved" in rows.to_dataframe()
    with pytest.warns(hg.HousegraphWarning, match="not proved"):
        assert [each.unproved for each in rows.summary()] == [0, 2]
        ax = draw.experiment(rows, caption=False)
    assert "not all proved" in [text.get_text() for text in ax.get_legend().get_texts()]
    assert "bands" not in ax.get_xlabel()
    assert ax.collections[0].get_paths()[0].vertices[:, 1].min() == 0
    rows.to_csv(tmp_path / "rows.csv")
    assert (tmp_path / "rows.csv").read_text().count(",False\n") == 2
