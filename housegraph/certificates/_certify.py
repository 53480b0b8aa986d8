"""Writing a certificate, and checking one from within the package."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from ..io._text.files import located, name_of, write_atomically
from ..model._display import Displayed, Printout
from ..model._errors import InvalidInput, NotApplicable
from ..model._features import unhandled
from ..model._instance import Instance
from ..model._limits import within
from ..model._numbers import Exact, Number, ratio, simplify
from ..model._outcome import Outcome, Solution, instance_of
from ..model._types import FilePath, InstanceLike
from ..model._view import view
from ..solvers._run import Run
from ..solvers._search import refutation
from . import checker

MOST_BYTES = 500_000_000


@dataclass(frozen=True, repr=False)
class CertificateReport(Displayed):
    """What :func:`check_certificate` found. It is true if the proof holds.

    Attributes:
        total: The minimum subsidy that is proved, or None.
        reason: Why the proof fails, with its line; empty if it holds.
    """

    total: Number | None
    reason: str = ""

    @property
    def ok(self) -> bool:
        """Whether the proof holds."""
        return self.total is not None

    def __bool__(self) -> bool:
        return self.ok

    def _printout(self, full: bool) -> Printout:
        if not self.ok:
            return Printout(f"Not proved: {self.reason}")
        return Printout(
            f"Proved: the outcome is envy-free, and its total of {self.total} is minimal"
        )


def certify(
    solution: Solution,
    path: FilePath,
    *,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> None:
    """Write the instance, the outcome and a proof that no envy-free outcome is cheaper.

    This searches once more. The file is written atomically, or not at all.

    Args:
        solution: A proved solution of the least total.
        path: Where to write it, as lines of JSON.
        time_limit: The most seconds to spend; by default there is no limit.
        progress: True always shows progress and False never; by default long runs do.

    Raises:
        NotApplicable: The solution is not proved, or has another objective, or time ran out.

    Examples:
        >>> import pathlib, tempfile
        >>> import housegraph as hg
        >>> path = pathlib.Path(tempfile.mkdtemp(), "proof.jsonl")
        >>> hg.certify(hg.solve([[200, 100], [200, 100]]), path)
        >>> hg.check_certificate(path).ok
        True
    """
    if not isinstance(solution, Solution):
        raise InvalidInput(f"expected what solve() returns, not {type(solution).__name__}")
    view(solution)  # a proof rests on prices, which a network does not have
    if solution.objective != "total" or solution.efficient:
        raise NotApplicable("a certificate is for the least total, among all envy-free outcomes")
    if not solution.optimal:
        raise NotApplicable("this solution is not proved minimal, so it cannot be certified")
    run = Run(time_limit=time_limit, progress=progress)
    run.keep_to_allowance()
    data = bytearray()
    for line in chain(_claim(solution), refutation(solution.instance, view(solution).total, run)):
        data += json.dumps(line, separators=(",", ":")).encode() + b"\n"
        within(len(data), MOST_BYTES, "bytes in the certificate")
    if run.stopped:
        raise NotApplicable("the time limit has passed, so no certificate was written")
    write_atomically(path, bytes(data))


def check_certificate(
    path: FilePath, instance: Outcome | InstanceLike | None = None
) -> CertificateReport:
    """Check a certificate, with a checker that shares no code with the solvers.

    Args:
        path: The file that :func:`certify` wrote.
        instance: If given, the file must have its utilities and counts. A certificate
            proves nothing of an instance with a network.

    Returns:
        A report, which is true if the proof holds.

    Examples:
        >>> import pathlib, tempfile
        >>> import housegraph as hg
        >>> path = pathlib.Path(tempfile.mkdtemp(), "proof.jsonl")
        >>> hg.certify(hg.solve([[200, 100], [200, 100]]), path)
        >>> hg.check_certificate(path)
        Proved: the outcome is envy-free, and its total of 100 is minimal
    """
    wanted = None if instance is None else instance_of(instance)
    with located(name_of(path)), Path(path).expanduser().open("rb") as file:
        try:
            claim = checker.check(file)
        except checker.Invalid as error:
            return CertificateReport(None, str(error))
    if wanted is None:
        floats = claim.header.get("floats") is True and claim.total < 10**300
        return CertificateReport(float(claim.total) if floats else simplify(claim.total))
    features = unhandled(wanted)
    if features:
        return CertificateReport(
            None, f"the certificate is for an instance without {features[0].noun}"
        )
    utility = [checker.sparse(row) for row in _rows(wanted)]
    if (claim.utility, claim.supply, claim.capacity) != (utility, *_counts(wanted)):
        return CertificateReport(None, "the certificate is for another instance")
    return CertificateReport(view(wanted).shown(simplify(claim.total)))


def is_certificate(path: FilePath) -> bool:
    file = Path(path).expanduser()
    if not file.is_file():
        return False
    with located(name_of(path)), file.open("rb") as start:
        return checker.FORMAT.encode() in start.read(40)


def _claim(solution: Solution) -> Iterator[object]:
    instance = solution.instance
    supply, capacity = _counts(instance)
    yield {
        "format": checker.FORMAT,
        "version": checker.VERSION,
        "total": _written(view(solution).total),
        "floats": view(instance).floats,
        "agents": [*map(str, instance.agents)],
        "houses": [*map(str, instance.houses)],
        "agent_counts": supply,
        "house_counts": capacity,
    }
    yield from ([*map(_written, row)] for row in _rows(instance))
    yield [
        [int(i), int(h), int(copies), _written(paid)]
        for i, h, copies, paid in view(solution).holdings
    ]


def _rows(instance: Instance) -> Iterator[list[Exact | None]]:
    numbers = view(instance)
    for i, row in enumerate(numbers.units.tolist()):
        yield [
            ratio(u, numbers.scale) if numbers.accepts(i, h) else None for h, u in enumerate(row)
        ]


def _counts(instance: Instance) -> tuple[list[int], list[int]]:
    numbers = view(instance)
    return numbers.agents.counts.tolist(), numbers.houses.counts.tolist()


def _written(value: Exact | None) -> int | str | None:
    if value is None:
        return None
    return int(value) if value.denominator == 1 else str(value)
