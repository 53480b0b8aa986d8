"""A picture described once, in points from its top left corner, for matplotlib and for TikZ."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ...model._errors import InvalidInput
from ...model._numbers import Array
from .look import Key, Look
from .style import HIGHLIGHT, INK, MEDIUM, MUTED, PAPER, THIN, Style
from .text import text_width, wrapped

Point = tuple[float, float]
Box = tuple[float, float, float, float]
MARGIN = 2.0
ALIGN = {"left": 0.0, "center": 0.5, "right": 1.0}


class Page(NamedTuple):
    """The room for a picture. ``stretch`` allows for a font that is wider than the style's."""

    style: Style
    look: Look
    width: float
    height: float | None = None
    stretch: float = 1.04


@dataclass(frozen=True)
class Shape:
    """An ``ellipse``, ``box`` or ``diamond`` around a point. With ``keys``, it is a node."""

    kind: str
    at: Point
    size: Point
    fill: str | None = PAPER
    edge: str | None = INK
    weight: float = MEDIUM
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
    whole: "Link | None" = None

    def moved(self, x: float, y: float) -> "Link":
        start, end, control = (
            p and (p[0] + x, p[1] + y) for p in (self.start, self.end, self.control)
        )
        whole = self.whole and self.whole.moved(x, y)
        return replace(self, start=start, end=end, control=control, whole=whole)  # type: ignore[arg-type]

    def points(self, times: Any) -> Array:
        t, start, end = np.reshape(times, (-1, 1)), np.array(self.start), np.array(self.end)
        control = (start + end) / 2 if self.control is None else np.array(self.control)
        return (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end

    def part(self, first: float, last: float) -> "Link":
        start, middle, end = self.points([first, (first + last) / 2, last])
        control = self.control and tuple(2 * middle - (start + end) / 2)
        return replace(
            self, start=tuple(start), end=tuple(end), control=control, whole=self.whole or self
        )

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
    """A grid of shades, from 0 to 1, that fills a box."""

    box: Box
    shades: Array


class Picture:
    """Drawn in the order cells, links, shapes, labels. ``line`` is the height of a line of text."""

    def __init__(self, page: Page) -> None:
        self.page, self.width, self.height = page, page.width, 0.0
        self.look, self.em = page.look, page.style.font_size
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
        return wrapped(text, room, lambda line: self.measure(line, bold), most, self.look.names)

    def node(self, kind: str, at: Point, radius: float, *look: Any, keys: Any = ()) -> None:
        shape = Shape(kind, at, (2 * radius, 2 * radius), *look)
        self.shapes.append(replace(shape, keys=tuple(keys)))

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

    def title(self, default: str = "", panel: int = 0) -> None:
        if text := self.look.heading(default, panel):
            self.paragraph(text, bold=True)
            self.height += 0.2 * self.em

    def caption(self, *lines: str, numbered: bool = False) -> None:
        """Add these at the bottom, unless the user has others or wants none."""
        own = self.look.caption is not True
        lines = (self.look.own(self.look.caption, ""),) if own else lines
        self.height += 0.2 * self.em * any(lines)
        for step, text in enumerate(filter(None, lines), 1):
            self.paragraph(text, indent=f"{step}." * (numbered and not own))

    def legend(self, entries: Sequence[tuple[Shape | Link | None, str]], gap: float = 0.3) -> None:
        """Add samples and their meanings at the bottom, flowing like text, ``gap`` ems down."""
        entries = [(item, said) for item, text in entries if (said := self.look.entry(text))]
        if isinstance(self.look.legend, str):
            entries = [(None, self.look.own(self.look.legend, ""))]
        x, self.height = self.width, self.height + gap * self.em * bool(entries)
        for item, text in entries:
            sample = 1.7 * self.em if isinstance(item, Link) else item.size[0] + 1 if item else 0
            lead = sample + 0.4 * self.em * bool(item)
            lines = self.wrap(text, self.width - 2 * MARGIN - lead)
            if x + lead + self.widest(lines) > self.width - MARGIN:
                x, self.height = MARGIN, self.height + self.line
            y = self.height - self.line / 2
            if isinstance(item, Link):
                ends: Any = {"start": (x, y), "end": (x + sample, y)}
                self.links.append(replace(item, control=None, whole=None, **ends))
            elif item:
                self.shapes.append(replace(item, at=(x + sample / 2, y), keys=()))
            at = x + lead, y + (len(lines) - 1) * self.line / 2
            self.write(lines, at, "left", INK if item else MUTED)
            self.height += (len(lines) - 1) * self.line
            x = at[0] + self.widest(lines) + 1.1 * self.em if len(lines) == 1 else self.width

    def insert(self, other: "Picture", x: float, y: float) -> None:
        def moved(point: Point) -> Point:
            return point[0] + x, point[1] + y

        for cells in other.cells:
            self.cells.append(replace(cells, box=(*moved(cells.box[:2]), *moved(cells.box[2:]))))
        self.links += [link.moved(x, y) for link in other.links]
        self.shapes += [replace(shape, at=moved(shape.at)) for shape in other.shapes]
        self.labels += [replace(label, at=moved(label.at)) for label in other.labels]
        self.height = max(self.height, y + other.height)

    def panel(self, width: float, height: float | None = None) -> "Picture":
        return Picture(self.page._replace(width=width, height=height))

    def joined(self) -> list[tuple[Link, Shape | None, Shape | None]]:
        """Each link, with the nodes at its two ends."""
        nodes = {shape.at: shape for shape in self.shapes if shape.keys}
        wholes = ((link, link.whole or link) for link in self.links)
        return [(link, nodes.get(whole.start), nodes.get(whole.end)) for link, whole in wholes]

    def highlight(self) -> None:
        """Put a broad band behind the nodes and the links that the user has named."""
        nodes, band = [shape for shape in self.shapes if shape.keys], 0.5 * self.em
        if not (nodes and self.look.highlight):
            return
        joined = [(link, tail, head) for link, tail, head in self.joined() if tail and head]
        for mark in self.look.marked(key for node in nodes for key in node.keys):
            ends = [[node for node in nodes if keys & {*node.keys}] for keys in mark]
            if len(ends) == 1:
                for node in ends[0]:
                    size = node.size[0] + band, node.size[1] + band
                    self.shapes.insert(0, Shape(node.kind, node.at, size, HIGHLIGHT, None))
                continue
            found = [
                link
                for link, tail, head in joined
                if (tail in ends[0] and head in ends[1])
                or (not link.arrow and head in ends[0] and tail in ends[1])
            ]
            for link in found or [Link(ends[0][0].at, ends[1][0].at)]:
                self.links.insert(
                    0, replace(link, colour=HIGHLIGHT, weight=6, dashed=False, arrow=False)
                )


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
