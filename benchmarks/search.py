"""The exact search beside CP-SAT and HiGHS. Takes about 25 minutes; needs the `bench` extra.

Every run is also written to search.csv beside this file, which figures/build.py plots.
"""

import csv
import math
from pathlib import Path
from statistics import geometric_mean, median

import baselines
import numpy as np
from scipy.optimize import linear_sum_assignment
from timing import heading, peak_megabytes, row, seconds, timed

import housegraph as hg

LIMIT, SEEDS = 20, range(103, 106)  # not the seeds on which the search was tuned
THREE = ("uniform", "correlated", "ratings")
SMALL = [(family, n, m) for n, m in ((15, 23), (20, 30)) for family in THREE]
LARGE = [(family, 30, 45) for family in THREE]
LARGE += [("ratings", 50, 75), ("uniform", 40, 60), ("uniform", 50, 75)]


def table_of(family, n, m, seed):
    return np.array(hg.generate.FAMILIES[family](n, m, seed=seed).utilities)


def peer(model, table, solution, limit=LIMIT):
    """The peer's time, or the limit if it proves nothing. A different total is an error."""
    time, total = timed(model, table, limit)
    if total is not None and solution.optimal and total != solution.total:
        raise SystemExit(f"{model.__name__} proves {total}, and housegraph {solution.total}")
    return limit if total is None else min(time, limit)


def spread(times, limit=LIMIT):
    middle = median(times)
    shown = seconds(middle) if middle < limit else f"> {limit} s"
    return f"{shown} ({sum(time < limit for time in times)})"


def families():
    heading("Family", "Size", "housegraph", "Slowest", "CP-SAT", "HiGHS", "Speed-up", "Approximate")
    runs = []
    small = []
    for family, n, m in SMALL + LARGE:
        gaps = []
        for seed in SEEDS:
            table = table_of(family, n, m, seed)
            time, solution = timed(hg.solve, table, time_limit=LIMIT)
            peers = [peer(model, table, solution) for model in (baselines.cp_sat, baselines.highs)]
            runs.append([family, n, m, seed, time if solution.optimal else LIMIT, *peers])
            rough = hg.solve(table, method="approximate").total
            gaps.append((rough - solution.total) / max(solution.total, 1))
        ours, cp_sat, highs = zip(*(run[4:] for run in runs[-len(SEEDS) :]), strict=True)
        gains = [min(a, b) / time for time, a, b in zip(ours, cp_sat, highs, strict=True)]
        small += gains * ((family, n, m) in SMALL)
        times = spread(ours), seconds(max(ours)), spread(cp_sat), spread(highs)
        gap = f"{np.mean(gaps):.1%}, {max(gaps):.1%}"
        row(family, f"{n}×{m}", *times, f"{geometric_mean(gains):.0f}", gap)
    print(f"\n15×23 and 20×30: geometric mean {geometric_mean(small):.0f}, least {min(small):.1f}")
    with Path(__file__).with_suffix(".csv").open("w") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["family", "n", "m", "seed", "housegraph", "CP-SAT", "HiGHS"])
        writer.writerows(run[:4] + [f"{time:.4g}" for time in run[4:]] for run in runs)


def few_spare_houses():
    heading("100×103", "search", "subsets, extrapolated", "Speed-up")
    for family in THREE:
        ours = []
        theirs = []
        for seed in SEEDS:
            table = table_of(family, 100, 103, seed)
            ours.append(timed(hg.solve, table)[0])
            # A table of 101 houses has 101 subsets of the same size.
            samples = (table[:, np.random.default_rng(k).permutation(103)[:101]] for k in range(3))
            sampled = sum(timed(hg.solve, x, method="subsets")[0] for x in samples)
            theirs.append(sampled / 303 * math.comb(103, 3))
        gains = [b / a for a, b in zip(ours, theirs, strict=True)]
        gain = f"{geometric_mean(gains):.0f} (least {min(gains):.0f})"
        row(family, seconds(median(ours)), seconds(median(theirs)), gain)


def approximate():
    heading("500×750", "First outcome", "`linear_sum_assignment`", "Ratio", "Whole run")
    for family in THREE:
        runs = []
        for seed in SEEDS:
            table = table_of(family, 500, 750, seed)
            first = timed(hg.solve, table, method="approximate", time_limit=0)[0]
            theirs = timed(linear_sum_assignment, table, maximize=True, repeat=3)[0]
            runs.append((first, theirs, timed(hg.solve, table, method="approximate")[0]))
        first, theirs, whole = np.median(runs, axis=0)
        row(family, seconds(first), seconds(theirs), f"{first / theirs:.1f}", seconds(whole))


def main():
    families()
    few_spare_houses()
    approximate()
    solves = "\n".join(
        f"hg.solve(hg.generate.{call}, seed=0), time_limit=5)"
        for call in ("uniform(50, 75", "uniform(500, 750", "correlated(500, 750")
    )
    print(f"\nPeak memory, up to 500×750: {peak_megabytes(solves)} MB")


if __name__ == "__main__":
    main()
