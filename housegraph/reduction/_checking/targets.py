"""When an outcome is within a recipe's threshold, and the words for that."""

from ...model._checker import check
from ...model._objectives import TOTAL, Objective
from ...model._outcome import Outcome
from ...model._view import numbers_of
from .findings import Gap

MOST_ENVIES_SHOWN = 6


def quantity(target: Objective) -> str:
    return "subsidy" if target is TOTAL else target.meaning


def wanted(target: Objective) -> str:
    """What a forward map must give."""
    return "an envy-free outcome" if target.pays else "an allocation"


def excess(target: Objective, outcome: Outcome, gap: Gap, direction: str) -> str:
    """Why the outcome is not within that side of the gap; empty if it is."""
    if target.pays and not check(outcome):
        return check(outcome).violations[0].message
    if not target.pays and numbers_of(outcome).total:
        return f"it pays subsidies, but the target {target.name!r} is for envy without money"
    value = target.value(outcome)
    if value <= gap.side(direction):
        return ""
    if target.pays:
        name = "total" if target is TOTAL else target.meaning
        return f"its {name} of {value} is over {gap.text(direction)}"
    return f"{target.meaning}: {value}, over {gap.text(direction)}; {who_envies_whom(outcome)}"


def who_envies_whom(outcome: Outcome, most: int | None = MOST_ENVIES_SHOWN) -> str:
    violations = check(outcome).violations
    parts = [f"{each.agent} envies {each.envied} by {each.amount}" for each in violations[:most]]
    if len(parts) < len(violations):
        parts.append("…")
    return ", ".join(parts) or "nobody envies anybody"
