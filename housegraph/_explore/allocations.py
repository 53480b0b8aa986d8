"""The explorer of an instance: her own allocation beside the optimum."""

from functools import partial

import ipywidgets as widgets

from .. import draw
from ..graphs._envy import minimal_subsidy
from ..model._checker import check
from ..model._cohort import is_cohort
from ..model._display import Printout, cell_text
from ..model._errors import NotEnvyFreeable
from ..model._instance import Instance
from ..model._outcome import Outcome, Solved
from ..model._types import Label
from ..model._view import numbers_of
from .board import Board, Drawing, flowing
from .edges import Edges
from .questions import MENU, Knowledge, choice_of
from .table import Table

MOST_ENVY = 10  # pairs that are named
CHOOSER = {"width": "auto", "margin": "2px 1.5em 2px 2px"}


class AllocationExplorer:
    """It shows the best known outcome until she changes who holds what, and then ``_own``."""

    def __init__(self, instance: Instance, given: Outcome | None) -> None:
        self.board = board = Board()
        self._start, self._given = instance, given
        self._own: Outcome | None = None
        self._shown: Outcome | None = None
        self._known: Knowledge | None = None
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
        self._show_best = widgets.Button(layout={"width": "auto"})
        self._go_on = widgets.Button(layout={"width": "auto"})
        reset = widgets.Button(description="Reset")
        board.on_change(self._question, self._update)
        board.on_change(self._show_best, self._follow_best)
        board.on_change(self._go_on, self._search_longer)
        board.on_change(reset, self._reset)
        self._holdings = self._choosers()
        note = widgets.HTML("To change who holds what, explore <code>instance.expand()</code>.")
        controls = [
            flowing(self._holdings or [note]),
            flowing([self._question, self._show_best, self._go_on, reset]),
        ]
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
        self._known = Knowledge(self._start, question, self._given)
        self._own = None if self._given is self._known.best else self._given
        self._update()

    def _follow_best(self) -> None:
        self._own = None
        self._update()

    def _search_longer(self) -> None:
        assert self._known
        self._known.search()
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
        known = self._known
        if known is None or (known.instance, known.question) != (instance, question):
            known = self._known = Knowledge(instance, question, self._given)
        self._offer(known)
        is_a_solvers = self._own is self._given and isinstance(self._given, Solved)
        if is_a_solvers and (instance, question) != (self._start, choice_of(self._given)):
            self._own = None  # it answered another question, and she has not chosen it
        if self._own is not None:
            self._show_own(self._own, known)
        elif known.best is None:
            self._table.mark([])
            self.board.show_only(Printout("No outcome", facts=known.facts()).html())
        else:
            note = "" if known.is_proved else Printout("Not proved", facts=known.facts()).html()
            self._show(known.best, known.best, note + known.best._repr_html_())

    def _offer(self, known: Knowledge) -> None:
        best = "optimum" if known.is_proved and known.best else "best found"
        self._show_best.description = f"Show the {best}"
        self._show_best.disabled = known.best is None
        self._go_on.description = f"Go on: search for up to {known.seconds:,} s"
        self._go_on.layout.display = "none" if known.is_proved else None

    def _show_own(self, own: Outcome, known: Knowledge) -> None:
        instance, pays = known.instance, known.question.objective.pays
        unpaid = Outcome(instance, [row._replace(subsidy=0) for row in own.assignments])
        is_as_given = own is self._given and instance == self._start
        if is_as_given and (isinstance(own, Solved) or (pays and own.total)):
            outcome = own  # with the subsidies that she gave it
        elif pays:
            try:
                outcome = minimal_subsidy(unpaid)
            except NotEnvyFreeable as error:
                self._show(unpaid, None, Printout(str(error), facts=known.facts()).html())
                return
        else:
            outcome = unpaid
        envy = [violation.message for violation in check(outcome).violations] if pays else []
        if len(envy) > MOST_ENVY:
            envy[MOST_ENVY:] = ["and there is more envy"]
        title = (
            "Your allocation is not envy-free with these subsidies" if envy else "Your allocation"
        )
        report = Printout(title, facts=known.facts(outcome), notes=envy)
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
