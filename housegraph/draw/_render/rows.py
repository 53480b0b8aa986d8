"""Columns of names and subsidies beside rows that may be too close for text."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from .picture import Picture
from .style import INK, MUTED, SUBSIDY
from .text import number


def amounts_text(amounts: list[Any]) -> str:
    if len(amounts) > 2:
        return f"{number(amounts[0])} to {number(amounts[-1])}"
    return " or ".join(map(number, amounts))


def _pitch(ys: Sequence[float], alone: float) -> float:
    return min((below - above for above, below in pairwise(ys)), default=alone)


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
    faint: Any = (),
) -> None:
    pitch = _pitch(ys, 2 * picture.line)
    for at in every(len(names), pitch, picture.line):
        lines = picture.wrap(names[at], room + 0.01, 2 if pitch >= 2.3 * picture.line else 1)
        picture.write(lines, (x, ys[at]), align, MUTED if at in faint else INK)


def subsidy_width(picture: Picture, subsidies: list[list[Any]]) -> float:
    return min(
        picture.widest([picture.look.name("subsidy"), *map(amounts_text, subsidies)]),
        picture.width / 4,
    )


def write_subsidies(
    picture: Picture, subsidies: list[list[Any]], left: float, right: float, ys: Sequence[float]
) -> str | None:
    """As numbers, or else as bars; then returns what the longest bar stands for."""
    pitch = _pitch(ys, picture.line)
    texts = [amounts_text(amounts) for amounts in subsidies]
    if pitch >= picture.line - 1e-6 and picture.widest(texts) <= right - left + 0.01:
        for text, amounts, y in zip(texts, subsidies, ys, strict=True):
            picture.write(text, (right, y), "right", SUBSIDY if any(amounts) else MUTED)
        return None
    largest, half = max(amounts[-1] for amounts in subsidies), 0.38 * min(pitch, picture.line)
    for amounts, y in zip(subsidies, ys, strict=True):
        if amounts[-1] > 0:
            length = (right - left) * float(Fraction(amounts[-1]) / Fraction(largest))
            picture.bar((right - length, y - half, right, y + half), SUBSIDY, None)
    return f"subsidy, up to {number(largest)}"
