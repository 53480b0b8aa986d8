"""Pictures as TikZ that a person can edit, in the document's own font."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...model._errors import InvalidInput
from ...model._limits import within
from .figure import BASELINE, corners_of, dashes_of, laid_out, pen
from .latex import document, escaped
from .marks import Link, Paint, Point, Shading, Shape, TextLine, point, shifted
from .picture import Picture
from .style import INK, MEDIUM, PAPER, THICK, THIN, UTILITY
from .text import name, typeset

STRETCH = 1.17  # Computer Modern at 9 points is this much wider than Times
MOST_CELLS = 10_000
ANCHORS = {"left": "base west", "center": "base", "right": "base east"}
WEIGHTS = {THIN: "thin", MEDIUM: "medium", THICK: "thick"}
FORMS = {"ellipse": "circle", "box": "rectangle", "diamond": "rectangle, rotate=45"}
LOOSE = 0.3915  # of an arc's length, where TikZ puts its control points


def to_tikz(drawing: Axes | Figure, *, standalone: bool = False) -> str:
    """Turn a picture into a ``tikzpicture``, which needs only TikZ.

    Colours and styles are defined once. Arcs, weights and names follow the named nodes.
    Later changes to the matplotlib axes are not carried over.

    Args:
        drawing: What :func:`bipartite`, :func:`envy_graph`, :func:`before_and_after`,
            :func:`utilities`, :func:`network`, :func:`cohort` or :func:`reduction` returned; or a
            figure with several of those on its axes.
        standalone: Wrap it in a whole document.

    Returns:
        The LaTeX source.

    Raises:
        InvalidInput: The drawing is a plot, which can be saved as PDF instead.

    Examples:
        >>> import housegraph as hg
        >>> to_tikz(hg.draw.bipartite(hg.solve([[2, 1], [2, 1]]))).splitlines()[-1]
        '\\\\end{tikzpicture}'
    """
    axes = drawing.axes if isinstance(drawing, Figure) else [getattr(drawing, "axes", None)]
    panels = [ax for ax in axes if isinstance(ax, Axes) and hasattr(ax, "_housegraph")]
    if not panels or 1 < len(panels) < sum(ax.axison or ax in panels for ax in axes if ax):
        raise InvalidInput(
            "TikZ is for pictures of bipartite, envy_graph, before_and_after, utilities, "
            "network, cohort or reduction; save a figure with a plot in it as PDF"
        )
    body = _Writer(_picture_on(panels[0]) if len(panels) == 1 else _together(panels)).text()
    return document(body, "tikz") if standalone else body


def _picture_on(ax: Axes) -> Picture:
    layout, page = vars(ax)["_housegraph"]
    if "Sans" not in page.style.font:
        page = page._replace(stretch=STRETCH)
    return laid_out(layout, page)


def _together(panels: list[Axes]) -> Picture:
    """Each where its axes are. The rows move apart if a picture has grown with the font."""
    pictures = [_picture_on(ax) for ax in panels]
    boxes = [ax.get_position(original=True).transformed(ax.figure.transSubfigure) for ax in panels]
    points = 72 / panels[0].figure.dpi
    pairs = list(zip(pictures, boxes, strict=True))
    apart = max(points, *(picture.height / box.height for picture, box in pairs))
    left, top = min(box.x0 for box in boxes), max(box.y1 for box in boxes)
    whole = pictures[0].panel(points * (max(box.x1 for box in boxes) - left))
    for picture, box in pairs:
        whole.insert(picture, points * (box.x0 - left), apart * (top - box.y1))
    return whole


class _Writer:
    """Collects the colours and styles while it writes the body, and then puts them first."""

    def __init__(self, picture: Picture) -> None:
        self.picture = picture
        self.roles: set[str] = set()
        self.styles: dict[str, str] = {}  # from the options to their name
        self.nodes: dict[Shape, str] = {}
        self.weights = {text.on: text for text in picture.texts if text.on}

    def text(self) -> str:
        body = []
        for title, lines in self._parts().items():
            if lines:
                body += [f"% {title}", *lines]
        return "\n".join([*self._opening(), *body, r"\end{tikzpicture}"])

    def _parts(self) -> dict[str, list[str]]:
        picture = self.picture
        nodes = [shape for shape in picture.shapes if shape.keys]
        first_node = picture.shapes.index(nodes[0]) if nodes else 0
        behind_nodes = picture.shapes[:first_node]
        rest = [shape for shape in picture.shapes[first_node:] if not shape.keys]
        return {
            "cells": [line for shading in picture.shadings for line in self._shading(shading)],
            "nodes": [*map(self._shape, behind_nodes), *map(self._node, nodes)],
            "links": [self._link(*each) for each in picture.joined()],
            "bars and samples": [self._shape(shape) for shape in rest],
            "labels": [self._label(text) for text in picture.texts if not text.on],
        }

    def _opening(self) -> list[str]:
        picture = self.picture
        size = rf"\fontsize{{{picture.em:g}}}{{{picture.line:.1f}}}\selectfont"
        lines = [rf"\begin{{tikzpicture}}[x=1bp, y=-1bp, inner sep=0pt, font={size},"]
        lines += [f"  {title}/.style={{{options}}}," for options, title in self.styles.items()]
        lines.append("]")
        for role in sorted(self.roles):
            digits = picture.page.style._colour(role)[1:].upper()
            lines.append(rf"\definecolor{{{role}}}{{HTML}}{{{digits}}}")
        corner = _point((picture.width, picture.height))
        return [*lines, rf"\useasboundingbox (0,0) rectangle {corner};"]

    def _colour(self, role: str) -> str:
        self.roles.add(role)
        return role

    def _tinted(self, role: str, tint: float) -> str:
        return f"{self._colour(role)}!{100 * tint:.0f}!{self._colour(PAPER)}"

    def _style(self, title: str, options: list[str]) -> str:
        return self.styles.setdefault(", ".join(options), _fresh(title, self.styles.values(), " "))

    def _stroke(self, role: str, weight: float) -> str:
        return f"draw={self._colour(role)}, line width={weight * pen(self.picture):.2f}bp"

    def _paint(self, paint: Paint) -> list[str]:
        options = []
        if paint.fill and paint.tint < 1:
            options.append(f"fill={self._tinted(paint.fill, paint.tint)}")
        elif paint.fill:
            options.append(f"fill={self._colour(paint.fill)}")
        if paint.edge:
            options.append(self._stroke(paint.edge, paint.weight))
        return options

    def _shading(self, shading: Shading) -> list[str]:
        rows, columns = shading.shades.shape
        within(rows * columns, MOST_CELLS, "cells for TikZ")
        left, top, right, bottom = shading.box
        xs = np.linspace(left, right, columns + 1).tolist()
        ys = np.linspace(top, bottom, rows + 1).tolist()
        return [
            rf"\fill[{self._tinted(UTILITY, shading.shades.item(i, h))}] "
            f"{_point((xs[h], ys[i]))} rectangle {_point((xs[h + 1], ys[i + 1]))};"
            for i, h in np.ndindex(rows, columns)
        ]

    def _node(self, shape: Shape) -> str:
        kind, label = shape.keys[0]
        word = re.sub("[^A-Za-z0-9]+", "-", name(label)[:24]).strip("-").removeprefix(f"{kind}-")
        self.nodes[shape] = _fresh(f"{kind}-{word}".strip("-"), self.nodes.values(), "-")
        size = shape.size[0] / (math.sqrt(2) if shape.kind == "diamond" else 1)
        extent = f"minimum size={size:.1f}bp"
        if shape.size[0] != shape.size[1]:
            extent = "minimum width={:.1f}bp, minimum height={:.1f}bp".format(*shape.size)
        options = [FORMS[shape.kind], extent, *self._paint(shape.paint)]
        title = f"{kind} node"
        if shape.paint.fill == PAPER and kind == "house":
            title = f"empty {title}"
        elif shape.paint.fill not in (PAPER, kind):
            title = f"{shape.paint.fill} {title}"
        style = self._style(title, options)
        return rf"\node[{style}] ({self.nodes[shape]}) at {_point(shape.at)} {{}};"

    def _link(self, link: Link, tail: Shape | None, head: Shape | None) -> str:
        options = [self._stroke(link.colour, link.weight)]
        if link.arrow:
            options.append("-stealth")
        if link.dashed:
            options.append("dash pattern=on {}bp off {}bp".format(*dashes_of(link)))
        weight = WEIGHTS.get(link.weight, "broad")
        style = self._style(f"{weight} {link.colour} {'arc' if link.arrow else 'line'}", options)
        if tail and head:
            start = f"({self.nodes[tail]})"
            end = f"({self.nodes[head]})"
            way = _way(link.whole or link)
        else:
            start, end = self._near(link.start), self._near(link.end)
            way = _way(link)
        return rf"\path[{style}] {start} {way}{self._weight_on(link)} {end};"

    def _weight_on(self, link: Link) -> str:
        text = self.weights.pop(link, None)
        if text is None:
            return ""
        return f" node[{self._text_style(text)}, pos={text.along}] {{{_latex(text)}}}"

    def _near(self, at: Point, reach: float = 1.0) -> str:
        """Relative to a node within ``reach`` ems of its border, if there is one."""
        node = min(self.nodes, key=lambda each: math.dist(each.at, at), default=None)
        if not node or math.dist(node.at, at) > node.size[0] / 2 + reach * self.picture.em:
            return _point(at)
        offset = point(np.subtract(at, node.at))
        return f"([shift={{{_point(offset)}}}]{self.nodes[node]}.center)"

    def _shape(self, shape: Shape) -> str:
        x = shape.size[0] / 2
        y = shape.size[1] / 2
        if shape.kind == "ellipse":
            outline = f"{_point(shape.at)} circle ({x:.1f}bp)"
        elif shape.kind == "box":
            corners = shifted(shape.at, -x, -y), shifted(shape.at, x, y)
            outline = " rectangle ".join(map(_point, corners))
        else:
            outline = " -- ".join([*map(_point, corners_of(shape)), "cycle"])
        paint = shape.paint
        style = self._style(f"{paint.fill or paint.edge} area", self._paint(paint))
        return rf"\path[{style}] {outline};"

    def _text_style(self, text: TextLine) -> str:
        options = [f"text={self._colour(text.colour)}"]
        if text.on:
            options.append(f"fill={self._colour(PAPER)}, inner sep=1pt")
        role = "plain" if text.colour == INK else text.colour
        return self._style(f"{role} {'weight' if text.on else 'label'}", options)

    def _label(self, text: TextLine) -> str:
        drop = BASELINE * self.picture.em
        if text.upright:
            placement = f"anchor={ANCHORS['left']}, rotate=90"
            baseline = shifted(text.at, drop, 0)
        else:
            placement = f"anchor={ANCHORS[text.align]}"
            baseline = shifted(text.at, 0, drop)
        options = f"{self._text_style(text)}, {placement}"
        return rf"\node[{options}] at {self._near(baseline, 1.7)} {{{_latex(text)}}};"


def _way(link: Link) -> str:
    """TikZ's path operation: straight, or bent as the link is."""
    if not link.control:
        return "--"
    start, end, control = (complex(*at) for at in (link.start, link.end, link.control))
    length, angle = cmath.polar((control - start) / (end - start))
    bend = f"bend {'right' if angle > 0 else 'left'}={abs(math.degrees(angle)):.0f}"
    return f"to[{bend}, looseness={2 / 3 * length / LOOSE:.2f}]"


def _latex(text: TextLine) -> str:
    source = typeset(text.text, escaped, lambda tex: f"${tex}$")
    return rf"\bfseries {source}" if text.bold else source


def _fresh(title: str, taken: Iterable[str], joint: str) -> str:
    """The title, with a number if it is taken."""
    taken = set(taken)
    fresh = title
    number = 1
    while fresh in taken:
        number += 1
        fresh = f"{title}{joint}{number}"
    return fresh


def _point(at: Point) -> str:
    return f"({at[0]:.1f},{at[1]:.1f})"
