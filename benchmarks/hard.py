"""Where the search is slow. Each time is a new process's, with the import. Takes 10 minutes."""

from timing import heading, python, row, seconds, timed

SEEDS = range(103, 108)
CASES = [("correlated", 40, 60, 20), ("correlated", 50, 75, 20)]
CASES += [("euclidean", 40, 60, 60)]
ALONE = """
import housegraph as hg
solution = hg.solve(hg.generate.{}({}, {}, seed={seed}), time_limit={})
print(1 - solution.lower_bound / solution.total if solution.total else 0)
"""

if __name__ == "__main__":
    heading("Family", "Size", "Limit", *(f"Seed {seed}" for seed in SEEDS))
    for family, n, m, limit in CASES:
        runs = [timed(python, ALONE.format(family, n, m, limit, seed=seed)) for seed in SEEDS]
        cells = [f"gap {float(gap):.0%}" if float(gap) else seconds(time) for time, gap in runs]
        row(family, f"{n}×{m}", f"{limit} s", *cells)
