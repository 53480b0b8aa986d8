"""The frontier's time, and how near the approximation comes to its bound. Takes about 5 minutes."""

from functools import partial
from statistics import median

from timing import heading, row, seconds, timed

import housegraph as hg
from housegraph import analysis


def frontiers():
    heading("Frontier, 15×23", "Complete", "Most outcomes", "Median", "Slowest")
    for family in ("ratings", "uniform", "correlated"):
        instances = (hg.generate.FAMILIES[family](15, 23, seed=seed) for seed in range(100, 105))
        runs = [timed(analysis.frontier, each, time_limit=20) for each in instances]
        times, found = zip(*runs, strict=True)
        complete = f"{sum(each.complete for each in found)} of {len(found)}"
        row(family, complete, max(map(len, found)), seconds(median(times)), seconds(max(times)))


def ratios():
    heading("Size", "n − 1", "The auction's outcome", "After local search")
    for n, m in ((3, 4), (4, 5), (4, 6), (5, 7), (6, 8)):
        found = []
        for local_search in (False, True):
            ratio = partial(analysis.approximation_ratio, local_search=local_search)
            found.append(
                timed(analysis.maximise, ratio, n, m, values=range(6), tries=6000)[1].value
            )
        row(f"{n}×{m}", n - 1, *found)


if __name__ == "__main__":
    frontiers()
    ratios()
