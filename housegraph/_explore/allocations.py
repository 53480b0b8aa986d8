"""The explorer of an instance: her own allocation beside the optimum."""

from functools import partial

import ipywidgets as widgets

from .. import draw
from ..graphs._envy import minimal_subsidy
from ..model._cohort import is_cohort
from ..model._display import Printout, cell_text
from ..model._errors import NotEnvyFreeable
from ..model._instance import Instance
from ..model._outcome import Outcome, Solved
from ..model._types import Label
from ..model._view import numbers_of
from .board import Board, Drawing, flowing
from .edges import Edges
from .questions import MENU, Choice, choice_of
from .table import Table

CHOOSER = {"width": "auto", "margin": "2px 1.5em 2px 2px"}


class AllocationExplorer:
    """It follows the optimum until she changes who holds what. From then on, ``_own`` is shown."""

    def __init__(self, instance: Instance, given: Outcome | None) -> None:
        self.board = board = Board()
        self._start, self._given = instance, given
        self._own: Outcome | None = None
        self._shown: Outcome | None = None
        self._best: tuple[Instance, Choice, Solved] | None = None
        self._table = Table(instance, board, self._update)
        self._edges = None
        if instance.network is not None:
            self._edges = Edges(instance.network, board, self._update)

        questions = dict.fromkeys([*MENU, choice_of(given)])
        self._question = widgets.Dropdown(
            options=[(each.title, each) for each in questions],
            description="Minimise",
            layout={"width": "auto"},
        )
        optimum = widgets.Button(description="Show the optimum")
        reset = widgets.Button(description="Reset")
        board.on_change(self._question, self._update)
        board.on_change(optimum, self._follow_optimum)
        board.on_change(reset, self._reset)
        self._holdings = self._choosers()
        note = widgets.HTML("To change who holds what, explore <code>instance.expand()</code>.")
        controls = [flowing(self._holdings or [note]), flowing([self._question, optimum, reset])]
        if self._edges:
            controls.insert(1, self._edges.panel)
        images = [board.new_image() for _ in range(1 if is_cohort(instance) else 2)]
        board.arrange(
            self._table.heading, self._table.grid, widgets.VBox(controls), flowing(images)
        )
        board.run(self._reset)

    def _choosers(self) -> list[widgets.Dropdown]:
        """One for each agent on show. Copies of one agent may hold several houses, so have none."""
        if not numbers_of(self._start).agents.single:
            return []
        houses = [(cell_text(house), at) for at, house in enumerate(self._start.houses)]
        choosers = []
        for row in range(len(self._table.agents_on_show())):
            chooser = widgets.Dropdown(options=houses, layout=CHOOSER)
            chooser.style.description_width = "initial"
            self.board.on_change(chooser, partial(self._move, row))
            choosers.append(chooser)
        return choosers

    def _reset(self) -> None:
        self._table.typed.clear()
        self._table.fill()
        if self._edges:
            self._edges.reset()
        question = self._question.value = choice_of(self._given)
        self._own = self._best = None
        if isinstance(self._given, Solved):
            self._best = self._start, question, self._given
        else:
            self._own = self._given
        self._update()

    def _follow_optimum(self) -> None:
        self._own = None
        self._update()

    def _move(self, row: int) -> None:
        """If the house is full, one of its holders takes hers in exchange."""
        agent = self._table.agents_on_show()[row]
        house = self._start.houses[self._holdings[row].value]
        if self._shown is not None:
            allocation = dict(self._shown.allocation)
            holders = [other for other, held in allocation.items() if held == house]
            if len(holders) == self._start.house_counts[house]:
                allocation[holders[-1]] = allocation[agent]
            self._own = Outcome(self._shown.instance, allocation | {agent: house})
        self._update()

    def _update(self) -> None:
        changes = self._table.changes()
        network = self._edges.network if self._edges else None
        instance = self.board.instance = self._start.replace(changes, network=network)
        question = self._question.value
        if self._edges:
            self._edges.list_those_of(self._table.agents_on_show())
        if self._best is None or self._best[:2] != (instance, question):
            self._best = instance, question, question.optimum(instance)
        best = self._best[2]
        if self._own is None:
            self._show(best, best, best._repr_html_())
        else:
            self._show_own(self._own, instance, question, best)

    def _show_own(self, own: Outcome, instance: Instance, question: Choice, best: Solved) -> None:
        held = [row._replace(subsidy=0) for row in own.assignments]
        unpaid = Outcome(instance, held)
        if own is self._given and instance == self._start and question.objective.pays and own.total:
            outcome = own  # with the subsidies that she gave it
        elif question.objective.pays:
            try:
                outcome = minimal_subsidy(unpaid)
            except NotEnvyFreeable as error:
                report = Printout(str(error), facts=question.comparison(None, best))
                self._show(unpaid, None, report.html())
                return
        else:
            outcome = unpaid
        report = Printout("Your allocation", facts=question.comparison(outcome, best))
        self._show(outcome, outcome, report.html() + outcome._repr_html_())

    def _show(self, shown: Outcome, outcome: Outcome | None, report: str) -> None:
        self._shown = shown
        self.board.outcome = outcome
        held = {(row.agent, row.house) for row in shown.assignments}
        self._table.mark(held)
        house_of: dict[Label, Label] = dict(held)
        for chooser, agent in zip(self._holdings, self._table.agents_on_show(), strict=False):
            chooser.description = f"{cell_text(agent)} holds"
            chooser.value = self._start.houses.index(house_of[agent])
        self.board.show(self._drawings(shown, has_cycle=outcome is None), report)

    def _drawings(self, shown: Outcome, has_cycle: bool) -> list[Drawing]:
        if is_cohort(self._start):
            return [partial(draw.cohort, shown)]
        has_money = self._question.value.objective.pays
        is_network = self._edges is not None or not has_money
        as_network = is_network and self._holdings and not has_cycle
        second = draw.network if as_network else draw.envy_graph
        return [
            partial(draw.bipartite, shown, caption=has_money and not has_cycle),
            partial(second, shown, caption=not as_network and has_money),
        ]
