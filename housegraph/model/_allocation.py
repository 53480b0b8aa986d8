"""From the ways of writing an allocation and subsidies to rows of positions."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from ._errors import InvalidInput
from ._instance import Instance
from ._numbers import GRID_DIGITS, Exact, exact, needs_rounding, ratio
from ._side import whole
from ._types import Allocation, Label, Subsidies, Unchecked


class Holding(NamedTuple):
    """``copies`` of the agent in row ``agent`` hold the house in column ``house``."""

    agent: int
    house: int
    copies: int
    subsidy: Exact = 0


class LabelledRow(NamedTuple):
    """A holding as the user wrote it."""

    agent: Label
    house: Label
    copies: object
    subsidy: object = 0


class Fault(NamedTuple):
    """Why some rows are no outcome. The kinds are those of a ``Violation``."""

    kind: str
    label: Label  # of a house if the kind is "house", and otherwise of an agent
    amount: Exact
    message: str


def read_holdings(
    instance: Instance, allocation: Allocation, subsidy: Subsidies | None = None
) -> list[Holding]:
    """Resolve labels and numbers. Whether the rows form an allocation is not checked."""
    if hasattr(allocation, "assignments"):
        allocation = allocation.assignments
    rows = _labelled_rows(instance, allocation)
    if subsidy is not None:
        paid = _subsidies(instance, subsidy, {(row.agent, row.house) for row in rows})
        rows = [
            row._replace(subsidy=paid.get((row.agent, row.house), paid.get(row.agent, 0)))
            for row in rows
        ]
    copies: Counter[tuple[int, int, Exact]] = Counter()
    for agent, house, count, amount in rows:
        i = instance._agents.position(agent)
        h = instance._houses.position(house)
        amount = _amount(instance, amount, f"the subsidy of agent {agent!r}")
        copies[i, h, amount] += whole(count, f"the count of {agent!r} in {house!r}", least=0)
    return sorted(Holding(i, h, count, s) for (i, h, s), count in copies.items() if count)


def _amount(instance: Instance, value: Unchecked, what: str) -> Exact:
    """A float that is a difference of utilities, up to rounding, means that difference."""
    amount = exact(value, what)
    if not needs_rounding(value):
        return amount
    given = Fraction(float(value))
    nearest = ratio(round(given * instance._scale), instance._scale)
    close = abs(given - nearest) * 10**GRID_DIGITS <= max(abs(given), instance._largest_fraction)
    return nearest if close else amount


def holder_names(instance: Instance, holdings: Sequence[Holding]) -> list[Hashable]:
    """The agent's label, or ``(agent, house)`` where her copies hold different houses."""
    rows = Counter(holding.agent for holding in holdings)
    agent, house = instance._agents.label, instance._houses.label
    return [agent(i) if rows[i] == 1 else (agent(i), house(h)) for i, h, _, _ in holdings]


def as_dict(
    instance: Instance, holdings: Iterable[Holding]
) -> dict[Label, Label | dict[Label, int]]:
    """``{agent: house}``, or ``{agent: {house: copies}}`` where agents have counts."""
    agent, house = instance._agents.label, instance._houses.label
    if instance._agents.single:
        return {agent(i): house(h) for i, h, _, _ in holdings}
    allocation: dict[Label, dict[Label, int]] = {}
    for i, h, copies, _ in holdings:
        allocation.setdefault(agent(i), {})[house(h)] = copies
    return dict(allocation)


def _labelled_rows(instance: Instance, allocation: Unchecked) -> list[LabelledRow]:
    agents, houses = instance._agents, instance._houses
    if hasattr(allocation, "items"):
        pairs = list(allocation.items())
    elif isinstance(allocation, Iterable) and not isinstance(allocation, str):
        pairs = _pairs(instance, list(allocation))
    else:
        raise InvalidInput(f"an allocation maps agents to houses; {allocation!r:.60} does not")
    rows = []
    for agent, house, *rest in pairs:
        count = agents.counts[agents.position(agent)]
        if isinstance(house, Mapping):
            rows += [LabelledRow(agent, each, copies) for each, copies in house.items()]
        else:
            houses.position(house)
            rows.append(LabelledRow(agent, house, *(rest or [count])))
    return rows


def _pairs(instance: Instance, entries: list[Unchecked]) -> list[Sequence[Unchecked]]:
    """The paper's list of houses, or rows that start with an agent and a house."""
    if all(
        isinstance(entry, list | tuple) and 2 <= len(entry) <= 4 and not _is_house(instance, entry)
        for entry in entries
    ):
        return [_edge(instance, *entry) if len(entry) == 2 else entry for entry in entries]
    if len(entries) != instance._agents.size:
        raise InvalidInput(
            f"the allocation lists {len(entries)} houses for {instance._agents.size} agents"
        )
    return list(zip(instance.agents, entries, strict=True))


def _edge(instance: Instance, one: Unchecked, other: Unchecked) -> tuple[Label, Label]:
    """networkx gives a matching as edges between nodes, either way round."""
    if all(isinstance(end, tuple) and len(end) == 2 for end in (one, other)):
        ends = dict([one, other])
        if set(ends) == {"agent", "house"} and not _is_house(instance, other):
            return ends["agent"], ends["house"]
    return one, other


def _is_house(instance: Instance, value: object) -> bool:
    try:
        return value in instance._houses.positions
    except TypeError:
        return False


def _subsidies(
    instance: Instance, subsidy: Unchecked, pairs: set[tuple[Label, Label]]
) -> dict[Label, object]:
    if hasattr(subsidy, "items"):
        paid = dict(subsidy.items())
        for key in paid:
            if key not in pairs:
                instance._agents.position(key)
        return paid
    if not isinstance(subsidy, Iterable):
        raise InvalidInput(f"subsidies are a dict by agent or a list; {subsidy!r:.60} is neither")
    amounts = list(subsidy)
    if len(amounts) != instance._agents.size:
        raise InvalidInput(f"{len(amounts)} subsidies are given for {instance._agents.size} agents")
    return dict(zip(instance.agents, amounts, strict=True))


def allocation_faults(instance: Instance, holdings: Sequence[Holding]) -> list[Fault]:
    """Each way in which the rows are no outcome."""
    agents, houses = instance._agents, instance._houses
    housed: Counter[int] = Counter()
    used: Counter[int] = Counter()
    faults: list[Fault] = []
    for i, h, copies, subsidy in holdings:
        housed[i] += copies
        used[h] += copies
        if not instance._accepts(i, h):
            message = f"{agents.name(i)} holds {houses.name(h)}, which is unacceptable to her"
            faults.append(Fault("unacceptable", agents.label(i), copies, message))
        if subsidy < 0:
            message = f"{agents.name(i)} has the negative subsidy {subsidy}"
            faults.append(Fault("subsidy", agents.label(i), -subsidy, message))
    for i, count in enumerate(agents.counts.tolist()):
        if housed[i] != count:
            message = f"{agents.name(i)} must hold {count:,} house(s), but holds {housed[i]:,}"
            faults.append(Fault("agent", agents.label(i), abs(count - housed[i]), message))
    for h, copies in used.items():
        count = int(houses.counts[h])
        if copies > count:
            message = f"{houses.name(h)} has room for {count:,}, but is given to {copies:,} agents"
            faults.append(Fault("house", houses.label(h), copies - count, message))
    return faults
