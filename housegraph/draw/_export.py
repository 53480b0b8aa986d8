"""Figures and tables as files."""

import io
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.patheffects import Normal
from matplotlib.text import Text

from ..io._text.files import ending_of, name_of, write_atomically
from ..model._display import Displayed
from ..model._errors import InvalidInput
from ._render.figure import FOR_PRINT, PRINT_DPI
from ._render.tikz import to_tikz
from ._tables import to_latex

# Without dates, the same figure gives the same bytes.
METADATA: dict[str, Any] = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}, ".png": None}
TEX = (".tex", ".tikz")


def save(
    drawing: Any,
    path: Any,
    *,
    outlines: bool = False,
    dpi: float = PRINT_DPI,
    standalone: bool = False,
    **table: Any,
) -> None:
    """Write an Axes or a Figure as .pdf, .svg, .png or TikZ (.tex), atomically and at its size.

    A PDF has no Type 3 fonts, and with ``outlines`` no fonts at all; SVG text is always outlines.
    An instance, outcome or reduction is written to .tex as a booktabs table, with the options of
    :func:`to_latex`.
    """
    ending = check_ending(path)
    if table and not (ending in TEX and isinstance(drawing, Displayed)):
        raise InvalidInput(f"{min(table)}= is for a table; a picture gets it when it is drawn")
    if ending in TEX:
        write: Any = to_latex if isinstance(drawing, Displayed) else to_tikz
        write_atomically(path, write(drawing, standalone=standalone, **table) + "\n")
        return
    figure = getattr(drawing, "figure", None)
    if not isinstance(figure := getattr(figure, "figure", None), Figure):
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


def check_ending(path: Any) -> str:
    if (ending := ending_of(path)) not in (*METADATA, *TEX):
        raise InvalidInput(f"{name_of(path)}: the name must end in .pdf, .svg, .png or .tex")
    return ending
