"""The catalogue's recipes on every small source, with two jobs: python recipes.py [ORDER ...]."""

import sys
from collections import Counter

from timing import heading, row, seconds, timed

import housegraph as hg

ON_GRAPHS = ["clique", "bisection", "arrangement", "clique-envious"]


def measure(recipe, description, sources):
    time, rows = timed(hg.reduction.sweep, list(sources), recipe=recipe, n_jobs=2)
    statuses = Counter(each.status for each in rows)
    applicable = len(rows) - statuses["unchecked"]
    row(recipe, description, f"{statuses['ok']:,} of {applicable:,}", seconds(time))


if __name__ == "__main__":
    heading("Recipe", "Sources", "Ok, of those to which it applies", "Time")
    for order in map(int, sys.argv[1:] or [6, 7]):
        for recipe in ON_GRAPHS:
            measure(recipe, f"up to {order} vertices", hg.reduction.atlas(order))
        packings = hg.reduction.problems.all_packings(order + 2)
        measure("bin-packing", f"items + capacity ≤ {order + 2}", packings)
