"""Bytes and text, in and out."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import sys
import unicodedata
import warnings
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from ...model._errors import HousegraphWarning, InvalidInput
from ...model._limits import MOST_BYTES, MOST_CELLS, within

MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
PACKINGS: dict[bytes, Any] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
FOREIGN = {
    rb"\xd0\xcf\x11\xe0": "an old .xls or a locked workbook",
    rb"%PDF-": "a PDF",
    rb"PAR1\x15": "a Parquet file",
    rb"\x93NUMPY": "a NumPy array",
    rb"\x80[\x02-\x05]": "a Python pickle",
    rb"MATLAB \d\.\d MAT": "a MATLAB file",
    rb"\x89HDF": "an HDF5 file",
    rb"\x89PNG|\xff\xd8\xff": "a picture",
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive",
    rb"7z\xbc\xaf|Rar!\x1a": "an archive",
    rb"(?s).{257}ustar[ \0]": "a tar archive",
    rb">>(planar|edge)_code": "plantri's binary code",
    rb"SQLite format": "an SQLite database",
}
FENCE = re.compile(r"^[ \t]*(?:`{3,5}|~{3,5})[ \t]*[\w-]*[ \t]*$", re.MULTILINE)


def name_of(source: Any) -> str:
    if hasattr(source, "read"):
        return str(getattr(source, "name", "the stream"))
    if not isinstance(source, str | os.PathLike):
        raise InvalidInput(f"expected a path or an open file, not {type(source).__name__}")
    return "standard input" if source == "-" else os.fspath(source)


def ending_of(source: Any) -> str:
    return Path(name_of(source)).suffix.lower()


def unpacked_ending(source: Any) -> str:
    return ending_of(re.sub(r"(?i)\.(gz|bz2|xz)$", "", name_of(source)))


@contextmanager
def located(place: str) -> Iterator[None]:
    """Start the message of any input error with the place."""
    try:
        yield
    except InvalidInput as error:
        error.args = (f"{place}: {error}",)
        raise
    except OSError as error:
        raise InvalidInput(f"{place}: {error.strerror or error}") from None


def warn(message: str) -> None:
    warnings.warn(message, HousegraphWarning, stacklevel=3)


@contextmanager
def opened(source: Any) -> Iterator[Any]:
    """The unpacked bytes of a path, an open file, or ``"-"`` for standard input."""
    with ExitStack() as stack:
        if isinstance(source, str) and source == "-":
            source = getattr(sys.stdin, "buffer", sys.stdin)
        elif not hasattr(source, "read"):
            source = stack.enter_context(Path(source).expanduser().open("rb"))
        file: Any = io.BufferedReader(_Bytes(source))
        start = file.peek(10)
        for mark, unpack in PACKINGS.items():
            if re.match(mark, start):
                file = stack.enter_context(unpack(file))
        try:
            yield file
        except (EOFError, zlib.error, lzma.LZMAError) as error:
            raise InvalidInput(f"the compressed file is damaged or cut short ({error})") from None


class _Bytes(io.RawIOBase):
    """Any open file as bytes, without waiting for more of a pipe than has arrived."""

    def __init__(self, source: Any) -> None:
        text = isinstance(source, io.TextIOBase) and not source.seekable()
        self._read = source.readline if text else getattr(source, "read1", source.read)
        self._rest = b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        chunk = self._rest or self._read(len(buffer))
        chunk = chunk.encode(errors="replace") if isinstance(chunk, str) else chunk
        size = min(len(chunk), len(buffer))
        buffer[:size], self._rest = chunk[:size], chunk[size:]
        return size


def rest_of(file: Any) -> bytes:
    chunks, size = [], 0
    while chunk := file.read(2**22):
        chunks.append(chunk)
        size = within(size + len(chunk), MOST_BYTES, "bytes")
    return b"".join(chunks)


def read_bytes(source: Any) -> bytes:
    with opened(source) as file:
        return rest_of(file)


def decode(data: bytes, encoding: str | None = None) -> str:
    """Text with ``\\n`` line endings, composed accents and no byte order mark."""
    for mark, kind in FOREIGN.items():
        if re.match(mark, data):
            raise InvalidInput(f"this is {kind}, which is not read; save the data as .xlsx or CSV")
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
    if "```" in text or "~~~" in text:
        text = _unfenced(text)
    if not text or text.isspace():
        raise InvalidInput("the file is empty")
    within(text.count("\n"), MOST_CELLS, "lines")
    return text


def _unfenced(text: str) -> str:
    """The inside of a Markdown fence, on the lines where it stood."""
    parts = FENCE.split(text)
    if len(parts) > 3:
        raise InvalidInput("there are several Markdown fences; keep the one with the data")
    if len(parts) == 1:
        return text
    if len(parts) == 2:  # half of a fence was pasted
        return "".join(parts)
    return "\n" * parts[0].count("\n") + parts[1]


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
