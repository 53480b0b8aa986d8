"""Any recipe: a source with its solution, beside its instance and the outcome."""

from ...model._view import view
from ...reduction._evidence import Evidence
from .._render.look import Positions
from .._render.marks import LegendEntry
from .._render.picture import Page, Picture
from .._render.text import formula, fraction, name
from .any_source import source_panel
from .bipartite import gadget_matching_panel
from .budget import Amount, budget_bar
from .edges import utility_edges
from .source import panels, side_by_side
from .subject import Subject, one_by_one
from .utilities import heat_map_panel


def recipe_picture(shown: Evidence, pos: Positions | None, bar: bool, page: Page) -> Picture:
    picture = Picture(page)
    backward = shown.direction == "backward"
    source, instance = panels(picture, 0.36, _titles(shown), backward)
    subject = one_by_one(shown.outcome or shown.instance, None)
    legend = _instance_panel(instance, subject)
    beside = source.width < page.width
    height = instance.height - source.height if beside else 12 * picture.em
    legend = source_panel(source, shown, pos, min(height, 1.1 * source.width)) + legend
    side_by_side(picture, source, instance, backward)
    picture.legend(legend, gap=0.5 if page.height else 1)
    if shown.outcome and bar:
        names = subject.agent_names(page.look)
        parts = [
            Amount(text, row.copies * row.subsidy)
            for text, row in zip(names, subject.rows, strict=True)
        ]
        total = f"total {fraction(view(shown.outcome, network=True).total)}"
        threshold = Amount(fraction(shown.threshold), shown.threshold)
        budget_bar(picture, total, parts, threshold, [Amount("0", 0)])
    picture.caption(_story(shown))
    return picture


def _instance_panel(panel: Picture, subject: Subject) -> list[LegendEntry]:
    """Who values what: as lines if they are few, and otherwise as a table."""
    if panel.page.height:
        height = panel.page.height + 2.6 * panel.line  # a panel keeps room for a legend of its own
    else:
        rows = max(len(subject.rows), len(subject.instance.houses))
        height = panel.height + panel.line * (4.8 + min(1.35 * max(rows, 8), 36))
    panel.page = panel.page._replace(height=height)
    edges = utility_edges(subject)
    if edges is not None:
        return gadget_matching_panel(panel, subject, edges)
    legend, _ = heat_map_panel(panel, subject, nodes=True)
    return legend


def _titles(shown: Evidence) -> tuple[str, str]:
    problem = name(shown.problem.name)
    if shown.k is not None:
        problem += f", {formula(f'k = {shown.k}')}"
    if shown.direction == "gadget":
        return problem, "Its house allocation instance"
    if shown.direction == "forward":
        result = "… fails here" if shown.fault else "… gives an envy-free outcome"
        return f"A solution of {problem} …", result
    return "An outcome …", "… gives no solution" if shown.fault else f"… solves {problem}"


def _story(shown: Evidence) -> str:
    threshold = fraction(shown.threshold)
    if shown.fault:
        return f"The {shown.direction} direction fails: {name(shown.fault)}."
    if not shown.outcome:
        return f"The threshold is {threshold}."
    total = fraction(view(shown.outcome, network=True).total)
    return f"Nobody envies anybody, at a subsidy of {total}, within the threshold of {threshold}."
