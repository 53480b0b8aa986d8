"""What a picture is made of: shapes, links, lines of text and shaded grids.

Places are in points from the picture's top left corner. Colours are roles of style.py.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ...model._numbers import Array
from .look import Key
from .style import INK, MEDIUM, PAPER, THIN

Point: TypeAlias = tuple[float, float]
Box: TypeAlias = tuple[float, float, float, float]  # left, top, right, bottom
Arc: TypeAlias = tuple[int, int]  # the positions of its tail and its head
NOWHERE = (0.0, 0.0)  # for a sample, which the legend puts in its place


def point(coordinates: Array) -> Point:
    return float(coordinates[0]), float(coordinates[1])


def shifted(at: Point, x: float, y: float) -> Point:
    return at[0] + x, at[1] + y


class Paint(NamedTuple):
    """How a shape is filled and outlined. None leaves that out."""

    fill: str | None = PAPER
    edge: str | None = INK
    weight: float = MEDIUM
    tint: float = 1.0  # below 1, the fill is mixed with the paper's colour


@dataclass(frozen=True)
class Shape:
    """An ``ellipse``, ``box`` or ``diamond`` around a point. With ``keys``, it is a node."""

    kind: str
    at: Point
    size: Point
    paint: Paint
    keys: tuple[Key, ...] = ()


@dataclass(frozen=True)
class Link:
    """A line, or a quadratic curve if it has a ``control`` point. ``whole`` is it untrimmed."""

    start: Point
    end: Point
    colour: str = INK
    weight: float = THIN
    dashed: bool = False
    arrow: bool = False
    control: Point | None = None
    whole: Link | None = None

    def moved(self, x: float, y: float) -> Link:
        return replace(
            self,
            start=shifted(self.start, x, y),
            end=shifted(self.end, x, y),
            control=shifted(self.control, x, y) if self.control else None,
            whole=self.whole.moved(x, y) if self.whole else None,
        )

    def points(self, times: ArrayLike) -> Array:
        """The points at these times, where 0 is the start and 1 the end."""
        t = np.reshape(np.asarray(times, dtype=float), (-1, 1))
        start, end = np.array(self.start), np.array(self.end)
        control = (start + end) / 2 if self.control is None else np.array(self.control)
        return (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end

    def part(self, first: float, last: float) -> Link:
        """The piece between two times."""
        start, middle, end = self.points([first, (first + last) / 2, last])
        control = point(2 * middle - (start + end) / 2) if self.control else None
        whole = self.whole or self
        return replace(self, start=point(start), end=point(end), control=control, whole=whole)

    def trimmed(self, before: float, after: float) -> Link:
        """Without the parts that are within these distances of its ends."""
        times = np.linspace(0, 1, 201)
        points = self.points(times)
        past_start = np.hypot(*(points - self.start).T) >= before
        short_of_end = np.hypot(*(points - self.end).T) >= after
        clear = times[past_start & short_of_end]
        return self.part(clear[0], clear[-1]) if len(clear) > 1 else self


@dataclass(frozen=True)
class TextLine:
    """One line, centred on ``at`` in height. ``upright`` text reads upwards from ``at``.

    A weight lies ``on`` its link, at the time ``along``, and hides what runs under it.
    """

    text: str
    at: Point
    align: str = "center"
    colour: str = INK
    bold: bool = False
    upright: bool = False
    on: Link | None = None
    along: float = 0.5

    def moved(self, x: float, y: float) -> TextLine:
        link = self.on.moved(x, y) if self.on else None
        return replace(self, at=shifted(self.at, x, y), on=link)


@dataclass(frozen=True)
class Shading:
    """A grid of shades, from 0 to 1, that fills a box."""

    box: Box
    shades: Array

    def moved(self, x: float, y: float) -> Shading:
        left, top, right, bottom = self.box
        return Shading((left + x, top + y, right + x, bottom + y), self.shades)


#: A sample, or None for a note, and what it means.
LegendEntry: TypeAlias = tuple[Shape | Link | None, str]


def swatch(size: Point, paint: Paint, kind: str = "box") -> Shape:
    """A shape for a legend."""
    return Shape(kind, NOWHERE, size, paint)


def stroke(colour: str, weight: float = THIN, dashed: bool = False, arrow: bool = False) -> Link:
    """A link for a legend."""
    return Link(NOWHERE, NOWHERE, colour, weight, dashed, arrow)
