"""From rankings to points."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import InvalidInput
from ._limits import MOST_CELLS, within
from ._numbers import Scaled, exact, lowest_terms, number_text, scale_values
from ._side import Side, distinct_labels
from ._utilities import Labels


def score_rankings(rankings: Any, agents: Labels, houses: Labels, scoring: Any) -> dict[str, Any]:
    """The arguments of the instance in which each house scores by its place in each ranking."""
    if isinstance(rankings, Mapping):
        agents, rankings = list(rankings), rankings.values()
    orders = [
        [list(at) if isinstance(at, list | set | frozenset) else [at] for at in _listed(ranking)]
        for ranking in _listed(rankings)
    ]
    if houses is None:
        houses = dict.fromkeys(
            h for order in orders for tied in order for h in sorted(tied, key=str)
        )
    houses = distinct_labels(houses, "house")
    rows, columns = (
        Side("agent", len(orders), agents, None),
        Side("house", len(houses), houses, None),
    )
    within(rows.size * columns.size, MOST_CELLS, "cells")
    points, unit = _points(scoring)
    table = np.zeros((rows.size, columns.size), np.int64 if points is None else points.units.dtype)
    for i, order in enumerate(orders):
        ranked: set[Hashable] = set()
        for place, tied in enumerate(order):
            positions = [columns.position(house) for house in tied]
            for house in tied:
                if house in ranked:
                    raise InvalidInput(f"{rows.name(i)} ranks house {house!r} twice")
                ranked.add(house)
            if points is None:
                table[i, positions] = columns.size - len(ranked)
            elif place < len(points.units):
                table[i, positions] = points.units[place]
    scaled = Scaled(table, 1, False) if points is None else lowest_terms(table, *points[1:])
    return {"utilities": scaled, "agents": rows.labels, "houses": houses, "unit": unit}


def _listed(value: Any) -> list[Any]:
    if not isinstance(value, Iterable) or isinstance(value, str | set | frozenset | Mapping):
        raise InvalidInput(f"a ranking is a list of houses, best first; {value!r:.60} is not")
    return list(value)


def _points(scoring: Any) -> tuple[Scaled | None, str]:
    if isinstance(scoring, str) and scoring.lower() == "borda":
        return None, "Borda points"
    scores = list(scoring) if isinstance(scoring, list | tuple | range | np.ndarray) else []
    if not scores:
        raise InvalidInput(f"scoring= is {scoring!r:.60}, not 'borda' or a list of scores")
    shown = [number_text(exact(score, "a score in scoring=")) for score in scores]
    return scale_values(scores), f"points (scores {', '.join(shown)})"
