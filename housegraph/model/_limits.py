"""Limits on input, far above real use, that keep a damaged file from filling the memory."""

from ._errors import TooLarge

MOST_BYTES = 150 * 10**6
MOST_CELLS = 25 * 10**6
MOST_LABELS = 2 * 10**6
MOST_DIGITS = 1000
MOST_TABLE_DIGITS = 4 * 10**8
MOST_NESTING = 50
MOST_VERTICES = 10**5
MOST_EDGES = 10**6


def within(size: int, limit: int, what: str, advice: str = "") -> int:
    """``size``, if it is within the limit. ``what`` is a plural, such as "cells"."""
    if size > limit:
        shown = f"{size:,}" if size < 10**30 else "over 10^30"
        fault = f"too many {what}: {shown}, where the limit is {limit:,}"
        raise TooLarge(f"{fault}; {advice}" if advice else fault)
    return size
