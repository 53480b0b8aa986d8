"""One side of an instance: the labels and counts of its agents, or of its houses."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from ._errors import InvalidInput
from ._numbers import Array, exact, fault_of, integer_array, with_room
from ._types import Counts, Label, Unchecked


class Side:
    """Default labels are made on demand: a million strings cost more than sorting the houses."""

    def __init__(
        self, kind: str, size: int, labels: Iterable[Label] | None, counts: Counts
    ) -> None:
        self.kind = kind
        self.size = size
        self._given = None if labels is None else distinct_labels(labels, kind)
        if self._given is not None and len(self._given) != size:
            raise InvalidInput(f"{len(self._given)} {kind} labels were given for {size} {kind}s")
        if counts is None:
            self.counts: Array = np.broadcast_to(np.int64(1), size)
            self.total = size
        else:
            self.counts = with_room(integer_array(self._read_counts(counts)), size)
            self.counts.flags.writeable = False
            self.total = int(self.counts.sum())
        self.single = self.total == size and (counts is None or bool(self.counts.all()))

    @cached_property
    def labels(self) -> tuple[Hashable, ...]:
        return self._given or tuple(map(self.label, range(self.size)))

    @cached_property
    def positions(self) -> dict[Hashable, int]:
        return {label: position for position, label in enumerate(self.labels)}

    def label(self, position: int) -> Hashable:
        return self._given[position] if self._given else f"{self.kind[0]}{position + 1}"

    def name(self, position: int) -> str:
        return f"{self.kind} {self.label(position)!r}"

    def position(self, label: object) -> int:
        try:
            return self.positions[label]
        except (KeyError, TypeError):
            known = first_few(self.labels)
            raise InvalidInput(
                f"there is no {self.kind} {label!r:.80}; the {self.kind}s are {known}"
            ) from None

    def subset(self, positions: Iterable[int]) -> "Side":
        kept = list(positions)
        return Side(self.kind, len(kept), map(self.label, kept), self.counts[kept].tolist())

    def named(self, labels: object) -> list[Hashable]:
        """One label, or several."""
        is_one_label = isinstance(labels, Hashable) and labels in self.positions
        if is_one_label or isinstance(labels, str) or not isinstance(labels, Iterable):
            labels = [labels]
        return [self.label(self.position(label)) for label in labels]

    def recounted(self, counts: Unchecked) -> Counts:
        """A dict changes only the counts that it names."""
        counts = counts.to_dict() if hasattr(counts, "to_dict") else counts
        if counts is None or isinstance(counts, Mapping):
            return dict(zip(self.labels, self.counts.tolist(), strict=True)) | dict(counts or {})
        return counts

    def _read_counts(self, counts: Unchecked) -> list[int]:
        if hasattr(counts, "to_dict"):
            counts = counts.to_dict()
        if isinstance(counts, Mapping):
            values = [1] * self.size
            for label, count in counts.items():
                values[self.position(label)] = count
        elif isinstance(counts, Iterable) and not isinstance(counts, str):
            values = list(counts)
        elif fault_of(counts) is None and not isinstance(counts, bool):
            values = [whole(counts, f"{self.kind}_counts=")] * self.size
        else:
            raise InvalidInput(
                f"{self.kind}_counts must be a number, a sequence or a dict by label"
            )
        if len(values) != self.size:
            raise InvalidInput(
                f"{len(values)} {self.kind} counts were given for {self.size} {self.kind}s"
            )
        return [
            value
            if type(value) is int and value > 0
            else whole(value, f"the count of {self.name(position)}", least=0)
            for position, value in enumerate(values)
        ]


def whole(value: object, what: str, least: int = 1) -> int:
    """A whole number of at least ``least``."""
    number = exact(value, what)
    if not isinstance(number, int) or number < least:
        raise InvalidInput(f"{what} is {value}, but must be a whole number, {least} or more")
    return number


def distinct_labels(labels: Iterable[Label], kind: str) -> tuple[Hashable, ...]:
    if not isinstance(labels, Iterable):
        raise InvalidInput(f"the {kind} labels must be a sequence, not {labels!r}")
    plain = tuple(x.item() if isinstance(x, np.number | np.str_) else x for x in labels)
    try:
        distinct = len(set(plain))
    except TypeError as error:
        raise InvalidInput(f"{kind} labels must be hashable ({error})") from None
    if distinct < len(plain):
        repeated = [label for label, times in Counter(plain).items() if times > 1]
        raise InvalidInput(f"duplicate {kind} labels: {first_few(repeated)}")
    return plain


def first_few(labels: Sequence[object], most: int = 4) -> str:
    shown = ", ".join(f"{label!r:.60}" for label in labels[:most])
    return shown + (", ..." if len(labels) > most else "")
