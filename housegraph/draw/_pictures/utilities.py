"""The table of utilities as a heat map."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ...model._numbers import Array
from ...model._outcome import Outcome
from ...model._types import Allocation, InstanceLike
from ...model._view import numbers_of
from .._render.figure import show
from .._render.look import Key, Look, with_options
from .._render.marks import Box, LegendEntry, Paint, Point, Shading, Shape, TextLine, swatch
from .._render.picture import MARGIN, Page, Picture
from .._render.rows import SUBSIDY_BAR, every, subsidy_width, write_names, write_subsidies
from .._render.style import HIGHLIGHT, INK, MEDIUM, MUTED, SUBSIDY, THICK, THIN, Style, Width
from .._render.text import number
from .subject import Subject, one_by_one

UPRIGHT_PITCH = 1.1  # of the text's size
MOST_NUMBERS, MOST_DOTS = 900, 10_000
FRAME = Paint(None, MUTED, THIN)
DOT = Paint(MUTED, None)


class Lattice(NamedTuple):
    """The top left corner of the table, and the size of a cell."""

    left: float
    top: float
    across: float
    down: float

    def centre(self, row: int, house: int) -> Point:
        return self.left + self.across * (house + 0.5), self.top + self.down * (row + 0.5)

    def box(self, rows: range, houses: range) -> Box:
        return (
            self.left + self.across * houses.start,
            self.top + self.down * rows.start,
            self.left + self.across * houses.stop,
            self.top + self.down * rows.stop,
        )


@with_options
def utilities(
    outcome: Outcome | InstanceLike,
    allocation: Allocation | None = None,
    *,
    ax: Axes | None = None,
    style: str | Style = "aaai",
    width: Width = "column",
    look: Look,
) -> Axes:
    """Draw the utilities as a heat map, with the allocation marked and the subsidies at the side.

    For hundreds of agents, :func:`cohort` tells more.

    Args:
        outcome: An outcome, or an instance.
        allocation: For an instance; it is drawn with its least subsidies.
        ax: The axes to draw on; by default those of a new figure.

    Returns:
        The axes.

    Raises:
        TooLarge: There are over 2,000 rows or columns.

    Examples:
        >>> ax = utilities([[25, 75], [0, 100]], ["h1", "h2"])
        >>> ax.texts[-1].get_text()
        'Total subsidy 50'
    """
    return show(partial(_layout, one_by_one(outcome, allocation)), ax, style, width, look)


def _layout(subject: Subject, page: Page) -> Picture:
    picture = Picture(page)
    picture.title()
    legend, numbered = heat_map_panel(picture, subject, nodes=False)
    picture.legend(legend, gap=0.6 if numbered else 0)
    picture.caption(subject.summary(page.look))
    return picture


def heat_map_panel(
    picture: Picture, subject: Subject, nodes: bool
) -> tuple[list[LegendEntry], bool]:
    """Returns the entries of its legend, and whether the cells hold their numbers.

    Beside other ``nodes``, a highlight may name one of those, so this panel cannot refuse it.
    """
    instance, em, line = subject.instance, picture.em, picture.line
    units, barred = subject.units, subject.barred
    texts = _cell_texts(subject) if units.size <= MOST_NUMBERS else {}
    longest = picture.widest(set(texts.values()), bold=True)
    money = subsidy_width(picture, subject.subsidies()) + 0.6 * em if subject.paid else 0.4 * em

    lattice = _frame(picture, subject, money, longest)
    box = lattice.box(range(units.shape[0]), range(units.shape[1]))
    _, _, right, bottom = box
    low = units[~barred].min()
    high = units[~barred].max()
    picture.shadings.append(Shading(box, _shades(np.where(barred, low, units))))
    picture.bar(box, FRAME)
    numbered = bool(texts) and longest + 2.5 <= lattice.across and line <= lattice.down
    if numbered:
        for cell, text in texts.items():
            picture.write(text, lattice.centre(*cell), bold=cell in subject.held)

    legend = _mark_held(picture, subject, lattice, numbered)
    if barred.any() and not numbered:
        legend.append(_mark_unacceptable(picture, barred, lattice))
    if subject.paid:
        legend += _write_subsidies(picture, subject, lattice, right, money)
    if subject.empty:
        legend.append((None, "grey name: empty house"))
    if nodes:
        _add_handles(picture, subject, lattice)
    else:
        _highlight(picture, subject, lattice)
    picture.height = bottom + 1
    numbers = numbers_of(instance)
    if not numbered and picture.look.legend:
        picture.height += 0.5 * line
        _scale(picture, number(numbers.number(low)), number(numbers.number(high)))
    return legend, numbered


def _cell_texts(subject: Subject) -> dict[tuple[int, int], str]:
    instance = subject.instance
    numbers = numbers_of(instance)
    return {
        (row, house): number(numbers.utility(agent, house))
        for row, agent in enumerate(subject.agents)
        for house in range(numbers.houses.size)
    }


def _write_subsidies(
    picture: Picture, subject: Subject, lattice: Lattice, left: float, width: float
) -> list[LegendEntry]:
    em = picture.em
    heading = left + width, lattice.top - picture.line / 2 - 1
    picture.write(picture.look.name("subsidy"), heading, "right", SUBSIDY)
    ys = [lattice.centre(row, 0)[1] for row in range(len(subject.rows))]
    bars = write_subsidies(picture, subject.subsidies(), left + 0.6 * em, left + width, ys)
    return [(swatch((em, 0.35 * em), SUBSIDY_BAR), bars)] if bars else []


def _frame(picture: Picture, subject: Subject, money: float, longest: float) -> Lattice:
    """Size the cells, and write the names. ``money`` is the room to leave for the subsidies."""
    em, line, page = picture.em, picture.line, picture.page
    agents = subject.agent_names(page.look)
    houses = subject.house_names(page.look)
    ordinary = min(picture.room_for(agents, lines=1), 0.4 * picture.width)
    room = min(picture.widest(agents), max(0.27 * picture.width, ordinary))
    spare = picture.width - 2 * MARGIN - money - 0.4 * em - len(houses) * UPRIGHT_PITCH * em
    if spare >= 3.5 * em:  # then every house can have a name
        room = min(room, spare)
    start = MARGIN + room + 0.4 * em
    span = picture.width - MARGIN - money - start
    across = min(span / len(houses), max(7 * em, longest + em))
    left = start + (span - across * len(houses)) / 2
    top = _head(picture, houses, left, across, subject.empty)

    height = page.height - top - 2.8 * line if page.height else 1.2 * picture.width
    if len(agents) > 20:
        wanted = max(across, 2)
    else:
        wanted = 2.4 * line if room < picture.widest(agents) else 1.5 * line
    lattice = Lattice(left, top, across, min(max(height, 2 * line) / len(agents), wanted))
    ys = [lattice.centre(row, 0)[1] for row in range(len(agents))]
    write_names(picture, agents, left - 0.4 * em, ys, room, "right")
    return lattice


def _head(picture: Picture, names: list[str], left: float, across: float, empty: set[int]) -> float:
    """Write the houses' names, level where they fit and else upright. Returns where they end."""
    shown = every(len(names), across, UPRIGHT_PITCH * picture.em)
    parts = {h: picture.wrap(names[h], across - 0.3 * picture.em, 2) for h in shown}
    level = shown.step == 1 and all(" ".join(parts[h]) == names[h] for h in shown)
    if level:
        height = picture.line * max(map(len, parts.values()))
    else:
        room = max(
            8 * picture.em, 0 if picture.page.style.height else picture.room_for(names, lines=1)
        )
        parts = {h: picture.wrap(names[h], room, 1) for h in shown}
        height = max(picture.line, picture.widest(lines[0] for lines in parts.values()))
    bottom = picture.height + MARGIN + height
    for h, lines in parts.items():
        x = left + across * (h + 0.5)
        colour = MUTED if h in empty else INK
        if level:
            picture.write(lines, (x, bottom - picture.line * len(lines) / 2), colour=colour)
        else:
            picture.texts.append(TextLine(lines[0], (x, bottom), colour=colour, upright=True))
    return bottom + 0.25 * picture.em


