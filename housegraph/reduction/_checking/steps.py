"""The steps of a proof, as a table."""

from collections.abc import Sequence
from typing import NamedTuple

from ...model._display import Printout


class Step(NamedTuple):
    """One claim of a proof.

    Attributes:
        name: The claim in words.
        ok: Whether it holds.
        detail: The numbers that show it.
    """

    name: str
    ok: bool
    detail: str


def steps_table(
    title: str, steps: list[Step], facts: Sequence[tuple[str, object]] = ()
) -> Printout:
    rows = [[step.name, "yes" if step.ok else "NO", step.detail] for step in steps]
    return Printout(title, ["step", "holds", "numbers"], rows, facts)
