"""This checkout beside another install: ``compare.py PYTHON``. Takes 10 minutes; needs the data."""

import subprocess
import sys
from functools import partial
from statistics import geometric_mean, median

from cases import case
from timing import heading, row, seconds, timed

import housegraph as hg

SEEDS, LIMIT, THREE = range(100, 105), 10, ("uniform", "correlated", "ratings")
TURNS = 3
SIZES = [f"{family} {size}" for size in ("15 23", "20 30", "30 45", "100 103") for family in THREE]
SIZES += ["ratings 50 75", "uniform 40 60", "uniform 50 75", "rankings 35 61"]
SINGLE = ["Glasgow 1", "Glasgow 2", "petersen", "dodecahedron", "karate", "farm.gph"]
SINGLE += ["Sushi, 550 seats", "Sushi, 750 seats", "WPI 2019"]
SINGLE += ["johnson8-2-4.clq", "karate.edgelist", "r34_8.g6", "r35_13.g6", "small_instance_20.gr"]


def time_of(function, names, **options):
    runs = [(each, timed(function, each, **options)[0]) for each in map(case, names)]
    return median(t if t > 0.1 else timed(function, x, repeat=3, **options)[0] for x, t in runs)


def rows():
    """What each row times, by name."""
    solved = {size: [f"{size} {seed}" for seed in SEEDS] for size in SIZES}
    solved |= {name: [name] for name in SINGLE}
    timers = {
        name: partial(time_of, hg.solve, names, time_limit=LIMIT) for name, names in solved.items()
    }
    for family in THREE:
        large = [f"{family} 500 750 100"]
        small = [f"{family} 15 23 {seed}" for seed in SEEDS]
        approximate = partial(time_of, hg.solve, large, method="approximate")
        timers[f"{family}, first outcome"] = partial(approximate, time_limit=0)
        timers[f"{family}, approximate"] = approximate
        timers[f"{family}, frontier"] = partial(time_of, hg.analysis.frontier, small)
    timers["atlas"] = lambda: timed(list, map(hg.reduction.verify, hg.reduction.atlas()))[0]
    return timers


def serve():
    """Answer each row's name with its time."""
    hg.solve(case("correlated 25 30 0"))  # whatever is loaded once
    timers = rows()
    for line in sys.stdin:
        print(timers[line.strip()](), flush=True)


def ask(process, name):
    print(name, file=process.stdin, flush=True)
    return float(process.stdout.readline())


def compare(other_python):
    """The two take turns on each row, and the best turn counts, since a machine's speed drifts."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    heading("Row", "This", "The other", "Ratio")
    ratios = []
    with (
        subprocess.Popen([sys.executable, __file__], **pipes) as this,
        subprocess.Popen([other_python, __file__], **pipes) as other,
    ):
        for name in rows():
            turns = [(ask(this, name), ask(other, name)) for _ in range(TURNS)]
            ours, theirs = map(min, zip(*turns, strict=True))
            ratios.append(ours / theirs)
            row(name, seconds(ours), seconds(theirs), f"{ratios[-1]:.2f}")
    print(f"\nGeometric mean {geometric_mean(ratios):.2f}, worst {max(ratios):.2f}")


if __name__ == "__main__":
    if len(sys.argv) == 1:
        serve()
    else:
        compare(sys.argv[1])
