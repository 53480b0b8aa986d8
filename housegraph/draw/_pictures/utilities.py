"""The table of utilities as a heat map."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...model._numbers import Array
from .._render.figure import show
from .._render.look import Look, with_options
from .._render.picture import MARGIN, Cells, Label, Page, Picture, Point, Shape
from .._render.rows import every, subsidy_width, write_names, write_subsidies
from .._render.style import HIGHLIGHT, INK, MEDIUM, MUTED, SUBSIDY, THICK, THIN, Style
from .._render.text import number
from .subject import Subject, subject_of

UPRIGHT_PITCH = 1.1  # of the text's size


@with_options
def utilities(
    outcome: Any,
    allocation: Any = None,
    *,
    ax: Axes | None = None,
    style: str | Style = "aaai",
    width: Any = "column",
    look: Look,
) -> Axes:
    """The utilities as a heat map, with the allocation marked and the subsidies at the side.

    Takes an outcome, or an instance with an optional allocation.
    """
    return show(partial(_layout, subject_of(outcome, allocation)), ax, style, width, look)


def _layout(subject: Subject, page: Page) -> Picture:
    picture, instance = Picture(page), subject.instance
    em, line, units = picture.em, picture.line, instance._units
    agents, houses = subject.names("agent", page.look), subject.names("house", page.look)
    picture.title()
    subsidies = subject.subsidies()
    money = subsidy_width(picture, subsidies) + 0.6 * em if subject.paid else 0.4 * em
    room = min(picture.widest(agents), 0.27 * picture.width)
    spare = picture.width - 2 * MARGIN - money - 0.4 * em - len(houses) * UPRIGHT_PITCH * em
    room = min(room, spare) if spare >= 3.5 * em else room  # so that every house has a name
    left = MARGIN + room + 0.4 * em
    texts = [[number(u) for u in row] for row in instance.utilities] if units.size <= 900 else []
    longest = picture.widest({text for row in texts for text in row}, True)
    across = (picture.width - MARGIN - money - left) / len(houses)
    across = min(across, max(7 * em, longest + em))
    shift = (picture.width - MARGIN - money - left - across * len(houses)) / 2
    left, right = left + shift, left + shift + across * len(houses)
    top = _head(picture, houses, left, across, subject.empty())

    most = page.height - top - 2.8 * line if page.height else 1.2 * picture.width
    tall = 2.4 if room < picture.widest(agents) else 1.5
    down = min(
        max(most, 2 * line) / len(agents), (tall * line if len(agents) <= 20 else max(across, 2))
    )
    ys = (top + down * (np.arange(len(agents)) + 0.5)).tolist()
    bottom = top + down * len(agents)
    barred = np.zeros(units.shape, bool) if instance._barred is None else instance._barred
    low, high = units[~barred].min(), units[~barred].max()
    shades = _shades(np.where(barred, low, units))
    picture.cells.append(Cells((left, top, right, bottom), shades))
    picture.bar((left, top, right, bottom), None, MUTED, THIN)
    write_names(picture, agents, left - 0.4 * em, ys, room, "right")

    held = subject.held()
    numbered = bool(texts) and longest + 2.5 <= across and line <= down
    for i, h in np.ndindex(units.shape) if numbered else ():
        picture.write(texts[i][h], (left + across * (h + 0.5), ys[i]), bold=(i, h) in held)
    framed = min(across, down) >= 0.8 * em
    mark = (None, INK, THICK if numbered else MEDIUM * 1.5) if framed else (INK, None)
    size = (across - 1.6, down - 1.6) if framed else (max(across, 1.2), max(down, 1.2))
    picture.shapes += [
        Shape("box", (left + across * (h + 0.5), ys[i]), size, *mark) for i, h in sorted(held)
    ]

    key: list[Any] = [(Shape("box", (0, 0), (0.7 * em,) * 2, *mark), "held")] if held else []
    if barred.any() and not numbered:
        dot = min(1.2, across / 3, down / 3)
        for i, h in np.argwhere(barred).tolist() if units.size <= 10_000 else ():
            picture.node("ellipse", (left + across * (h + 0.5), ys[i]), dot / 2, MUTED, None)
        key.append((Shape("ellipse", (0, 0), (1.2, 1.2), MUTED, None), "unacceptable"))
    if subject.paid:
        picture.write(
            page.look.name("subsidy"), (right + money, top - line / 2 - 1), "right", SUBSIDY
        )
        if bars := write_subsidies(picture, subsidies, right + 0.6 * em, right + money, ys):
            key.append((Shape("box", (0, 0), (em, 0.35 * em), SUBSIDY, None), bars))
    key += [(None, "grey name: empty house")] * bool(subject.empty())
    _highlight(picture, subject, (left, top), (across, down))
    picture.height = bottom + 1
    if not numbered and page.look.legend:
        picture.height += 0.5 * line
        _scale(picture, *(number(instance._number(u)) for u in (low, high)))
    picture.legend(key, 0.6 if numbered else 0)
    picture.caption(subject.summary(page.look))
    return picture


def _highlight(picture: Picture, subject: Subject, corner: Point, cell: Point) -> None:
    """A frame around a row, a column or a cell."""
    sides = subject.keys("house"), subject.keys("agent")
    for mark in picture.look.marked(sides[0] + sides[1]):
        keys = set().union(*mark)
        spans = [
            [at for at, key in enumerate(side) if key in keys] or range(len(side)) for side in sides
        ]
        low, high = (
            np.add(corner, np.multiply(cell, [s[end] - end for s in spans])) for end in (0, -1)
        )
        picture.shapes.insert(
            0, Shape("box", tuple((low + high) / 2), tuple(high - low), None, HIGHLIGHT, 3)
        )


def _head(picture: Picture, names: list[str], left: float, across: float, empty: Any) -> float:
    """Write the houses' names, level where they fit and else upright. Returns where they end."""
    shown = every(len(names), across, UPRIGHT_PITCH * picture.em)
    room = across - 0.3 * picture.em
    level = shown.step == 1 and all(
        " ".join(picture.wrap(names[h], room, 2)) == names[h] for h in shown
    )
    parts = {h: picture.wrap(names[h], room if level else 8 * picture.em, 1 + level) for h in shown}
    if level:
        height = picture.line * max(map(len, parts.values()))
    else:
        height = max(picture.line, picture.widest(lines[0] for lines in parts.values()))
    height += picture.height
    for h, lines in parts.items():
        x, colour = left + across * (h + 0.5), MUTED if h in empty else INK
        if level:
            picture.write(
                lines, (x, MARGIN + height - picture.line * len(lines) / 2), colour=colour
            )
        else:
            picture.labels.append(
                Label(lines[0], (x, MARGIN + height), colour=colour, upright=True)
            )
    return MARGIN + height + 0.25 * picture.em


def _shades(units: Array) -> Array:
    low = int(units.min())
    return ((units - low) / max(int(units.max()) - low, 1)).astype(float)


def _scale(picture: Picture, low: str, high: str) -> None:
    y, gap, half = picture.height + picture.line / 2, 0.4 * picture.em, 0.35 * picture.em
    start = MARGIN + picture.measure(f"utility {low}") + gap
    end = max(
        start + gap, min(start + 7 * picture.em, picture.width - picture.measure(high) - 2 * gap)
    )
    picture.write(f"utility {low}", (MARGIN, y), "left")
    picture.cells.append(Cells((start, y - half, end, y + half), _shades(np.arange(32)[None])))
    picture.bar((start, y - half, end, y + half), None, MUTED, THIN)
    picture.write(high, (end + gap, y), "left")
    picture.height += picture.line
