"""Times of the analyses, and how near the approximation comes to its bound. Takes 5 minutes."""

from functools import partial
from itertools import islice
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


def lists():
    def first(count, instance):
        return list(islice(analysis.outcomes(instance), count))

    heading("List", "Median", "Slowest")
    cases = [(20, family, 20, 30) for family in ("ratings", "uniform", "correlated")]
    for count, family, n, m in [*cases, (100, "uniform", 30, 100)]:
        instances = [hg.generate.FAMILIES[family](n, m, seed=seed) for seed in range(100, 105)]
        times = [timed(first, count, each)[0] for each in instances]
        name = f"The {count} cheapest outcomes, {family} {n}×{m}"
        row(name, seconds(median(times)), seconds(max(times)))
    time, count = timed(lambda: sum(1 for _ in analysis.all_instances(5, 7, (0, 1))))
    row(f"All {count:,} binary 5×7 instances", seconds(time), "")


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
    lists()
    ratios()
