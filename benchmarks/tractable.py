"""The polynomial cases beside the library call at their core, building the instance included."""

import tracemalloc

import numpy as np
from scipy.optimize import linear_sum_assignment
from timing import heading, python, row, seconds, timed

import housegraph as hg


def compare(work, ours, peer, theirs):
    row(work, seconds(ours), peer, seconds(theirs), f"{ours / theirs:.2f}")


def main():
    source = np.random.default_rng(0)
    line = np.arange(2000)
    heading("Work", "housegraph", "Beside", "Its time", "Ratio")
    for name, table, repeat in [
        ("integers to 1,000", source.integers(0, 1001, (2000, 2000)), 3),
        ("integers to 10⁶", source.integers(0, 10**6, (2000, 2000)), 3),
        ("u(i,h) = i·h", np.outer(line, line), 1),
    ]:
        theirs = timed(linear_sum_assignment, table, maximize=True, repeat=repeat)[0]
        ours = timed(hg.solve, table, repeat=repeat)[0]
        tracemalloc.start()
        hg.solve(table)
        memory = tracemalloc.get_traced_memory()[1] / table.nbytes
        tracemalloc.stop()
        work = f"2000×2000, {name} (peak memory {memory:.1f} matrices)"
        compare(work, ours, "`linear_sum_assignment`", theirs)

    values = source.integers(0, 10**9, 10**6)
    ours = timed(lambda: hg.solve(hg.Instance([values], agent_counts=[1000])), repeat=5)[0]
    theirs = timed(np.argsort, values, repeat=5)[0]
    compare("1,000 identical agents, 10⁶ houses", ours, "`numpy.argsort`", theirs)

    code = "import housegraph as hg; hg.solve(hg.generate.correlated(4, 7, seed=0))"
    ours = timed(python, code, repeat=5)[0]
    theirs = timed(python, "import networkx, scipy.optimize", repeat=5)[0]
    compare("import, and a 4×7 solve", ours, "importing networkx and scipy.optimize", theirs)


if __name__ == "__main__":
    main()
