"""Agents and houses, side by side."""

import math
from functools import partial
from statistics import fmean
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...model._errors import InvalidInput
from .._render.figure import show
from .._render.look import Look, with_options
from .._render.picture import MARGIN, Link, Page, Picture, Point, Shape, fitted
from .._render.placing import Placer
from .._render.rows import amounts_text, subsidy_width, write_names, write_subsidies
from .._render.style import (
    AGENT,
    FAINT,
    HELD,
    INK,
    MEDIUM,
    MUTED,
    PAPER,
    SUBSIDY,
    THICK,
    THIN,
    Style,
)
from .._render.text import number
from .subject import Subject, subject_of

ALL_WEIGHTS, FIRST_CHOICES = 9, 20
NOWHERE = (0.0, 0.0)


@with_options
def bipartite(
    outcome: Any,
    allocation: Any = None,
    *,
    ax: Axes | None = None,
    pos: Any = None,
    order: str = "auto",
    style: str | Style = "aaai",
    width: Any = "column",
    look: Look,
) -> Axes:
    """The matching with its utilities, the subsidies beside the agents, and the empty houses.

    Takes an outcome, or an instance with an optional allocation. ``pos`` maps the nodes of
    ``instance.to_networkx()`` to (x, y). The houses are ordered so that held edges do not cross,
    unless ``order`` is ``"given"``.
    """
    if order not in ("auto", "given"):
        raise InvalidInput(f"order is {order!r}, not 'auto' or 'given'")
    return show(
        partial(_layout, subject_of(outcome, allocation), pos, order), ax, style, width, look
    )


def _layout(subject: Subject, pos: Any, order: str, page: Page) -> Picture:
    picture = Picture(page)
    picture.title()
    picture.legend(matching_panel(picture, subject, pos, order))
    picture.caption(subject.summary(page.look))
    return picture


def matching_panel(
    picture: Picture, subject: Subject, pos: Any = None, order: str = "auto"
) -> list[Any]:
    """Returns the entries of its legend."""
    instance, held, empty = subject.instance, subject.held(), subject.empty()
    key: list[tuple[Shape | Link, str]] = []
    place = partial(_columns, order) if pos is None else partial(_given, pos)
    agents, houses, radius = place(picture, subject, empty, key)

    for at, name in zip(agents, subject.keys("agent"), strict=True):
        picture.node("ellipse", at, radius, AGENT, None, keys=[name])
    for h, (at, name) in enumerate(zip(houses, subject.keys("house"), strict=True)):
        look = (PAPER, FAINT, THIN if radius < 2 else MEDIUM) if h in empty else (HELD, None)
        picture.node("box", at, radius, *look, keys=[name])
    others, meaning = _other_edges(subject, held)
    light = [Link(agents[i], houses[h], FAINT if held else MUTED) for i, h in others]
    weight = THICK if radius > 0.3 * picture.em else MEDIUM
    heavy = [Link(agents[row.agent], houses[row.house], HELD, weight) for row in subject.holdings]
    picture.links += light + heavy

    placer = Placer(picture, (0, 0, picture.width, picture.height))
    if pos is not None:
        _name_nodes(placer, subject, agents, houses, radius, empty)

    def utility(i: int, h: int, copies: int = 1) -> str:
        return number(instance._number(instance._units[i, h])) + f" ×{copies:,}" * (copies > 1)

    texts = [utility(*row[:3]) for row in subject.holdings]
    labelled = len(heavy) <= 30 and placer.all_on(
        [(link, text, {"colour": HELD}) for link, text in zip(heavy, texts, strict=True)], True
    )
    if instance._units.size <= ALL_WEIGHTS and labelled:
        pairs = zip(light, others, strict=True)
        placer.all_on([(link, utility(*edge), {"colour": MUTED}) for link, edge in pairs], True)

    if heavy:
        key.insert(0, (heavy[0], "held, with utility" if labelled else "held"))
    if light:
        key.append((light[0], meaning))
    if empty:
        key.append((Shape("box", NOWHERE, (0.6 * picture.em,) * 2, PAPER, FAINT), "empty"))
    return key


def _untangled(subject: Subject) -> list[int]:
    """The houses in their holders' order, and then the empty ones."""
    holders: dict[int, list[int]] = {}
    for i, h in subject.held():
        holders.setdefault(h, []).append(i)
    houses = range(subject.instance._houses.size)
    return sorted(houses, key=lambda h: fmean(holders.get(h, [math.inf])))


