"""Rankings, and the points that they score."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ._acceptable import is_unacceptable
from ._errors import InvalidInput
from ._limits import MOST_CELLS, within
from ._numbers import Array, Scaled, exact, is_absent, lowest_terms, number_text, scale_values
from ._side import Side, distinct_labels, first_few
from ._types import Counts, Label, Missing, Scoring, Unchecked
from ._utilities import Cells, Labels, selection
from ._warnings import warn

NUMERAL = re.compile(r"[^a-zA-Z]*[0-9][^a-zA-Z]*(?:[eE][+-]?[0-9]+)?|[+-]?(?:inf|nan)|unacceptable")


class Rankings(NamedTuple):
    """Agent ``agent[k]`` gives house ``house[k]`` the place ``place[k]``; 1 is best."""

    agents: Sequence[Hashable]
    houses: Sequence[Hashable]
    agent: Array
    house: Array
    place: Array


def holds_names(rows: Iterable[object]) -> bool:
    """Whether these are lists of houses' names, which cannot be rows of utilities."""
    names = numerals = 0
    for row in rows:
        if not isinstance(row, list | tuple):
            return False
        for entry in (x for at in row for x in _tied(at)):
            if not isinstance(entry, str):
                return False
            numerals += bool(NUMERAL.fullmatch(entry))
            names += 1
    return 2 * numerals < names


def listed_rankings(lists: Unchecked, agents: Labels = None, houses: Labels = None) -> Rankings:
    """From lists of houses, best first, in which an inner list is a tie and None a gap."""
    if hasattr(lists, "columns") and hasattr(lists, "to_numpy"):
        labels = distinct_labels(lists.index, "agent")
        lists = dict(zip(labels, lists.astype(object).to_numpy(), strict=True))
    if hasattr(lists, "items"):
        labels = distinct_labels([agent for agent, _ in lists.items()], "agent")
        by_agent = dict(lists.items())
        agents = selection(list(labels), agents, "agent")
        lists = [by_agent[agent] for agent in agents]
    orders = [[_tied(at) for at in _listed(ranking)] for ranking in _listed(lists)]
    if houses is None:
        named = [h for order in orders for tied in order for h in sorted(tied, key=str)]
        if not all(isinstance(house, Hashable) for house in named):
            raise InvalidInput("a ranking holds houses, and lists of houses that are tied")
        houses = dict.fromkeys(named)
    houses = distinct_labels(houses, "house")
    rows = Side("agent", len(orders), agents, None)
    columns = Side("house", len(houses), houses, None)
    entries = [
        (i, columns.position(house), place)
        for i, order in enumerate(orders)
        for place, tied in enumerate(order, 1)
        for house in tied
    ]
    return Rankings(rows.labels, houses, *np.array(entries, dtype=np.int64).reshape(-1, 3).T)


def with_unlisted_houses(rankings: Rankings, house_counts: Unchecked) -> tuple[Rankings, Counts]:
    """Add the houses that only a dict of counts names. Returns the rankings and the counts."""
    if hasattr(house_counts, "to_dict"):
        house_counts = house_counts.to_dict()
    if not isinstance(house_counts, Mapping):
        return rankings, house_counts
    listed = set(rankings.houses)
    counts = {house: count for house, count in house_counts.items() if house in listed or count}
    unlisted = [house for house in counts if house not in listed]
    if unlisted and not listed.issubset(counts):  # one name may be the other, misspelt
        warn(f"house_counts= adds {first_few(unlisted)}, which nobody lists")
    return rankings._replace(houses=[*rankings.houses, *unlisted]), counts


def score_rankings(
    rankings: Rankings, scoring: Scoring, missing: Missing = None
) -> dict[str, Unchecked]:
    """The arguments of the instance in which each house scores by its place in each ranking."""
    n, m = len(rankings.agents), len(rankings.houses)
    within(n * m, MOST_CELLS, "cells")
    agents, houses, agent, house, place = _at_best_places(rankings)
    points, unit = _points(scoring)
    if missing is not None and not is_unacceptable(missing) and exact(missing, "missing=") != 0:
        warn("missing= is ignored: a house that is not listed scores 0, and scoring= sets the rest")
    table = np.zeros((n, m), np.int64 if points is None else points.units.dtype)
    if points is None:  # Borda: count the houses that she ranks as high, by sorting all places
        width = int(place.max(initial=0)) + 1
        keys = agent * width + place
        ordered = np.sort(keys)
        as_good = ordered.searchsorted(keys, "right") - ordered.searchsorted(agent * width)
        table[agent, house] = m - as_good
    else:
        table[agent, house] = np.append(points.units, 0)[np.minimum(place - 1, len(points.units))]
    places = np.zeros((n, m), np.min_scalar_type(place.max(initial=0)))
    places[agent, house] = place
    scaled = Scaled(table, 1, False) if points is None else lowest_terms(table, *points[1:])
    cells = Cells(scaled, places, places == 0 if is_unacceptable(missing) else None)
    return {"utilities": cells, "agents": agents, "houses": houses, "unit": unit}


def ordinal(place: int) -> str:
    ending = "th" if 10 < place % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(place % 10, "th")
    return f"{place}{ending}"


def _at_best_places(rankings: Rankings) -> Rankings:
    agents, houses, agent, house, place = rankings
    pair = agent * len(houses) + house
    order = np.lexsort((place, pair))
    again = np.diff(pair[order], prepend=-1) == 0
    if not again.any():
        return rankings
    first = order[again][0]
    others = len(np.unique(agent[order[again]])) - 1
    warn(
        f"agent {agents[agent[first]]!r:.60} lists house {houses[house[first]]!r:.60} twice"
        + (f", and {others:,} more list a house twice" if others else "")
        + "; it keeps its better place"
    )
    kept = order[~again]
    return Rankings(agents, houses, agent[kept], house[kept], place[kept])


def _tied(entry: object) -> list[Label]:
    houses = entry if isinstance(entry, list | set | frozenset) else [entry]
    return [h for h in houses if not (is_absent(h) or (isinstance(h, str) and not h.strip()))]


def _listed(value: object) -> list[object]:
    if not isinstance(value, Iterable) or isinstance(value, str | set | frozenset | Mapping):
        raise InvalidInput(f"a ranking is a list of houses, best first; {value!r:.60} is not")
    return list(value)


def _points(scoring: object) -> tuple[Scaled | None, str]:
    if isinstance(scoring, str) and scoring.lower() == "borda":
        return None, "Borda points"
    scores = list(scoring) if isinstance(scoring, list | tuple | range | np.ndarray) else []
    if not scores:
        raise InvalidInput(f"scoring= is {scoring!r:.60}, not 'borda' or a list of scores")
    shown = [number_text(exact(score, "a score in scoring=")) for score in scores]
    return scale_values(scores), f"points (scores {', '.join(shown)})"
