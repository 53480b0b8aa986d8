"""The explorers of a reduction: toggle a graph's vertices, and see the outcome that they give."""

from collections.abc import Callable, Collection, Hashable, Mapping, Set
from functools import partial

import ipywidgets as widgets

from .. import draw
from ..model._conversions import is_networkx
from ..model._display import Printout, cell_text
from ..model._errors import InvalidInput
from ..reduction import Recipe, Reduction, minimum_cover
from ..reduction._catalogue.vertex_cover import Names
from ..reduction._checking.evidence import evidence
from ..reduction._checking.maps import BoundRecipe
from ..reduction._checking.recipe import for_k
from ..reduction._verify import read_source
from ..reduction.problems._problem import Source
from .board import Board, flowing


class Toggles:
    """A button for each vertex."""

    def __init__(self, names: Mapping[Hashable, object], start: Collection[Hashable]) -> None:
        layout = widgets.Layout(width="auto", min_width="3em")
        self._buttons = {
            v: widgets.ToggleButton(v in start, description=cell_text(name), layout=layout)
            for v, name in names.items()
        }
        self.row = flowing(list(self._buttons.values()))

    def follow(self, board: Board, show: Callable[[set[Hashable]], None]) -> Callable[[], None]:
        """Show the chosen vertices now, and after each change. Returns what does so."""

        def update() -> None:
            for each in self._buttons.values():
                each.button_style, each.icon = ("warning", "check") if each.value else ("", "")
            show({v for v, button in self._buttons.items() if button.value})

        for button in self._buttons.values():
            board.on_change(button, update)
        board.run(update)
        return update


def cover_explorer(reduction: Reduction) -> Board:
    board = Board()
    board.instance = reduction.instance
    toggles = Toggles(Names(reduction.graph).short, minimum_cover(reduction.graph))
    board.arrange(widgets.HTML("Toggle the vertices of the cover."), toggles.row, board.new_image())

    def show(cover: set[Hashable]) -> None:
        try:
            proof = reduction.steps_from_cover(cover)
            board.outcome, report = proof.outcome, proof._repr_html_()
        except InvalidInput as error:  # the picture stays, and marks the uncovered edges
            board.outcome, report = None, Printout(str(error)).html()
        board.show([partial(draw.reduction, reduction, cover, strict=False)], report)

    toggles.follow(board, show)
    return board


def recipe_explorer(source: Source, recipe: Recipe) -> Board:
    source = read_source(recipe, source)
    bound = BoundRecipe(recipe, source)
    first_k = evidence(recipe, source, None, "gadget").k
    start = bound.find(first_k)
    items = bound.items()
    noun = "vertices" if is_networkx(source) else "items"
    if not isinstance(start, Set | None) or not set(start or ()) <= set(items):
        raise InvalidInput(f"the solutions of {recipe.problem.name} are not sets of {noun}")
    board = Board()
    toggles = Toggles({item: item for item in items}, start or ())
    sizes = [(str(k), k) for k in bound.sizes()]
    size = widgets.Dropdown(options=sizes, value=first_k, description="k", layout={"width": "10em"})
    heading = flowing([widgets.HTML(f"Toggle the {noun} of the solution."), size])
    board.arrange(heading, toggles.row, board.new_image())

    def show(chosen: set[Hashable]) -> None:
        k = size.value
        picture = partial(draw.reduction, source, recipe=recipe, k=k)
        board.instance, _ = bound.built(k)
        if not bound.accepts(k, chosen):
            board.outcome = None
            report = Printout(f"These {noun} do not solve {recipe.problem.name}{for_k(k)}.")
            board.show([partial(picture, view="gadget")], report.html())
            return
        shown = evidence(recipe, source, k, "forward", chosen)
        board.outcome = shown.outcome
        text = shown.outcome._repr_html_() if shown.outcome else ""
        if shown.fault:
            text = Printout(f"The forward direction fails: {shown.fault}").html() + text
        board.show([partial(picture, chosen)], text)

    board.on_change(size, toggles.follow(board, show))
    return board