def _mark_held(
    picture: Picture, subject: Subject, lattice: Lattice, numbered: bool
) -> list[LegendEntry]:
    """A frame in each held cell, or a black cell where they are small."""
    if min(lattice.across, lattice.down) >= 0.8 * picture.em:
        paint = Paint(None, INK, THICK if numbered else 1.5 * MEDIUM)
        size = lattice.across - 1.6, lattice.down - 1.6
    else:
        paint = Paint(INK, None)
        size = max(lattice.across, 1.2), max(lattice.down, 1.2)
    for cell in sorted(subject.held):
        picture.shapes.append(Shape("box", lattice.centre(*cell), size, paint))
    return [(swatch((0.7 * picture.em, 0.7 * picture.em), paint), "held")] if subject.held else []


def _mark_unacceptable(picture: Picture, barred: Array, lattice: Lattice) -> LegendEntry:
    if barred.size > MOST_DOTS:
        return None, "unacceptable houses are white"
    diameter = min(1.2, lattice.across / 3, lattice.down / 3)
    for row, house in np.argwhere(barred).tolist():
        picture.node("ellipse", lattice.centre(row, house), diameter / 2, DOT)
    return swatch((1.2, 1.2), DOT, "ellipse"), "unacceptable"


def _add_handles(picture: Picture, subject: Subject, lattice: Lattice) -> None:
    """An unseen node at the start of each row and column, which a highlight can find."""
    unseen = Paint(None, None)
    radius = 0.15 * min(lattice.across, lattice.down)
    for row, key in enumerate(subject.agent_keys()):
        picture.node("box", (lattice.left, lattice.centre(row, 0)[1]), radius, unseen, [key])
    for house, key in enumerate(subject.house_keys()):
        picture.node("box", (lattice.centre(0, house)[0], lattice.top), radius, unseen, [key])


def _highlight(picture: Picture, subject: Subject, lattice: Lattice) -> None:
    """A frame around a row, a column or a cell."""

    def span(side: list[Key], named: set[Key]) -> range:
        found = [at for at, key in enumerate(side) if key in named]
        return range(found[0], found[-1] + 1) if found else range(len(side))

    agents = subject.agent_keys()
    houses = subject.house_keys()
    for mark in picture.look.marked(houses + agents):
        named = set().union(*mark)
        picture.bar(
            lattice.box(span(agents, named), span(houses, named)), Paint(None, HIGHLIGHT, 3)
        )
        picture.shapes.insert(0, picture.shapes.pop())  # behind the other frames


def _shades(units: Array) -> Array:
    low = int(units.min())
    return ((units - low) / max(int(units.max()) - low, 1)).astype(float)


def _scale(picture: Picture, low: str, high: str) -> None:
    """The key to the shades, from the lowest utility to the highest."""
    em = picture.em
    gap = 0.4 * em
    y = picture.height + picture.line / 2
    start = MARGIN + picture.measure(f"utility {low}") + gap
    end = max(start + gap, min(start + 7 * em, picture.width - picture.measure(high) - 2 * gap))
    box = start, y - 0.35 * em, end, y + 0.35 * em
    picture.write(f"utility {low}", (MARGIN, y), "left")
    picture.shadings.append(Shading(box, _shades(np.arange(32)[None])))
    picture.bar(box, FRAME)
    picture.write(high, (end + gap, y), "left")
    picture.height += picture.line
