"""The envy graph, before and after subsidy."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...graphs._envy import arcs_between, envy_for_paths, unpaid
from ...graphs._matching import max_weight_matching
from ...graphs._paths import PositiveCycle, longest_from_each
from ...model._allocation import Holding, holder_names
from ...model._errors import InvalidInput
from ...model._least_envy import LeastEnvy
from ...model._limits import within
from ...model._numbers import Array, ratio, simplify
from ...model._outcome import Outcome
from ...model._types import Allocation, InstanceLike
from ...model._view import numbers_of
from .._render.figure import figure_of, show, two_axes
from .._render.look import Look, Positions, with_options
from .._render.marks import Arc, LegendEntry, stroke
from .._render.network import MOST_ON_A_CIRCLE, ArcKind, Holder, network_panel
from .._render.picture import Page, Picture
from .._render.style import ENVY, INK, MEDIUM, MUTED, PATH, THICK, THIN, Style, Width
from .._render.text import number
from .subject import MOST_DRAWN, SEE_COHORT, Subject, one_by_one, warn_if_crowded

DETAILS = ("auto", "all", "envy", "paths")
MOST_WITH_ALL_ARCS = 4  # agents
MOST_ENVY_ARCS = 24  # besides those of the longest paths
MOST_ARCS = 10_000
OMITTED = "Some arcs omitted."
TITLES = "Before subsidy", "After subsidy"
NO_ENVY_LINE = stroke(MUTED, THIN, dashed=True, arrow=True)


class EnvyGraph(NamedTuple):
    """What is drawn. Node i stands for ``holdings[i]``, and is ``keys[i]`` in a user's ``pos``."""

    subject: Subject
    keys: list[Hashable]
    holdings: list[Holding]
    envy: Array  # of i for j, in units
    has_arc: Array  # false where j's house is unacceptable to i, or the network has no arc
    route: list[Arc]  # the longest paths, or the positive cycle
    has_cycle: bool
    is_paid: bool = True  # false in the panel that comes before the subsidies


class Footer(NamedTuple):
    legend: list[LegendEntry]
    caption: str


Panel: TypeAlias = Callable[[Picture], Footer]


@with_options
def envy_graph(
    outcome: Outcome | InstanceLike,
    allocation: Allocation | None = None,
    *,
    ax: Axes | None = None,
    pos: Positions | None = None,
    arcs: str = "auto",
    style: str | Style = "aaai",
    width: Width = "column",
    look: Look,
) -> Axes:
    """Draw the envy graph, with the longest paths that set the subsidies, or a positive cycle.

    It suits some tens of agents. For more, use :func:`cohort`.

    Args:
        outcome: An outcome, or an instance.
        allocation: For an instance; by default one of maximum welfare.
        ax: The axes to draw on; by default those of a new figure.
        pos: Maps the nodes of :func:`housegraph.envy_graph` to (x, y).
        arcs: ``"all"``, ``"envy"`` (the positive ones, and the paths) or ``"paths"``.
            ``"auto"`` draws as many as stay readable.

    Returns:
        The axes.

    Raises:
        TooLarge: There are over 2,000 nodes or 10,000 arcs.

    Examples:
        >>> ax = envy_graph([[200, 200], [200, 100]], ["h1", "h2"])
        >>> ax.texts[-1].get_text()
        'The cycle weighs 100, so no subsidy removes the envy.'
    """
    panel = partial(_before, _graph_of(outcome, allocation, arcs), pos, arcs)
    return show(partial(_alone, panel, "", 0), ax, style, width, look)


@with_options
def before_and_after(
    outcome: Outcome | InstanceLike,
    allocation: Allocation | None = None,
    *,
    ax: Axes | Sequence[Axes] | None = None,
    pos: Positions | None = None,
    arcs: str = "auto",
    style: str | Style = "aaai",
    width: Width = "full",
    look: Look,
) -> Figure:
    """Draw the envy graph beside the same graph with the subsidies counted in.

    Args:
        outcome: An outcome, or an instance.
        allocation: For an instance; by default one of maximum welfare.
        ax: One Axes to share out, or two; by default those of a new figure.
        pos: Maps the nodes of :func:`housegraph.envy_graph` to (x, y).
        arcs: As for :func:`envy_graph`.

    Returns:
        The figure.

    Raises:
        InvalidInput: No subsidy removes the allocation's envy.

    Examples:
        >>> figure = before_and_after([[25, 75], [0, 100]], ["h1", "h2"])
        >>> figure.axes[0].texts[-1].get_text()
        'No arc is positive: nobody envies.'
    """
    graph = _graph_of(outcome, allocation, arcs)
    if isinstance(graph.subject.outcome, LeastEnvy):
        raise InvalidInput("this outcome pays nobody; draw minimal_subsidy(outcome), or network()")
    if not graph.subject.paid:
        raise InvalidInput("no subsidy removes this allocation's envy; envy_graph() shows why")
    unpaid_graph = graph._replace(is_paid=False)
    panels: list[Panel] = [
        partial(_before, unpaid_graph, pos, arcs),
        partial(_after, graph, pos, arcs),
    ]
    if ax is None or isinstance(ax, Axes):
        return figure_of(show(partial(_both, panels), ax, style, width, look))
    pair = two_axes(ax)
    for at, axes in enumerate(pair):
        show(partial(_alone, panels[at], TITLES[at], at), axes, style, width, look)
    return figure_of(pair[0])


