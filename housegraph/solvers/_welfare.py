"""The highest welfare of an instance, by the quickest way that applies."""

from operator import mul

from ..graphs._backends import backend_named
from ..graphs._matching import welfare_units
from ..model._features import unhandled
from ..model._instance import Instance
from ..model._numbers import Exact, integer_array, ratio
from ..model._view import view
from . import _search, _window


def highest_welfare(instance: Instance) -> Exact:
    features = unhandled(instance)
    if features:  # which have no bearing on welfare
        instance = instance.without((), (), **{each.name: True for each in features})
    if _window.obstacle(instance):
        return _search.highest_welfare(instance)
    numbers = view(instance)
    # The rows differ only by constants, so n copies of the first agent take the same houses.
    units = numbers.units
    match = backend_named("scipy").match
    holdings = match(units[:1], integer_array([instance.n]), numbers.houses.counts)
    constants = (units[:, 0] - units[0, 0]).tolist()
    shift = sum(map(mul, constants, numbers.agents.counts.tolist()))
    return ratio(welfare_units(units, holdings) + shift, numbers.scale)
