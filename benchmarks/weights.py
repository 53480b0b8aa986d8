"""Agents with weights, beside CP-SAT. Takes 5 minutes; needs the data."""

import json
import math
from fractions import Fraction
from statistics import median

import envy_baselines
import numpy as np
from timing import DATA, heading, own_peak, row, seconds, speed_ups, timed

import housegraph as hg
from housegraph.model._objectives import OBJECTIVES

PEER_LIMIT = 15
LIMIT = 3
FAMILIES = ("uniform", "correlated", "ratings")


def weighted(family, n, m, seed=0):
    """With weights from 1 to 3."""
    weights = np.random.default_rng(seed).integers(1, 4, n)
    return hg.Instance(hg.generate.FAMILIES[family](n, m, seed=seed), weights=weights)


def minimised(instance, name="total"):
    """The bound and the value, which is infinite without an outcome."""
    try:
        if OBJECTIVES[name].pays:
            found = hg.solve(instance, objective=name, time_limit=LIMIT)
        else:
            found = hg.least_envy(instance, name, time_limit=LIMIT)
    except hg.Infeasible:
        return math.inf, math.inf
    except hg.Undecided as error:
        return error.lower_bound, math.inf
    return found.lower_bound, found.value


def beside_cp_sat():
    heading("Instance", "Least total", "housegraph", "CP-SAT", "Speed-up")
    times, ratios = [], []
    for entry in json.loads((DATA / "weights.json").read_text("utf-8")):
        table, weights = entry["utilities"], entry["weights"]
        known = math.inf if entry["total"] is None else Fraction(entry["total"])
        ours, found = timed(minimised, hg.Instance(table, weights=weights))
        theirs, least = timed(envy_baselines.cp_sat_weighted, table, weights, PEER_LIMIT)
        if found != (known, known) or least not in (None, known):
            raise SystemExit(f"{entry['name']}: housegraph has {found}, and CP-SAT {least}")
        times.append(ours)
        ratios.append(theirs / ours)
        peer = f"> {PEER_LIMIT} s" if least is None else seconds(theirs)
        name = entry["name"].replace("x", "×")
        row(name, entry["total"] or "no outcome", seconds(ours), peer, f"{ratios[-1]:.0f}")
    speed_ups(times, ratios)


def small():
    heading("6×8", *(f"`{name}`" for name in OBJECTIVES))
    instances = [weighted(family, 6, 8, seed) for family in FAMILIES for seed in range(10)]
    cells = []
    for name in OBJECTIVES:
        times = [timed(minimised, each, name, repeat=3)[0] for each in instances]
        cells.append(f"{1000 * median(times):.1f}, {1000 * max(times):.1f}")
    row("Median and most, in ms", *cells)


def where_it_gets_slow():
    """The largest n at which every smaller one was quick too."""
    heading("m = 1.5 n", *(f"`{name}`" for name in OBJECTIVES))
    for family in FAMILIES:
        cells = []
        for name in OBJECTIVES:
            quick = 0
            for n in (8, 10, 12, 14, 16, 18, 20, 24, 30, 40):
                bound, value = minimised(weighted(family, n, 3 * n // 2), name)
                if bound < value:
                    break
                quick = n
            cells.append(quick)
        row(family, *cells)


def large():
    heading("200×300", "Bound", "Total", "Time")
    for family in FAMILIES:
        time, (bound, value) = timed(minimised, weighted(family, 200, 300))
        total = "undecided" if bound < value == math.inf else f"{float(value):,.0f}"
        row(family, f"{float(bound):,.0f}", total, seconds(time))
    print(f"\nThe process has used at most {own_peak()} MB.")


if __name__ == "__main__":
    minimised(weighted("uniform", 4, 6))  # loads the kernels
    large()
    beside_cp_sat()
    small()
    where_it_gets_slow()
