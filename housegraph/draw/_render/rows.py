"""Columns of names and subsidies beside rows that may be too close for text."""

import math
from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import pairwise

from ...model._numbers import Number
from .marks import Paint
from .picture import Picture
from .style import INK, MUTED, SUBSIDY
from .text import number

SUBSIDY_BAR = Paint(SUBSIDY, None)


def _pitch(ys: Sequence[float], alone: float) -> float:
    """The least distance between two rows."""
    return min((below - above for above, below in pairwise(ys)), default=alone)


def share(part: Number, whole: Number) -> float:
    """Their ratio, also of numbers that no float can hold."""
    return float(Fraction(part) / Fraction(whole)) if whole else 0.0


def every(count: int, pitch: float, line: float) -> range:
    """Which of these rows get a label: all, or every 2nd, 5th, 10th, and so on."""
    needed = math.ceil(line / pitch - 1e-6)
    step = next(k * 10**p for p in range(20) for k in (1, 2, 5) if k * 10**p >= needed)
    return range(min(step, count) - 1, count, step)


def write_names(
    picture: Picture,
    names: Sequence[str],
    x: float,
    ys: Sequence[float],
    room: float,
    align: str,
    faint: Collection[int] = (),
) -> None:
    pitch = _pitch(ys, 2 * picture.line)
    most_lines = 2 if pitch >= 2.3 * picture.line else 1
    for at in every(len(names), pitch, picture.line):
        lines = picture.wrap(names[at], room + 0.01, most_lines)
        picture.write(lines, (x, ys[at]), align, MUTED if at in faint else INK)


def subsidy_width(picture: Picture, subsidies: Sequence[Number]) -> float:
    needed = picture.widest([picture.look.name("subsidy"), *map(number, subsidies)])
    return min(needed, picture.width / 4)


def write_subsidies(
    picture: Picture, subsidies: Sequence[Number], left: float, right: float, ys: Sequence[float]
) -> str | None:
    """As numbers, or else as bars; then returns what the longest bar stands for."""
    pitch = _pitch(ys, picture.line)
    texts = [number(amount) for amount in subsidies]
    if pitch >= picture.line - 1e-6 and picture.widest(texts) <= right - left + 0.01:
        for text, amount, y in zip(texts, subsidies, ys, strict=True):
            picture.write(text, (right, y), "right", SUBSIDY if amount else MUTED)
        return None
    largest = max(subsidies)
    half = 0.38 * min(pitch, picture.line)
    for amount, y in zip(subsidies, ys, strict=True):
        if amount > 0:
            length = (right - left) * share(amount, largest)
            picture.bar((right - length, y - half, right, y + half), SUBSIDY_BAR)
    return f"subsidy, up to {number(largest)}"
