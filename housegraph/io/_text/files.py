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
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, NamedTuple

from ..._writing import replace_file
from ...model._errors import InvalidInput, Remedy, Unclear
from ...model._limits import MOST_BYTES, MOST_CELLS, within
from ...model._types import FilePath, Readable, Unchecked
from ...model._warnings import warn

MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
PACKINGS: dict[bytes, Callable[..., Unchecked]] = {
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

CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp932", "gb18030")


class Source(NamedTuple):
    """A file's unpacked bytes. They are kept, since advice reads them again."""

    name: str
    ending: str
    data: bytes


class Decoded(NamedTuple):
    """``prose`` holds the numbered lines outside a Markdown fence, which are not in ``text``."""

    text: str
    encoding: str
    prose: list[tuple[int, str]]


def name_of(source: Readable) -> str:
    if hasattr(source, "read"):
        return str(getattr(source, "name", "the stream"))
    if not isinstance(source, str | os.PathLike):
        raise InvalidInput(f"expected a path or an open file, not {type(source).__name__}")
    return "standard input" if source == "-" else os.fspath(source)


def ending_of(source: Readable) -> str:
    return Path(name_of(source)).suffix.lower()


def unpacked_ending(source: Readable) -> str:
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


@contextmanager
def opened(source: Unchecked) -> Iterator[IO[bytes]]:
    """The unpacked bytes of a path, an open file, or ``"-"`` for standard input."""
    with ExitStack() as stack:
        if isinstance(source, str) and source == "-":
            source = getattr(sys.stdin, "buffer", sys.stdin)
        elif not hasattr(source, "read"):
            source = stack.enter_context(Path(source).expanduser().open("rb"))
        file: Unchecked = io.BufferedReader(_Bytes(source))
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

    def __init__(self, source: Unchecked) -> None:
        text = isinstance(source, io.TextIOBase) and not source.seekable()
        self._read = source.readline if text else getattr(source, "read1", source.read)
        self._rest = b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Unchecked) -> int:
        chunk = self._rest or self._read(len(buffer))
        chunk = chunk.encode(errors="replace") if isinstance(chunk, str) else chunk
        size = min(len(chunk), len(buffer))
        buffer[:size] = chunk[:size]
        self._rest = chunk[size:]
        return size


def rest_of(file: IO[bytes]) -> bytes:
    chunks = []
    size = 0
    while chunk := file.read(2**22):
        chunks.append(chunk)
        size = within(size + len(chunk), MOST_BYTES, "bytes")
    return b"".join(chunks)


def source_of(path: Readable) -> Source:
    """Read a path, an open file or standard input to its end."""
    name = name_of(path)
    with located(name), opened(path) as file:
        return Source(name, unpacked_ending(path), rest_of(file))


def decode(data: bytes, encoding: str | None = None, compose: bool = True) -> Decoded:
    """Text with ``\\n`` line endings, no byte order mark, and composed accents if asked for."""
    for mark, kind in FOREIGN.items():
        if re.match(mark, data):
            raise InvalidInput(f"this is {kind}, which is not read; save the data as .xlsx or CSV")
    text, encoding = _characters(data, encoding)
    text = text.removeprefix("\ufeff")
    if compose:
        text = unicodedata.normalize("NFC", text)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    text, prose = _unfenced(text)
    if not text or text.isspace():
        raise InvalidInput("the file is empty")
    within(text.count("\n"), MOST_CELLS, "lines")
    return Decoded(text, encoding, prose)


def _characters(data: bytes, given: str | None) -> tuple[str, str]:
    """The text, and the encoding in which it was read."""
    encoding = given or _encoding_of(data)
    guessed_code_page = False
    try:
        # Python refuses five bytes that Windows passes through.
        text = data.decode(encoding, "backslashreplace" if encoding == "cp1252" else "strict")
    except LookupError:
        raise InvalidInput(f"encoding= is {encoding!r}, which is not a known encoding") from None
    except UnicodeError as error:
        if given or encoding != "utf-8":
            fault = f"the text is not {encoding} ({error})"
            raise Unclear(fault, *_code_pages(data, confirm=False)) from None
        encoding = "cp1252"
        text = data.decode(encoding, "backslashreplace")
        guessed_code_page = True
    if "\0" in text:
        raise InvalidInput("this is not a text file or a workbook")
    if guessed_code_page:
        doubt = "the text is not UTF-8, so it is read as Windows-1252"
        warn(doubt, *_code_pages(data, confirm=True))
    return text, encoding


def _code_pages(data: bytes, confirm: bool) -> list[Remedy]:
    """Common encodings, each with how it spells the first cell that is not ASCII."""
    first = re.search(rb"[\x80-\xff]", data)
    if first is None:
        return []
    before = re.split(rb"\W", data[max(first.start() - 12, 0) : first.start()])[-1]
    word = before + re.split(rb'[\s,;"]', data[first.start() : first.start() + 16])[0]
    spellings: dict[str, str] = {}
    for name in CODE_PAGES:
        spellings.setdefault(word.decode(name, "ignore"), name)
    return [
        Remedy({"encoding": name}, f"if {text!r} is right", confirms=confirm)
        for text, name in spellings.items()
    ]


def _unfenced(text: str) -> tuple[str, list[tuple[int, str]]]:
    """The inside of a Markdown fence, on the lines where it stood, and the lines outside it."""
    if "```" not in text and "~~~" not in text:
        return text, []
    parts = FENCE.split(text)
    if len(parts) > 3:
        raise InvalidInput("there are several Markdown fences; keep the one with the data")
    if len(parts) < 3:  # no fence, or half of one
        return "".join(parts), []
    before, inside, after = parts
    outside = before + "\n" * inside.count("\n") + after
    prose = [(at, line.strip()) for at, line in enumerate(outside.split("\n"), 1) if line.strip()]
    return "\n" * before.count("\n") + inside, prose


def _encoding_of(data: bytes) -> str:
    for mark, name in MARKS:
        if data.startswith(mark):
            return name
    even = data[0:400:2].count(0)
    odd = data[1:400:2].count(0)
    if max(even, odd) > min(len(data), 400) // 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def write_atomically(path: FilePath, content: bytes | str) -> None:
    """The file holds either all of the new content or all of the old."""
    data = content.encode() if isinstance(content, str) else content
    with located(name_of(path)):
        replace_file(Path(path), data)
