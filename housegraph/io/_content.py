"""What kind of file this is."""

import re
from typing import Any

from ..model._errors import InvalidInput
from ._own import json
from ._rankings import preflib
from ._rankings.choices import lists_as_cells
from ._tables.grid import text_grid
from ._tables.workbook import is_workbook, workbook_grid
from ._text.files import decode, read_bytes, unpacked_ending


def content_of(
    path: Any,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
    choices: bool = False,
) -> Any:
    """A grid, the text of a PrefLib file, or a parsed JSON list or dict."""
    data, ending = read_bytes(path), unpacked_ending(path)
    if is_workbook(data):
        return workbook_grid(data, sheet)
    text = decode(data, encoding)
    del data
    if ending in preflib.ENDINGS or preflib.is_preflib(text):
        return text
    if ending == ".json" or re.match(r'\s*(\{\s*"|\[\s*[\[{])', text):
        if not isinstance(document := json.parse(text), list | dict):
            raise InvalidInput("the JSON holds a single value, not a table of utilities")
        return document
    if choices and not delimiter and (lists := lists_as_cells(text)):
        return text_grid(*lists)
    return text_grid(text, delimiter)
