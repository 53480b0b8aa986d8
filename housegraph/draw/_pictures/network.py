"""The network, with each agent's house and subsidy, and the envy along it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import permutations
from typing import NamedTuple

import networkx as nx
import numpy as np
from matplotlib.axes import Axes

from ...graphs._envy import envy_between
from ...model._errors import NotApplicable
from ...model._limits import within
from ...model._numbers import Exact, ratio
from ...model._outcome import Outcome
from ...model._types import Allocation, InstanceLike
from .._render.boxes import between_boxes, shape_of, spread, upright_layout
from .._render.figure import show
from .._render.look import Look, Positions, with_options
from .._render.marks import Arc, LegendEntry, Link, Paint, Point, Shape, point, stroke, swatch
from .._render.picture import MARGIN, Page, Picture, fitted
from .._render.placing import Placer, Weight
from .._render.style import (
    ENVY,
    FAINT,
    HELD,
    INK,
    MEDIUM,
    MUTED,
    PAID,
    PAPER,
    PATH,
    SUBSIDY,
    THICK,
    THIN,
    Style,
    Width,
)
from .._render.text import number
from .subject import Subject, one_by_one, warn_if_crowded

MOST_IN_A_COLUMN = 16  # agents
MOST_WITH_TEXT = 60
MOST_ARCS = 10_000
MOST_WEIGHTS = 40
BOXES_SHARE = 0.13  # of the picture's area, at most
LEFT = stroke(ENVY, THICK, arrow=True)
PAID_FOR = stroke(PATH, MEDIUM, dashed=True, arrow=True)
UNPAID_BOX, PAID_BOX = Paint(PAPER, MUTED, THIN), Paint(PAID, INK, THIN, tint=0.45)


class Envies(NamedTuple):
    """By arc: the envy that is ``left``, and the envy of a house that a subsidy has removed."""

    left: dict[Arc, Exact]
    paid_for: dict[Arc, Exact]


@with_options
def network(
    outcome: Outcome | InstanceLike,
    allocation: Allocation | None = None,
    *,
    ax: Axes | None = None,
    pos: Positions | None = None,
    style: str | Style = "aaai",
    width: Width | None = None,
    look: Look,
) -> Axes:
    """Draw who sees whom, each agent's house and subsidy, and the envy that is left or paid for.

    An arrow goes from the envious agent, and has the amount. Up to 60 agents have their names. By
    default, up to 16 take a column, and more take the full width.

    Args:
        outcome: An outcome, or an instance. Without a network, everybody sees everybody.
        allocation: For an instance; it is drawn with its least subsidies, if there are any.
        ax: The axes to draw on; by default those of a new figure.
        pos: Maps the agents to (x, y).

    Returns:
        The axes.

    Raises:
        NotApplicable: Agents have counts.
        TooLarge: There are over 2,000 agents or 10,000 arcs.

    Examples:
        >>> import housegraph as hg
        >>> row = hg.Instance([[3, 2, 1]] * 3, network=[("a1", "a2"), ("a2", "a3")])
        >>> network(hg.least_envy(row, "amount")).texts[-1].get_text()
        'Amount of envy: 2, proved minimal'
    """
    subject = one_by_one(outcome, allocation)
    if not subject.numbers.agents.single:
        raise NotApplicable("a network has a node for each agent, but some have counts; expand()")
    within(len(arcs_of(subject)), MOST_ARCS, "arcs to draw")
    warn_if_crowded(len(subject.rows))
    width = width or ("column" if len(subject.rows) <= MOST_IN_A_COLUMN else "full")
    return show(partial(_layout, subject, pos), ax, style, width, look)


def _layout(subject: Subject, pos: Positions | None, page: Page) -> Picture:
    picture = Picture(page)
    picture.title()
    picture.legend(agents_panel(picture, subject, pos), gap=0.5)
    picture.caption(subject.summary(page.look))
    return picture


def arcs_of(subject: Subject) -> list[Arc]:
    arcs = subject.numbers.arcs
    if arcs is None:
        return list(permutations(range(len(subject.rows)), 2))
    return [(i, j) for i, j in arcs.tolist()]


def agents_panel(picture: Picture, subject: Subject, pos: Positions | None) -> list[LegendEntry]:
    """Draw the network below what the picture has. Returns the entries of its legend."""
    arcs = arcs_of(subject)
    texts = _texts(picture, subject)
    sizes = _sizes(picture, texts)
    top = picture.height
    points = _places(picture, subject, arcs, pos, max(sizes))
    for at, key in enumerate(subject.agent_keys()):
        is_paid = subject.rows[at].subsidy > 0
        keys = [key]
        if subject.holdings:
            keys.append(("house", subject.numbers.houses.label(subject.holdings[at].house)))
        paint = PAID_BOX if is_paid else UNPAID_BOX
        picture.shapes.append(Shape("box", points[at], sizes[at], paint, tuple(keys)))
        for row, (text, colour) in enumerate(texts[at]):
            y = points[at][1] + (row - (len(texts[at]) - 1) / 2) * picture.line
            picture.write(text, (points[at][0], y), colour=colour)

    envies = _envies(subject, arcs)
    legend = _add_plain_links(picture, arcs, envies, points, sizes)
    weighed = []
    for amounts, line, meaning in (
        (envies.paid_for, PAID_FOR, "envy that is paid for"),
        (envies.left, LEFT, "envy"),
    ):
        links = {arc: _link(arc, line, envies, points, sizes) for arc in amounts}
        picture.links += links.values()
        weighed += [(links[arc], amount) for arc, amount in amounts.items()]
        if links:
            legend.append((line, meaning))
    if len(weighed) <= MOST_WEIGHTS:
        placer = Placer(picture, (0, top, picture.width, picture.height))
        for link, amount in weighed:
            weight = Weight(link, number(subject.numbers.shown(amount)), link.colour)
            if not placer.all_on([weight], clean=False):
                placer.beside(point(link.points([0.5])[0]), 2, [(weight.text, weight.colour)])
    if any(row.subsidy for row in subject.rows):
        meaning = "paid, with her subsidy" if texts[0] else "paid"
        legend.append((swatch((picture.em, 0.8 * picture.em), PAID_BOX), meaning))
    return legend


def _texts(picture: Picture, subject: Subject) -> list[list[tuple[str, str]]]:
    """The lines in each agent's box, with their colours."""
    count = len(subject.rows)
    if count > MOST_WITH_TEXT:
        return [[] for _ in range(count)]
    texts = [[(name, INK)] for name in subject.agent_names(picture.look)]
    for holding, subsidy in zip(subject.holdings, subject.subsidies(), strict=False):
        house = picture.look.name(subject.numbers.houses.label(holding.house), kind="house")
        texts[holding.agent].append((house, HELD))
        if subsidy:
            texts[holding.agent].append((f"+{number(subsidy)}", SUBSIDY))
    names = [text for box in texts for text, role in box if role != SUBSIDY]
    room = max(picture.width / (1.3 * math.sqrt(count) + 1.5), picture.room_for(names))
    boxes = []
    for box in texts:
        lines = []
        for text, role in box:
            parts = [text] if role == SUBSIDY else picture.wrap(text, room, 2)
            lines += [(part, role) for part in parts]
        boxes.append(lines)
    return boxes


