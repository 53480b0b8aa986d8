"""Where the agents and houses of a bipartite picture stand, and their names."""

import math
from statistics import fmean
from typing import NamedTuple

import numpy as np

from .._render.look import Positions
from .._render.marks import LegendEntry, Link, Point, swatch
from .._render.picture import MARGIN, Picture, fitted
from .._render.placing import Placer
from .._render.rows import SUBSIDY_BAR, subsidy_width, write_names, write_subsidies
from .._render.style import INK, MUTED, SUBSIDY
from .._render.text import number
from .subject import Subject

MOST_ON_TWO_LINES = 12  # rows, up to which each is high enough for a name of two lines


class Places(NamedTuple):
    """A point for each row of the subject, and for each house."""

    agents: list[Point]
    houses: list[Point]
    radius: float
    legend: list[LegendEntry]


def in_two_columns(picture: Picture, subject: Subject, order: str) -> Places:
    """Also writes the headings, the names and the subsidies."""
    em, line, look = picture.em, picture.line, picture.look
    agents = subject.agent_names(look)
    houses = subject.house_names(look)
    ranked = _untangled(subject) if order == "auto" else list(range(len(houses)))
    subsidies = subject.subsidies()

    money = MARGIN + (subsidy_width(picture, subsidies) if subject.paid else -0.7 * em)
    agents_need = picture.widest([look.name("agent"), *agents])
    houses_need = picture.widest([look.name("house"), *houses])
    spare = 0.66 * picture.width - money - 3 * em
    has_room = max(len(agents), len(houses)) <= MOST_ON_TWO_LINES and not picture.page.height
    lines = 2 if has_room else 1
    most = (picture.width - money - 7 * em) / 2  # which leaves room for the edges
    agents_least = max(2.6 * em, min(picture.room_for(agents, lines), most))
    houses_least = max(2.6 * em, min(picture.room_for(houses, lines), most))
    agents_room = min(agents_need, max(spare / 2, spare - houses_need, agents_least))
    houses_room = min(houses_need, max(spare / 2, spare - agents_need, houses_least))
    left = money + 0.7 * em + agents_room + 0.8 * em
    right = picture.width - MARGIN - houses_room - 0.8 * em

    heading = picture.height + MARGIN + line / 2
    top = picture.height + MARGIN + 1.2 * line
    rows = max(len(agents), len(houses))
    pitch = _pitch(picture, rows, top, agents_room < agents_need or houses_room < houses_need)
    edge = max(0, line - pitch) / 2

    def spread(count: int) -> list[float]:
        step = min(pitch * (rows - 1) / max(count - 1, 1), max(2 * pitch, 1.5 * line))
        middle = top + edge + pitch * rows / 2
        return [middle + step * (at - (count - 1) / 2) for at in range(count)]

    agent_ys, ranked_ys = spread(len(agents)), spread(len(houses))
    house_ys = [ranked_ys[at] for at in np.argsort(ranked)]
    no_house_is_shared = len(subject.held) == len(houses) - len(subject.empty) > 0
    if order == "auto" and no_house_is_shared and pitch >= line - 1e-6:
        # Each agent can stand level with her own house.
        agent_ys = [
            fmean(house_ys[house] for holder, house in subject.held if holder == row)
            for row in range(len(agents))
        ]

    picture.write(look.name("agent"), (left - 0.8 * em, heading), "right", MUTED)
    picture.write(look.name("house"), (right + 0.8 * em, heading), "left", MUTED)
    rule = heading + line / 2 + 0.5
    picture.links.append(Link((MARGIN, rule), (picture.width - MARGIN, rule), MUTED))
    write_names(picture, agents, left - 0.8 * em, agent_ys, agents_room, "right")
    names = [houses[house] for house in ranked]
    faint = {at for at, house in enumerate(ranked) if house in subject.empty}
    write_names(picture, names, right + 0.8 * em, ranked_ys, houses_room, "left", faint)
    legend: list[LegendEntry] = []
    if subject.paid:
        picture.write(look.name("subsidy"), (money, heading), "right", MUTED)
        bars = write_subsidies(picture, subsidies, MARGIN, money, agent_ys)
        if bars:
            legend.append((swatch((em, 0.35 * em), SUBSIDY_BAR), bars))
    picture.height = top + pitch * rows + 2 * edge
    return Places(
        agents=[(left, y) for y in agent_ys],
        houses=[(right, y) for y in house_ys],
        radius=0.36 * min(em, pitch),
        legend=legend,
    )


def _untangled(subject: Subject) -> list[int]:
    """The houses in their holders' order, and then the empty ones."""
    holders: dict[int, list[int]] = {}
    for row, house in subject.held:
        holders.setdefault(house, []).append(row)
    houses = range(subject.numbers.houses.size)
    return sorted(houses, key=lambda house: fmean(holders.get(house, [math.inf])))


def _pitch(picture: Picture, rows: int, top: float, names_are_long: bool) -> float:
    """The distance between two rows."""
    em, line = picture.em, picture.line
    if picture.page.height:
        height = picture.page.height - top - 3.4 * line
    else:
        height = min(1.4 * picture.width, 46 * em)
        if rows * line <= 55 * em:  # a little higher, and all have names
            height = max(height, rows * line)
    pitch = max(height, 2 * line) / rows
    if rows <= 3:
        return min(pitch, 3.4 * line)
    if names_are_long and pitch >= 2.3 * line:
        return min(pitch, 2.5 * line)
    return min(pitch, 2 * line if rows <= 8 else 1.6 * line)


def as_given(picture: Picture, subject: Subject, pos: Positions) -> Places:
    """At the user's positions. The parts of a split agent stand one below the other."""
    line, page, top = picture.line, picture.page, picture.height
    if page.height:
        picture.height += max(page.height - top - 3 * line, 6 * line)
    else:
        picture.height += 0.7 * picture.width
    side = min(picture.widest(_all_names(picture, subject)), _room_for_names(picture, subject))
    box = side + line, top + 2.6 * line, picture.width - side - line, picture.height - 2.6 * line
    points = fitted(pos, subject.agent_keys() + subject.house_keys(), box)
    agents = subject.agents
    agent_points = []
    for row, agent in enumerate(agents):
        x, y = points[row]
        from_middle = row - agents.index(agent) - (agents.count(agent) - 1) / 2
        agent_points.append((x, y + 2 * line * from_middle / max(agents.count(agent) - 1, 1)))
    return Places(agent_points, points[len(agents) :], 0.36 * picture.em, [])


def _room_for_names(picture: Picture, subject: Subject) -> float:
    return max(picture.width / 5, picture.room_for(_all_names(picture, subject)))


def name_nodes(placer: Placer, subject: Subject, places: Places) -> None:
    """Write each name, and each subsidy, beside its node and away from the middle."""
    picture = placer.picture
    subsidies = subject.subsidies()
    names = _all_names(picture, subject)
    room = _room_for_names(picture, subject)
    for at, (name, (x, y)) in enumerate(zip(names, places.agents + places.houses, strict=True)):
        is_agent = at < len(places.agents)
        colour = MUTED if at - len(places.agents) in subject.empty else INK
        lines = [(part, colour) for part in picture.wrap(name, room, 2)]
        if subject.paid and is_agent and subsidies[at]:
            lines.append(("+" + number(subsidies[at]), SUBSIDY))
        outwards = math.atan2(y - picture.height / 2, x - picture.width / 2)
        placer.beside((x, y), places.radius + 2, lines, outwards)


def _all_names(picture: Picture, subject: Subject) -> list[str]:
    return subject.agent_names(picture.look) + subject.house_names(picture.look)
