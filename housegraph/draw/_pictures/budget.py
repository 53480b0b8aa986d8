"""A total subsidy as a bar, above a scale of thresholds."""

from fractions import Fraction
from typing import Any

from .._render.picture import MARGIN, Link, Picture
from .._render.style import INK, MUTED, PAID, PALE, SUBSIDY, THIN

OTHERS = "others"


def budget_bar(
    picture: Picture, total: str, parts: list[tuple[str, Any]], ticks: list[tuple[str, Any]]
) -> None:
    """``parts`` and ``ticks`` are texts with their amounts. The first tick is the threshold."""
    em, line = picture.em, picture.line
    end = max(sum(amount for _, amount in parts), *(limit for _, limit in ticks)) or 1
    left, right = (
        MARGIN + picture.widest([total, "threshold"]) + em,
        picture.width - MARGIN - 1.6 * em,
    )
    top = picture.height + (0.6 if picture.page.height else 1.1) * em

    def x(amount: Any) -> float:
        return left + (right - left) * max(0.0, float(Fraction(amount) / end))

    picture.write(total, (MARGIN, top + 0.6 * line), "left", SUBSIDY)
    done: Any = 0
    for mark, amount in parts:
        if amount > 0:
            box = x(done), top, x(done + amount), top + 1.2 * line
            picture.bar(box, PALE if mark == OTHERS else PAID, INK, THIN)
            if picture.measure(mark) + 1 < box[2] - box[0]:
                picture.write(mark, ((box[0] + box[2]) / 2, top + 0.6 * line))
            done += amount
    axis, y = top + 1.45 * line, top + 2.4 * line
    picture.links.append(Link((left, axis), (right, axis), MUTED))
    picture.write("threshold", (MARGIN, y), "left", MUTED)
    main, threshold = ticks[0]
    half = picture.measure(main, True) / 2
    centre = min(max(x(threshold), left - 0.5 * em + half), picture.width - MARGIN - half)
    picture.write(main, (centre, y), bold=True)
    picture.bar((x(threshold) - 0.8, top - 2, x(threshold) + 0.8, axis + 3), INK, None)
    spans = [(centre - half, centre + half)]
    for text, limit in ticks[1:]:
        picture.links.append(Link((x(limit), axis), (x(limit), axis + 2.5), MUTED))
        span = x(limit) - picture.measure(text) / 2 - 2, x(limit) + picture.measure(text) / 2 + 2
        free = all(span[1] < a or span[0] > b for a, b in spans)
        if free and left - em < span[0] and span[1] < picture.width:
            picture.write(text, (x(limit), y), colour=MUTED)
            spans.append(span)
    picture.height = y + line / 2 + 0.3 * em
