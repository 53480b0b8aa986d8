"""The two directions of the proof of Theorem 3.1, each checked step by step."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from ....model._checker import check
from ....model._display import Displayed, Printout
from ....model._errors import InvalidInput
from ....model._instance import Instance
from ....model._numbers import Exact
from ....model._outcome import Outcome
from ....model._view import view
from ..._checking.steps import Step, steps_table
from .gadget import Gadget
from .names import SPECIAL


@dataclass(frozen=True, repr=False)
class Proof(Displayed):
    """One direction of Theorem 3.1's proof on one cover or outcome. It is true if every step holds.

    Attributes:
        direction: ``"cover ⇒ outcome"`` or ``"outcome ⇒ cover"``.
        k: The cover's size that is aimed at.
        cover: The given cover C, or the extracted set T.
        outcome: The outcome; None if it could not be built.
        steps: Each :class:`Step`, in order.
    """

    direction: str
    k: int
    cover: set[Hashable]
    outcome: Outcome | None
    steps: list[Step]

    @property
    def failed(self) -> list[Step]:
        """The steps that do not hold."""
        return [step for step in self.steps if not step.ok]

    @property
    def ok(self) -> bool:
        """Whether every step holds."""
        return not self.failed

    def __bool__(self) -> bool:
        return self.ok

    def _printout(self, full: bool) -> Printout:
        verdict = "every step holds" if self.ok else f"fails at '{self.failed[0].name}'"
        return steps_table(f"{self.direction.capitalize()}, k = {self.k}: {verdict}", self.steps)


def cover_to_outcome(gadget: Gadget, instance: Instance, vertices: Iterable[Hashable]) -> Proof:
    """(⇒) Edge agents take good houses of C, and C's vertex agents are paid the bonus."""
    names = gadget.names
    cover = _cover(gadget, vertices)
    steps = [Step("C is a cover", True, f"C = {names.ordered(cover)}")]
    rows: list[tuple[str, str, int, Exact]] = [(SPECIAL, SPECIAL, gadget.special_agents, 0)]
    taken: Counter[Hashable] = Counter()
    for edge, agent in names.edge.items():
        end = min((v for v in edge if v in cover), key=taken.__getitem__)
        taken[end] += 1
        rows.append((agent, names.good[end], 1, 0))
    for v, agent in names.vertex.items():
        subsidy = gadget.bonus if v in cover else 0
        rows.append((agent, names.bad[v], gadget.vertex_agents, subsidy))
    try:
        outcome = Outcome(instance, [(a, h, count, paid) for a, h, count, paid in rows if count])
    except InvalidInput as error:
        steps.append(Step("the allocation exists", False, str(error)))
        return Proof("cover ⇒ outcome", len(cover), cover, None, steps)
    most = f"at most {max(taken.values(), default=0)} of {gadget.good_houses} good houses a vertex"
    total = view(outcome).total
    threshold = gadget.threshold(len(cover))
    paid = f"{len(cover)} × {gadget.vertex_agents} × {gadget.bonus} = {total}"
    steps += [
        Step("the allocation exists", True, most),
        _envy_free("it is envy-free", outcome),
        Step("the total is within the threshold", total <= threshold, _against(total, threshold))
        if gadget.changed
        else Step("the total is |C|/|V|", total == threshold, paid),
    ]
    return Proof("cover ⇒ outcome", len(cover), cover, outcome, steps)


def taken_vertices(gadget: Gadget, outcome: Outcome) -> set[Hashable]:
    """T: the vertices one of whose good houses is held by an edge agent."""
    edge_agents = set(gadget.names.edge.values())
    held = {row.house for row in outcome.assignments if row.agent in edge_agents}
    return {v for v, house in gadget.names.good.items() if house in held}


def outcome_to_cover(gadget: Gadget, outcome: Outcome, k: int) -> Proof:
    """(⇐) T is a cover, and each of its vertices costs too much for there to be more than k."""
    names, rows = gadget.names, outcome.assignments
    ends = {agent: edge for edge, agent in names.edge.items()}
    vertex_of: dict[Hashable, Hashable] = {house: v for v, house in names.good.items()}
    held = {row.agent: row.house for row in rows if row.agent in ends}
    cover = taken_vertices(gadget, outcome)

    total = view(outcome).total
    threshold = gadget.threshold(k)
    largest = view(outcome).largest
    housed = sum(row.count for row in rows if row.agent == row.house == SPECIAL)
    astray = [agent for agent, house in held.items() if vertex_of.get(house) not in ends[agent]]
    uncovered = [edge for edge in names.edge if cover.isdisjoint(edge)]
    paid = gadget.paid(rows)
    due = gadget.without_good_house * gadget.bonus
    least = min((paid[v] for v in cover), default=None)
    steps = [
        _envy_free("the outcome is envy-free", outcome),
        Step("its total is within the threshold", total <= threshold, _against(total, threshold)),
        Step("no subsidy reaches 1", largest < 1, f"the largest is {largest}"),
        Step(
            "special agents hold the special houses",
            housed == gadget.special_agents == gadget.special_houses,
            f"{housed:,} of {gadget.special_agents:,}, in {gadget.special_houses:,} houses",
        ),
        Step(
            "edge agents hold good houses",
            not astray,
            f"{len(held) - len(astray)} of {len(held)}"
            + (f"; {astray[0]} holds {held[astray[0]]}" if astray else ""),
        ),
        Step(
            "T covers",
            not uncovered,
            f"T = {names.ordered(cover)}"
            + (f" misses {names.edge[uncovered[0]]}" if uncovered else ""),
        ),
        Step(
            "each vertex of T costs at least (|V|² − |V|)/|V|³"
            if not gadget.changed
            else "each vertex of T costs its agents without a good house the bonus",
            least is None or least >= due,
            "T is empty" if least is None else f"the cheapest costs {least}, against {due}",
        ),
        Step("|T| ≤ k", len(cover) <= k, _against(len(cover), k)),
    ]
    return Proof("outcome ⇒ cover", k, cover, outcome, steps)


def _cover(gadget: Gadget, vertices: Iterable[Hashable]) -> set[Hashable]:
    if not isinstance(vertices, Iterable):
        raise InvalidInput(f"a cover is a set of vertices, not {vertices!r:.60}")
    vertices = list(vertices)
    for v in vertices:
        if v not in gadget.graph:
            raise InvalidInput(f"the graph has no vertex {v!r:.60}")
    cover = set(vertices)
    for edge, agent in gadget.names.edge.items():
        if cover.isdisjoint(edge):
            raise InvalidInput(
                f"{gadget.names.ordered(cover)} is no vertex cover: {agent} is uncovered"
            )
    return cover


def _envy_free(name: str, outcome: Outcome) -> Step:
    report = check(outcome)
    detail = f"{outcome.instance.n:,} agents checked" if report else report.violations[0].message
    return Step(name, report.ok, detail)


def _against(value: Exact, limit: Exact) -> str:
    return f"{value} {'≤' if value <= limit else '>'} {limit}"
