"""Sun and Yang's envy-free rule, under which no misreport pays (docs/open-questions.md)."""

from __future__ import annotations

import numpy as np

from ..graphs._envy import envy_between_houses
from ..graphs._matching import best_holdings
from ..graphs._paths import longest_from_each
from ..model._checker import checked
from ..model._display import cell_text
from ..model._errors import Infeasible
from ..model._instance import as_instance
from ..model._numbers import exact, number_text, ratio, simplify
from ..model._outcome import Outcome
from ..model._types import InstanceLike, NumberLike
from ..model._view import made, view


def truthful_outcome(instance: InstanceLike, ceiling: NumberLike) -> Outcome:
    """Find an envy-free outcome of maximum welfare, by a rule that no agent can manipulate.

    Each agent is paid the ceiling, less the welfare that her presence costs the others. The
    guarantee needs the ceiling to be fixed before the reports, and high enough for every report
    that is allowed. The widest range that one agent may report is enough, or n − 1 times that if
    houses may be unacceptable. It takes about as long as one maximum-weight matching.

    Args:
        instance: An :class:`~housegraph.Instance`, or anything that it takes as utilities.
        ceiling: The most that one agent is paid.

    Returns:
        The outcome, which has been checked. It usually costs far more than the minimum subsidy.

    Raises:
        Infeasible: The ceiling is so low that somebody would have to pay.
        NotApplicable: The instance has a network or weights, for which we have no proof.

    Examples:
        >>> truthful_outcome([[25, 75], [0, 100]], 100).subsidy
        {'a1': 100, 'a2': 50}
    """
    instance = as_instance(instance)
    numbers = view(instance)
    most = exact(ceiling, "the ceiling")
    holdings = best_holdings(instance)
    houses, envy = envy_between_houses(numbers.units, holdings)
    # What a house costs the others is the longest path that ends at it.
    lengths, _ = longest_from_each(np.ascontiguousarray(envy.T))
    costs = {h: ratio(x, numbers.scale) for h, x in zip(houses, lengths.tolist(), strict=True)}
    dearest = max(costs, key=costs.__getitem__)
    if costs[dearest] > most:
        raise Infeasible(
            f"under a ceiling of {number_text(most)}, whoever holds "
            f"{cell_text(numbers.houses.label(dearest))} would have to pay. These reports need "
            f"{number_text(costs[dearest])}, but the rule is truthful only with a ceiling that is "
            "fixed before the reports, such as the widest range that anybody may report"
        )
    paid = (row._replace(subsidy=simplify(most - costs[row.house])) for row in holdings)
    return checked(made(Outcome, instance, paid))
