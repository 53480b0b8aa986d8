"""The reduction for one graph."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

import networkx as nx

from ....model._display import Displayed, Frozen, Printout
from ....model._errors import InvalidInput
from ....model._instance import Instance
from ....model._numbers import Exact
from ....model._outcome import Outcome, as_outcome
from ....model._side import whole
from ....model._types import GraphLike
from ....model._view import view
from ...problems._sources import simple_graph, size_text
from .gadget import BonusRule, CountRule, Gadget, ThresholdRule, gadget_for
from .proof import Proof, cover_to_outcome, outcome_to_cover

RAISED = str.maketrans("-234", "⁻²³⁴", "^{}")


class Reduction(Frozen, Displayed):
    """The instance of Theorem 3.1 for one graph, from :func:`from_graph`. It prints as Table 1.

    Attributes:
        graph: A frozen copy of the graph.
        instance: The house allocation instance, by types with counts.
    """

    graph: nx.Graph
    instance: Instance
    _gadget: Gadget
    _normalised: bool

    def __init__(self, *arguments: object) -> None:
        raise TypeError("a Reduction comes from from_graph()")

    def threshold(self, k: int) -> Exact:
        """Give the total subsidy that stands for a cover of size k.

        Args:
            k: The cover's size.

        Returns:
            In the paper, k/|V|.

        Examples:
            >>> from_graph(nx.path_graph(3)).threshold(2)
            Fraction(2, 3)
        """
        return self._gadget.threshold(k)

    def outcome_from_cover(self, cover: Iterable[Hashable]) -> Outcome:
        """Build the proof's envy-free outcome from a vertex cover.

        Args:
            cover: Its vertices.

        Returns:
            The outcome, which has been checked.

        Raises:
            InvalidInput: They are no cover, or the proof fails on a changed gadget.

        Examples:
            >>> from_graph(nx.path_graph(3)).outcome_from_cover({1}).total
            Fraction(1, 3)
        """
        proof = self.steps_from_cover(cover)
        if not proof or proof.outcome is None:
            raise InvalidInput(f"with this gadget the proof {_failure(proof)}")
        return proof.outcome

    def cover_from_outcome(self, outcome: Outcome) -> set[Hashable]:
        """Extract the proof's set T from an outcome.

        Args:
            outcome: An outcome of the instance.

        Returns:
            The vertices one of whose good houses is held by an edge agent.

        Raises:
            InvalidInput: They are no cover. The message names the step that fails.

        Examples:
            >>> reduction = from_graph(nx.path_graph(3))
            >>> reduction.cover_from_outcome(reduction.outcome_from_cover({1}))
            {1}
        """
        proof = self.steps_from_outcome(outcome)
        if any(proof.cover.isdisjoint(edge) for edge in self.graph.edges):
            raise InvalidInput(f"this outcome gives no cover: the proof {_failure(proof)}")
        return proof.cover

    def steps_from_cover(self, cover: Iterable[Hashable]) -> Proof:
        """Check each step of the direction from a cover to an outcome.

        Args:
            cover: Its vertices.

        Returns:
            The steps with their numbers, and the outcome.

        Examples:
            >>> from_graph(nx.path_graph(3)).steps_from_cover({1}).ok
            True
        """
        return cover_to_outcome(self._gadget, self.instance, cover)

    def steps_from_outcome(self, outcome: Outcome, k: int | None = None) -> Proof:
        """Check each step of the direction from an outcome to a cover.

        Args:
            outcome: Any outcome of the instance.
            k: The cover's size to aim at. By default it is the least whose threshold the outcome
                meets, but below |V| − 1.

        Returns:
            The steps with their numbers, and the set T.

        Examples:
            >>> reduction = from_graph(nx.path_graph(3))
            >>> reduction.steps_from_outcome(reduction.outcome_from_cover({1})).cover
            {1}
        """
        outcome = self._own(as_outcome(outcome))
        if k is None:
            last = max(len(self.graph) - 2, 0)
            k = next((k for k in range(last) if view(outcome).total <= self.threshold(k)), last)
        return outcome_to_cover(self._gadget, outcome, whole(k, "k", least=0))

    def _own(self, outcome: Outcome) -> Outcome:
        """The same outcome on our instance, from a normalised or expanded one too."""
        theirs, ours = outcome.instance, self.instance
        if theirs == ours:
            return outcome
        if (theirs.n, theirs.m) == (ours.n, ours.m):
            plain = view(theirs).agents.single and view(theirs).houses.single
            if theirs.normalised() == (ours.expand() if plain else ours).normalised():
                rows = outcome.assignments
                return Outcome(ours, [(_type(a), _type(h), n, paid) for a, h, n, paid in rows])
        raise InvalidInput("this is not an outcome of the reduction's instance")

    def to_text(self, *, symbolic: bool = False) -> str:
        """Give Table 1 for this graph.

        Args:
            symbolic: Write its numbers as powers of ``|V|``.

        Returns:
            The text.

        Examples:
            >>> "special ×|V|⁴" in from_graph(nx.path_graph(3)).to_text(symbolic=True)
            True
        """
        return self._printout(True, symbolic).text()

    def _printout(self, full: bool, symbolic: bool = False) -> Printout:
        def value(what: str) -> str:
            number = getattr(self._gadget, what)
            power = self._gadget.power(what).translate(RAISED) if symbolic else ""
            return power or (str(number) if what == "bonus" else f"{number:,}")

        header = [
            "agents",
            f"special ×{value('special_houses')}",
            f"v good ×{value('good_houses')} each",
            f"v bad ×{value('bad_houses')} each",
        ]
        rows = [
            [f"special ×{value('special_agents')}", "1", "0", "0"],
            [
                f"vertex w ×{value('vertex_agents')} each",
                "0",
                f"1 + {value('bonus')} if v = w, else 0",
                "1 if v = w, else 0",
            ],
            ["edge {x,y} ×1 each", "1", "1 if v is x or y, else 0", "0"],
        ]
        facts = [("Instance", view(self.instance).size_text())]
        if self._normalised:
            facts.append(("Normalised", "a constant is added to each agent's row"))
        return Printout(f"Reduction of a graph with {size_text(self.graph)}", header, rows, facts)


def from_graph(
    G: GraphLike,
    *,
    normalised: bool = False,
    special_agents: CountRule = None,
    special_houses: CountRule = None,
    vertex_agents: CountRule = None,
    good_houses: CountRule = None,
    bad_houses: CountRule = None,
    bonus: BonusRule = None,
    threshold: ThresholdRule | None = None,
) -> Reduction:
    """Build the instance of Theorem 3.1 for a graph.

    The counts and the bonus change the paper's gadget. Each is a number, or a function of |V|.
    ``bonus`` and ``threshold`` get |V| as a Fraction, so ``lambda V: 1 / V**2`` is exact.

    Args:
        G: A simple graph of networkx or igraph.
        normalised: Add a constant to each row, so that all have the same sum.
        special_agents: In the paper, |V|⁴.
        special_houses: In the paper, |V|⁴.
        vertex_agents: For each vertex; in the paper, |V|².
        good_houses: For each vertex; in the paper, |V|.
        bad_houses: For each vertex; in the paper, |V|².
        bonus: By how much a vertex agent prefers her good houses; in the paper, |V|⁻³.
        threshold: A function of k and |V|; in the paper, k/|V|.

    Returns:
        The reduction, with its ``instance`` and both directions of the proof.

    Examples:
        >>> instance = from_graph(nx.petersen_graph()).instance
        >>> instance.n, instance.utility("vertex 0", "0 good")
        (11015, Fraction(1001, 1000))
    """
    changes = {
        "special_agents": special_agents,
        "special_houses": special_houses,
        "vertex_agents": vertex_agents,
        "good_houses": good_houses,
        "bad_houses": bad_houses,
        "bonus": bonus,
        "threshold": threshold,
    }
    gadget = gadget_for(simple_graph(G), changes)
    instance = gadget.instance().normalised() if normalised else gadget.instance()
    reduction = object.__new__(Reduction)
    vars(reduction).update(
        graph=gadget.graph, instance=instance, _gadget=gadget, _normalised=normalised
    )
    return reduction


def _failure(proof: Proof) -> str:
    return "fails at " + "; ".join(f"'{step.name}' ({step.detail})" for step in proof.failed)


def _type(label: Hashable) -> Hashable:
    return label[0] if isinstance(label, tuple) else label
