"""Pictures on matplotlib axes, and figures that save themselves fit for print."""

import io
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse, PathPatch, Polygon, Rectangle
from matplotlib.path import Path

from ...model._errors import InvalidInput
from .look import Look, without_usetex
from .picture import MARGIN, Link, Page, Picture, Point, Shape
from .style import PAPER, THIN, UTILITY, Style, inches, style_named
from .text import OPEN, families, for_matplotlib, math_font

Layout = Callable[[Page], Picture]
SCREEN_DPI, PRINT_DPI = 150, 300
BASELINE = 0.27  # of the text's size, below the middle of a line
SMALLEST_TEXT = 6
FOR_PRINT: Any = {
    "pdf.fonttype": 42,
    "pdf.use14corefonts": False,
    "ps.fonttype": 42,
    "ps.useafm": False,
    "svg.hashsalt": "housegraph",
    "text.hinting": "no_hinting",
}


class PrintFigure(Figure):
    """``savefig`` writes no Type 3 fonts, whatever the global settings are."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with mpl.rc_context(FOR_PRINT):
            super().savefig(*arguments, **options)

    def draw(self, renderer: Any) -> None:
        with without_usetex():  # ticks are made as they are drawn
            super().draw(renderer)

    def _ipython_display_(self) -> None:
        from IPython.display import Image, display
        from matplotlib import pyplot

        display(Image(self._png(), width=round(self.get_figwidth() * 130)))
        pyplot.close(self)  # or a figure that ends a cell would be shown twice

    def _png(self) -> bytes:
        self.savefig(buffer := io.BytesIO(), format="png", dpi=200)
        return buffer.getvalue()


def new_figure(style: Style, width: float, height: float, **options: Any) -> Any:
    from matplotlib import pyplot

    options["facecolor"] = style._colour(PAPER)
    return pyplot.figure(
        figsize=(width, height), dpi=SCREEN_DPI, FigureClass=PrintFigure, **options
    )


def show(layout: Layout, ax: Any, style: str | Style, width: Any, look: Look) -> Axes:
    """Lay a picture out for the axes, or for a new figure of the style's width, and draw it."""
    style = style_named(style)
    if ax is None:
        page = Page(style, look, 72 * inches(style, width))
        picture = laid_out(layout, page)
        scale = min(1.0, 72 * (style.height or picture.height) / picture.height)
        size = scale * picture.width / 72, scale * picture.height / 72
        ax = new_figure(style, *size, layout="none").add_axes((0, 0, 1, 1))
    else:
        room = checked(ax).get_position(original=True).size * ax.figure.bbox.size
        across, down = room * 72 / ax.figure.dpi
        page = Page(style, look, max(across, 72 * style.font_size / 5), down)
        picture = laid_out(layout, page)
        scale = min(1.0, across / picture.width, down / picture.height)
    ax.set(xlim=(0, picture.width), ylim=(picture.height, 0), aspect="equal")
    ax.set_axis_off()
    _render(picture, ax, scale)
    ax._housegraph = layout, page  # for TikZ
    return ax


def laid_out(layout: Layout, page: Page) -> Picture:
    """If it is too high for the style: tighter, then without our caption, then in smaller text."""
    most = 72 * (page.style.height or np.inf) - MARGIN
    while (picture := layout(page)).height > most:
        if page.height is None:
            page = page._replace(height=most)
        elif page.look.caption is True:
            page = page._replace(look=replace(page.look, caption=False))
        elif picture.em > SMALLEST_TEXT:
            page = page._replace(style=replace(page.style, font_size=picture.em - 0.5))
        else:
            break
    picture.highlight()
    picture.height += MARGIN
    return picture


def dashes_of(link: Link) -> Point:
    """On and off, in points. Thin lines are dotted, so that no dash passes for a minus sign."""
    return (0.6, 1.6) if link.weight == THIN else (3, 2)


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
    thickness, style = pen(picture) * scale, picture.page.style

    def colour(role: str | None) -> str:
        return style._colour(role) if role else "none"

    paper, darkest = (np.array(to_rgb(colour(role))) for role in (PAPER, UTILITY))
    for cells in picture.cells:
        left, top, right, bottom = cells.box
        rows, columns = cells.shades.shape
        xs, ys = np.linspace(left, right, columns + 1), np.linspace(top, bottom, rows + 1)
        colours = paper + cells.shades[..., None] * (darkest - paper)
        ax.pcolormesh(xs, ys, colours, rasterized=rows * columns > 10_000, zorder=0)
    for link in picture.links:
        if link.arrow:
            link, head = head_of(link, picture.em)
            ax.add_artist(Polygon(head, facecolor=colour(link.colour), linewidth=0, zorder=1))
        path = Path([link.start, link.end])
        if link.control:
            path = Path([link.start, link.control, link.end], [Path.MOVETO, *[Path.CURVE3] * 2])
        dashes = (0, tuple(np.divide(dashes_of(link), link.weight))) if link.dashed else "-"
        look = {"color": colour(link.colour), "lw": link.weight * thickness, "linestyle": dashes}
        ax.add_artist(PathPatch(path, fill=False, snap=False, zorder=1, **look))
    for shape in picture.shapes:
        look = {"facecolor": colour(shape.fill), "edgecolor": colour(shape.edge)}
        ax.add_artist(_patch(shape, linewidth=shape.weight * thickness, zorder=2, **look))
    for label in picture.labels:
        (x, y), drop = label.at, BASELINE * picture.em
        if label.backed:
            left, top, right, _ = picture.box_of(label)
            size = right - left + 2.5, 0.9 * picture.em
            backing = Shape("box", ((left + right) / 2, y), size)
            ax.add_artist(_patch(backing, facecolor=colour(PAPER), linewidth=0, zorder=1.5))
        ax.text(
            *((x + drop, y) if label.upright else (x, y + drop)),
            "",
            ha="left" if label.upright else label.align,
            va="baseline",
            rotation=90 * label.upright,
            rotation_mode="anchor",
            color=colour(label.colour),
            weight="bold" if label.bold else "normal",
        ).set(**written(label.text, style, scale))


def written(text: str, style: Style, scale: float = 1.0) -> dict[str, Any]:
    """The properties of a Text. Only a marked formula is read as mathtext, and nothing as LaTeX."""
    font = {"family": families(style), "math_fontfamily": math_font(style), "usetex": False}
    size = style.font_size * scale
    return font | {"size": size, "text": for_matplotlib(text), "parse_math": OPEN in text}


def _patch(shape: Shape, **look: Any) -> Any:
    if shape.kind == "ellipse":
        return Ellipse(shape.at, *shape.size, **look)
    if shape.kind == "diamond":
        return Polygon(corners_of(shape), **look)
    corner = shape.at[0] - shape.size[0] / 2, shape.at[1] - shape.size[1] / 2
    return Rectangle(corner, *shape.size, **look)
