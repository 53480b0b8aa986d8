"""Agents and houses, side by side."""

import math
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ._figure import show
from ._picture import MARGIN, Link, Page, Picture, Point, Shape, fitted
from ._placing import Placer
from ._rows import subsidy_width, write_names, write_subsidies
from ._style import BLUE, FAINT, GREY, INK, MEDIUM, RED, THICK, THIN, WHITE, Style
from ._subject import Subject, amounts_text, names_of, subject_of
from ._text import number

ALL_EDGES, ALL_WEIGHTS, FIRST_CHOICES = 42, 9, 16
NOWHERE = (0.0, 0.0)


def bipartite(
    outcome: Any,
    allocation: Any = None,
    *,
    ax: Axes | None = None,
    pos: Any = None,
    style: str | Style = "aaai",
    width: Any = "column",
) -> Axes:
    """The matching with its utilities, the subsidies beside the agents, and the empty houses.

    Takes an outcome, or an instance with an optional allocation. ``pos`` maps the nodes of
    ``instance.to_networkx()`` to (x, y).
    """
    return show(partial(_layout, subject_of(outcome, allocation), pos), ax, style, width)


def _layout(subject: Subject, pos: Any, page: Page) -> Picture:
    picture, instance = Picture(page), subject.instance
    held, empty = subject.held(), subject.empty()
    key: list[tuple[Shape | Link, str]] = []
    place = _columns if pos is None else partial(_given, pos)
    agents, houses, radius = place(picture, subject, empty, key)

    for at in agents:
        picture.node("ellipse", at, radius, INK, None)
    for h, at in enumerate(houses):
        look = (WHITE, FAINT, THIN if radius < 2 else MEDIUM) if h in empty else (BLUE, None)
        picture.node("box", at, radius, *look)
    others, meaning = _other_edges(subject, held)
    light = [Link(agents[i], houses[h], FAINT if held else GREY) for i, h in others]
    weight = THICK if radius > 0.3 * picture.em else MEDIUM
    heavy = [Link(agents[row.agent], houses[row.house], BLUE, weight) for row in subject.holdings]
    picture.links += light + heavy

    placer = Placer(picture, (0, 0, picture.width, picture.height))
    if pos is not None:
        _name_nodes(placer, subject, agents, houses, radius, empty)

    def utility(i: int, h: int, copies: int = 1) -> str:
        return number(instance._number(instance._units[i, h])) + f" ×{copies:,}" * (copies > 1)

    texts = [utility(*row[:3]) for row in subject.holdings]
    labelled = len(heavy) <= 30 and placer.all_on(
        [(link, text, {"colour": BLUE}) for link, text in zip(heavy, texts, strict=True)], True
    )
    if instance._units.size <= ALL_WEIGHTS and labelled:
        pairs = zip(light, others, strict=True)
        placer.all_on([(link, utility(*edge), {"colour": GREY}) for link, edge in pairs], True)

    if heavy:
        key.insert(0, (heavy[0], "held, with utility" if labelled else "held"))
    if light and meaning:
        key.append((light[0], meaning))
    if empty:
        key.append((Shape("box", NOWHERE, (0.6 * picture.em,) * 2, WHITE, FAINT), "empty"))
    picture.height += 0.3 * picture.em
    picture.legend(key)
    if subject.outcome:
        picture.paragraph(subject.summary())
    picture.height += MARGIN
    return picture


