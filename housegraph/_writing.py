"""Lines of CSV in which text never becomes a formula, and files that are replaced as a whole."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

FORMULA = re.compile(r"[\t\r]*[=+\-@]")
NEEDS_QUOTES = re.compile('[,;|\t"\n\r]')


class TextCell(str):
    """A cell that must stay text, even if it starts as a formula does."""


def csv_line(cells: Iterable[object], delimiter: str = ",") -> str:
    """Quotes every possible delimiter, which the csv module cannot be told to do."""
    return delimiter.join(map(_field, cells)) + "\n"


def _field(cell: object) -> str:
    if cell is None:
        return ""
    text = str(cell)
    if isinstance(cell, TextCell) and FORMULA.match(text):
        text = "'" + text
    if NEEDS_QUOTES.search(text):
        return '"' + text.replace('"', '""') + '"'
    return text


def replace_file(path: Path, data: bytes) -> None:
    """The file holds either all of the new content or all of the old."""
    given = path.expanduser()
    if given.exists() and not given.is_file():  # a pipe or a device cannot be replaced
        given.write_bytes(data)
        return
    target = given.resolve()
    draft = target.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        if draft.exists():
            draft.chmod(0o600)  # Windows does not delete a file that is read-only
            draft.unlink()
