"""Names are whole, sources are no raw Python, and nothing depends on the hash seed."""

import os
import subprocess
import sys
import warnings
from pathlib import Path

import networkx as nx
import pytest
from matplotlib.font_manager import fontManager
from matplotlib.text import Text

import housegraph as hg
from housegraph import draw

pytestmark = pytest.mark.usefixtures("figures_close")
AGENTS = ["Maximiliane", "Christopher", "Bartholomew", "Konstantinos", "Anna Lena Maria", *"FGH"]
HOUSES = ["Garden cottage", "Conservatory", *"CDEFGHI"]
GALLERY = Path(__file__).parents[2] / "figures" / "build.py"
# Fewer seeds, tries and graphs make the slow figures quick, and run the same code.
QUICK_GALLERY = """
import networkx, runpy, sys
from pathlib import Path
import housegraph as hg

def with_less(module, name, **options):
    whole = getattr(module, name)
    setattr(module, name, lambda *given, **keywords: whole(*given, **(keywords | options)))

with_less(hg.analysis, "experiment", seeds=2)
with_less(hg.analysis, "maximise", tries=5)
sweep = hg.reduction.sweep
hg.reduction.sweep = lambda atlas: sweep(networkx.graph_atlas_g()[1:19])
gallery = runpy.run_path(sys.argv[1])
for build in gallery["FIGURES"]:
    hg.draw.save(build(), Path(sys.argv[2], build.__name__ + ".svg"))
    gallery["plt"].close("all")
"""


def texts(drawing):
    return [text.get_text() for text in drawing.figure.findobj(Text)]


def test_ordinary_names_are_whole_in_every_picture():
    table = hg.generate.correlated(8, 9, seed=1).utilities
    plain = hg.Instance(table, agents=AGENTS, houses=HOUSES)
    solution = hg.solve(plain)
    pictures = draw.bipartite, draw.utilities, draw.envy_graph, draw.before_and_after, draw.cohort
    for drawing in (
        *(picture(solution) for picture in pictures),
        draw.network(hg.solve(plain.replace(network=nx.cycle_graph(AGENTS)))),
        draw.window(hg.Instance([table[0]] * 8, agents=AGENTS, houses=HOUSES)),
        draw.sensitivity(hg.analysis.sensitivity(plain, AGENTS[3], HOUSES[0], [0])),
    ):
        assert [text for text in texts(drawing) if "…" in text] == []


def test_letters_without_a_font_get_one_warning(monkeypatch, tmp_path):
    bundled = [font for font in fontManager.ttflist if "mpl-data" in font.fname]
    monkeypatch.setattr(fontManager, "ttflist", bundled)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        drawing = draw.bipartite(hg.solve({"张伟": {"东楼": 1, "西楼": 0}}))
        draw.save(drawing, tmp_path / "a.png")
    assert len(caught) == 1 and "font=" in str(caught[0].message)


def test_a_font_that_has_the_letter_is_found():
    style = draw.Style(font="DejaVu Serif")
    ax = draw.bipartite(hg.solve({"Ⓐ": {"h": 1}}), style=style)  # which only STIX has
    (label,) = (text for text in ax.texts if text.get_text() == "Ⓐ")
    assert len(label.get_fontfamily()) == 3


@pytest.mark.parametrize(
    ("source", "solution", "shown"),
    [
        ({"S1": {"q", "p"}, "S2": {"q"}}, {"S1"}, {"S1", "p", "q", "in the solution"}),
        ([(1, -2), (2,)], {1, 2}, {r"$\neg x_{2}$", "true literal"}),
        ([30, 50, 20], {0, 2}, {"30", "in the solution"}),
        ([3, 1, 2], {1, 2}, {"Solution: {1, 2}"}),  # members, or their positions?
        ({"ann": ("x", "y")}, {"ann": "x"}, {"ann: (x, y)", "Solution: {ann:\xa0x}"}),
    ],
)
def test_a_users_own_source_is_drawn_as_a_paper_would(source, solution, shown):
    problem = hg.reduction.Problem(
        "Mine", lambda s, k: solution, lambda s, k, found: True, sizes=lambda s: [1]
    )
    recipe = hg.reduction.Recipe(
        "mine", problem, lambda s, k: (hg.Instance([[1]]), 0), forward=lambda s, k, x: ["h1"]
    )
    said = texts(draw.reduction(source, recipe=recipe))
    assert shown <= set(said) and "'" not in "".join(said)


def test_the_gallery_is_the_same_under_two_hash_seeds(tmp_path):
    runs = []
    for seed in "12":
        (tmp_path / seed).mkdir()
        command = [sys.executable, "-c", QUICK_GALLERY, GALLERY, tmp_path / seed]
        environment = os.environ | {"PYTHONHASHSEED": seed, "MPLBACKEND": "agg"}
        runs.append(subprocess.Popen(command, env=environment))
    assert [run.wait() for run in runs] == [0, 0]
    files = sorted((tmp_path / "1").iterdir())
    assert len(files) > 30
    assert [x.name for x in files if x.read_bytes() != (tmp_path / "2" / x.name).read_bytes()] == []
