"""The envy graph, before and after subsidy."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...graphs._envy import envy_matrix, unpaid
from ...graphs._matching import max_weight_matching
from ...graphs._paths import PositiveCycle, longest_from_each
from ...model._allocation import Holding, holder_names
from ...model._errors import InvalidInput
from ...model._limits import within
from ...model._numbers import ratio, simplify
from .._render.figure import show
from .._render.look import Look, with_options
from .._render.network import MOST_ON_A_CIRCLE, Arcs, Kind, Node, network_panel
from .._render.picture import Page, Picture
from .._render.style import ENVY, INK, MEDIUM, MUTED, PATH, THICK, THIN, Style
from .._render.text import number
from .subject import MOST_DRAWN, Subject, subject_of

DETAILS = ("auto", "all", "envy", "paths")
ALL_ARCS = 4
TITLES = "Before subsidy", "After subsidy"
Ending = tuple[list[Any], str]  # the entries of a legend, and a caption
Panel = Callable[[Picture], Ending]


class Envy(NamedTuple):
    """``route`` is the arcs of the longest paths, or of a positive cycle if ``length`` is None."""

    subject: Subject
    keys: list[Any]
    holdings: list[Holding]
    units: Any
    seen: Any  # false where the house is unacceptable, so that there is no arc
    length: Any
    route: list[tuple[int, int]]


@with_options
def envy_graph(
    outcome: Any,
    allocation: Any = None,
    *,
    ax: Axes | None = None,
    pos: Any = None,
    arcs: str = "auto",
    style: str | Style = "aaai",
    width: Any = "column",
    look: Look,
) -> Axes:
    """The envy graph, with the longest paths that set the subsidies, or a positive cycle.

    Takes an outcome, or an instance with an allocation (by default, one of maximum welfare).
    ``arcs`` is ``"all"``, ``"envy"`` (the positive ones, and the paths) or ``"paths"``; by default
    as many as stay readable. ``pos`` maps the nodes of ``hg.envy_graph`` to (x, y).
    """
    panel = partial(_before, _envy(outcome, allocation, arcs), pos, arcs)
    return show(partial(_alone, panel, "", 0), ax, style, width, look)


@with_options
def before_and_after(
    outcome: Any,
    allocation: Any = None,
    *,
    ax: Any = None,
    pos: Any = None,
    arcs: str = "auto",
    style: str | Style = "aaai",
    width: Any = "full",
    look: Look,
) -> Figure:
    """:func:`envy_graph` beside the same with the subsidies counted in, on one Axes or two."""
    envy = _envy(outcome, allocation, arcs)
    if not envy.subject.paid:
        raise InvalidInput("no subsidy removes this allocation's envy; envy_graph() shows why")
    panels: list[Panel] = [partial(side, envy, pos, arcs) for side in (_before, _after)]
    if np.size(ax) != 2:
        return show(partial(_both, panels), ax, style, width, look).figure  # type: ignore[return-value]
    for at, each in enumerate(np.ravel(ax)):
        show(partial(_alone, panels[at], TITLES[at], at), each, style, width, look)
    return each.figure


def _envy(source: Any, allocation: Any, arcs: str) -> Envy:
    if arcs not in DETAILS:
        raise InvalidInput(f"arcs is {arcs!r}, not one of {', '.join(DETAILS)}")
    subject = subject_of(source, allocation)
    instance = subject.instance
    if not subject.outcome:
        subject = subject_of(instance, max_weight_matching(instance))
    holdings = unpaid(subject.holdings)
    within(len(holdings), MOST_DRAWN, "nodes to draw")
    if len(holdings) < len(subject.holdings):
        raise InvalidInput("copies of one agent in one house are paid differently; call expand()")
    keys, units = holder_names(instance, holdings), envy_matrix(instance._units, holdings)
    seen = np.array([[instance._accepts(a.agent, b.house) for b in holdings] for a in holdings])
    rows = list(subject.holdings)
    try:
        length, successor = longest_from_each(units)
        route = [(i, j) for i, j in enumerate(successor) if j >= 0]
    except PositiveCycle as cycle:
        length, route = None, list(pairwise([*cycle.nodes, cycle.nodes[0]]))
        if len(keys) > MOST_ON_A_CIRCLE and arcs == "auto":  # the cycle alone tells the story
            keys, rows = [keys[at] for at in cycle.nodes], [rows[at] for at in cycle.nodes]
            units, seen = (table[np.ix_(cycle.nodes, cycle.nodes)] for table in (units, seen))
            route = list(pairwise([*range(len(keys)), 0]))
    return Envy(subject, keys, rows, units, seen, length, route)


def _nodes(envy: Envy, look: Look) -> list[Node]:
    instance, nodes = envy.subject.instance, []
    for key, (i, h, copies, paid) in zip(envy.keys, envy.holdings, strict=True):
        agent, house = instance._agents.label(i), instance._houses.label(h)
        text, held = look.name(agent, copies, "agent"), look.name(house, kind="house")
        if key != agent:  # her copies hold several kinds of house
            text, held = look.registered(f"{text} in {held}"), ""
        subsidy = None if envy.length is None else instance._shown(paid)
        nodes.append(Node(key, [("agent", agent), ("house", house)], text, held, subsidy))
    return nodes


def _wanted(arcs: str, kinds: list[Arcs], size: int) -> list[Arcs]:
    """The kinds come in the order paths, envy, the rest."""
    if arcs == "auto":
        crowded = len(kinds[1].pairs) > 24 or size > MOST_ON_A_CIRCLE
        arcs = "all" if size <= ALL_ARCS else "paths" if crowded else "envy"
    kinds = kinds[: {"paths": 1, "envy": 2, "all": 3}[arcs]]
    within(sum(len(kind.pairs) for kind in kinds), 10_000, "arcs to draw")
    return kinds


def _pairs(mask: Any, route: Any = ()) -> list[tuple[int, int]]:
    mask = np.array(mask, dtype=bool)
    np.fill_diagonal(mask, False)
    for arc in route:
        mask[arc] = False
    return list(zip(*(axis.tolist() for axis in np.nonzero(mask)), strict=True))


def _before(envy: Envy, pos: Any, arcs: str, picture: Picture) -> Ending:
    instance, cyclic = envy.subject.instance, envy.length is None

    def weight(i: int, j: int) -> str:
        return number(instance._number(envy.units[i, j]))

    main = Kind("positive cycle", ENVY, THICK) if cyclic else Kind("longest path", PATH, THICK)
    kinds = [
        Arcs(main, envy.route, weight),
        Arcs(Kind("other envy", MUTED, THIN), _pairs(envy.units > 0, envy.route), weight),
        Arcs(
            Kind("no envy", MUTED, THIN, True),
            _pairs((envy.units <= 0) & envy.seen, envy.route),
            weight,
        ),
    ]
    note = envy.subject.summary(picture.look)
    if cyclic:
        total = instance._number(sum(int(envy.units[arc]) for arc in envy.route))
        note = f"The cycle weighs {number(total)}, so no subsidy removes the envy."
        note += " Only its agents are shown." * (len(envy.keys) < len(envy.subject.holdings))
    wanted = _wanted(arcs, kinds, len(envy.keys))
    left_out = any(kind.pairs for kind in kinds[len(wanted) :])
    note += "" if not left_out else "." * (note[-1] != ".") + " Some arcs omitted."
    return network_panel(picture, _nodes(envy, picture.look), wanted, envy.route, pos), note


def _after(envy: Envy, pos: Any, arcs: str, picture: Picture) -> Ending:
    instance, amounts = envy.subject.instance, [row.subsidy for row in envy.holdings]
    scale = math.lcm(instance._scale, *(paid.denominator for paid in amounts))
    money = np.array([int(simplify(paid * scale)) for paid in amounts], dtype=object)
    units = envy.units.astype(object) * (scale // instance._scale) + money - money[:, None]

    def weight(i: int, j: int) -> str:
        return number(instance._shown(ratio(units[i, j], scale)))

    left, ties = _pairs((units > 0) & envy.seen), _pairs((units == 0) & envy.seen)
    ties = (
        ties
        if len(ties) <= max(12, 2 * len(units)) or arcs == "all"
        else [arc for arc in envy.route if not units[arc]]
    )
    kinds = [
        Arcs(Kind("envy", ENVY, THICK), left, weight),
        Arcs(Kind("indifferent", INK, MEDIUM), ties, weight),
        Arcs(Kind("prefers her own", MUTED, THIN, True), _pairs((units < 0) & envy.seen), weight),
    ]
    everything = arcs == "all" or (arcs == "auto" and len(units) <= ALL_ARCS)
    wanted = _wanted("all" if everything else "envy", kinds, len(units))
    note = "Some envy is left." if left else "No arc is positive: nobody envies."
    note += "" if everything else " Some arcs omitted."
    return network_panel(picture, _nodes(envy, picture.look), wanted, envy.route, pos), note


def _alone(panel: Panel, title: str, at: int, page: Page) -> Picture:
    picture = Picture(page)
    picture.title(title, at)
    key, note = panel(picture)
    picture.legend(key)
    picture.caption(note)
    return picture


def _both(panels: list[Panel], page: Page) -> Picture:
    picture, gap = Picture(page), 1.5 * page.style.font_size
    beside = page.width >= 38 * page.style.font_size or bool(
        page.height and page.height < page.width
    )
    half = page._replace(width=(page.width - gap) / 2)
    if not beside:
        half = page._replace(height=page.height and (page.height - gap) / 2)
    if own := isinstance(page.look.caption, str):  # once, below both
        half = half._replace(look=replace(page.look, caption=False))
    picture.insert(_alone(panels[0], TITLES[0], 0, half), 0, 0)
    corner = (half.width + gap, 0.0) if beside else (0.0, picture.height + gap)
    picture.insert(_alone(panels[1], TITLES[1], 1, half), *corner)
    if own:
        picture.caption()
    return picture