def _graph_of(
    source: Outcome | InstanceLike, allocation: Allocation | None, arcs: str
) -> EnvyGraph:
    if arcs not in DETAILS:
        raise InvalidInput(f"arcs is {arcs!r}, not one of {', '.join(DETAILS)}")
    subject = one_by_one(source, allocation)
    instance = subject.instance
    if not subject.outcome:
        subject = one_by_one(instance, max_weight_matching(instance))
    holdings = unpaid(subject.holdings)
    within(len(holdings), MOST_DRAWN, "nodes to draw", SEE_COHORT)
    if len(holdings) < len(subject.holdings):
        raise InvalidInput("copies of one agent in one house are paid differently; call expand()")
    graph = EnvyGraph(
        subject=subject,
        keys=holder_names(instance, holdings),
        holdings=list(subject.holdings),
        envy=envy_for_paths(instance, holdings),
        has_arc=arcs_between(instance, holdings),
        route=[],
        has_cycle=False,
    )
    try:
        _, successor = longest_from_each(graph.envy)
        graph = graph._replace(route=[(i, j) for i, j in enumerate(successor) if j >= 0])
    except PositiveCycle as cycle:
        graph = graph._replace(route=_around(cycle.nodes), has_cycle=True)
        if len(holdings) > MOST_ON_A_CIRCLE and arcs == "auto":
            graph = _cycle_alone(graph, cycle.nodes)
    warn_if_crowded(len(graph.keys))
    return graph


def _around(cycle: Sequence[int]) -> list[Arc]:
    return list(pairwise([*cycle, cycle[0]]))


def _cycle_alone(graph: EnvyGraph, cycle: Sequence[int]) -> EnvyGraph:
    """In a large graph, the cycle alone tells the story."""
    among = np.ix_(cycle, cycle)
    return graph._replace(
        keys=[graph.keys[node] for node in cycle],
        holdings=[graph.holdings[node] for node in cycle],
        envy=graph.envy[among],
        has_arc=graph.has_arc[among],
        route=_around(range(len(cycle))),
    )


def _holders(graph: EnvyGraph, look: Look) -> list[Holder]:
    instance = graph.subject.instance
    holders = []
    numbers = numbers_of(instance)
    for key, holding in zip(graph.keys, graph.holdings, strict=True):
        agent = numbers.agents.label(holding.agent)
        house = numbers.houses.label(holding.house)
        name = graph.subject.agent_name(look, holding.agent, holding.copies)
        house_name = look.name(house, kind="house")
        if key != agent:  # her copies hold several kinds of house
            name = look.registered(f"{name} in {house_name}")
            house_name = ""
        has_subsidies = graph.subject.paid and not graph.has_cycle
        subsidy = numbers.shown(holding.subsidy) if has_subsidies else None
        keys = [("agent", agent), ("house", house)]
        holders.append(Holder(key, keys, name, house_name, subsidy, graph.is_paid))
    return holders


def _arcs_where(chosen: Array, but: Sequence[Arc] = ()) -> list[Arc]:
    """Without loops."""
    chosen = np.array(chosen, dtype=bool)
    np.fill_diagonal(chosen, False)
    for arc in but:
        chosen[arc] = False
    return [(i, j) for i, j in np.argwhere(chosen).tolist()]


def _draw(
    picture: Picture, graph: EnvyGraph, kinds: list[ArcKind], pos: Positions | None
) -> list[LegendEntry]:
    within(sum(len(kind.arcs) for kind in kinds), MOST_ARCS, "arcs to draw")
    return network_panel(picture, _holders(graph, picture.look), kinds, graph.route, pos)


