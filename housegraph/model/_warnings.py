"""Warnings, which point at the caller's line, and which a reader can hold back to add advice."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from types import FrameType

from ._errors import HousegraphWarning, Remedy


@dataclass(frozen=True)
class Doubt:
    """A warning that is held back, with the options that might end it.

    ``grave`` means that the whole reading may be wrong, and not just one row or column of it.
    """

    text: str
    remedies: tuple[Remedy, ...] = ()
    grave: bool = False


_held: ContextVar[list[Doubt] | None] = ContextVar("held", default=None)


def warn(text: str, *remedies: Remedy, grave: bool = False) -> None:
    """Issue a :class:`HousegraphWarning`, unless :func:`holding_warnings` is collecting them."""
    held = _held.get()
    if held is not None:
        held.append(Doubt(text, remedies, grave))
        return
    _, depth = _users_frame()
    warnings.warn(text, HousegraphWarning, stacklevel=depth)


@contextmanager
def holding_warnings() -> Iterator[list[Doubt]]:
    """Collect the warnings of this block in a list, in place of issuing them."""
    doubts: list[Doubt] = []
    token = _held.set(doubts)
    try:
        yield doubts
    finally:
        _held.reset(token)


@contextmanager
def named_warnings(name: str) -> Iterator[None]:
    """Start each warning of this block with a file's name. Their remedies are dropped."""
    with holding_warnings() as doubts:
        yield
    for doubt in doubts:
        warn(f"{name}: {doubt.text}")


def warn_every_time(warning: HousegraphWarning) -> None:
    """Python shows one text once for each line, which would hide the second of two streams."""
    frame, _ = _users_frame()
    module = frame.f_globals.get("__name__", "<string>")
    warnings.warn_explicit(
        warning, HousegraphWarning, frame.f_code.co_filename, frame.f_lineno, module
    )


def called_function() -> str:
    """The name of the function of ours that the user, or the command line, has called."""
    name = ""
    frame: FrameType | None = sys._getframe(1)
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "housegraph":
        is_command = "._cli" in frame.f_globals["__name__"]
        is_wrapper = "<locals>" in frame.f_code.co_qualname
        if frame.f_code.co_name[0].isalpha() and not (is_command or is_wrapper):
            name = frame.f_code.co_name
        frame = frame.f_back
    return name


def _users_frame() -> tuple[FrameType, int]:
    """The innermost call from outside the package, and its ``stacklevel`` for our caller."""
    frame = sys._getframe(1)
    depth = 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "housegraph":
        frame = frame.f_back
        depth += 1
    return frame, depth
