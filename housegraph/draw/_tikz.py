"""Pictures as TikZ, in the document's own font."""

from typing import Any

import numpy as np
from matplotlib.colors import to_hex

from ..model._errors import InvalidInput
from ..model._limits import within
from ._figure import BASELINE, corners_of, head_of, pen
from ._latex import document, escaped
from ._picture import Cells, Label, Link, Picture, Shape

STRETCH = 1.17  # Computer Modern at 9 points is this much wider than Times
MOST_CELLS = 10_000
ANCHORS = {"left": "base west", "center": "base", "right": "base east"}


def to_tikz(drawing: Any, *, standalone: bool = False) -> str:
    """A ``tikzpicture`` for what a graph picture or ``utilities`` returned. It needs only TikZ.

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
    body = _Writer(layout(page._replace(stretch=STRETCH))).text()
    return document(body, "tikz") if standalone else body


class _Writer:
    def __init__(self, picture: Picture) -> None:
        self.picture, self.colours = picture, set[str]()

    def text(self) -> str:
        picture = self.picture
        lines = [line for cells in picture.cells for line in self._cells(cells)]
        lines += [line for link in picture.links for line in self._link(link)]
        lines += [self._shape(shape) for shape in picture.shapes]
        lines += [self._label(label) for label in picture.labels]
        size = rf"\fontsize{{{picture.em:g}}}{{{picture.line:.1f}}}\selectfont"
        return "\n".join(
            [
                rf"\begin{{tikzpicture}}[x=1bp, y=-1bp, inner sep=0pt, font={size}]",
                *(rf"\definecolor{{hg{c}}}{{HTML}}{{{c}}}" for c in sorted(self.colours)),
                rf"\useasboundingbox (0,0) rectangle {_point((picture.width, picture.height))};",
                *lines,
                r"\end{tikzpicture}",
            ]
        )

    def _colour(self, colour: Any) -> str:
        self.colours.add(code := to_hex(colour)[1:].upper())
        return f"hg{code}"

    def _stroke(self, colour: str, weight: float) -> str:
        return f"draw={self._colour(colour)}, line width={weight * pen(self.picture):.2f}bp"

    def _cells(self, cells: Cells) -> list[str]:
        rows, columns = cells.colours.shape[:2]
        within(rows * columns, MOST_CELLS, "cells for TikZ")
        xs, ys = np.linspace(*cells.box[::2], columns + 1), np.linspace(*cells.box[1::2], rows + 1)
        return [
            rf"\fill[{self._colour(cells.colours[i, h])}] {_point((xs[h], ys[i]))} "
            f"rectangle {_point((xs[h + 1], ys[i + 1]))};"
            for i, h in np.ndindex(rows, columns)
        ]

    def _link(self, link: Link) -> list[str]:
        lines = []
        if link.arrow:
            link, head = head_of(link, self.picture.em)
            lines.append(rf"\fill[{self._colour(link.colour)}] {_polygon(head)};")
        way = "--"
        if link.control:  # the cubic that equals this quadratic
            first, second = (
                np.add(end, np.multiply(2, link.control)) / 3 for end in (link.start, link.end)
            )
            way = f".. controls {_point(first)} and {_point(second)} .."
        look = (
            self._stroke(link.colour, link.weight) + ", dash pattern=on 3bp off 2bp" * link.dashed
        )
        return [rf"\path[{look}] {_point(link.start)} {way} {_point(link.end)};", *lines]

    def _shape(self, shape: Shape) -> str:
        look = [f"fill={self._colour(shape.fill)}"] if shape.fill else []
        look += [self._stroke(shape.edge, shape.weight)] if shape.edge else []
        half = np.divide(shape.size, 2)
        outline = {
            "ellipse": f"{_point(shape.at)} ellipse ({half[0]:.2f}bp and {half[1]:.2f}bp)",
            "box": f"{_point(shape.at - half)} rectangle {_point(shape.at + half)}",
            "diamond": _polygon(corners_of(shape)),
        }[shape.kind]
        return rf"\path[{', '.join(look)}] {outline};"

    def _label(self, label: Label) -> str:
        (x, y), drop = label.at, BASELINE * self.picture.em
        look = f"anchor={ANCHORS['left' if label.upright else label.align]}"
        look += f", text={self._colour(label.colour)}" + ", rotate=90" * label.upright
        look += ", fill=white, inner sep=1pt" * label.backed
        at = (x + drop, y) if label.upright else (x, y + drop)
        text = r"\bfseries " * label.bold + escaped(label.text)
        return rf"\node[{look}] at {_point(at)} {{{text}}};"


def _point(point: Any) -> str:
    return f"({point[0]:.2f},{point[1]:.2f})"


def _polygon(corners: Any) -> str:
    return " -- ".join([*map(_point, corners), "cycle"])
