"""The highest welfare of an instance, by the quickest way that applies."""

from operator import mul

import numpy as np

from ..model._instance import Instance
from ..model._numbers import Exact, ratio
from . import _search, _window


def highest_welfare(instance: Instance) -> Exact:
    if _window.obstacle(instance):
        return _search.highest_welfare(instance)
    # The rows differ only by constants, so the n best houses are taken, no matter by whom.
    utilities = instance._units[0]
    constants = (instance._units[:, 0] - utilities[0]).tolist()
    welfare = sum(map(mul, constants, instance._agents.counts.tolist()))
    unhoused = instance.n
    for house in np.argsort(utilities)[::-1]:
        taken = min(unhoused, int(instance._houses.counts[house]))
        welfare += taken * int(utilities[house])
        unhoused -= taken
        if not unhoused:
            break
    return ratio(welfare, instance._scale)
