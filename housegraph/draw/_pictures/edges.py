"""Which edges between agents and houses are drawn, apart from those that are held."""

import math
from collections import Counter
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...model._cohort import best_houses
from ...model._numbers import Array, Number
from ...model._view import numbers_of
from .._render.marks import Link, stroke
from .._render.style import ENVY, FAINT, INK, MEDIUM, MUTED, THIN
from .._render.text import number
from .subject import Subject

ALL_WEIGHTS = 9  # pairs, up to which each is drawn with its utility
FIRST_CHOICES = 20  # agents, up to which their first choices are drawn beside an allocation
MOST_FIRST_CHOICES = 3000
MOST_MARKED = 40  # edges that show what is acceptable, or what is not
MOST_VALUED = 150  # edges of a gadget
MOST_CROSSINGS = 20  # among a gadget's edges, past which a table is clearer
UNACCEPTABLE = stroke(ENVY, THIN, dashed=True)
# For a gadget's utilities, from the lowest up. They differ in more than colour.
VALUE_LINES = [
    stroke(MUTED, THIN),
    stroke(INK, 1.5 * MEDIUM),
    stroke(INK, MEDIUM, dashed=True),
    stroke(MUTED, THIN, dashed=True),
]


class EdgeKind(NamedTuple):
    """Pairs of a row of the subject and a house, which are drawn alike."""

    pairs: list[tuple[int, int]]
    line: Link
    meaning: str
    weighed: bool = False  # each has its utility written on it


class Edges(NamedTuple):
    """``note`` says in the legend what the lines leave out."""

    kinds: list[EdgeKind]
    note: str = ""


def context_edges(subject: Subject) -> Edges:
    """All edges where they can be weighed; then first choices; then none."""
    instance = subject.instance
    barred = subject.barred
    line = stroke(FAINT if subject.held else MUTED)
    numbers = numbers_of(instance)
    if numbers.units.size <= ALL_WEIGHTS:
        kinds = [EdgeKind(_not_held(subject, ~barred), line, "not held", weighed=True)]
    else:
        kinds = _first_choices(subject, line)
    if not barred.any():
        return Edges(kinds)

    fewer_are_barred = barred.sum() <= (~barred).sum() or numbers.units.size <= ALL_WEIGHTS
    if fewer_are_barred and barred.sum() <= MOST_MARKED:
        return Edges([EdgeKind(_not_held(subject, barred), UNACCEPTABLE, "unacceptable"), *kinds])
    drawn = {pair for kind in kinds for pair in kind.pairs}
    rest = [pair for pair in _not_held(subject, ~barred) if pair not in drawn]
    if len(rest) <= MOST_MARKED:
        acceptable = EdgeKind(rest, stroke(MUTED, dashed=True), "acceptable")
        return Edges([acceptable, *kinds], "no line: unacceptable")
    count = np.count_nonzero(numbers.barred)  # type: ignore[arg-type]  # some pair is barred
    return Edges(kinds, f"{count:,} of the {numbers.units.size:,} pairs are unacceptable")


def _first_choices(subject: Subject, line: Link) -> list[EdgeKind]:
    units = subject.units
    first = best_houses(units)
    crowded = len(units) > FIRST_CHOICES or first.sum() > 3 * len(units)
    if subject.held and crowded:
        return []
    if first.sum() > MOST_FIRST_CHOICES:
        return [EdgeKind(list(enumerate(units.argmax(axis=1).tolist())), line, "one first choice")]
    meaning = "first choice, not held" if subject.held else "first choice"
    return [EdgeKind(_not_held(subject, first), line, meaning)]


def _not_held(subject: Subject, chosen: Array) -> list[tuple[int, int]]:
    pairs = ((row, house) for row, house in np.argwhere(chosen).tolist())
    return [pair for pair in pairs if pair not in subject.held]


def is_tangle(subject: Subject, edges: Edges) -> bool:
    """Whether the lines cross too often to be followed."""
    pairs = {pair for kind in edges.kinds for pair in kind.pairs} | set(subject.held)
    crossings = sum((i - j) * (g - h) < 0 for (i, g), (j, h) in combinations(pairs, 2))
    return crossings > MOST_CROSSINGS


def utility_edges(subject: Subject) -> Edges | None:
    """Every utility of a gadget, with a kind of line for each value; None if they are too many.

    One value needs no line: 0 if it occurs, and otherwise the commonest.
    """
    instance = subject.instance
    table = instance.utilities
    pairs: dict[Number, list[tuple[int, int]]] = {}
    for row, agent in enumerate(subject.agents):
        for house, value in enumerate(table[agent]):
            pairs.setdefault(value, []).append((row, house))
    frequency = Counter({value: len(found) for value, found in pairs.items()})
    commonest = frequency.most_common(1)[0][0]
    unshown = 0 if 0 in pairs and commonest != -math.inf else commonest
    del pairs[unshown]
    barred = pairs.pop(-math.inf, [])
    if len(pairs) > len(VALUE_LINES) or frequency.total() - frequency[unshown] > MOST_VALUED:
        return None
    kinds = [EdgeKind(barred, UNACCEPTABLE, "unacceptable")]
    for value, line in zip(sorted(pairs), VALUE_LINES, strict=False):
        kinds.append(EdgeKind(pairs[value], line, f"utility {number(value)}"))
    meaning = "unacceptable" if unshown == -math.inf else f"utility {number(unshown)}"
    return Edges(kinds, f"no thin line: {meaning}" if subject.held else f"no line: {meaning}")
