"""The errors and the warning that housegraph raises."""

from collections.abc import Hashable, Sequence
from typing import Any


class HousegraphError(Exception):
    """The base of every error that housegraph raises."""


class InvalidInput(HousegraphError, ValueError):
    """An instance, allocation, file or option is malformed."""


class NotApplicable(InvalidInput):
    """A method or backend cannot give an exact answer for this instance."""


class TooFewHouses(InvalidInput):
    """m < n. Readers catch this to say what else the file may have meant."""


class Infeasible(InvalidInput):
    """Not everybody can be housed: ``agents`` accept only ``houses``, which have too few places."""

    def __init__(
        self, message: str, agents: Sequence[Hashable] = (), houses: Sequence[Hashable] = ()
    ) -> None:
        super().__init__(message)
        self.agents, self.houses = list(agents), list(houses)


class TooLarge(InvalidInput):
    """The input is past a stated limit."""


class NotEnvyFreeable(HousegraphError, ValueError):
    """No subsidies remove the envy: ``cycle`` is an envy cycle of positive ``weight``.

    Each agent of ``cycle`` points to the next, and the last to the first.
    """

    def __init__(self, message: str, cycle: Sequence[Hashable] = (), weight: Any = None) -> None:
        super().__init__(message)
        self.cycle = list(cycle)
        self.weight = weight


class HousegraphWarning(UserWarning):
    """Part of the input was set aside, or read in a way worth checking."""
