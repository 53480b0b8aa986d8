"""The utilities as cells to edit. A large table is shown a part at a time."""

from collections.abc import Callable, Collection
from functools import partial

import ipywidgets as widgets

from ..io._text.spelling import read_utility
from ..model._display import cell_text, html_text, with_count
from ..model._errors import InvalidInput
from ..model._instance import Instance
from ..model._numbers import Number, number_text
from ..model._types import Label
from ..model._view import numbers_of
from .board import Board, flowing

MOST_ROWS, MOST_COLUMNS = 10, 12
LEAST_LETTERS = 4
HELD = "3px solid #0072B2"
NOT_HELD = "3px solid transparent"


class Table:
    """``typed`` has the text of every cell that was edited, by position, on show or not."""

    def __init__(self, instance: Instance, board: Board, changed: Callable[[], None]) -> None:
        self._instance = instance
        self._changed = changed
        self.typed: dict[tuple[int, int], str] = {}
        self._first_row = _pages("From agent", instance.agents, MOST_ROWS)
        self._first_column = _pages("From house", instance.houses, MOST_COLUMNS)
        pagers = [each for each in (self._first_row, self._first_column) if len(each.options) > 1]
        note = widgets.HTML("Change a utility, and press Enter. Held houses have a frame.")
        self.heading = flowing([note, *pagers])

        height = min(len(instance.agents), MOST_ROWS)
        width = min(len(instance.houses), MOST_COLUMNS)
        self._agent_names = [widgets.HTML() for _ in range(height)]
        self._house_names = [widgets.HTML() for _ in range(width)]
        self._cells = {
            (row, column): widgets.Text(continuous_update=False)
            for row in range(height)
            for column in range(width)
        }
        parts = [widgets.HTML(), *self._house_names]
        for row, name in enumerate(self._agent_names):
            parts += [name, *(self._cells[row, column] for column in range(width))]
        layout = {"grid_template_columns": f"repeat({width + 1}, max-content)", "overflow": "auto"}
        self.grid = widgets.GridBox(parts, layout=layout)
        self.fill()
        for place, cell in self._cells.items():
            board.on_change(cell, partial(self._edit, place))
        for pager in pagers:
            board.on_change(pager, self._turn_page)

    def agents_on_show(self) -> list[Label]:
        first = self._first_row.value
        return list(self._instance.agents[first : first + len(self._agent_names)])

    def fill(self) -> None:
        instance, numbers = self._instance, numbers_of(self._instance)
        weights = instance.weights
        for name, agent in zip(self._agent_names, self.agents_on_show(), strict=True):
            text = with_count(agent, instance.agent_counts[agent])
            weight = f" (weight {number_text(weights[agent])})" if weights else ""
            name.value = html_text(text + weight)
        houses = instance.houses[self._first_column.value :]
        for name, house in zip(self._house_names, houses, strict=False):
            name.value = html_text(with_count(house, instance.house_counts[house]))
        for place, cell in self._cells.items():
            position = self._position(place)
            cell.value = self.typed.get(position, number_text(numbers.utility(*position)))
        self._widen()

    def _widen(self) -> None:
        """Each column is as wide as its longest number, since a part of one reads as another."""
        letters = [LEAST_LETTERS] * len(self._house_names)
        for (_, column), cell in self._cells.items():
            letters[column] = max(letters[column], len(cell.value))
        for (_, column), cell in self._cells.items():
            cell.layout.width = f"{0.7 * letters[column] + 2.2:.1f}em"

    def mark(self, held: Collection[tuple[Label, Label]]) -> None:
        agents, houses = self._instance.agents, self._instance.houses
        for place, cell in self._cells.items():
            i, h = self._position(place)
            cell.layout.border = HELD if (agents[i], houses[h]) in held else NOT_HELD

    def changes(self) -> dict[tuple[Label, Label], Number]:
        numbers = numbers_of(self._instance)
        changes: dict[tuple[Label, Label], Number] = {}
        for (i, h), text in self.typed.items():
            agent, house = self._instance.agents[i], self._instance.houses[h]
            try:
                value = read_utility(text)
            except InvalidInput as error:
                raise InvalidInput(f"agent {agent!r}, house {house!r}: {error}") from None
            if text != number_text(numbers.utility(i, h)):
                changes[agent, house] = float(value) if numbers.floats else value
        return changes

    def _position(self, place: tuple[int, int]) -> tuple[int, int]:
        return self._first_row.value + place[0], self._first_column.value + place[1]

    def _edit(self, place: tuple[int, int]) -> None:
        self.typed[self._position(place)] = self._cells[place].value
        self._widen()
        self._changed()

    def _turn_page(self) -> None:
        self.fill()
        self._changed()


def _pages(title: str, labels: tuple[Label, ...], size: int) -> widgets.Dropdown:
    """Its value is the first position on show. The last page is full too."""
    last = max(len(labels) - size, 0)
    options = [(cell_text(labels[at]), at) for at in (*range(0, last, size), last)]
    return widgets.Dropdown(options=options, description=title)
