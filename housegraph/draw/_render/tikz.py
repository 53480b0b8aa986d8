"""Pictures as TikZ that a person can edit, in the document's own font."""

import cmath
import math
import re
from typing import Any

import numpy as np

from ...model._errors import InvalidInput
from ...model._limits import within
from .figure import BASELINE, corners_of, dashes_of, laid_out, pen
from .latex import document, escaped
from .picture import Cells, Label, Link, Picture, Shape
from .placing import ALONG
from .style import INK, MEDIUM, PAPER, THICK, THIN, UTILITY
from .text import name, typeset

STRETCH = 1.17  # Computer Modern at 9 points is this much wider than Times
MOST_CELLS = 10_000
ANCHORS = {"left": "base west", "center": "base", "right": "base east"}
WEIGHTS = {THIN: "thin", MEDIUM: "medium", THICK: "thick"}
LOOSE = 0.3915  # of an arc's length, where TikZ puts its control points


def to_tikz(drawing: Any, *, standalone: bool = False) -> str:
    """A ``tikzpicture`` for what a graph picture or ``utilities`` returned. It needs only TikZ.

    Colours and styles are defined once. Arcs, weights and names follow the named nodes.
    Later changes to the matplotlib axes are not carried over. ``standalone`` adds a document.
    """
    axes: Any = getattr(drawing, "axes", None)
    found = [
        ax for ax in (axes if isinstance(axes, list) else [axes]) if hasattr(ax, "_housegraph")
    ]
    if len(found) != 1:
        raise InvalidInput(
            "TikZ is for one picture of bipartite, envy_graph, before_and_after, utilities or "
            "reduction; save a plot as PDF"
        )
    layout, page = found[0]._housegraph
    if "Sans" not in page.style.font:
        page = page._replace(stretch=STRETCH)
    body = _Writer(laid_out(layout, page)).text()
    return document(body, "tikz") if standalone else body


