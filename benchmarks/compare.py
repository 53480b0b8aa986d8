"""This checkout beside another install: ``compare.py PYTHON``. Takes 5 minutes; needs the data."""

import json
import subprocess
import sys
from statistics import geometric_mean, median

from cases import case
from timing import heading, row, seconds, timed

import housegraph as hg

SEEDS, LIMIT, THREE = range(100, 105), 10, ("uniform", "correlated", "ratings")
SIZES = [f"{family} {size}" for size in ("15 23", "20 30", "30 45", "100 103") for family in THREE]
SIZES += ["ratings 50 75", "uniform 40 60", "uniform 50 75", "rankings 35 61"]
SINGLE = ["Glasgow 1", "Glasgow 2", "petersen", "dodecahedron", "karate", "farm.gph"]
SINGLE += ["johnson8-2-4.clq", "karate.edgelist", "r34_8.g6", "r35_13.g6", "small_instance_20.gr"]


def time_of(function, names, **options):
    runs = [(each, timed(function, each, **options)[0]) for each in map(case, names)]
    return median(t if t > 0.1 else timed(function, x, repeat=3, **options)[0] for x, t in runs)


def times():
    hg.solve(case("correlated 25 30 0"))  # whatever is loaded once
    rows = {size: [f"{size} {seed}" for seed in SEEDS] for size in SIZES}
    for name, names in (rows | {name: [name] for name in SINGLE}).items():
        yield name, time_of(hg.solve, names, time_limit=LIMIT)
    for family in THREE:
        large, small = [f"{family} 500 750 100"], [f"{family} 15 23 {seed}" for seed in SEEDS]
        yield (
            f"{family}, first outcome",
            time_of(hg.solve, large, method="approximate", time_limit=0),
        )
        yield f"{family}, approximate", time_of(hg.solve, large, method="approximate")
        yield f"{family}, frontier", time_of(hg.analysis.frontier, small)
    yield "atlas", timed(lambda: [hg.reduction.verify(graph) for graph in hg.reduction.atlas()])[0]


if __name__ == "__main__" and len(sys.argv) == 1:
    print(json.dumps(dict(times())))
elif __name__ == "__main__":
    theirs, ratios = json.loads(subprocess.check_output([sys.argv[1], __file__])), []
    heading("Row", "This", "The other", "Ratio")
    for name, time in times():
        ratios.append(time / theirs[name])
        row(name, seconds(time), seconds(theirs[name]), f"{ratios[-1]:.2f}")
    print(f"\nGeometric mean {geometric_mean(ratios):.2f}, worst {max(ratios):.2f}")
