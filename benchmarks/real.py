"""Real cohorts and rankings, beside HiGHS on the same model. Takes 25 minutes; needs the data."""

from pathlib import Path

import baselines
from cases import REAL, case
from timing import heading, python, reached, row, seconds, timed

import housegraph as hg

LIMIT = 60
SHORT_LIMIT = 10
MADE_UP_LIMIT = 15
ALONE = """
import sys; sys.path.insert(0, {here!r})
from cases import case, tenfold
from timing import own_peak, reached, timed
import housegraph as hg
instance = {make}(case({name!r}))
time, solution = timed(hg.solve, instance, time_limit={limit}, efficient={efficient})
print(reached(solution), time, own_peak(), sep=";")
"""


def alone(name, limit, make="", efficient=False):
    """In a process of its own, for the peak memory."""
    here = str(Path(__file__).parent)
    said = python(ALONE.format(here=here, make=make, name=name, limit=limit, efficient=efficient))
    total, time, memory = said.split(";")
    return total, seconds(float(time)), f"{int(memory)} MB"


def peer(instance, ours, limit, efficient=False):
    """HiGHS's time. It must agree with a total that we proved."""
    time, total = timed(baselines.highs_levels, instance, limit, efficient)
    if total is None:
        return f"> {limit} s"
    if "to" not in ours and f"{float(total):g}" != ours:
        raise SystemExit(f"HiGHS proves {total}, and housegraph {ours}")
    return seconds(time)


def real_cohorts():
    heading("Instance", "Agents × types of house", "Total", "Time", "Memory", "HiGHS")
    for name in REAL:
        instance = case(name)
        total, time, memory = alone(name, LIMIT)
        theirs = "not run" if "listed only" in name else peer(instance, total, LIMIT)
        row(name, f"{instance.n:,}×{len(instance.houses)}", total, time, memory, theirs)


def in_a_hurry():
    heading("Instance", "Total", "Time", "Memory")
    name = "Cornell, 16 seats"
    row(name, *alone(name, SHORT_LIMIT))
    row("Ten times its agents", *alone(name, 3 * SHORT_LIMIT, "tenfold"))


def made_up():
    heading("Instance", "Total", "Default", "Search alone", "HiGHS")
    names = [f"cohort {seed}" for seed in range(5)]
    for size in "100 130", "200 240":
        names += [f"rankings {size} {seed}" for seed in range(100, 105)]
    for name in names:
        instance = case(name)
        time, solution = timed(hg.solve, instance, time_limit=MADE_UP_LIMIT)
        searching, searched = timed(hg.solve, instance, method="search", time_limit=2)
        search = seconds(searching) if searched.optimal else "> 2 s"
        total = reached(solution)
        row(name, total, seconds(time), search, peer(instance, total, MADE_UP_LIMIT))


def at_maximum_welfare():
    heading("Instance", "Total", "Time", "Memory", "HiGHS")
    for name in ("SDU 2016", "Cornell, 16 seats", "Cornell, 18 seats"):
        total, time, memory = alone(name, LIMIT, efficient=True)
        row(name, total, time, memory, peer(case(name), total, LIMIT, efficient=True))
    hg.solve(case("cohort 5"), efficient=True)  # whatever is loaded once, for both sides
    for seed in range(5):
        instance = case(f"cohort {seed}")
        time, solution = timed(hg.solve, instance, efficient=True, time_limit=MADE_UP_LIMIT)
        total = reached(solution)
        row(f"cohort {seed}", total, seconds(time), "", peer(instance, total, LIMIT, True))


def frontiers():
    heading("Instance", "Outcomes", "Proved", "Complete", "Time")
    for seed in range(5):
        time, found = timed(hg.analysis.frontier, case(f"cohort {seed}"), time_limit=2 * LIMIT)
        complete = "yes" if found.complete else "no"
        row(f"cohort {seed}", len(found), sum(found.proved), complete, seconds(time))


if __name__ == "__main__":
    at_maximum_welfare()
    frontiers()
    made_up()
    real_cohorts()
    in_a_hurry()
