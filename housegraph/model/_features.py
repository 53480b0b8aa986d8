"""The features that an instance can have beyond the paper's model, and their refusal."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, NamedTuple

from ._errors import NotApplicable
from ._warnings import called_function

if TYPE_CHECKING:
    from ._instance import Instance


class Feature(NamedTuple):
    """Something that changes what envy is.

    Attributes:
        name: The keyword of ``Instance`` that adds it, and of ``without`` that drops it.
        is_in: Whether an instance has it.
        noun: What a message calls it.
        where: The same as a circumstance.
        otherwise: What a function needs that does not handle it.
        pronoun: What stands for the noun.
    """

    name: str
    is_in: Callable[[Instance], bool]
    noun: str
    where: str
    otherwise: str
    pronoun: str = "it"


NETWORK = Feature(
    "network",
    lambda each: each._arcs is not None,
    "a network",
    "on a network",
    "everybody to see everybody",
)
WEIGHTS = Feature(
    "weights",
    lambda each: each._weights is not None,
    "weights",
    "with weights",
    "agents who are equals",
    "them",
)
FEATURES = [NETWORK, WEIGHTS]


def unhandled(instance: Instance, handled: Collection[Feature] = ()) -> list[Feature]:
    """The instance's features, apart from these."""
    return [each for each in FEATURES if each not in handled and each.is_in(instance)]


def refuse_features(instance: Instance, handled: Collection[Feature] = ()) -> None:
    """Raise if the instance has a feature that the caller does not handle."""
    others = unhandled(instance, handled)
    if others:
        feature = others[0]
        raise NotApplicable(
            f"{called_function()}() needs {feature.otherwise}, and this instance has {feature.noun}"
            f"; instance.without({feature.name}=True) leaves {feature.pronoun} out"
        )
