"""Figures and tables as files."""

from __future__ import annotations

import io
from collections.abc import Mapping
from typing import cast

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patheffects import Normal
from matplotlib.text import Text

from ..io._frames import is_dataframe
from ..io._text.files import ending_of, name_of, write_atomically
from ..model._display import Displayed
from ..model._errors import InvalidInput
from ..model._types import FilePath, LabelKey
from ._data_tables import is_experiment
from ._render.figure import FOR_PRINT, PRINT_DPI
from ._render.tikz import to_tikz
from ._tables import Tabular, to_latex

# Without dates, the same figure gives the same bytes.
METADATA: dict[str, dict[str, None] | None] = {
    ".pdf": {"CreationDate": None},
    ".svg": {"Date": None},
    ".png": None,
}
TEX = (".tex", ".tikz")


def save(
    drawing: Axes | Figure | Tabular,
    path: FilePath,
    *,
    outlines: bool = False,
    dpi: float = PRINT_DPI,
    standalone: bool = False,
    **table: bool | str | float | Mapping[LabelKey, object] | None,
) -> None:
    """Write a figure at its printed size, or a table, atomically.

    A PDF has no Type 3 fonts, and the text of an SVG is always outlines.

    Args:
        drawing: An Axes or a Figure. What :func:`to_latex` takes gives a booktabs table.
        path: A name that ends in .pdf, .svg, .png, or .tex for TikZ or a table.
        outlines: Draw the text as outlines, so that a PDF has no fonts at all.
        dpi: The resolution of a PNG.
        standalone: Make a .tex file a whole document.
        table: For a table, the options of :func:`to_latex`.

    Raises:
        InvalidInput: The ending does not suit the drawing, or the file cannot be written.

    Examples:
        >>> import pathlib, tempfile
        >>> import housegraph as hg
        >>> path = pathlib.Path(tempfile.mkdtemp(), "matching.pdf")
        >>> save(hg.draw.bipartite(hg.solve([[2, 1], [2, 1]])), path)
        >>> path.read_bytes()[:4]
        b'%PDF'
    """
    ending = check_ending(path)
    is_table = isinstance(drawing, Displayed) or is_experiment(drawing) or is_dataframe(drawing)
    if table and not (ending in TEX and is_table):
        raise InvalidInput(f"{min(table)}= is for a table; a picture gets it when it is drawn")
    if ending in TEX:
        if is_table:
            source = to_latex(drawing, standalone=standalone, **table)  # type: ignore[arg-type]
        else:
            source = to_tikz(cast(Axes, drawing), standalone=standalone)
        write_atomically(path, source + "\n")
        return
    figure = getattr(drawing, "figure", None)  # which may be a subfigure
    figure = getattr(figure, "figure", None)
    if not isinstance(figure, Figure):
        raise InvalidInput(f"expected an Axes or a Figure, not {type(drawing).__name__}")
    texts = []
    if outlines:
        figure.draw_without_rendering()  # makes the tick labels
        texts = [text for text in figure.findobj(Text) if not text.get_path_effects()]
    try:
        for text in texts:
            text.set_path_effects([Normal()])
        with mpl.rc_context(FOR_PRINT | {"savefig.bbox": "standard", "svg.fonttype": "path"}):
            buffer = io.BytesIO()
            figure.savefig(buffer, format=ending[1:], dpi=dpi, metadata=METADATA[ending])
    finally:
        for text in texts:
            text.set_path_effects([])
    write_atomically(path, buffer.getvalue())


def check_ending(path: FilePath) -> str:
    ending = ending_of(path)
    if ending not in (*METADATA, *TEX):
        raise InvalidInput(f"{name_of(path)}: the name must end in .pdf, .svg, .png or .tex")
    return ending
