"""A picture described once, in points from its top left corner, for matplotlib and for TikZ."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model._errors import InvalidInput
from .look import Key, Look, Positions
from .marks import Box, LegendEntry, Link, Paint, Point, Shading, Shape, TextLine, shifted
from .style import HIGHLIGHT, INK, MUTED, Style
from .text import text_width, wrapped

MARGIN = 2.0
ALIGN = {"left": 0.0, "center": 0.5, "right": 1.0}
HIGHLIGHT_WEIGHT = 6
ORDINARY_WORD = 7  # ems, or about fifteen letters


class Page(NamedTuple):
    """The room for a picture. ``stretch`` allows for a font that is wider than the style's."""

    style: Style
    look: Look
    width: float
    height: float | None = None
    stretch: float = 1.04


class Picture:
    """Drawn in the order shadings, links, shapes, text. It grows downwards, to ``height``.

    ``em`` is the size of the text, and ``line`` the height of a line of it.
    """

    def __init__(self, page: Page) -> None:
        self.page = page
        self.look = page.look
        self.width = page.width
        self.height = 0.0
        self.em = page.style.font_size
        self.line = 1.22 * self.em
        self.shadings: list[Shading] = []
        self.links: list[Link] = []
        self.shapes: list[Shape] = []
        self.texts: list[TextLine] = []

    def measure(self, text: str, bold: bool = False) -> float:
        return text_width(text, self.page.style, bold) * self.page.stretch + 0.1 * self.em

    def widest(self, texts: Iterable[str], bold: bool = False) -> float:
        return max((self.measure(text, bold) for text in texts), default=0)

    def room_for(self, names: Iterable[str], lines: int = 2) -> float:
        """The least width at which each ordinary name is whole, on at most so many lines."""
        most = ORDINARY_WORD * self.em * (2 if lines == 1 else 1)
        needs = []
        for text in names:
            spaces = [at for at, letter in enumerate(text) if letter == " " and lines > 1]
            halves = (self.widest([text[:at], text[at + 1 :]]) for at in spaces)
            needs.append(min(halves, default=self.measure(text)))
        return max((need for need in needs if need <= most), default=0)

    def wrap(self, text: str, room: float, most: int = 99, bold: bool = False) -> list[str]:
        """In at most ``most`` lines that fit the room, shortened if need be."""
        return wrapped(text, room, lambda line: self.measure(line, bold), most, self.look.names)

    def node(
        self, kind: str, at: Point, radius: float, paint: Paint, keys: Iterable[Key] = ()
    ) -> None:
        self.shapes.append(Shape(kind, at, (2 * radius, 2 * radius), paint, tuple(keys)))

    def bar(self, box: Box, paint: Paint) -> None:
        left, top, right, bottom = box
        centre = (left + right) / 2, (top + bottom) / 2
        self.shapes.append(Shape("box", centre, (right - left, bottom - top), paint))

    def write(
        self,
        lines: str | Sequence[str],
        at: Point,
        align: str = "center",
        colour: str = INK,
        bold: bool = False,
    ) -> None:
        """Add one line or several, centred on ``at`` in height."""
        lines = [lines] if isinstance(lines, str) else lines
        for row, text in enumerate(lines):
            y = at[1] + (row - (len(lines) - 1) / 2) * self.line
            self.texts.append(TextLine(text, (at[0], y), align, colour, bold))

    def box_of(self, text: TextLine) -> Box:
        x, y = text.at
        length = self.measure(text.text, text.bold)
        half = self.line / 2 - 0.01
        if text.upright:
            return x - half, y - length, x + half, y
        left = x - ALIGN[text.align] * length
        return left, y - half, left + length, y + half

    def paragraph(self, text: str, colour: str = INK, bold: bool = False, bullet: str = "") -> None:
        """Add wrapped text at the bottom."""
        left = MARGIN
        if bullet:
            self.write(bullet, (MARGIN, self.height + self.line / 2), "left", colour, bold=True)
            left += 1.3 * self.em
        for line in self.wrap(text, self.width - left - MARGIN, bold=bold):
            self.write(line, (left, self.height + self.line / 2), "left", colour, bold)
            self.height += self.line

    def prose(self, text: str) -> None:
        """A remark of ours, which a paper makes in its own caption."""
        if not self.look.paper or self.look.caption is True:
            self.paragraph(text, MUTED)

    def title(self, default: str = "", panel: int = 0) -> None:
        text = self.look.heading(default, panel)
        if text:
            self.height += 0.12 * self.em  # a formula can be taller than a line of text
            self.paragraph(text, bold=True)
            self.height += 0.2 * self.em

    def caption(self, *lines: str, numbered: bool = False) -> None:
        """Add these at the bottom, unless the user has others or wants none."""
        if self.look.caption is not True:
            lines = (self.look.own(self.look.caption, ""),)
            numbered = False
        if any(lines):
            self.height += 0.2 * self.em
        for step, text in enumerate(filter(None, lines), 1):
            self.paragraph(text, bullet=f"{step}." if numbered else "")

    def legend(self, entries: Sequence[LegendEntry], gap: float = 0.3) -> None:
        """Add samples and their meanings at the bottom, flowing like text, ``gap`` ems down."""
        reworded = [(sample, self.look.entry(text)) for sample, text in entries]
        entries = [(sample, text) for sample, text in reworded if text]
        if isinstance(self.look.legend, str):
            entries = [(None, self.look.own(self.look.legend, ""))]
        if entries:
            self.height += gap * self.em
        x = self.width  # so that the first entry starts a line
        for sample, text in entries:
            lead = self._sample_width(sample) + 0.4 * self.em if sample else 0
            lines = self.wrap(text, self.width - 2 * MARGIN - lead)
            if x + lead + self.widest(lines) > self.width - MARGIN:
                x = MARGIN
                self.height += self.line
            y = self.height - self.line / 2
            self._add_sample(sample, x, y)
            more = (len(lines) - 1) * self.line
            self.write(lines, (x + lead, y + more / 2), "left", INK if sample else MUTED)
            self.height += more
            x = self.width if more else x + lead + self.widest(lines) + 1.1 * self.em

    def _sample_width(self, sample: Shape | Link) -> float:
        return 1.7 * self.em if isinstance(sample, Link) else sample.size[0] + 1

    def _add_sample(self, sample: Shape | Link | None, x: float, y: float) -> None:
        if isinstance(sample, Link):
            end = x + self._sample_width(sample), y
            self.links.append(replace(sample, start=(x, y), end=end, control=None, whole=None))
        elif sample:
            self.shapes.append(replace(sample, at=(x + self._sample_width(sample) / 2, y), keys=()))

    def insert(self, other: "Picture", x: float, y: float) -> None:
        """Add another picture, with its top left corner here."""
        self.shadings += [shading.moved(x, y) for shading in other.shadings]
        self.links += [link.moved(x, y) for link in other.links]
        self.shapes += [replace(shape, at=shifted(shape.at, x, y)) for shape in other.shapes]
        self.texts += [text.moved(x, y) for text in other.texts]
        self.height = max(self.height, y + other.height)

    def panel(self, width: float, height: float | None = None) -> "Picture":
        """An empty picture in the same style, to be inserted later."""
        return Picture(self.page._replace(width=width, height=height))

    def joined(self) -> list[tuple[Link, Shape | None, Shape | None]]:
        """Each link, with the nodes at its two ends."""
        nodes = {shape.at: shape for shape in self.shapes if shape.keys}
        wholes = ((link, link.whole or link) for link in self.links)
        return [(link, nodes.get(whole.start), nodes.get(whole.end)) for link, whole in wholes]

    def highlight(self) -> None:
        """Put a broad band behind the nodes and the links that the user has named."""
        nodes = [shape for shape in self.shapes if shape.keys]
        if not nodes:
            return
        for mark in self.look.marked(key for node in nodes for key in node.keys):
            ends = [[node for node in nodes if keys.intersection(node.keys)] for keys in mark]
            if len(ends) == 1:
                self._highlight_nodes(ends[0])
            else:
                self._highlight_links(*ends)

    def _highlight_nodes(self, nodes: list[Shape]) -> None:
        band = 0.5 * self.em
        for node in nodes:
            size = node.size[0] + band, node.size[1] + band
            self.shapes.insert(0, Shape(node.kind, node.at, size, Paint(HIGHLIGHT, None)))

    def _highlight_links(self, tails: list[Shape], heads: list[Shape]) -> None:
        """Where no link joins the two, a straight band does."""
        found = []
        for link, tail, head in self.joined():
            forwards = tail in tails and head in heads
            backwards = head in tails and tail in heads and not link.arrow
            if (forwards or backwards) and link.colour != HIGHLIGHT:
                found.append(link)
        for link in found or [Link(tails[0].at, heads[0].at)]:
            plain = replace(link, dashed=False, arrow=False)
            self.links.insert(0, replace(plain, colour=HIGHLIGHT, weight=HIGHLIGHT_WEIGHT))


def fitted(
    pos: Positions, nodes: Sequence[Hashable], box: Box, keep_shape: bool = False
) -> list[Point]:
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
    centred = (points - (points.max(axis=0) + points.min(axis=0)) / 2) * (1, -1)
    corners = np.reshape(box, (2, 2))
    scale = (corners[1] - corners[0]) / np.maximum(np.ptp(centred, axis=0), 1e-9)
    placed = centred * (scale.min() if keep_shape else scale) + corners.mean(axis=0)
    return [(x, y) for x, y in placed.tolist()]
