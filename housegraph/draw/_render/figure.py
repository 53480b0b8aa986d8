"""Pictures on matplotlib axes, and figures that save themselves fit for print."""

import io
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, Literal, TypeAlias

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse, Patch, PathPatch, Polygon, Rectangle
from matplotlib.path import Path

from ...model._errors import InvalidInput
from ...model._numbers import Array
from .fonts import without_glyph_warnings
from .look import Look, without_usetex
from .marks import Link, Paint, Point, Shading, Shape, TextLine, point, shifted
from .picture import MARGIN, Page, Picture
from .style import PAPER, THIN, UTILITY, Style, Width, inches, style_named
from .text import OPEN, fonts_for, for_matplotlib, math_font

Layout: TypeAlias = Callable[[Page], Picture]
SCREEN_DPI, PRINT_DPI = 150, 300
BASELINE = 0.27  # of the text's size, below the middle of a line
SMALLEST_TEXT = 6
FOR_PRINT: dict[Any, object] = {  # newer matplotlibs list the keys in a private type
    "pdf.fonttype": 42,
    "pdf.use14corefonts": False,
    "ps.fonttype": 42,
    "ps.useafm": False,
    "svg.hashsalt": "housegraph",
    "text.hinting": "no_hinting",
}


class PrintFigure(Figure):
    """``savefig`` writes no Type 3 fonts, whatever the global settings are."""

    def savefig(self, *arguments: object, **options: object) -> None:
        with mpl.rc_context(FOR_PRINT), without_glyph_warnings():
            super().savefig(*arguments, **options)  # type: ignore[arg-type]  # passed on unread

    def draw(self, renderer: RendererBase) -> None:
        with without_usetex(), without_glyph_warnings():  # ticks are made as they are drawn
            super().draw(renderer)

    def _ipython_display_(self) -> None:
        from IPython.display import Image, display
        from matplotlib import pyplot

        display(Image(self._png(), width=round(self.get_figwidth() * 130)))
        pyplot.close(self)  # or a figure that ends a cell would be shown twice

    def _png(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=200)
        return buffer.getvalue()


def new_figure(
    style: Style, width: float, height: float, layout: Literal["none", "constrained"]
) -> Figure:
    from matplotlib import pyplot

    return pyplot.figure(
        figsize=(width, height),
        dpi=SCREEN_DPI,
        FigureClass=PrintFigure,
        facecolor=style._colour(PAPER),
        layout=layout,
    )


def figure_of(ax: Axes) -> Figure:
    """Also where the axes are in a subfigure."""
    return ax.figure.figure


def show(layout: Layout, ax: Axes | None, style: str | Style, width: Width, look: Look) -> Axes:
    """Lay a picture out for the axes, or for a new figure of the style's width, and draw it."""
    style = style_named(style)
    if ax is None:
        page = Page(style, look, 72 * inches(style, width))
        picture = laid_out(layout, page)
        scale = min(1.0, 72 * (style.height or picture.height) / picture.height)
        size = scale * picture.width / 72, scale * picture.height / 72
        ax = new_figure(style, *size, layout="none").add_axes((0, 0, 1, 1))
    else:
        room = np.multiply(checked(ax).get_position(original=True).size, ax.figure.bbox.size)
        across, down = room * 72 / ax.figure.dpi
        page = Page(style, look, max(across, 72 * style.font_size / 5), down)
        picture = laid_out(layout, page)
        scale = min(1.0, across / picture.width, down / picture.height)
    ax.set(xlim=(0, picture.width), ylim=(picture.height, 0), aspect="equal")
    ax.set_axis_off()
    _Painter(picture, ax, scale).paint()
    vars(ax)["_housegraph"] = layout, page  # for TikZ
    return ax


def laid_out(layout: Layout, page: Page) -> Picture:
    """If it is too high for the style: tighter, then without our caption, then in smaller text."""
    most = 72 * (page.style.height or np.inf) - MARGIN
    picture = layout(page)
    while picture.height > most:
        if page.height is None:
            page = page._replace(height=most)
        elif page.look.caption is True:
            page = page._replace(look=replace(page.look, caption=False))
        elif picture.em > SMALLEST_TEXT:
            page = page._replace(style=replace(page.style, font_size=picture.em - 0.5))
        else:
            break
        picture = layout(page)
    picture.highlight()
    picture.height += MARGIN
    return picture


def dashes_of(link: Link) -> Point:
    """On and off, in points. Thin lines are dotted, so that no dash passes for a minus sign."""
    return (0.6, 1.6) if link.weight == THIN else (3, 2)


def checked(ax: object) -> Axes:
    if not isinstance(ax, Axes):
        raise InvalidInput(f"ax must be one matplotlib Axes, not {type(ax).__name__}")
    return ax


def two_axes(axes: Iterable[Axes]) -> list[Axes]:
    pair = np.ravel(np.asarray(axes, dtype=object))
    if len(pair) != 2:
        raise InvalidInput(f"ax must be one matplotlib Axes or two, not {type(axes).__name__}")
    return [checked(each) for each in pair]


