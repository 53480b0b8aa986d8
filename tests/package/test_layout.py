"""The package's own rules."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import housegraph

LAYERS = [
    {"__init__", "__main__"},
    {"_cli", "_explore"},
    {"draw", "certificates"},
    {"io"},
    {"reduction", "analysis", "generate"},
    {"_batch", "_writing"},
    {"solvers"},
    {"graphs"},
    {"model"},
]
PACKAGE = Path(housegraph.__file__).parent


def test_imports_point_down():
    depth = {name: at for at, layer in enumerate(LAYERS) for name in layer}
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                for name in [node.module] if node.module else [alias.name for alias in node.names]:
                    if name != "__version__":
                        assert depth[name.partition(".")[0]] >= depth[parts[0]], (path, name)


def test_within_reductions_problems_know_no_checking_and_checking_knows_no_recipe():
    barred = {"problems": "_checking|_catalogue", "_checking": "_catalogue"}
    for folder, others in barred.items():
        paths = list((PACKAGE / "reduction" / folder).glob("*.py"))
        assert paths
        for path in paths:
            assert not re.search(rf"from \.+({others})", path.read_text("utf-8")), path


def test_nothing_reaches_into_the_search():
    for path in PACKAGE.rglob("*.py"):
        assert "_search" in path.parts or not re.search(
            r"from \S*_search\.", path.read_text("utf-8")
        ), path


def test_a_small_solve_loads_no_heavy_library():
    code = (
        "import sys, housegraph as hg; hg.solve(hg.generate.correlated(4, 7, seed=0));"
        "heavy = {'matplotlib', 'igraph', 'Cython', 'pandas', 'openpyxl', 'joblib'};"
        "heavy |= {'scipy', 'highspy'};"
        "print(heavy & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
