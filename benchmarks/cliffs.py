"""Each objective and feature with each kind of number, under a cap on memory. Takes 10 minutes.

A cliff is a row in which floats or fractions do far worse than whole numbers, or which passes its
time limit or the cap. ``cliffs.py N`` runs only N agents. The cap needs Linux.
"""

import math
import resource
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
from timing import heading, own_peak, row, seconds, timed

import housegraph as hg
from housegraph.model._objectives import OBJECTIVES

LIMIT = 2
MOST_BYTES = 3 * 2**30
SIZES = (30, 300)


def tables(n):
    """Nearly the same utilities three times, with the scale of each."""
    rng = np.random.default_rng(0)
    m = n + n // 10
    floats = rng.random(m) + 0.3 * rng.random((n, m))
    whole = (floats * 10**6).round().astype(np.int64)
    fractions = [[Fraction(x, 7 * 10**6) for x in each] for each in whole.tolist()]
    return [(whole, 10**6), (floats, 1), (fractions, Fraction(1, 7))]


def features(n):
    rng = np.random.default_rng(1)
    weights = rng.integers(1, 4, n)
    cycle = nx.cycle_graph(n)
    return {
        "none": {},
        "seats": {"house_counts": rng.integers(1, 3, n + n // 10)},
        "cycle": {"network": cycle},
        "weights": {"weights": weights},
        "float weights": {"weights": 1 + rng.random(n)},
        "cycle, weights": {"network": cycle, "weights": weights},
    }


def minimised(instance, name):
    """The value, which is infinite without an outcome, and whether it is proved."""
    try:
        if OBJECTIVES[name].pays:
            found = hg.solve(instance, objective=name, time_limit=LIMIT, progress=False)
        else:
            found = hg.least_envy(instance, name, time_limit=LIMIT, progress=False)
    except (hg.Infeasible, hg.Undecided) as error:
        return math.inf, isinstance(error, hg.Infeasible)
    return found.value, found.optimal


def cell(instance, name, scale=1):
    time, (value, is_proved) = timed(minimised, instance, name)
    shown = value if OBJECTIVES[name].counts else value / scale
    return f"{float(shown):.5g}{'' if is_proved else ' (unproved)'}, {seconds(time)}"


def kinds_of_number(n):
    heading(f"{n} agents", "Objective", "Whole", "Floats", "Fractions")
    for feature, keywords in features(n).items():
        instances = [(hg.Instance(table, **keywords), scale) for table, scale in tables(n)]
        for name in OBJECTIVES:
            row(feature, name, *(cell(instance, name, scale) for instance, scale in instances))


def long_path(n=20_000):
    heading(f"{n:,} agents on a path", "Value and time", "Peak so far")
    instance = hg.Instance([[1, 0]] * n, house_counts=[n // 2] * 2, network=nx.path_graph(n))
    for name in OBJECTIVES:
        row(name, cell(instance, name), f"{own_peak():.0f} MB")


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    long_path()
    for size in map(int, sys.argv[1:]) if sys.argv[1:] else SIZES:
        kinds_of_number(size)
