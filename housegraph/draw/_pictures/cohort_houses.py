"""The second panel of a cohort: each house's demand, seats and subsidy, the most wanted first."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from ...model._cohort import HouseSummary, house_summary, most_wanted_first
from ...model._instance import Instance
from ...model._numbers import Exact
from ...model._outcome import Outcome
from ...model._view import numbers_of
from .._render.marks import LegendEntry, Link, Paint, swatch
from .._render.picture import MARGIN, Picture
from .._render.rows import SUBSIDY_BAR, share
from .._render.style import FAINT, HELD, HIGHLIGHT, INK, MUTED, SUBSIDY
from .._render.text import number

MOST_NAMED = 20  # houses, up to which all are named
NAMED_AT_EACH_END = 5
STRIP_LINES = 9  # the height of all the unnamed houses together, in lines of text
HEADING_AND_LEGEND_LINES = 4.6
THINNEST_STRIP = 0.5  # points
DEMAND_BAR = Paint(MUTED, None)
EMPTY_BAR = Paint(FAINT, None, tint=0.75)
FILLED_BAR = Paint(HELD, None)


class Houses(NamedTuple):
    instance: Instance
    summary: HouseSummary
    order: list[int]  # the most wanted first
    paid: bool

    def subsidy(self, house: int) -> Exact:
        """The most that a holder is paid; all get the same, unless there is envy or a network."""
        return self.summary.subsidies.get(house, [0])[-1]


class Column(NamedTuple):
    """Numbers end at ``left``, where the bars start. The longest bar stands for ``most``."""

    left: float
    length: float
    most: Exact

    def bar(self, picture: Picture, value: Exact, top: float, bottom: float, paint: Paint) -> None:
        if value > 0:
            right = self.left + self.length * share(value, self.most)
            picture.bar((self.left, top, right, bottom), paint)


def houses_of(outcome: Outcome, paid: bool) -> Houses:
    summary = house_summary(outcome)
    order = most_wanted_first(outcome.instance, summary.first_choices)
    return Houses(outcome.instance, summary, order, paid)


def houses_panel(picture: Picture, houses: Houses) -> None:
    line = picture.line
    picture.title("Houses, the most wanted first", panel=1)
    highlighted = _highlighted(picture, houses.instance)
    lines = math.inf  # of text, for the houses
    if picture.page.height:
        lines = (picture.page.height - picture.height) / line - HEADING_AND_LEGEND_LINES
    named = _named(houses, highlighted, lines)
    runs = _runs(houses.order, named)
    cells = {house: _texts(picture, houses, house) for house in houses.order if house in named}
    others = [_others(run) for is_named, run in runs if not is_named]
    name_room, columns = _headings(picture, houses, list(cells.values()), others)

    unnamed = len(houses.order) - len(named)
    strip_lines = min(STRIP_LINES, lines - len(named) - 0.5 * len(others))
    pitch = min(0.45 * line, max(strip_lines, 1) * line / max(unnamed, 1))
    per_strip = 1
    for is_named, run in runs:
        if is_named:
            for house in run:
                _named_row(picture, cells[house], name_room, columns, house in highlighted)
                top = picture.height + 0.18 * line
                bottom = picture.height + 0.82 * line
                _bars(picture, houses, [house], columns, top, bottom)
                picture.height += line
        else:
            per_strip = max(per_strip, _strips(picture, houses, run, columns, pitch))
    picture.legend(_legend(picture, houses, per_strip))


def _highlighted(picture: Picture, instance: Instance) -> set[int]:
    numbers = numbers_of(instance)
    marks = picture.look.marked(
        ("house", numbers.houses.label(h)) for h in range(numbers.houses.size)
    )
    return {numbers.houses.position(label) for mark in marks for _, label in set().union(*mark)}


def _named(houses: Houses, highlighted: set[int], lines: float) -> set[int]:
    """All houses if there are lines enough; else the extremes, and the one that is paid most."""
    order = houses.order
    if len(order) <= min(MOST_NAMED, lines):
        return set(order)
    # On a low page, each end gets a little under a third of the lines, and the rest the strips.
    each_end = int(max(1, min(NAMED_AT_EACH_END, (lines - 2) / 3.2)))
    named = {*order[:each_end], *order[-each_end:], *highlighted}
    best_paid = max(reversed(order), key=houses.subsidy)
    if houses.subsidy(best_paid) > 0:
        named.add(best_paid)
    for is_named, run in _runs(order, named):
        if not is_named and len(run) == 1:  # its name takes no more room than "1 other"
            named.update(run)
    return named


def _runs(order: list[int], named: set[int]) -> list[tuple[bool, list[int]]]:
    """The houses in stretches that are all named or all unnamed, each with which it is."""
    return [(is_named, list(run)) for is_named, run in groupby(order, lambda h: h in named)]


def _others(run: Sequence[int]) -> str:
    return f"{len(run):,} others"


def _texts(picture: Picture, houses: Houses, house: int) -> list[str]:
    """The house's name, and a text for each column."""
    instance, summary = houses.instance, houses.summary
    numbers = numbers_of(instance)
    texts = [
        picture.look.name(numbers.houses.label(house), kind="house"),
        f"{summary.first_choices[house]:,}",
        f"{summary.filled[house]:,}/{summary.seats[house]:,}",
    ]
    if houses.paid:
        amounts = summary.subsidies.get(house, [])
        text = number(numbers.shown(amounts[-1])) if amounts else "–"
        texts.append(f"≤ {text}" if len(amounts) > 1 else text)
    return texts


