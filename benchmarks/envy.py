"""Envy without money and along a network, beside CP-SAT. Takes 12 minutes; needs the data."""

import json
from pathlib import Path
from statistics import geometric_mean, median

import envy_baselines
import networkx as nx
from cases import case
from timing import DATA, heading, own_peak, python, row, seconds, speed_ups, timed

import housegraph as hg
from housegraph.model._objectives import objective_names

MEASURES = objective_names(pays=False)
PEER_LIMIT = 15
LIMIT = 10
SHORT_LIMIT = 3
AIMS = ["total", *MEASURES]
FAMILIES = ("uniform", "correlated", "ratings")


def minimised(instance, aim, **options):
    """The bound and the value."""
    if aim == "total":
        found = hg.solve(instance, **options)
        return found.lower_bound, found.total
    found = hg.least_envy(instance, aim, **options)
    return found.lower_bound, found.envy


def span(bound, value):
    return str(value) if bound == value else f"{bound} to {value}"


def on_a_network(family, n, degree, seed=0):
    network = nx.random_regular_graph(degree, n, seed)
    return hg.Instance(hg.generate.FAMILIES[family](n, n, seed=seed), network=network)


def beside_cp_sat():
    heading("Aim", "Instance", "Least", "housegraph", "CP-SAT", "Speed-up")
    times, ratios = [], []
    for entry in json.loads((DATA / "envy.json").read_text("utf-8")):
        table, edges, aim = entry["utilities"], entry["network"], entry["minimise"]
        ours, found = timed(minimised, hg.Instance(table, network=edges), aim, time_limit=LIMIT)
        theirs, least = timed(envy_baselines.cp_sat, table, edges, aim, PEER_LIMIT)
        if found != (entry["least"],) * 2 or least not in (None, entry["least"]):
            raise SystemExit(f"{entry['name']}: housegraph has {found}, and CP-SAT {least}")
        times.append(ours)
        ratios.append(theirs / ours)
        peer = f"> {PEER_LIMIT} s" if least is None else seconds(theirs)
        name = entry["name"].replace("x", "×")
        row(f"`{aim}`", name, entry["least"], seconds(ours), peer, f"{ratios[-1]:.0f}")
    speed_ups(times, ratios)


def frontiers():
    heading("Measure", "Instance", "Points", "housegraph", "CP-SAT", "Speed-up")
    times, ratios = [], []
    for entry in json.loads((DATA / "tradeoffs.json").read_text("utf-8")):
        table, aim = entry["utilities"], entry["measure"]
        ours, found = timed(hg.analysis.frontier, table, objective=aim, time_limit=LIMIT)
        theirs, size = timed(envy_baselines.cp_sat_frontier, table, aim, PEER_LIMIT)
        points = [[x, each.welfare] for x, each in zip(found.values, found, strict=True)]
        if not found.complete or points != entry["frontier"] or size not in (None, len(points)):
            raise SystemExit(f"{entry['name']}: housegraph has {points}, and CP-SAT {size} points")
        times.append(ours)
        ratios.append(theirs / ours)
        peer = f"> {PEER_LIMIT} s" if size is None else seconds(theirs)
        name = entry["name"].replace("x", "×")
        row(f"`{aim}`", name, len(points), seconds(ours), peer, f"{ratios[-1]:.0f}")
    speed_ups(times, ratios)


def ties():
    ratios = []
    for entry in json.loads((DATA / "envy.json").read_text("utf-8")):
        instance, aim = hg.Instance(entry["utilities"], network=entry["network"]), entry["minimise"]
        plain, _ = timed(minimised, instance, aim, time_limit=LIMIT)
        ratios.append(timed(minimised, instance, aim, then="welfare", time_limit=LIMIT)[0] / plain)
    mean = geometric_mean(ratios)
    print(f'\n`then="welfare"` takes {mean:.1f} times as long, in the geometric mean.')


def small():
    heading("6×8", *(f"`{aim}`" for aim in AIMS))
    plain = [hg.generate.FAMILIES[name](6, 8, seed=s) for name in FAMILIES for s in range(10)]
    joined = [x.replace(network=nx.gnp_random_graph(6, 0.5, s)) for s, x in enumerate(plain)]
    for name, instances in (("No network", plain), ("Half of all edges", joined)):
        cells = []
        for aim in AIMS:
            times = [timed(minimised, each, aim, repeat=3)[0] for each in instances]
            cells.append(f"{1000 * median(times):.1f}, {1000 * max(times):.1f}")
        row(name, *cells)
    cells = []
    for aim in AIMS:
        times = [timed(hg.analysis.frontier, x, objective=aim, repeat=3)[0] for x in plain]
        cells.append(f"{1000 * median(times):.1f}, {1000 * max(times):.1f}")
    row("The frontier, no network", *cells)


def large_row(name):
    """Meant for a process of its own, for the peak memory."""
    if name in FAMILIES:
        instance, aim = on_a_network(name, 1000, 6), "total"
        name += " 1000×1000, degree 6"
    else:
        instance, aim = case(name), "envious"
    time, found = timed(minimised, instance, aim, time_limit=LIMIT)
    row(name, f"`{aim}`", span(*found), seconds(time), f"{own_peak()} MB")


def large():
    heading("Instance", "Aim", "Value", "Time", "Memory")
    names = [f"Glasgow {year}" for year in (1, 2, 3, 5)]
    names += ["SDU 2016", "Cornell, 16 seats", "uniform", "correlated"]
    here = f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r})"
    for name in names:
        print(python(f"{here}; import envy; envy.large_row({name!r})"), end="", flush=True)


def where_it_gets_slow():
    """The largest n, in steps of a quarter or so, at which every smaller one was quick too."""
    heading("Instances", *(f"`{aim}`" for aim in AIMS))
    kinds = {
        "correlated, m = n, degree 3": lambda n: on_a_network("correlated", n, 3),
        "uniform, m = n, degree n/2": lambda n: on_a_network("uniform", n, n // 2),
        "correlated, m = 1.5 n, no network": lambda n: case(f"correlated {n} {3 * n // 2} 0"),
        "uniform, m = 1.5 n, no network": lambda n: case(f"uniform {n} {3 * n // 2} 0"),
    }
    for name, make in kinds.items():
        cells = []
        for aim in AIMS:
            quick = 0
            for n in (10, 12, 14, 16, 20, 24, 30, 40, 50, 60, 80, 100):
                bound, value = minimised(make(n), aim, time_limit=SHORT_LIMIT)
                if bound < value:
                    break
                quick = n
            cells.append(quick)
        row(name, *cells)


if __name__ == "__main__":
    minimised(hg.generate.uniform(9, 12, seed=0), "envious", method="sat")  # loads python-sat
    beside_cp_sat()
    frontiers()
    ties()
    small()
    large()
    where_it_gets_slow()
