"""The reduction for one graph."""

from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx

from ..model._display import Displayed, Frozen, Printout
from ..model._errors import InvalidInput
from ..model._instance import Instance
from ..model._numbers import Exact
from ..model._outcome import Outcome, as_outcome
from ..model._side import whole
from ._gadget import Gadget, gadget_for
from ._proof import Proof, cover_to_outcome, outcome_to_cover
from ._source import simple_graph, size_text

RAISED = str.maketrans("-234", "⁻²³⁴", "^{}")


class Reduction(Frozen, Displayed):
    """What :func:`from_graph` returns: a ``graph`` and its ``instance``. It prints as Table 1."""

    graph: nx.Graph
    instance: Instance
    _gadget: Gadget
    _normalised: bool

    def __init__(self, *arguments: Any) -> None:
        raise TypeError("a Reduction comes from from_graph()")

    def threshold(self, k: int) -> Exact:
        """The total subsidy that stands for a cover of size k: in the paper, k/|V|."""
        return self._gadget.threshold(k)

    def outcome_from_cover(self, cover: Iterable[Hashable]) -> Outcome:
        """The proof's outcome, confirmed by the checker. A set that is no cover is refused.

        >>> from_graph(nx.path_graph(3)).outcome_from_cover({1}).total
        Fraction(1, 3)
        """
        proof = self.steps_from_cover(cover)
        if not proof or proof.outcome is None:
            raise InvalidInput(f"with this gadget the proof {_failure(proof)}")
        return proof.outcome

    def cover_from_outcome(self, outcome: Outcome) -> set[Hashable]:
        """The proof's set T. If it is no cover, the error names the step that fails.

        >>> reduction = from_graph(nx.path_graph(3))
        >>> reduction.cover_from_outcome(reduction.outcome_from_cover({1}))
        {1}
        """
        proof = self.steps_from_outcome(outcome)
        if any(proof.cover.isdisjoint(edge) for edge in self.graph.edges):
            raise InvalidInput(f"this outcome gives no cover: the proof {_failure(proof)}")
        return proof.cover

    def steps_from_cover(self, cover: Iterable[Hashable]) -> Proof:
        """Cover ⇒ outcome, step by step."""
        return cover_to_outcome(self._gadget, self.instance, cover)

    def steps_from_outcome(self, outcome: Outcome, k: int | None = None) -> Proof:
        """Outcome ⇒ cover, step by step, for any outcome of the instance.

        By default k is the least whose threshold the outcome meets, but below |V| − 1.
        """
        outcome = self._own(as_outcome(outcome))
        if k is None:
            last = max(len(self.graph) - 2, 0)
            k = next((k for k in range(last) if outcome._total <= self.threshold(k)), last)
        return outcome_to_cover(self._gadget, outcome, whole(k, "k", least=0))

    def _own(self, outcome: Outcome) -> Outcome:
        """The same outcome on our instance, from a normalised or expanded one too."""
        theirs, ours = outcome.instance, self.instance
        if theirs == ours:
            return outcome
        if (theirs.n, theirs.m) == (ours.n, ours.m):
            plain = theirs._agents.single and theirs._houses.single
            if theirs.normalised() == (ours.expand() if plain else ours).normalised():
                rows = outcome.assignments
                return Outcome(ours, [(_type(a), _type(h), n, paid) for a, h, n, paid in rows])
        raise InvalidInput("this is not an outcome of the reduction's instance")

    def to_text(self, *, symbolic: bool = False) -> str:
        """Table 1; with ``symbolic``, in powers of |V|."""
        return self._printout(True, symbolic).text()

    def _printout(self, full: bool, symbolic: bool = False) -> Printout:
        def value(what: str) -> str:
            number = getattr(self._gadget, what)
            power = self._gadget.power(what).translate(RAISED) * symbolic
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
        facts = [("Instance", self.instance._size_text())]
        if self._normalised:
            facts.append(("Normalised", "a constant is added to each agent's row"))
        return Printout(f"Reduction of a graph with {size_text(self.graph)}", header, rows, facts)


def from_graph(
    G: Any,
    *,
    normalised: bool = False,
    special_agents: Any = None,
    special_houses: Any = None,
    vertex_agents: Any = None,
    good_houses: Any = None,
    bad_houses: Any = None,
    bonus: Any = None,
    threshold: Any = None,
) -> Reduction:
    """The instance of Theorem 3.1 for a networkx or igraph graph, by types with counts.

    The other arguments change the gadget. Each is a number or a function of |V|, and the paper
    has |V|⁴ special agents and houses; for each vertex, |V|² agents, |V| good houses and |V|²
    bad ones; and a bonus of |V|⁻³. ``threshold`` is a function of k and |V|. ``bonus`` and
    ``threshold`` get |V| as a Fraction, so ``lambda V: 1 / V**2`` is exact.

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