def _headings(
    picture: Picture, houses: Houses, rows: list[list[str]], others: list[str]
) -> tuple[float, list[Column]]:
    """Share the width out and write the headings. Returns the room for names, and the columns."""
    em, summary, look = picture.em, houses.summary, picture.look
    titles = ["first choice of", "seats filled", "subsidy each"][: len(rows[0]) - 1]
    scales = [
        int(summary.first_choices.max()),
        int(summary.seats.max()),
        max(map(houses.subsidy, summary.subsidies)),
    ]
    names, *numbers = zip(*rows, strict=True)
    widths = [picture.widest(texts) for texts in numbers]
    gap = 0.95 * em  # before a column's numbers, and after them
    free = picture.width - 2 * MARGIN - sum(widths) - gap * len(widths)
    name_room = min(picture.widest([look.name("house"), *names]), 0.45 * free)
    name_room = max(name_room, picture.widest(others))
    length = max((free - name_room) / len(widths), 0)

    columns = []
    headings = [(MARGIN, picture.wrap(look.name("house"), name_room, 1))]
    x = MARGIN + name_room
    for title, width, most in zip(titles, widths, scales, strict=False):
        start = x + 0.65 * em
        headings.append((start, picture.wrap(look.name(title), width + 0.6 * em + length, 2)))
        columns.append(Column(x + width + gap, length, most))
        x += width + gap + length
    picture.height += picture.line * max(len(lines) for _, lines in headings)
    for x, lines in headings:
        picture.write(lines, (x, picture.height - picture.line * len(lines) / 2), "left", MUTED)
    rule = picture.height + 0.5
    picture.links.append(Link((MARGIN, rule), (picture.width - MARGIN, rule), MUTED))
    picture.height += 0.25 * em
    return name_room, columns


def _named_row(
    picture: Picture, texts: list[str], name_room: float, columns: list[Column], highlight: bool
) -> None:
    top = picture.height
    y = top + picture.line / 2
    if highlight:
        band = MARGIN, top, picture.width - MARGIN, top + picture.line
        picture.bar(band, Paint(HIGHLIGHT, None, tint=0.6))
    picture.write(picture.wrap(texts[0], name_room + 0.01, 1), (MARGIN, y), "left")
    for text, column, colour in zip(texts[1:], columns, (INK, INK, SUBSIDY), strict=False):
        shade = MUTED if text in ("0", "–") else colour
        picture.write(text, (column.left - 0.3 * picture.em, y), "right", shade)


def _strips(
    picture: Picture, houses: Houses, run: list[int], columns: list[Column], pitch: float
) -> int:
    """Unnamed houses as thin bars, at least ``pitch`` for each. Returns how many share a bar."""
    pitch = max(pitch, 0.8 * picture.line / len(run))  # a short run still fills its line
    per_strip = math.ceil(THINNEST_STRIP / pitch)
    height = max(pitch * len(run) + 0.2 * picture.line, picture.line)
    top = picture.height + (height - pitch * len(run)) / 2
    picture.write(_others(run), (MARGIN, picture.height + height / 2), "left", MUTED)
    gap = 0.25 * pitch if pitch > 2 else 0
    for start in range(0, len(run), per_strip):
        group = run[start : start + per_strip]
        bottom = top + pitch * len(group)
        _bars(picture, houses, group, columns, top + gap / 2, bottom - gap / 2)
        top = bottom
    picture.height += height
    return per_strip


def _bars(
    picture: Picture,
    houses: Houses,
    group: list[int],
    columns: list[Column],
    top: float,
    bottom: float,
) -> None:
    """The means over a group of houses. An empty house has no subsidy to count."""
    summary = houses.summary
    demand, seats, filled = (
        Fraction(int(counts[group].sum()), len(group))
        for counts in (summary.first_choices, summary.seats, summary.filled)
    )
    columns[0].bar(picture, demand, top, bottom, DEMAND_BAR)
    if filled < seats:
        columns[1].bar(picture, seats, top, bottom, EMPTY_BAR)
    columns[1].bar(picture, filled, top, bottom, FILLED_BAR)
    paid = [houses.subsidy(house) for house in group if house in summary.subsidies]
    if houses.paid and paid:
        columns[2].bar(picture, Fraction(sum(paid)) / len(paid), top, bottom, SUBSIDY_BAR)


def _legend(picture: Picture, houses: Houses, per_strip: int) -> list[LegendEntry]:
    size = picture.em, 0.55 * picture.em
    legend: list[LegendEntry] = [(swatch(size, FILLED_BAR), "filled")]
    if houses.instance.m > houses.instance.n:
        legend.append((swatch(size, EMPTY_BAR), "empty"))
    if per_strip > 1:
        legend.append((None, f"a thin bar: the mean of up to {per_strip:,} houses"))
    if houses.summary.has_ties:
        legend.append((None, "tied first choices all count"))
    return legend
