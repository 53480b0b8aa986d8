"""What a sweep's row remembers of its work. Released sweeps depend on exactly these forms.

After "x" stands a digest of the instances, and after "m" one of how the maps were tried. The
letters also keep it text in a spreadsheet.
"""

import hashlib
from collections.abc import Sequence

from ...model._features import NETWORK
from ...model._instance import Instance
from ...model._numbers import Exact
from ...model._view import view
from ..problems._problem import Source
from .code_digest import code_digest


def instance_content(instance: Instance, limits: Sequence[Exact | None]) -> list[object]:
    numbers = view(instance, NETWORK)
    arrays = numbers.units, numbers.agents.counts, numbers.houses.counts
    content = [numbers.scale, *(array.tolist() for array in arrays), [*map(str, limits)]]
    return content if numbers.arcs is None else [*content, numbers.arcs.tolist()]


def of_instances(content: object) -> str:
    return "x" + _short_digest(content)


def of_maps(code: str, tries: int | None, source: Source) -> str:
    return "m" + _short_digest([code, tries, code_digest(source)])


def _short_digest(parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:8]
