"""The highest welfare of an instance, by the quickest way that applies."""

from operator import mul

from ..graphs._backends import backend_named
from ..graphs._matching import welfare_units
from ..model._instance import Instance
from ..model._numbers import Exact, integer_array, ratio
from . import _search, _window


def highest_welfare(instance: Instance) -> Exact:
    if _window.obstacle(instance):
        return _search.highest_welfare(instance)
    # The rows differ only by constants, so n copies of the first agent take the same houses.
    units = instance._units
    match = backend_named("scipy").match
    holdings = match(units[:1], integer_array([instance.n]), instance._houses.counts)
    constants = (units[:, 0] - units[0, 0]).tolist()
    shift = sum(map(mul, constants, instance._agents.counts.tolist()))
    return ratio(welfare_units(units, holdings) + shift, instance._scale)