def _columns(
    picture: Picture, subject: Subject, empty: set[int], key: list[Any]
) -> tuple[list[Point], list[Point], float]:
    em, line, page = picture.em, picture.line, picture.page
    agents, houses = names_of(subject.instance._agents), names_of(subject.instance._houses)
    subsidies = subject.subsidies()
    money = MARGIN + (subsidy_width(picture, subsidies) if subject.paid else -0.7 * em)
    needed = [picture.widest(names) for names in (["agent", *agents], ["house", *houses])]
    spare = 0.66 * picture.width - money - 3 * em
    rooms = [min(a, max(spare / 2, spare - b, 2.6 * em)) for a, b in (needed, needed[::-1])]
    left = money + 0.7 * em + rooms[0] + 0.8 * em
    right = picture.width - MARGIN - rooms[1] - 0.8 * em
    rows, top = max(len(agents), len(houses)), MARGIN + 1.2 * line
    most = page.height - top - 3.4 * line if page.height else min(1.4 * picture.width, 46 * em)
    pitch = max(most, 2 * line) / rows
    wraps = rooms != needed and pitch >= 2.3 * line
    pitch = min(pitch, (3.4 if rows <= 3 else 2.5 if wraps else 2 if rows <= 8 else 1.6) * line)
    edge = max(0, line - pitch) / 2

    def spread(count: int) -> list[float]:
        step = min(pitch * (rows - 1) / max(count - 1, 1), max(2 * pitch, 1.5 * line))
        return (
            top + edge + pitch * rows / 2 + step * (np.arange(count) - (count - 1) / 2)
        ).tolist()

    ys, zs, heading = spread(len(agents)), spread(len(houses)), MARGIN + line / 2
    picture.write("agent", (left - 0.8 * em, heading), "right", GREY)
    picture.write("house", (right + 0.8 * em, heading), "left", GREY)
    picture.links.append(
        Link((MARGIN, MARGIN + line + 0.5), (picture.width - MARGIN, MARGIN + line + 0.5), GREY)
    )
    write_names(picture, agents, left - 0.8 * em, ys, rooms[0], "right")
    write_names(picture, houses, right + 0.8 * em, zs, rooms[1], "left", empty)
    if subject.paid:
        picture.write("subsidy", (money, heading), "right", GREY)
        if bars := write_subsidies(picture, subsidies, MARGIN, money, ys):
            key.append((Shape("box", NOWHERE, (em, 0.35 * em), RED, None), bars))
    picture.height = top + pitch * rows + 2 * edge
    return [(left, y) for y in ys], [(right, z) for z in zs], min(0.36 * em, 0.36 * pitch)


def _given(
    pos: Any, picture: Picture, subject: Subject, empty: set[int], key: list[Any]
) -> tuple[list[Point], list[Point], float]:
    instance, line, page = subject.instance, picture.line, picture.page
    nodes = [*(("agent", a) for a in instance.agents), *(("house", h) for h in instance.houses)]
    picture.height = max(page.height - 3 * line, 6 * line) if page.height else 0.7 * picture.width
    side = min(
        picture.widest(names_of(instance._agents) + names_of(instance._houses)), page.width / 5
    )
    box = side + line, 2.6 * line, picture.width - side - line, picture.height - 2.6 * line
    points = fitted(pos, nodes, box)
    return points[: len(instance.agents)], points[len(instance.agents) :], 0.36 * picture.em


def _name_nodes(
    placer: Placer, subject: Subject, agents: Any, houses: Any, radius: float, empty: set[int]
) -> None:
    picture, instance = placer.picture, subject.instance
    texts = names_of(instance._agents) + names_of(instance._houses)
    subsidies = subject.subsidies()
    for at, (text, (x, y)) in enumerate(zip(texts, agents + houses, strict=True)):
        colour = GREY if at - len(agents) in empty else INK
        lines = [(part, colour) for part in picture.wrap(text, picture.width / 5, 1)]
        if subject.paid and at < len(agents) and any(subsidies[at]):
            lines.append(("+" + amounts_text(subsidies[at]), RED))
        outwards = math.atan2(y - picture.height / 2, x - picture.width / 2)
        placer.beside((x, y), radius + 2, lines, outwards)


def _other_edges(subject: Subject, held: set[Any]) -> tuple[list[tuple[int, int]], str]:
    """All of them in a small graph; then each agent's first choice; then none."""
    units = subject.instance._units
    if units.size <= ALL_EDGES:
        return [
            (i, h)
            for i, h in np.ndindex(units.shape)
            if (i, h) not in held and subject.instance._accepts(i, h)
        ], ""
    best = np.argwhere(units == units.max(axis=1, keepdims=True)).tolist()
    if held and (len(units) > FIRST_CHOICES or len(best) > 3 * len(units)):
        return [], ""
    if len(best) > 3000:
        return [(i, int(row.argmax())) for i, row in enumerate(units)], "one first choice"
    return [(i, h) for i, h in best if (i, h) not in held], "first choice"
