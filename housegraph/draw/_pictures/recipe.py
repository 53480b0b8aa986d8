"""Any recipe: a source with its solution, beside its instance and the outcome."""

from dataclasses import replace

import networkx as nx

from ...model._conversions import is_networkx
from ...model._objectives import TOTAL
from ...reduction._checking.evidence import Evidence
from ...reduction._checking.targets import quantity, wanted
from .._render.graph_layout import positions
from .._render.look import Positions
from .._render.marks import LegendEntry
from .._render.picture import Page, Picture
from .._render.text import formula, fraction, name, number
from .any_source import source_panel
from .bipartite import gadget_matching_panel
from .budget import Amount, budget_bar
from .edges import is_tangle, utility_edges
from .network import MOST_WITH_TEXT, agents_panel
from .source import panels, side_by_side
from .subject import Subject, one_by_one
from .utilities import heat_map_panel


def recipe_picture(shown: Evidence, pos: Positions | None, bar: bool, page: Page) -> Picture:
    picture = Picture(page)
    backward = shown.direction == "backward"
    source, instance = panels(picture, 0.36, _titles(shown), backward)
    subject = one_by_one(shown.outcome or shown.instance, None)
    if not shown.target.pays:
        subject = replace(subject, paid=False)
    legend = _instance_panel(instance, subject, _places_of_agents(shown, pos))
    beside = source.width < page.width
    height = instance.height - source.height if beside else 12 * picture.em
    legend = source_panel(source, shown, pos, min(height, 1.1 * source.width)) + legend
    side_by_side(picture, source, instance, backward)
    picture.legend(legend, gap=0.5 if page.height else 1)
    if bar and subject.paid and shown.gap.no:
        _bar(picture, shown, subject)
    picture.caption(_story(shown))
    return picture


def _bar(picture: Picture, shown: Evidence, subject: Subject) -> None:
    """The value against its threshold. The other side of a gap is a tick."""
    assert shown.outcome
    value = shown.target.value(shown.outcome)
    parts = [Amount("", value)]
    if shown.target is TOTAL:
        rows = zip(subject.agent_names(picture.look), subject.rows, strict=True)
        parts = [Amount(text, row.copies * row.subsidy) for text, row in rows]
    yes, no = (Amount(fraction(side), side) for side in shown.gap)
    if yes != no:
        yes, no = yes._replace(text=f"yes {yes.text}"), no._replace(text=f"no {no.text}")
    own, other = (yes, no) if shown.direction == "forward" else (no, yes)
    ticks = [Amount("0", 0)] + [other] * (other != own)
    budget_bar(picture, f"{shown.target.name} {fraction(value)}", parts, own, ticks)


def _places_of_agents(shown: Evidence, pos: Positions | None) -> Positions | None:
    """If the agents are the source's vertices, each stands where her vertex does."""
    if is_networkx(shown.source) and set(shown.source) == set(shown.instance.agents):
        return pos or positions(nx.Graph(shown.source))
    return None


def _instance_panel(panel: Picture, subject: Subject, pos: Positions | None) -> list[LegendEntry]:
    """The network, if there is one. Otherwise who values what, as lines or as a table."""
    if subject.numbers.arcs is not None and len(subject.rows) <= MOST_WITH_TEXT:
        legend = agents_panel(panel, subject, pos)
        panel.height += 0.3 * panel.em
        panel.prose(_shared_utilities(panel, subject))
        return legend
    if panel.page.height:
        height = panel.page.height + 2.6 * panel.line  # a panel keeps room for a legend of its own
    else:
        rows = max(len(subject.rows), len(subject.instance.houses))
        height = panel.height + panel.line * (4.8 + min(1.35 * max(rows, 8), 36))
    panel.page = panel.page._replace(height=height)
    edges = utility_edges(subject)
    if edges is not None and not is_tangle(subject, edges):
        return gadget_matching_panel(panel, subject, edges)
    legend, _ = heat_map_panel(panel, subject, nodes=True)
    return legend


def _shared_utilities(panel: Picture, subject: Subject) -> str:
    table = subject.instance.utilities
    if any(row != table[0] for row in table):
        return "The utilities differ, and are not shown."
    values = (
        f"{panel.look.name(house, kind='house')} at\xa0{number(value)}"
        for house, value in zip(subject.instance.houses, table[0], strict=True)
    )
    return f"Everybody values {', '.join(values)}."


def _titles(shown: Evidence) -> tuple[str, str]:
    problem = name(shown.problem.name)
    if shown.k is not None:
        problem += f", {formula(f'k = {shown.k}')}"
    if shown.direction == "gadget":
        return problem, "Its house allocation instance"
    if shown.direction == "forward":
        result = "… fails here" if shown.fault else f"… gives {wanted(shown.target)}"
        return f"A solution of {problem} …", result
    given = "An outcome …" if shown.target.pays else "An allocation …"
    return given, "… gives no solution" if shown.fault else f"… solves {problem}"


def _story(shown: Evidence) -> str:
    yes, no = map(fraction, shown.gap)
    if shown.fault:
        return f"The {shown.direction} direction fails: {name(shown.fault)}."
    if not shown.outcome:
        if shown.gap.yes == shown.gap.no:
            return f"The threshold is {yes}."
        return f"With a solution the optimum is at most {yes}, and without one it is above {no}."
    value = fraction(shown.target.value(shown.outcome))
    within = f"within the {shown.gap.name(shown.direction)} of "
    within += fraction(shown.gap.side(shown.direction))
    if not shown.target.pays:
        return f"{quantity(shown.target).capitalize()}: {value}, {within}."
    whom = "anybody" if shown.instance.network is None else "a neighbour"
    return f"Nobody envies {whom}, at a {quantity(shown.target)} of {value}, {within}."