def _before(graph: EnvyGraph, pos: Positions | None, arcs: str, picture: Picture) -> Footer:
    def weight(i: int, j: int) -> str:
        return number(graph.subject.numbers.envy(graph.envy[i, j]))

    if graph.has_cycle:
        route = ArcKind(graph.route, stroke(ENVY, THICK, arrow=True), "positive cycle", weight)
    else:
        route = ArcKind(graph.route, stroke(PATH, THICK, arrow=True), "longest path", weight)
    positive = _arcs_where(graph.envy > 0, but=graph.route)
    others = _arcs_where((graph.envy <= 0) & graph.has_arc, but=graph.route)
    kinds = [
        route,
        ArcKind(positive, stroke(MUTED, THIN, arrow=True), "other envy", weight),
        ArcKind(others, NO_ENVY_LINE, "no envy", weight),
    ]
    if arcs == "auto":
        arcs = _readable_detail(len(graph.keys), len(positive))
    shown = {"paths": 1, "envy": 2, "all": 3}[arcs]
    caption = _caption_before(graph, picture.look)
    if any(kind.arcs for kind in kinds[shown:]):
        caption = f"{caption.removesuffix('.')}. {OMITTED}"
    return Footer(_draw(picture, graph, kinds[:shown], pos), caption)


def _readable_detail(nodes: int, envy_arcs: int) -> str:
    if nodes <= MOST_WITH_ALL_ARCS:
        return "all"
    if nodes <= MOST_ON_A_CIRCLE and envy_arcs <= MOST_ENVY_ARCS:
        return "envy"
    return "paths"


def _caption_before(graph: EnvyGraph, look: Look) -> str:
    if not graph.has_cycle:
        return graph.subject.summary(look)
    total = graph.subject.numbers.envy(sum(int(graph.envy[arc]) for arc in graph.route))
    caption = f"The cycle weighs {number(total)}, so no subsidy removes the envy."
    if len(graph.keys) < len(graph.subject.holdings):
        caption += " Only its agents are shown."
    return graph.subject.noted(caption)


def _after(graph: EnvyGraph, pos: Positions | None, arcs: str, picture: Picture) -> Footer:
    numbers = graph.subject.numbers
    subsidies = [numbers.per_weight(row.agent, row.subsidy) for row in graph.holdings]
    # In units that make the subsidies whole too, i envies j by her envy + s_j − s_i.
    scale = math.lcm(numbers.envy_scale, *(subsidy.denominator for subsidy in subsidies))
    money = np.array([int(simplify(subsidy * scale)) for subsidy in subsidies], dtype=object)
    envy = graph.envy.astype(object) * (scale // numbers.envy_scale) + money - money[:, None]

    def weight(i: int, j: int) -> str:
        return number(numbers.shown(ratio(envy[i, j], scale)))

    envious = _arcs_where((envy > 0) & graph.has_arc)
    ties = _arcs_where((envy == 0) & graph.has_arc)
    too_many_ties = len(ties) > max(12, 2 * len(envy))
    if too_many_ties and arcs != "all":
        ties = [arc for arc in graph.route if envy[arc] == 0]
    kinds = [
        ArcKind(envious, stroke(ENVY, THICK, arrow=True), "envy", weight),
        ArcKind(ties, stroke(INK, MEDIUM, arrow=True), "indifferent", weight),
    ]
    caption = "Some envy is left." if envious else "No arc is positive: nobody envies."
    if arcs == "all" or (arcs == "auto" and len(envy) <= MOST_WITH_ALL_ARCS):
        content = _arcs_where((envy < 0) & graph.has_arc)
        kinds.append(ArcKind(content, NO_ENVY_LINE, "prefers her own", weight))
    else:
        caption += f" {OMITTED}"
    return Footer(_draw(picture, graph, kinds, pos), graph.subject.noted(caption))


def _alone(panel: Panel, title: str, at: int, page: Page) -> Picture:
    picture = Picture(page)
    picture.title(title, at)
    footer = panel(picture)
    picture.legend(footer.legend)
    picture.caption(footer.caption)
    return picture


def _both(panels: list[Panel], page: Page) -> Picture:
    """Side by side if the page is wide, and otherwise one above the other."""
    picture = Picture(page)
    gap = 1.5 * picture.em
    is_landscape = page.height is not None and page.height < page.width
    beside = page.width >= 38 * picture.em or is_landscape
    if beside:
        half = page._replace(width=(page.width - gap) / 2)
    else:
        half = page._replace(height=(page.height - gap) / 2 if page.height else None)
    has_own_caption = isinstance(page.look.caption, str)
    if has_own_caption:  # it stands once, below both
        half = half._replace(look=replace(page.look, caption=False))
    picture.insert(_alone(panels[0], TITLES[0], 0, half), 0, 0)
    corner = (half.width + gap, 0.0) if beside else (0.0, picture.height + gap)
    picture.insert(_alone(panels[1], TITLES[1], 1, half), *corner)
    if has_own_caption:
        picture.caption()
    return picture
