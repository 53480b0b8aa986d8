"""The errors and the warning that housegraph raises."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple


class Remedy(NamedTuple):
    """Reading options that might mend a fault or end a doubt. They are tried before they are given.

    ``when`` is the case in which they are right, such as "if 1 is best". ``confirms`` marks
    options that only say that the present reading is meant, and so cannot mend an error.
    """

    options: Mapping[str, object]
    when: str = ""
    confirms: bool = False


class Advice(NamedTuple):
    """Reading options under which a file was tried, and did read.

    Attributes:
        options: Keyword arguments to add to the call.
        when: The case in which they are right, such as ``"if 1 is best"``; may be empty.
        gives: What was read with them, such as ``"3 agents × 4 houses; A's best is moss"``.
    """

    options: Mapping[str, object]
    when: str
    gives: str


def as_keywords(options: Mapping[str, object]) -> str:
    """The options as they are typed in Python."""
    return ", ".join(f"{name}={value!r}" for name, value in options.items())


def advice_text(
    advice: Sequence[Advice], spell: Callable[[Mapping[str, object]], str] = as_keywords
) -> str:
    """The end of a message. ``spell`` writes the options, for Python or for the shell."""
    offers = []
    for each in advice:
        condition = f" {each.when}" if each.when else ""
        offers.append(f"{spell(each.options)}{condition} (gives {each.gives})")
    return "; " + "; or ".join(offers) if offers else ""


class HousegraphError(Exception):
    """The base of every error that housegraph raises.

    Attributes:
        advice: For a file that could not be read, the options under which it does read, the
            likeliest first. Each is an :class:`Advice`.
        guide: Where there is no advice about a table, or a choice of readings, the lines that
            describe its columns and name the options that choose among them.
    """

    advice: Sequence[Advice] = ()
    guide: str = ""

    def __str__(self) -> str:
        return f"{super().__str__()}{advice_text(self.advice)}\n{self.guide}".removesuffix("\n")


class InvalidInput(HousegraphError, ValueError):
    """An instance, allocation, file or option is malformed."""


class NotApplicable(InvalidInput):
    """A method or backend cannot give an exact answer for this instance."""


class Unclear(InvalidInput):
    """A file cannot be read as things stand; ``remedies`` are the options worth trying."""

    def __init__(self, fault: str, *remedies: Remedy) -> None:
        super().__init__(fault)
        self.remedies = remedies


class Mendable(InvalidInput):
    """A fault with a hint for callers of ``Instance``. A reader tries options instead."""

    def __init__(self, fault: str, hint: str = "") -> None:
        super().__init__(f"{fault}; {hint}" if hint else fault)
        self.fault = fault


class AbsentUtility(Mendable):
    """A table has a gap."""


class UnevenRows(Mendable):
    """A table's rows differ in length."""


class TooFewHouses(Mendable):
    """m < n. There would be enough if each type of house had ``seats_needed`` seats."""

    def __init__(self, fault: str, hint: str = "", seats_needed: int = 1) -> None:
        super().__init__(fault, hint)
        self.seats_needed = seats_needed


class Infeasible(InvalidInput):
    """It is proved that there is no outcome of the kind that was asked for.

    Either not everybody can be housed, because some agents accept too few houses; or, with weights
    or a ceiling, no subsidies remove all envy. In the second case both attributes are empty.

    Attributes:
        agents: The labels of such agents.
        houses: All the houses that they accept, which have fewer places than they need.
    """

    def __init__(
        self, message: str, agents: Sequence[Hashable] = (), houses: Sequence[Hashable] = ()
    ) -> None:
        super().__init__(message)
        self.agents = list(agents)
        self.houses = list(houses)


class Undecided(HousegraphError):
    """A search was stopped before it had any envy-free outcome. There may be one.

    Attributes:
        lower_bound: No envy-free outcome has a lower value of the objective.
        stopped: ``"time limit"``, ``"size limit"`` or ``"interrupt"``.
    """

    def __init__(
        self, message: str, lower_bound: int | Fraction | float = 0, stopped: str | None = None
    ) -> None:
        super().__init__(message)
        self.lower_bound = lower_bound
        self.stopped = stopped


class NeverEnvyFree(Infeasible):
    """Everybody can be housed, but no subsidies remove the envy."""


class TooLarge(InvalidInput):
    """The input is past a stated limit."""


class NotEnvyFreeable(HousegraphError, ValueError):
    """No subsidies remove the envy, because the envy graph has a cycle of positive weight.

    Attributes:
        cycle: Its agents. Each points to the next, and the last to the first.
        weight: The sum of the envy around it.
    """

    def __init__(
        self,
        message: str,
        cycle: Sequence[Hashable] = (),
        weight: int | Fraction | float | None = None,
    ) -> None:
        super().__init__(message)
        self.cycle = list(cycle)
        self.weight = weight


class HousegraphWarning(UserWarning):
    """Part of the input was set aside, or read in a way worth checking.

    Attributes:
        advice: For a file, the options that end the warning, the likeliest first. Each is an
            :class:`Advice`.
        guide: Where there is no advice about a table, or a choice of readings, the lines that
            describe its columns and name the options that choose among them.
    """

    advice: Sequence[Advice] = ()
    guide: str = ""

    def __str__(self) -> str:
        return f"{super().__str__()}{advice_text(self.advice)}\n{self.guide}".removesuffix("\n")
