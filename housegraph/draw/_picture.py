"""A picture described once, in points from its top left corner, for matplotlib and for TikZ."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..model._errors import InvalidInput
from ..model._numbers import Array
from ._style import INK, MEDIUM, THIN, WHITE, Style
from ._text import text_width, wrapped

Point = tuple[float, float]
Box = tuple[float, float, float, float]
MARGIN = 2.0
ALIGN = {"left": 0.0, "center": 0.5, "right": 1.0}


class Page(NamedTuple):
    """The room for a picture. ``stretch`` allows for a font that is wider than the style's."""

    style: Style
    width: float
    height: float | None = None
    stretch: float = 1.04


@dataclass(frozen=True)
class Shape:
    """An ``ellipse``, ``box`` or ``diamond`` around a point."""

    kind: str
    at: Point
    size: Point
    fill: str | None = WHITE
    edge: str | None = INK
    weight: float = MEDIUM


@dataclass(frozen=True)
class Link:
    """A line, or a quadratic curve if it has a ``control`` point."""

    start: Point
    end: Point
    colour: str = INK
    weight: float = THIN
    dashed: bool = False
    arrow: bool = False
    control: Point | None = None

    def points(self, times: Any) -> Array:
        t, start, end = np.reshape(times, (-1, 1)), np.array(self.start), np.array(self.end)
        control = (start + end) / 2 if self.control is None else np.array(self.control)
        return (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end

    def part(self, first: float, last: float) -> "Link":
        start, middle, end = self.points([first, (first + last) / 2, last])
        control = self.control and tuple(2 * middle - (start + end) / 2)
        return replace(self, start=tuple(start), end=tuple(end), control=control)

    def trimmed(self, before: float, after: float) -> "Link":
        """Without the parts that are within these distances of its ends."""
        times = np.linspace(0, 1, 201)
        points = self.points(times)
        clear = (np.hypot(*(points - self.start).T) >= before) & (
            np.hypot(*(points - self.end).T) >= after
        )
        return self.part(times[clear][0], times[clear][-1]) if clear.sum() > 1 else self


@dataclass(frozen=True)
class Label:
    """One line, centred on ``at`` in height. ``upright`` text reads upwards from ``at``."""

    text: str
    at: Point
    align: str = "center"
    colour: str = INK
    bold: bool = False
    backed: bool = False
    upright: bool = False


@dataclass(frozen=True)
class Cells:
    """A grid of RGB colours that fills a box."""

    box: Box
    colours: Array


class Picture:
    """Drawn in the order cells, links, shapes, labels. ``line`` is the height of a line of text."""

    def __init__(self, page: Page) -> None:
        self.page, self.width, self.height = page, page.width, 0.0
        self.em = page.style.font_size
        self.line = 1.22 * self.em
        self.cells: list[Cells] = []
        self.links: list[Link] = []
        self.shapes: list[Shape] = []
        self.labels: list[Label] = []

    def measure(self, text: str, bold: bool = False) -> float:
        return text_width(text, self.page.style, bold) * self.page.stretch + 0.1 * self.em

    def widest(self, texts: Iterable[str], bold: bool = False) -> float:
        return max((self.measure(text, bold) for text in texts), default=0)

    def wrap(self, text: str, room: float, most: int = 99, bold: bool = False) -> list[str]:
        return wrapped(text, room, lambda line: self.measure(line, bold), most)

    def node(self, kind: str, at: Point, radius: float, *look: Any) -> None:
        self.shapes.append(Shape(kind, at, (2 * radius, 2 * radius), *look))

    def bar(self, box: Box, *look: Any) -> None:
        left, top, right, bottom = box
        centre = (left + right) / 2, (top + bottom) / 2
        self.shapes.append(Shape("box", centre, (right - left, bottom - top), *look))

    def write(self, lines: str | Sequence[str], at: Point, *look: Any, **more: Any) -> None:
        lines = [lines] if isinstance(lines, str) else lines
        for row, text in enumerate(lines):
            y = at[1] + (row - (len(lines) - 1) / 2) * self.line
            self.labels.append(Label(text, (at[0], y), *look, **more))

    def box_of(self, label: Label) -> Box:
        length, (x, y), half = self.measure(label.text, label.bold), label.at, self.line / 2 - 0.01
        if label.upright:
            return x - half, y - length, x + half, y
        left = x - ALIGN[label.align] * length
        return left, y - half, left + length, y + half

    def paragraph(self, text: str, colour: str = INK, bold: bool = False, indent: str = "") -> None:
        """Add wrapped text at the bottom."""
        left = MARGIN + (1.3 * self.em if indent else 0)
        if indent:
            self.write(indent, (MARGIN, self.height + self.line / 2), "left", colour, True)
        for line in self.wrap(text, self.width - left - MARGIN, bold=bold):
            self.write(line, (left, self.height + self.line / 2), "left", colour, bold)
            self.height += self.line

    def legend(self, entries: Sequence[tuple[Shape | Link, str]]) -> None:
        """Add samples and their meanings at the bottom, flowing like text."""
        x, sample = self.width, 1.7 * self.em
        for item, text in entries:
            lead = sample if isinstance(item, Link) else item.size[0] + 1
            lines = self.wrap(text, self.width - 2 * MARGIN - lead - 0.4 * self.em)
            if x + lead + 0.4 * self.em + self.widest(lines) > self.width - MARGIN:
                x, self.height = MARGIN, self.height + self.line
            y = self.height - self.line / 2
            if isinstance(item, Link):
                self.links.append(replace(item, start=(x, y), end=(x + lead, y), control=None))
            else:
                self.shapes.append(replace(item, at=(x + lead / 2, y)))
            x += lead + 0.4 * self.em
            self.write(lines, (x, y + (len(lines) - 1) * self.line / 2), "left")
            self.height += (len(lines) - 1) * self.line
            x = x + self.widest(lines) + self.em if len(lines) == 1 else self.width

    def insert(self, other: "Picture", x: float, y: float) -> None:
        def moved(point: Point) -> Point:
            return point[0] + x, point[1] + y

        for cells in other.cells:
            self.cells.append(replace(cells, box=(*moved(cells.box[:2]), *moved(cells.box[2:]))))
        for link in other.links:
            control = link.control and moved(link.control)
            ends = {"start": moved(link.start), "end": moved(link.end)}
            self.links.append(replace(link, control=control, **ends))  # type: ignore[arg-type]
        self.shapes += [replace(shape, at=moved(shape.at)) for shape in other.shapes]
        self.labels += [replace(label, at=moved(label.at)) for label in other.labels]
        self.height = max(self.height, y + other.height)

    def panel(self, width: float, height: float | None = None) -> "Picture":
        return Picture(self.page._replace(width=width, height=height))


def fitted(pos: Any, nodes: Sequence[Hashable], box: Box, keep_shape: bool = False) -> list[Point]:
    """A user's or networkx's positions, with y upwards, scaled into a box."""
    if not isinstance(pos, Mapping):
        raise InvalidInput("pos must be a dict from each node to (x, y)")
    for node in nodes:
        if node not in pos:
            raise InvalidInput(f"pos has no position for {node!r}")
    try:
        points = np.array([pos[node] for node in nodes], dtype=float).reshape(len(nodes), 2)
    except (TypeError, ValueError):
        points = np.array([np.nan])
    if not np.isfinite(points).all():
        raise InvalidInput("each position in pos must be two finite numbers")
    points = (points - (points.max(axis=0) + points.min(axis=0)) / 2) * (1, -1)
    corners = np.reshape(box, (2, 2))
    scale = (corners[1] - corners[0]) / np.maximum(np.ptp(points, axis=0), 1e-9)
    points = points * (scale.min() if keep_shape else scale) + corners.mean(axis=0)
    return [(x, y) for x, y in points.tolist()]
