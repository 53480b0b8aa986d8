"""Widgets for Jupyter."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from types import ModuleType
from typing import TYPE_CHECKING, cast

from matplotlib import pyplot
from matplotlib.artist import Artist

from . import draw
from .draw._render.figure import PrintFigure
from .io._text.spelling import read_utility
from .model._cohort import is_cohort
from .model._conversions import is_igraph, is_networkx
from .model._display import Printout, cell_text, html_text, with_count
from .model._errors import HousegraphError, InvalidInput
from .model._instance import Instance
from .model._numbers import Number, number_text
from .model._outcome import Outcome, instance_of
from .model._types import InstanceLike, Label
from .model._view import view
from .reduction import Reduction, from_graph, minimum_cover
from .solvers._methods import solve

if TYPE_CHECKING:
    from ipywidgets import HTML, Image, VBox, Widget

MOST_ROWS, MOST_COLUMNS = 10, 12
SECONDS = 2  # for each change, so that the notebook stays alive
PIXELS_PER_INCH = 125


def explore(source: Outcome | InstanceLike | Reduction) -> VBox:
    """Make a Jupyter widget that redraws as you edit an instance, or toggle a graph's cover.

    It needs the ``notebook`` extra. A large instance is shown as a cohort.

    Args:
        source: An instance or its outcome; or a plain graph or a reduction, for Theorem 3.1.

    Returns:
        The widget. Its ``outcome`` is the one on show.

    Examples:
        >>> explore([[200, 100], [200, 100]]).outcome.total
        100
    """
    try:
        import ipywidgets
    except ImportError:
        raise HousegraphError("explore() needs ipywidgets, from the 'notebook' extra") from None
    if isinstance(source, Reduction):
        return _covers(ipywidgets, source)
    if _is_plain_graph(source):
        return _covers(ipywidgets, from_graph(source))
    return _utilities(ipywidgets, instance_of(source))


def _is_plain_graph(source: object) -> bool:
    if is_igraph(source):
        return not ("type" in source.vs.attributes() and source.is_weighted())
    if not is_networkx(source):
        return False
    has_sides = all(side is not None for _, side in source.nodes(data="bipartite"))
    has_weights = all(weight is not None for *_, weight in source.edges(data="weight"))
    return not (has_sides and source.edges and has_weights)


def _utilities(widgets: ModuleType, instance: Instance) -> VBox:
    agents, houses = instance.agents[:MOST_ROWS], instance.houses[:MOST_COLUMNS]
    wide = widgets.Layout(width="5.5em")
    numbers = view(instance, network=True)
    cells = {
        (i, h): widgets.Text(
            number_text(numbers.utility(i, h)), layout=wide, continuous_update=False
        )
        for i in range(len(agents))
        for h in range(len(houses))
    }
    grid = [
        widgets.HTML(),
        *(widgets.HTML(html_text(with_count(h, instance.house_counts[h]))) for h in houses),
    ]
    for i, agent in enumerate(agents):
        grid.append(widgets.HTML(html_text(with_count(agent, instance.agent_counts[agent]))))
        grid += [cells[i, h] for h in range(len(houses))]
    efficient = widgets.Checkbox(description="maximum welfare only", indent=False)
    pictures = [draw.cohort] if is_cohort(instance) else [draw.bipartite, draw.envy_graph]
    images = [widgets.Image(layout={"margin": "0 2em 0 0"}) for _ in pictures]
    report = widgets.HTML()
    columns = widgets.Layout(grid_template_columns=f"max-content repeat({len(houses)}, 6em)")
    note = ""
    if len(cells) < numbers.units.size:
        note = f"The first {len(agents)} agents and {len(houses)} houses can be edited. "
    box = widgets.VBox(
        [
            widgets.HTML(f"{note}Change a utility, and press Enter."),
            widgets.GridBox(grid, layout=columns),
            efficient,
            widgets.HBox(
                images,
                layout=widgets.Layout(flex_flow="row wrap", align_items="flex-start"),
            ),
            report,
        ]
    )

    def update() -> None:
        changes: dict[tuple[Label, Label], Number] = {}
        for (i, h), cell in cells.items():
            try:
                value = read_utility(cell.value)
            except InvalidInput as error:
                raise InvalidInput(f"agent {agents[i]!r}, house {houses[h]!r}: {error}") from None
            if cell.value != number_text(numbers.utility(i, h)):
                changes[agents[i], houses[h]] = float(value) if numbers.floats else value
        box.outcome = solve(
            instance.replace(changes), efficient=efficient.value, time_limit=SECONDS, progress=False
        )
        for image, picture in zip(images, pictures, strict=True):
            _show(image, picture, box.outcome)
        report.value = box.outcome._repr_html_()

    _follow([*cells.values(), efficient], update, box, images, report)
    return box


def _covers(widgets: ModuleType, reduction: Reduction) -> VBox:
    names = reduction._gadget.names
    start = minimum_cover(reduction.graph)
    narrow = widgets.Layout(width="auto", min_width="3em")
    buttons = {
        v: widgets.ToggleButton(v in start, description=cell_text(name), layout=narrow)
        for v, name in names.short.items()
    }
    image = widgets.Image()
    report = widgets.HTML()
    row = widgets.HBox(list(buttons.values()), layout=widgets.Layout(flex_flow="row wrap"))
    box = widgets.VBox([widgets.HTML("Toggle the vertices of the cover."), row, image, report])

    def update() -> None:
        cover = {v for v, button in buttons.items() if button.value}
        for button in buttons.values():
            button.button_style, button.icon = ("warning", "check") if button.value else ("", "")
        _show(image, partial(draw.reduction, strict=False), reduction, cover)
        try:
            proof = reduction.steps_from_cover(cover)
            box.outcome = proof.outcome
            report.value = proof._repr_html_()
        except InvalidInput as error:  # the picture stays, and marks the uncovered edges
            box.outcome = None
            report.value = Printout(str(error)).html()

    _follow(list(buttons.values()), update, box, [image], report)
    return box


def _follow(
    inputs: list[Widget], update: Callable[[], None], box: VBox, images: list[Image], report: HTML
) -> None:
    """Update now and on every change. After bad input, no stale picture stays on show."""

    def changed(_: object = None) -> None:
        try:
            update()
            shown = True
        except HousegraphError as error:
            box.outcome = None
            report.value = Printout(str(error)).html()
            shown = False
        for image in images:
            image.layout.display = None if shown else "none"

    for each in inputs:
        each.observe(changed, "value")
    changed()


def _show(image: Image, picture: Callable[..., Artist], *arguments: object) -> None:
    pyplot.draw_if_interactive()  # loads the backend, whose interactive mode ioff() would undo
    with pyplot.ioff():
        figure = cast(PrintFigure, picture(*arguments).figure)
    pyplot.close(figure)
    image.value = figure._png()
    image.width = round(PIXELS_PER_INCH * figure.get_figwidth())
