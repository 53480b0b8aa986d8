"""Pictures on matplotlib axes, and figures that save themselves fit for print."""

import io
from collections.abc import Callable
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse, PathPatch, Polygon, Rectangle
from matplotlib.path import Path

from ..model._errors import InvalidInput
from ._picture import Link, Page, Picture, Shape
from ._style import WHITE, Style, inches, style_named
from ._text import families

Layout = Callable[[Page], Picture]
SCREEN_DPI, PRINT_DPI = 150, 300
BASELINE = 0.27  # of the text's size, below the middle of a line
FOR_PRINT: Any = {
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "svg.hashsalt": "housegraph",
    "text.hinting": "no_hinting",
}


class PrintFigure(Figure):
    """``savefig`` writes no Type 3 fonts, whatever the global settings are."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with mpl.rc_context(FOR_PRINT):
            super().savefig(*arguments, **options)

    def _ipython_display_(self) -> None:
        from IPython.display import Image, display
        from matplotlib import pyplot

        display(Image(self._png(), width=round(self.get_figwidth() * 130)))
        pyplot.close(self)  # or a figure that ends a cell would be shown twice

    def _png(self) -> bytes:
        self.savefig(buffer := io.BytesIO(), format="png", dpi=200)
        return buffer.getvalue()


def new_figure(width: float, height: float, **options: Any) -> Any:
    from matplotlib import pyplot

    return pyplot.figure(
        figsize=(width, height), dpi=SCREEN_DPI, facecolor=WHITE, FigureClass=PrintFigure, **options
    )


def show(layout: Layout, ax: Any, style: str | Style, width: Any) -> Axes:
    """Lay a picture out for the axes, or for a new figure of the style's width, and draw it."""
    style = style_named(style)
    if ax is None:
        picture = layout(Page(style, 72 * inches(style, width)))
        figure = new_figure(picture.width / 72, picture.height / 72, layout="none")
        ax, scale = figure.add_axes((0, 0, 1, 1)), 1.0
    else:
        room = checked(ax).get_position(original=True).size * ax.figure.bbox.size
        across, down = room * 72 / ax.figure.dpi
        picture = layout(Page(style, max(across, 72 * style.font_size / 5), down))
        scale = min(1.0, across / picture.width, down / picture.height)
    ax.set(xlim=(0, picture.width), ylim=(picture.height, 0), aspect="equal")
    ax.set_axis_off()
    _render(picture, ax, scale)
    ax._housegraph = layout, picture.page  # for TikZ
    return ax


def checked(ax: Any) -> Any:
    if not isinstance(ax, Axes):
        raise InvalidInput(f"ax must be one matplotlib Axes, not {type(ax).__name__}")
    return ax


def head_of(link: Link, em: float) -> tuple[Link, Any]:
    """The link up to its arrowhead, and the head's corners."""
    length = (0.42 + 0.14 * link.weight) * em
    shaft = link.trimmed(0, 0.7 * length)
    back = np.subtract(shaft.end, link.end)
    back *= length / max(np.hypot(*back), 1e-9)
    side = 0.36 * back[::-1] * (1, -1)
    return shaft, link.end + np.array([0 * back, back + side, 0.8 * back, back - side])


def corners_of(shape: Shape) -> Any:
    return shape.at + np.array([(1, 0), (0, 1), (-1, 0), (0, -1)]) * shape.size / 2


def pen(picture: Picture) -> float:
    """Lines grow with the text, but never get thinner than they are at 9 points."""
    return max(1.0, picture.em / 9)


def _render(picture: Picture, ax: Axes, scale: float) -> None:
    thickness = pen(picture) * scale
    for cells in picture.cells:
        left, top, right, bottom = cells.box
        rows, columns = cells.colours.shape[:2]
        xs, ys = np.linspace(left, right, columns + 1), np.linspace(top, bottom, rows + 1)
        ax.pcolormesh(xs, ys, cells.colours, rasterized=rows * columns > 10_000, zorder=0)
    for link in picture.links:
        if link.arrow:
            link, head = head_of(link, picture.em)
            ax.add_artist(Polygon(head, facecolor=link.colour, linewidth=0, zorder=1))
        path = Path([link.start, link.end])
        if link.control:
            path = Path([link.start, link.control, link.end], [Path.MOVETO, *[Path.CURVE3] * 2])
        dashes = (0, (3 / link.weight, 2 / link.weight)) if link.dashed else "-"
        look = {"color": link.colour, "linewidth": link.weight * thickness, "linestyle": dashes}
        ax.add_artist(PathPatch(path, fill=False, snap=False, zorder=1, **look))
    for shape in picture.shapes:
        look = {"facecolor": shape.fill or "none", "edgecolor": shape.edge or "none"}
        ax.add_artist(_patch(shape, linewidth=shape.weight * thickness, zorder=2, **look))
    for label in picture.labels:
        (x, y), drop = label.at, BASELINE * picture.em
        if label.backed:
            left, top, right, _ = picture.box_of(label)
            size = right - left + 1, 0.9 * picture.em
            backing = Shape("box", ((left + right) / 2, y), size)
            ax.add_artist(_patch(backing, facecolor=WHITE, linewidth=0, zorder=1.5))
        ax.text(
            *((x + drop, y) if label.upright else (x, y + drop)),
            label.text,
            ha="left" if label.upright else label.align,
            va="baseline",
            rotation=90 * label.upright,
            rotation_mode="anchor",
            color=label.colour,
            weight="bold" if label.bold else "normal",
            **font(picture.page.style, scale),
        )


def font(style: Style, scale: float = 1.0) -> dict[str, Any]:
    """Users' labels are never read as mathtext or LaTeX."""
    size = style.font_size * scale
    return {"family": families(style), "size": size, "parse_math": False, "usetex": False}


def _patch(shape: Shape, **look: Any) -> Any:
    if shape.kind == "ellipse":
        return Ellipse(shape.at, *shape.size, **look)
    if shape.kind == "diamond":
        return Polygon(corners_of(shape), **look)
    corner = shape.at[0] - shape.size[0] / 2, shape.at[1] - shape.size[1] / 2
    return Rectangle(corner, *shape.size, **look)
