"""fairpyx's instances, recognised by their attributes."""

from collections.abc import Iterable

from ._types import Label, Unchecked
from ._warnings import warn


def is_fairpyx(source: object) -> bool:
    return hasattr(source, "agent_item_value") and hasattr(source, "item_capacity")


def from_fairpyx(source: Unchecked) -> tuple[dict[Label, dict[Label, object]], dict[Label, int]]:
    """The utilities and the house counts."""
    agents, houses = list(source.agents), list(source.items)

    def value(agent: Label, house: Label) -> object:
        try:
            return source.agent_item_value(agent, house)
        except LookupError:
            return None

    def differs(name: str, labels: list[Label], neutral: object) -> bool:
        read = getattr(source, name, None)
        return callable(read) and any((read(label) or neutral) != neutral for label in labels)

    features = [
        ("agent_capacity", agents, 1),
        ("agent_entitlement", agents, 1),
        ("agent_conflicts", agents, None),
        ("item_conflicts", houses, None),
    ]
    warn_unhonoured(name for name, labels, neutral in features if differs(name, labels, neutral))
    utilities = {agent: {house: value(agent, house) for house in houses} for agent in agents}
    return utilities, {house: source.item_capacity(house) for house in houses}


def warn_unhonoured(keys: Iterable[str]) -> None:
    names = ", ".join(keys)
    if names:
        warn(f"ignored {names}: here each agent gets exactly one house, and may get any")