def _sizes(picture: Picture, texts: list[list[tuple[str, str]]]) -> list[Point]:
    if not texts[0]:
        return [(0.5 * picture.em, 0.5 * picture.em)] * len(texts)
    width = picture.widest(text for box in texts for text, _ in box) + 0.4 * picture.em
    width = max(width, 1.4 * picture.em)
    return [(width, len(box) * picture.line + 0.1 * picture.em) for box in texts]


def _places(
    picture: Picture, subject: Subject, arcs: list[Arc], pos: Positions | None, size: Point
) -> list[Point]:
    """Also makes the picture high enough."""
    agents = subject.instance.agents
    graph = nx.empty_graph(agents)
    graph.add_edges_from((agents[i], agents[j]) for i, j in arcs)
    chosen = upright_layout(graph) if pos is None else pos
    across = picture.width - 2 * MARGIN - size[0]
    shape = shape_of(chosen, agents)
    steps_across = math.sqrt(len(agents) / max(shape, 1 / len(agents))) - 0.5
    across = min(across, steps_across * (size[0] + 5.5 * picture.em))
    down = shape * min(across, 44 * picture.em)
    if shape > 0.05:
        airy = len(agents) * size[0] * size[1] / BOXES_SHARE / picture.width
        in_two_columns = len(agents) / 2 * (size[1] + 2 * picture.em)
        down = max(down, min(airy, max(in_two_columns, 33 * picture.em)) - size[1])
    if picture.page.height:
        room = picture.page.height - picture.height - 3.5 * picture.line - size[1]
        down = min(down, max(room, 1.2 * math.sqrt(len(agents)) * size[1]))
    top = picture.height + MARGIN + size[1] / 2
    box = (picture.width - across) / 2, top, (picture.width + across) / 2, top + down
    picture.height = top + down + size[1] / 2 + 1
    points = fitted(chosen, agents, box)
    if pos is not None or len(agents) > MOST_WITH_TEXT:
        return points
    edges = [] if subject.numbers.arcs is None else arcs
    return spread(points, edges, size, 1.7 * picture.em, box)


def _envies(subject: Subject, arcs: list[Arc]) -> Envies:
    envies = Envies({}, {})
    numbers, holdings = subject.numbers, subject.holdings
    for i, j in arcs if holdings else ():
        own, other = holdings[i], holdings[j]
        if not numbers.accepts(i, other.house):
            continue
        before = ratio(envy_between(numbers, own, other), numbers.envy_scale)
        after = before + numbers.per_weight(j, other.subsidy) - numbers.per_weight(i, own.subsidy)
        if after > 0:
            envies.left[i, j] = after
        elif before > 0:
            envies.paid_for[i, j] = before
    return envies


def _add_plain_links(
    picture: Picture,
    arcs: list[Arc],
    envies: Envies,
    points: Sequence[Point],
    sizes: Sequence[Point],
) -> list[LegendEntry]:
    """A line where two see each other, unless an arrow of envy says as much."""
    known = set(arcs)
    is_directed = any((j, i) not in known for i, j in arcs)
    with_envy = envies.left.keys() | envies.paid_for.keys()
    plain = stroke(FAINT if with_envy else MUTED, MEDIUM, arrow=is_directed)
    if is_directed:
        drawn = [arc for arc in arcs if arc not in with_envy]
    else:
        drawn = [(i, j) for i, j in arcs if i < j and with_envy.isdisjoint([(i, j), (j, i)])]
    picture.links += [_link(arc, plain, envies, points, sizes) for arc in drawn]
    return [(plain, "sees" if is_directed else "see each other")] if drawn else []


def _link(
    arc: Arc, line: Link, envies: Envies, points: Sequence[Point], sizes: Sequence[Point]
) -> Link:
    """An arrow bends aside from one of envy that goes the other way."""
    i, j = arc
    link = replace(line, start=points[i], end=points[j])
    if (j, i) in envies.left or (j, i) in envies.paid_for:
        x, y = np.subtract(link.end, link.start)
        link = replace(link, control=point(link.points([0.5])[0] + 0.2 * np.array([y, -x])))
    return between_boxes(link, sizes[i], sizes[j])
