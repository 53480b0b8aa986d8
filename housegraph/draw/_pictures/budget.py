"""A total subsidy as a bar, above a scale of thresholds."""

from collections.abc import Callable
from typing import NamedTuple

from ...model._numbers import Exact
from .._render.marks import Link, Paint
from .._render.picture import MARGIN, Picture
from .._render.rows import share
from .._render.style import INK, MUTED, PAID, PALE, SUBSIDY, THIN

OTHERS = "others"


class Amount(NamedTuple):
    text: str
    value: Exact


def budget_bar(
    picture: Picture, total: str, parts: list[Amount], threshold: Amount, ticks: list[Amount]
) -> None:
    """Add the bar at the bottom. A part or a tick is named if there is room."""
    em, line = picture.em, picture.line
    spent = sum(part.value for part in parts)
    end = max(spent, threshold.value, *(tick.value for tick in ticks))
    left = MARGIN + picture.widest([total, "threshold"]) + em
    right = picture.width - MARGIN - 1.6 * em
    top = picture.height + (0.6 if picture.page.height else 1.1) * em

    def x_of(value: Exact) -> float:
        return left + (right - left) * max(0.0, share(value, end))

    picture.write(total, (MARGIN, top + 0.6 * line), "left", SUBSIDY)
    _parts(picture, parts, x_of, top)
    axis = top + 1.45 * line
    y = top + 2.4 * line
    picture.links.append(Link((left, axis), (right, axis), MUTED))
    picture.write("threshold", (MARGIN, y), "left", MUTED)

    x = x_of(threshold.value)
    half = picture.measure(threshold.text, bold=True) / 2
    centre = min(max(x, left - 0.5 * em + half), picture.width - MARGIN - half)
    picture.write(threshold.text, (centre, y), bold=True)
    picture.bar((x - 0.8, top - 2, x + 0.8, axis + 3), Paint(INK, None))
    taken = [(centre - half, centre + half)]
    for tick in ticks:
        x = x_of(tick.value)
        picture.links.append(Link((x, axis), (x, axis + 2.5), MUTED))
        half = picture.measure(tick.text) / 2 + 2
        is_free = all(x + half < start or x - half > stop for start, stop in taken)
        if is_free and left - em < x - half and x + half < picture.width:
            picture.write(tick.text, (x, y), colour=MUTED)
            taken.append((x - half, x + half))
    picture.height = y + line / 2 + 0.3 * em


def _parts(
    picture: Picture, parts: list[Amount], x_of: Callable[[Exact], float], top: float
) -> None:
    spent: Exact = 0
    for text, value in parts:
        if value <= 0:
            continue
        left, right = x_of(spent), x_of(spent + value)
        paint = Paint(PALE if text == OTHERS else PAID, INK, THIN)
        picture.bar((left, top, right, top + 1.2 * picture.line), paint)
        if picture.measure(text) + 1 < right - left:
            picture.write(text, ((left + right) / 2, top + 0.6 * picture.line))
        spent += value