def head_of(link: Link, em: float) -> tuple[Link, Array]:
    """The link up to its arrowhead, and the head's corners."""
    length = (0.42 + 0.14 * link.weight) * em
    shaft = link.trimmed(0, 0.7 * length)
    back = np.subtract(shaft.end, link.end)
    back *= length / max(np.hypot(*back), 1e-9)
    side = 0.36 * back[::-1] * (1, -1)
    return shaft, link.end + np.array([0 * back, back + side, 0.8 * back, back - side])


def corners_of(diamond: Shape) -> list[Point]:
    offsets = np.array([(1, 0), (0, 1), (-1, 0), (0, -1)]) * diamond.size / 2
    return [point(corner) for corner in diamond.at + offsets]


def pen(picture: Picture) -> float:
    """Lines grow with the text, but never get thinner than they are at 9 points."""
    return max(1.0, picture.em / 9)


def written(text: str, style: Style, scale: float = 1.0) -> dict[str, object]:
    """The properties of a Text. Only a marked formula is read as mathtext, and nothing as LaTeX."""
    return {
        "family": fonts_for(text, style),
        "math_fontfamily": math_font(style),
        "usetex": False,
        "size": style.font_size * scale,
        "text": for_matplotlib(text),
        "parse_math": OPEN in text,
    }


class _Painter:
    """Adds a picture's marks to the axes, at a scale."""

    def __init__(self, picture: Picture, ax: Axes, scale: float) -> None:
        self.picture = picture
        self.ax = ax
        self.scale = scale
        self.style = picture.page.style
        self.thickness = pen(picture) * scale

    def paint(self) -> None:
        for shading in self.picture.shadings:
            self._shading(shading)
        for link in self.picture.links:
            self._link(link)
        for shape in self.picture.shapes:
            self._shape(shape, zorder=2)
        for text in self.picture.texts:
            self._text(text)

    def _tinted(self, role: str, tints: Array | float) -> Array:
        """Mixtures of the paper's colour (0) and the role's (1)."""
        paper, full = (np.array(to_rgb(self.style._colour(each))) for each in (PAPER, role))
        return paper + np.asarray(tints)[..., None] * (full - paper)

    def _shading(self, shading: Shading) -> None:
        left, top, right, bottom = shading.box
        rows, columns = shading.shades.shape
        xs, ys = np.linspace(left, right, columns + 1), np.linspace(top, bottom, rows + 1)
        colours = self._tinted(UTILITY, shading.shades)
        self.ax.pcolormesh(xs, ys, colours, rasterized=rows * columns > 10_000, zorder=0)

    def _link(self, link: Link) -> None:
        colour = self.style._colour(link.colour)
        if link.arrow:
            link, head = head_of(link, self.picture.em)
            self.ax.add_artist(Polygon(head, facecolor=colour, linewidth=0, zorder=1))
        path = Path([link.start, link.end])
        if link.control:
            steps = [Path.MOVETO, Path.CURVE3, Path.CURVE3]
            path = Path([link.start, link.control, link.end], steps)
        line = PathPatch(path, fill=False, snap=False, zorder=1, color=colour)
        line.set_linewidth(link.weight * self.thickness)
        if link.dashed:
            line.set_linestyle((0, tuple(np.divide(dashes_of(link), link.weight))))
        self.ax.add_artist(line)

    def _shape(self, shape: Shape, zorder: float) -> None:
        fill, edge, weight, tint = shape.paint
        patch = _patch(shape)
        patch.set(
            facecolor=to_hex(tuple(self._tinted(fill, tint).clip(0, 1))) if fill else "none",
            edgecolor=self.style._colour(edge) if edge else "none",
            linewidth=weight * self.thickness,
            zorder=zorder,
        )
        self.ax.add_artist(patch)

    def _text(self, text: TextLine) -> None:
        if text.on:
            left, _, right, _ = self.picture.box_of(text)
            size = right - left + 2.5, 0.9 * self.picture.em
            self._shape(Shape("box", text.at, size, Paint(PAPER, None)), zorder=1.5)
        drop = BASELINE * self.picture.em
        x, y = shifted(text.at, drop, 0) if text.upright else shifted(text.at, 0, drop)
        self.ax.text(
            x,
            y,
            "",
            ha="left" if text.upright else text.align,
            va="baseline",
            rotation=90 if text.upright else 0,
            rotation_mode="anchor",
            color=self.style._colour(text.colour),
            weight="bold" if text.bold else "normal",
        ).set(**written(text.text, self.style, self.scale))


def _patch(shape: Shape) -> Patch:
    width, height = shape.size
    if shape.kind == "ellipse":
        return Ellipse(shape.at, width, height)
    if shape.kind == "diamond":
        return Polygon(corners_of(shape))
    return Rectangle(shifted(shape.at, -width / 2, -height / 2), width, height)