class _Writer:
    def __init__(self, picture: Picture) -> None:
        self.picture, self.roles = picture, set[str]()
        self.styles: dict[str, str] = {}  # from the options to their name
        self.nodes: dict[Shape, str] = {}
        self.weights = [label for label in picture.labels if label.backed]

    def text(self) -> str:
        picture = self.picture
        nodes = [shape for shape in picture.shapes if shape.keys]
        halos = picture.shapes[: picture.shapes.index(nodes[0])] if nodes else []
        rest = [shape for shape in picture.shapes[len(halos) :] if not shape.keys]
        parts = {
            "cells": [line for cells in picture.cells for line in self._cells(cells)],
            "nodes": [*map(self._shape, halos), *map(self._node, nodes)],
            "links": [self._link(*each) for each in picture.joined()],
            "bars and samples": [*map(self._shape, rest)],
            "labels": [self._label(x) for x in picture.labels if not x.backed or x in self.weights],
        }
        size = rf"\fontsize{{{picture.em:g}}}{{{picture.line:.1f}}}\selectfont"
        colours = {role: picture.page.style._colour(role)[1:].upper() for role in self.roles}
        return "\n".join(
            [
                rf"\begin{{tikzpicture}}[x=1bp, y=-1bp, inner sep=0pt, font={size},",
                *(f"  {title}/.style={{{options}}}," for options, title in self.styles.items()),
                "]",
                *(
                    rf"\definecolor{{{role}}}{{HTML}}{{{colours[role]}}}"
                    for role in sorted(colours)
                ),
                rf"\useasboundingbox (0,0) rectangle {_point((picture.width, picture.height))};",
                *(
                    line
                    for title, lines in parts.items()
                    if lines
                    for line in (f"% {title}", *lines)
                ),
                r"\end{tikzpicture}",
            ]
        )

    def _colour(self, role: str) -> str:
        self.roles.add(role)
        return role

    def _style(self, title: str, options: list[str]) -> str:
        text = ", ".join(filter(None, options))
        return self.styles.setdefault(text, _fresh(title, self.styles.values(), " "))

    def _stroke(self, role: str, weight: float) -> str:
        return f"draw={self._colour(role)}, line width={weight * pen(self.picture):.2f}bp"

    def _paint(self, shape: Shape) -> list[str]:
        fill = [f"fill={self._colour(shape.fill)}"] if shape.fill else []
        return fill + ([self._stroke(shape.edge, shape.weight)] if shape.edge else [])

    def _cells(self, cells: Cells) -> list[str]:
        rows, columns = cells.shades.shape
        within(rows * columns, MOST_CELLS, "cells for TikZ")
        xs, ys = np.linspace(*cells.box[::2], columns + 1), np.linspace(*cells.box[1::2], rows + 1)
        return [
            rf"\fill[{self._colour(UTILITY)}!{100 * cells.shades[i, h]:.0f}!{self._colour(PAPER)}] "
            f"{_point((xs[h], ys[i]))} rectangle {_point((xs[h + 1], ys[i + 1]))};"
            for i, h in np.ndindex(rows, columns)
        ]

    def _node(self, shape: Shape) -> str:
        kind, label = shape.keys[0]
        word = re.sub("[^A-Za-z0-9]+", "-", name(label)[:24]).strip("-").removeprefix(f"{kind}-")
        self.nodes[shape] = _fresh(f"{kind}-{word}".strip("-"), self.nodes.values(), "-")
        size = shape.size[0] / (math.sqrt(2) if shape.kind == "diamond" else 1)
        form = {"ellipse": "circle", "box": "rectangle", "diamond": "rectangle, rotate=45"}
        options = [form[shape.kind], f"minimum size={size:.1f}bp", *self._paint(shape)]
        state = {PAPER: "empty " * (kind == "house"), kind: ""}.get(
            shape.fill or "", f"{shape.fill} "
        )
        style = self._style(f"{state}{kind} node", options)
        return rf"\node[{style}] ({self.nodes[shape]}) at {_point(shape.at)} {{}};"

    def _link(self, link: Link, tail: Shape | None, head: Shape | None) -> str:
        options = [self._stroke(link.colour, link.weight), "-stealth" * link.arrow]
        options += ["dash pattern=on {}bp off {}bp".format(*dashes_of(link))] * link.dashed
        weight = WEIGHTS.get(link.weight, "broad")
        style = self._style(f"{weight} {link.colour} {'arc' if link.arrow else 'line'}", options)
        ends = [self._near(end) for end in (link.start, link.end)]
        shape, way = link, "--"
        if tail and head:
            ends, shape = [f"({self.nodes[end]})" for end in (tail, head)], link.whole or link
        if shape.control:
            start, end, control = (complex(*p) for p in (shape.start, shape.end, shape.control))
            length, angle = cmath.polar((control - start) / (end - start))
            bend = f"bend {'right' if angle > 0 else 'left'}={abs(math.degrees(angle)):.0f}"
            way = f"to[{bend}, looseness={2 / 3 * length / LOOSE:.2f}]"
        return rf"\path[{style}] {ends[0]} {way}{self._weight_on(link)} {ends[1]};"

    def _weight_on(self, link: Link) -> str:
        spots = link.points(ALONG)
        for label in self.weights:
            gaps = np.hypot(*(spots - label.at).T)
            if gaps.min() < 0.01 and link.weight <= THICK:
                self.weights.remove(label)
                options = f"{self._text_style(label)}, pos={ALONG[gaps.argmin()]}"
                return f" node[{options}] {{{_text(label)}}}"
        return ""

    def _near(self, point: Any, reach: float = 1.0) -> str:
        """Relative to a node within ``reach`` ems of its border, if there is one."""
        node = min(self.nodes, key=lambda each: math.dist(each.at, point), default=None)
        if not node or math.dist(node.at, point) > node.size[0] / 2 + reach * self.picture.em:
            return _point(point)
        return f"([shift={{{_point(np.subtract(point, node.at))}}}]{self.nodes[node]}.center)"

    def _shape(self, shape: Shape) -> str:
        half = np.divide(shape.size, 2)
        outline = {
            "ellipse": f"{_point(shape.at)} circle ({half[0]:.1f}bp)",
            "box": f"{_point(shape.at - half)} rectangle {_point(shape.at + half)}",
            "diamond": " -- ".join([*map(_point, corners_of(shape)), "cycle"]),
        }[shape.kind]
        style = self._style(f"{shape.fill or shape.edge} area", self._paint(shape))
        return rf"\path[{style}] {outline};"

    def _text_style(self, label: Label) -> str:
        options = [f"text={self._colour(label.colour)}"]
        options += [f"fill={self._colour(PAPER)}, inner sep=1pt"] * label.backed
        role = "plain" if label.colour == INK else label.colour
        return self._style(f"{role} {'weight' if label.backed else 'label'}", options)

    def _label(self, label: Label) -> str:
        (x, y), drop = label.at, BASELINE * self.picture.em
        look = (
            f"{self._text_style(label)}, anchor={ANCHORS['left' if label.upright else label.align]}"
        )
        at = self._near((x + drop, y) if label.upright else (x, y + drop), 1.7)
        return rf"\node[{look}{', rotate=90' * label.upright}] at {at} {{{_text(label)}}};"


def _text(label: Label) -> str:
    return r"\bfseries " * label.bold + typeset(label.text, escaped, lambda tex: f"${tex}$")


def _fresh(title: str, taken: Any, joint: str) -> str:
    taken = set(taken)
    options = (f"{title}{joint}{k}" if k > 1 else title for k in range(1, len(taken) + 3))
    return next(option for option in options if option not in taken)


def _point(point: Any) -> str:
    return f"({point[0]:.1f},{point[1]:.1f})"
