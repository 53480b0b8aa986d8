"""Agents and houses, side by side."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from matplotlib.axes import Axes

from ...model._errors import InvalidInput
from ...model._outcome import Outcome
from ...model._types import Allocation, InstanceLike
from .._render.figure import show
from .._render.look import Look, Positions, with_options
from .._render.marks import LegendEntry, Link, Paint, stroke, swatch
from .._render.picture import Page, Picture
from .._render.placing import Placer, Weight
from .._render.style import (
    AGENT,
    FAINT,
    HELD,
    HOUSE,
    MEDIUM,
    MUTED,
    PAPER,
    THICK,
    THIN,
    Style,
    Width,
)
from .._render.text import number
from .columns import Places, as_given, in_two_columns, name_nodes
from .edges import Edges, context_edges
from .subject import Subject, one_by_one, warn_if_crowded

MOST_WEIGHTS = 30
BAND = 3.4  # the weight of a held edge that lies under a gadget's thin lines


@with_options
def bipartite(
    outcome: Outcome | InstanceLike,
    allocation: Allocation | None = None,
    *,
    ax: Axes | None = None,
    pos: Positions | None = None,
    order: str = "auto",
    style: str | Style = "aaai",
    width: Width = "column",
    look: Look,
) -> Axes:
    """Draw the matching with its utilities, the subsidies, and the empty houses.

    It suits some tens of agents. For more, use :func:`cohort`.

    Args:
        outcome: An outcome, or an instance.
        allocation: For an instance; it is drawn with its least subsidies.
        ax: The axes to draw on; by default those of a new figure.
        pos: Maps the nodes of ``instance.to_networkx()`` to (x, y); by default two columns.
        order: ``"auto"`` orders the houses so that held edges do not cross; ``"given"`` does not.

    Returns:
        The axes.

    Raises:
        TooLarge: There are over 2,000 rows or columns.

    Examples:
        >>> import housegraph as hg
        >>> ax = bipartite(hg.solve([[200, 100], [200, 100]]), style="ijcai")
        >>> float(ax.figure.get_figwidth())
        3.375
    """
    if order not in ("auto", "given"):
        raise InvalidInput(f"order is {order!r}, not 'auto' or 'given'")
    subject = one_by_one(outcome, allocation)
    warn_if_crowded(len(subject.rows))
    return show(partial(_layout, subject, pos, order), ax, style, width, look)


def _layout(subject: Subject, pos: Positions | None, order: str, page: Page) -> Picture:
    picture = Picture(page)
    picture.title()
    if pos is None:
        places = in_two_columns(picture, subject, order)
    else:
        places = as_given(picture, subject, pos)
    edges = context_edges(subject)
    _add_nodes(picture, subject, places)
    others = _add_edges(picture, places, edges)
    weight = THICK if places.radius > 0.3 * picture.em else MEDIUM
    held = {pair: _link(places, pair, stroke(HELD, weight)) for pair in subject.held}
    picture.links += held.values()

    placer = Placer(picture, (0, 0, picture.width, picture.height))
    if pos is not None:
        name_nodes(placer, subject, places)
    weights = [_weight(subject, pair, link, HELD) for pair, link in held.items()]
    labelled = len(held) <= MOST_WEIGHTS and placer.in_line(weights)
    for kind in edges.kinds:
        if kind.weighed and labelled:
            weights = [_weight(subject, pair, others[pair], MUTED) for pair in kind.pairs]
            placer.all_on(weights, clean=True)

    legend = _legend(picture, subject, places, edges)
    if held:
        legend.insert(0, (stroke(HELD, weight), "held, with utility" if labelled else "held"))
    picture.legend(legend)
    picture.caption(subject.summary(page.look))
    return picture


def gadget_matching_panel(picture: Picture, subject: Subject, edges: Edges) -> list[LegendEntry]:
    """The matching as broad bands, under thin lines that say who values what."""
    places = in_two_columns(picture, subject, "auto")
    _add_nodes(picture, subject, places)
    band = stroke(HOUSE, min(BAND, 1.2 * places.radius))
    held = {pair: _link(places, pair, band) for pair in subject.held}
    picture.links += held.values()
    _add_edges(picture, places, edges)
    # Copies are counted only where the names of the two ends do not tell.
    seats = subject.numbers.houses.counts
    counts = [
        Weight(held[row, house], f"×{copies:,}", HELD)
        for (row, house), copies in subject.held.items()
        if copies < subject.rows[row].copies and seats[house] > 1
    ]
    Placer(picture, (0, 0, picture.width, picture.height)).all_on(counts, clean=False)
    legend = _legend(picture, subject, places, edges)
    return [(band, "held"), *legend] if held else legend


def _add_nodes(picture: Picture, subject: Subject, places: Places) -> None:
    for at, key in zip(places.agents, subject.agent_keys(), strict=True):
        picture.node("ellipse", at, places.radius, Paint(AGENT, None), [key])
    empty = Paint(PAPER, FAINT, THIN if places.radius < 2 else MEDIUM)
    for house, (at, key) in enumerate(zip(places.houses, subject.house_keys(), strict=True)):
        paint = empty if house in subject.empty else Paint(HELD, None)
        picture.node("box", at, places.radius, paint, [key])


def _add_edges(picture: Picture, places: Places, edges: Edges) -> dict[tuple[int, int], Link]:
    links = {pair: _link(places, pair, kind.line) for kind in edges.kinds for pair in kind.pairs}
    picture.links += links.values()
    return links


def _link(places: Places, pair: tuple[int, int], line: Link) -> Link:
    row, house = pair
    return replace(line, start=places.agents[row], end=places.houses[house])


def _weight(subject: Subject, pair: tuple[int, int], link: Link, colour: str) -> Weight:
    row, house = pair
    text = number(subject.numbers.utility(subject.rows[row].agent, house))
    copies = subject.held.get(pair, 1)
    return Weight(link, f"{text} ×{copies:,}" if copies > 1 else text, colour)


def _legend(picture: Picture, subject: Subject, places: Places, edges: Edges) -> list[LegendEntry]:
    legend = list(places.legend)
    legend += [(kind.line, kind.meaning) for kind in edges.kinds if kind.pairs]
    if subject.empty:
        size = 0.6 * picture.em
        legend.append((swatch((size, size), Paint(PAPER, FAINT)), "empty"))
    if edges.note:
        legend.append((None, edges.note))
    return legend
