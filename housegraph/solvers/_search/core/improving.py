"""The share of the work that goes into better outcomes, between the trials."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from .search import Search
from .trial import SHORTEST_ROUND

FIRST_HOPE = 3000  # passes over the table
QUICK = 10**7  # a search of less work needs no help
STEPS = 12  # in temperature, for one cooling


class LocalSearch(Protocol):
    def improve(self, work: float) -> None:
        """Spend about this much work on finding a better outcome."""


@dataclass
class Account:
    """One way of improving, which is set up when it first gets work."""

    kind: Callable[[], LocalSearch]
    share: float
    method: LocalSearch | None = None
    spent: int = 0
    spent_at_last_gain: int = 0


class Improver:
    """Gives each way a small share of all the work, and a large one for as long as it gains."""

    def __init__(self, search: Search, accounts: list[Account]) -> None:
        self.search = search
        self.accounts = accounts
        self._work_before = search.work

    def catch_up(self) -> None:
        search = self.search
        for account in self.accounts:
            while search.best and search.gap and self._due(account) > SHORTEST_ROUND:
                work = self._due(account)
                known, before = search.best, search.work
                account.method = account.method or account.kind()
                account.method.improve(work)
                account.spent += search.work - before
                if search.best is not known:
                    account.spent_at_last_gain = account.spent

    def _due(self, account: Account) -> float:
        """The work that this way is owed."""
        others = self.search.work - self._work_before - sum(each.spent for each in self.accounts)
        hopeful = min(others / 2, 2 * account.spent_at_last_gain + FIRST_HOPE * self.search.cells)
        return max(account.share * others, hopeful if others > QUICK else 0) - account.spent
