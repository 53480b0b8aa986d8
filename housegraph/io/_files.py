"""Bytes and text, in and out."""

import codecs
import os
import sys
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..model._errors import HousegraphWarning, InvalidInput
from ..model._limits import MOST_BYTES, MOST_CELLS, within

MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def name_of(source: Any) -> str:
    if hasattr(source, "read"):
        return str(getattr(source, "name", "the stream"))
    if not isinstance(source, str | os.PathLike):
        raise InvalidInput(f"expected a path or an open file, not {type(source).__name__}")
    return "standard input" if source == "-" else os.fspath(source)


def ending_of(source: Any) -> str:
    return Path(name_of(source)).suffix.lower()


@contextmanager
def located(place: str) -> Iterator[None]:
    """Start the message of any input error with the place."""
    try:
        yield
    except InvalidInput as error:
        raise type(error)(f"{place}: {error}") from None
    except OSError as error:
        raise InvalidInput(f"{place}: {error.strerror or error}") from None


def warn(message: str) -> None:
    warnings.warn(message, HousegraphWarning, stacklevel=3)


def read_bytes(source: Any) -> bytes:
    """From a path, an open file, or ``"-"`` for standard input."""
    if source == "-":
        source = getattr(sys.stdin, "buffer", sys.stdin)
    if not hasattr(source, "read"):
        path = Path(source).expanduser()
        within(path.stat().st_size, MOST_BYTES, "bytes")
        with path.open("rb") as file:
            return read_bytes(file)
    chunks, size = [], 0
    while chunk := source.read(2**22):
        chunks.append(chunk.encode(errors="replace") if isinstance(chunk, str) else chunk)
        size = within(size + len(chunks[-1]), MOST_BYTES, "bytes")
    return b"".join(chunks)


def decode(data: bytes, encoding: str | None = None) -> str:
    """Text with ``\\n`` line endings, composed accents and no byte order mark."""
    name = encoding or _encoding_of(data)
    try:
        text = data.decode(name)
    except LookupError:
        raise InvalidInput(f"encoding= is {name!r}, which is not a known encoding") from None
    except UnicodeError as error:
        if name != "utf-8" or encoding:
            raise InvalidInput(f"the text is not {name} ({error}); set encoding=") from None
        # Python refuses five bytes that Windows passes through.
        text = data.decode("cp1252", errors="backslashreplace")
        if "\0" not in text:
            warn(
                "the text is not UTF-8, so it is read as Windows-1252; "
                "if labels look wrong, set encoding="
            )
    if "\0" in text:
        raise InvalidInput("this is not a text file or an .xlsx workbook")
    text = unicodedata.normalize("NFC", text.removeprefix("\ufeff"))
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise InvalidInput("the file is empty")
    within(text.count("\n"), MOST_CELLS, "lines")
    return text


def _encoding_of(data: bytes) -> str:
    for mark, name in MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > min(len(data), 400) // 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def write_atomically(path: Any, content: bytes | str) -> None:
    """The file holds either all of the new content or all of the old."""
    data = content.encode() if isinstance(content, str) else content
    with located(name_of(path)):
        given = Path(path).expanduser()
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
            draft.unlink(missing_ok=True)
