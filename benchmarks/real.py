"""Real instances beside CP-SAT, and at ten times the agents. Takes 5 minutes; needs the data."""

import math
from pathlib import Path

import baselines
import numpy as np
from cases import REAL, case
from timing import heading, python, row, seconds, timed

LIMIT = 10
ALONE = """
import sys; sys.path.insert(0, {here!r})
from cases import case, tenfold
from timing import own_peak, reached, timed
import housegraph as hg
instance = {make}(case({name!r}))
time, solution = timed(hg.solve, instance, time_limit={limit})
print(reached(solution), time, own_peak(), sep=";")
"""


def alone(name, make):
    """In a process of its own, for the peak memory."""
    said = python(ALONE.format(here=str(Path(__file__).parent), make=make, name=name, limit=LIMIT))
    total, time, memory = said.split(";")
    return total, seconds(float(time)), f"{int(memory)} MB"


def peer(instance):
    table = np.array(instance.utilities, dtype=object)
    scale = math.lcm(*{utility.denominator for utility in table.flat})
    counts = list(instance.agent_counts.values()), list(instance.house_counts.values())
    time, total = timed(baselines.cp_sat, (table * scale).astype(int), LIMIT, *counts)
    return "unproved" if total is None else f"{total / scale:g} in {seconds(time)}"


if __name__ == "__main__":
    own = "Total", "Time", "Memory"
    heading("Instance", "Agents × kinds", *own, "CP-SAT", *(f"{word}, tenfold" for word in own))
    for name in REAL:
        instance = case(name)
        size = f"{instance.n:,}×{len(instance.houses)}"
        row(name, size, *alone(name, ""), peer(instance), *alone(name, "tenfold"))
