"""What kind of file this is."""

import re
from typing import NamedTuple

from ..model._errors import InvalidInput
from ._options import InstanceOptions
from ._own import json
from ._rankings import preflib
from ._rankings.choices import lists_as_cells
from ._tables.delimited import text_grid
from ._tables.grid import SKIPPED, Grid, OmittedRow
from ._tables.workbook import is_workbook, workbook_grid
from ._text.files import Source, decode

JSON_START = re.compile(r'\s*(\{\s*"|\[\s*[\[{])')
AS_FOUND = InstanceOptions()


class Content(NamedTuple):
    """``body`` is a grid, the text of a PrefLib file, or a parsed JSON list or dict.

    ``spelling`` holds the options that were settled on the way, and ``omitted`` the lines that
    were set aside, other than a grid's own.
    """

    body: Grid | str | json.Document
    spelling: dict[str, object]
    omitted: list[OmittedRow]


def content_of(source: Source, options: InstanceOptions = AS_FOUND) -> Content:
    """Decode and parse a file, as far as can be done without knowing what it means."""
    skipped = options.skipped_rows
    if is_workbook(source.data):
        grid = workbook_grid(source.data, options.sheet, skipped)
        return Content(grid, {"sheet": grid.sheet}, [])
    text, encoding, prose = decode(source.data, options.encoding)
    spelling: dict[str, object] = {"encoding": encoding}
    omitted = [OmittedRow(number, [line], "outside the fence") for number, line in prose]
    visible = skipped.blanked(text)
    is_preflib = source.ending in preflib.ENDINGS or preflib.is_preflib(visible)
    if is_preflib or source.ending == ".json" or JSON_START.match(visible):
        if skipped:
            lines = text.removesuffix("\n").split("\n")
            skipped.check_within(len(lines))
            numbered = enumerate(lines, 1)
            omitted += [OmittedRow(at, [line], SKIPPED) for at, line in numbered if at in skipped]
        return Content(visible if is_preflib else _document(visible), spelling, omitted)
    if options.layout == "choices" and not options.delimiter:
        lists = lists_as_cells(text, skipped)
        if lists is not None:
            return Content(text_grid(*lists, skipped), spelling, omitted)
    grid = text_grid(text, options.delimiter, skipped)
    return Content(grid, spelling | {"delimiter": grid.delimiter}, omitted)


def _document(text: str) -> json.Document:
    document = json.parse(text)
    if not isinstance(document, list | dict):
        raise InvalidInput("the JSON holds a single value, not a table of utilities")
    may_have_twins = not text.isascii() or "\\u" in text
    return json.with_one_spelling(document) if may_have_twins else document