def _columns(
    order: str, picture: Picture, subject: Subject, empty: set[int], key: list[Any]
) -> tuple[list[Point], list[Point], float]:
    em, line, page, look = picture.em, picture.line, picture.page, picture.look
    agents, houses = subject.names("agent", look), subject.names("house", look)
    ranked = _untangled(subject) if order == "auto" else list(range(len(houses)))
    words, start = {word: look.name(word) for word in ("agent", "house", "subsidy")}, picture.height
    subsidies = subject.subsidies()
    money = MARGIN + (subsidy_width(picture, subsidies) if subject.paid else -0.7 * em)
    needed = [
        picture.widest(names) for names in ([words["agent"], *agents], [words["house"], *houses])
    ]
    spare = 0.66 * picture.width - money - 3 * em
    rooms = [min(a, max(spare / 2, spare - b, 2.6 * em)) for a, b in (needed, needed[::-1])]
    left = money + 0.7 * em + rooms[0] + 0.8 * em
    right = picture.width - MARGIN - rooms[1] - 0.8 * em
    rows, top = max(len(agents), len(houses)), start + MARGIN + 1.2 * line
    most = page.height - top - 3.4 * line if page.height else min(1.4 * picture.width, 46 * em)
    if not page.height and rows * line <= 55 * em:  # a little higher, and all have names
        most = max(most, rows * line)
    pitch = max(most, 2 * line) / rows
    wraps = rooms != needed and pitch >= 2.3 * line
    pitch = min(pitch, (3.4 if rows <= 3 else 2.5 if wraps else 2 if rows <= 8 else 1.6) * line)
    edge = max(0, line - pitch) / 2

    def spread(count: int) -> list[float]:
        step = min(pitch * (rows - 1) / max(count - 1, 1), max(2 * pitch, 1.5 * line))
        return (
            top + edge + pitch * rows / 2 + step * (np.arange(count) - (count - 1) / 2)
        ).tolist()

    ys, zs, heading = spread(len(agents)), spread(len(houses)), start + MARGIN + line / 2
    zs_by_house, held = [zs[at] for at in np.argsort(ranked)], subject.held()
    if order == "auto" and len(held) == len(houses) - len(empty) > 0 and pitch >= line - 1e-6:
        # No house is shared, so each agent can stand level with her own.
        ys = [fmean(zs_by_house[h] for j, h in held if j == i) for i in range(len(agents))]
    picture.write(words["agent"], (left - 0.8 * em, heading), "right", MUTED)
    picture.write(words["house"], (right + 0.8 * em, heading), "left", MUTED)
    rule = heading + line / 2 + 0.5
    picture.links.append(Link((MARGIN, rule), (picture.width - MARGIN, rule), MUTED))
    write_names(picture, agents, left - 0.8 * em, ys, rooms[0], "right")
    faint = {at for at, h in enumerate(ranked) if h in empty}
    write_names(picture, [houses[h] for h in ranked], right + 0.8 * em, zs, rooms[1], "left", faint)
    if subject.paid:
        picture.write(words["subsidy"], (money, heading), "right", MUTED)
        if bars := write_subsidies(picture, subsidies, MARGIN, money, ys):
            key.append((Shape("box", NOWHERE, (em, 0.35 * em), SUBSIDY, None), bars))
    picture.height = top + pitch * rows + 2 * edge
    return (
        [(left, y) for y in ys],
        [(right, z) for z in zs_by_house],
        min(0.36 * em, 0.36 * pitch),
    )


def _given(
    pos: Any, picture: Picture, subject: Subject, empty: set[int], key: list[Any]
) -> tuple[list[Point], list[Point], float]:
    instance, line, page, top = subject.instance, picture.line, picture.page, picture.height
    nodes = subject.keys("agent") + subject.keys("house")
    picture.height += (
        max(page.height - top - 3 * line, 6 * line) if page.height else 0.7 * picture.width
    )
    side = min(picture.widest(_names(subject, picture)), page.width / 5)
    box = side + line, top + 2.6 * line, picture.width - side - line, picture.height - 2.6 * line
    points = fitted(pos, nodes, box)
    return points[: len(instance.agents)], points[len(instance.agents) :], 0.36 * picture.em


def _names(subject: Subject, picture: Picture) -> list[str]:
    return subject.names("agent", picture.look) + subject.names("house", picture.look)


def _name_nodes(
    placer: Placer, subject: Subject, agents: Any, houses: Any, radius: float, empty: set[int]
) -> None:
    picture, texts = placer.picture, _names(subject, placer.picture)
    subsidies = subject.subsidies()
    for at, (text, (x, y)) in enumerate(zip(texts, agents + houses, strict=True)):
        colour = MUTED if at - len(agents) in empty else INK
        lines = [(part, colour) for part in picture.wrap(text, picture.width / 5, 1)]
        if subject.paid and at < len(agents) and any(subsidies[at]):
            lines.append(("+" + amounts_text(subsidies[at]), SUBSIDY))
        outwards = math.atan2(y - picture.height / 2, x - picture.width / 2)
        placer.beside((x, y), radius + 2, lines, outwards)


def _other_edges(subject: Subject, held: set[Any]) -> tuple[list[tuple[int, int]], str]:
    """All of them where they can be weighed; then first choices; then none."""
    instance, units = subject.instance, subject.instance._units
    if units.size <= ALL_WEIGHTS:
        pairs = [pair for pair in np.ndindex(units.shape) if instance._accepts(*pair)]
        return [(i, h) for i, h in pairs if (i, h) not in held], "not held"
    first = (units == units.max(axis=1, keepdims=True)) & (units > units.min(axis=1, keepdims=True))
    best = np.argwhere(first).tolist()
    if held and (len(units) > FIRST_CHOICES or len(best) > 3 * len(units)):
        return [], ""
    if len(best) > 3000:
        return [(i, int(row.argmax())) for i, row in enumerate(units)], "one first choice"
    return [(i, h) for i, h in best if (i, h) not in held], "first choice" + ", not held" * bool(
        held
    )
