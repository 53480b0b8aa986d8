"""The search with each technique switched off. Takes 2 minutes; needs the data."""

from dataclasses import replace
from unittest.mock import patch

from cases import case
from timing import heading, reached, row, seconds, timed

import housegraph as hg
from housegraph.solvers._search.core import budgets
from housegraph.solvers._search.prices import improving, partner, tactics

LIMIT = 5
SEARCH_ALONE = {"The peak"}  # price levels need it too, and cannot run without it


def changed(**changes):
    chosen = tactics.tactics_for
    return patch.object(
        tactics, "tactics_for", lambda search: [replace(t, **changes) for t in chosen(search)]
    )


def idle(way):
    def spend(self, work):
        self.search.work += int(work) + 1

    return patch.object(way, "improve", spend)


def without_peak():
    minimise = budgets.Race.bound_at_root
    return patch.object(
        budgets.Race,
        "bound_at_root",
        lambda race: setattr(race.search, "peak", 0) or minimise(race),
    )


def without_moves():
    build = tactics.Trial.__init__

    def plain(self, *arguments):
        build(self, *arguments)
        steps = self.trees[0].narrowing
        steps.descent.auction.moves.wanted = steps.bound.cheapest.auction.moves.wanted = False

    return patch.object(tactics.Trial, "__init__", plain)


def without_levels():
    return patch.object(partner.LevelsPartner, "catch_up", lambda partner: None)


SWITCHES = [
    ("Price levels", "rankings 100 130 100", without_levels()),
    ("The ascending auction", "correlated 30 45 103", changed(ascends=False)),
    ("Trying splits out", "correlated 30 45 101", changed(probes=0)),
    ("Splitting by envy", "WPI 2019", changed(by_envy=False, probes=6)),
    ("Penalties on houses", "uniform 50 75 100", changed(rounds=0)),
    ("Penalties on agents", "Metro_Bilbao.zip.gr", changed(rounds=0)),
    ("The peak", "rankings 50 75 102", without_peak()),
    ("Segments", "uniform 100 103 103", changed(undecided_per_empty=10**6)),
    ("The table of moves", "Sushi, 750 seats", without_moves()),
    ("Annealing", "SDU 2016", idle(improving.Annealer)),
    ("Neighbourhoods", "uniform 100 150 1", idle(improving.Neighbourhoods)),
]


def measured(instance, method):
    time, solution = timed(hg.solve, instance, method=method, time_limit=LIMIT)
    return seconds(time) if solution.optimal else reached(solution)


if __name__ == "__main__":
    heading("Technique", "Instance", "With", "Without")
    for technique, name, switch in SWITCHES:
        instance = case(name)
        method = "search" if technique in SEARCH_ALONE else "auto"
        with switch:
            without = measured(instance, method)
        row(technique, name, measured(instance, method), without)
