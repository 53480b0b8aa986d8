"""The options that every picture has."""

import inspect
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from functools import wraps
from typing import Any, TypeVar

import matplotlib as mpl

from ...model._errors import InvalidInput
from .text import name

Key = tuple[str, Hashable]  # such as ("agent", label)
Drawn = TypeVar("Drawn")


@dataclass(frozen=True)
class Look:
    """Options of every picture:

    Args:
        legend: False, your own text, or a dict that rewords its entries; None drops one.
        caption: False, or your own text.
        title: False, your own text, or a list with one for each panel.
        labels: The names to show, by label, or by ``("agent", label)`` or ``("house", label)``.
        highlight: Agents, houses or vertices, and pairs of them.
        math: Typeset what is between dollars, and a1 and h1 with subscripts.
    """

    legend: Any = True
    caption: bool | str = True
    title: Any = True
    labels: Mapping[Any, Any] | None = None
    highlight: Any = None
    math: bool = False
    names: dict[str, None] = field(default_factory=dict, init=False)  # all that were given out

    def __post_init__(self) -> None:
        kinds: dict[str, Any] = {
            "legend": str | Mapping,
            "caption": str,
            "title": str | list | tuple,
        }
        for option, kind in kinds.items():
            if not isinstance(value := getattr(self, option), bool | kind | None):
                raise InvalidInput(f"{option} is {value!r:.60}, not True, False or your own text")
        if not isinstance(self.labels, Mapping | None):
            raise InvalidInput("labels must be a dict from each label to the name to show")

    def name(self, label: Any, count: int = 1, kind: str = "") -> str:
        labels = self.labels or {}
        shown = labels.get((kind, label), labels.get(label, label))
        if self.math and isinstance(shown, str):
            shown = re.sub(r"^([ah])([0-9]+)$", r"$\1_{\2}$", shown)
        return self.registered(name(shown, self.math) + f" ×{count:,}" * (count != 1))

    def registered(self, text: str) -> str:
        self.names[text] = None
        return text

    def own(self, option: Any, default: Any) -> Any:
        """The text for a caption or a title: ours, the user's, or none."""
        return name(option, self.math) if isinstance(option, str) else default if option else ""

    def heading(self, default: str, panel: int = 0) -> str:
        if isinstance(self.title, list | tuple):
            return self.own(self.title[panel] if panel < len(self.title) else True, default)
        return self.own(self.title if not panel else self.title is True, default)

    def entry(self, text: str) -> str:
        """What the legend says in place of this, if anything."""
        if isinstance(self.legend, Mapping):
            return self.own(self.legend.get(text, True), text)
        return text if self.legend is True else ""

    def marked(self, keys: Iterable[Key]) -> list[tuple[set[Key], ...]]:
        """For each thing to highlight, the keys that it names: one set, or two for a pair."""
        known: dict[Any, set[Key]] = {}
        for key in keys:
            for spelling in (key, key[1]):
                known.setdefault(spelling, set()).add(key)

        def named(item: Any) -> set[Key] | None:
            return known.get(item) if isinstance(item, Hashable) else None

        items, marks = self.highlight, list[Any]()
        if isinstance(items, Mapping):
            items = items.items()
        elif items is not None and (isinstance(items, str) or not isinstance(items, Iterable)):
            items = [items]
        for item in () if items is None else items:
            pair = not named(item) and isinstance(item, tuple | list) and len(item) == 2
            marks.append(tuple(map(named, item if pair else [item])))
            if not all(marks[-1]):
                raise InvalidInput(f"highlight names {item!r:.60}, which is not in this picture")
        return marks


OPTIONS = [each for each in fields(Look) if each.init]


@contextmanager
def without_usetex() -> Iterator[None]:
    """rc_context would also undo what a backend sets when the first figure loads it."""
    before, mpl.rcParams["text.usetex"] = mpl.rcParams["text.usetex"], False
    try:
        yield
    finally:
        mpl.rcParams["text.usetex"] = before


def with_options(draw: Callable[..., Drawn]) -> Callable[..., Drawn]:
    """Offers the fields of :class:`Look` as keywords, in place of the last one, ``look``."""

    @wraps(draw)
    def offered(*arguments: Any, **keywords: Any) -> Drawn:
        look = Look(**{each.name: keywords.pop(each.name, each.default) for each in OPTIONS})
        with without_usetex():
            return draw(*arguments, **keywords, look=look)

    signature, keyword = inspect.signature(draw), inspect.Parameter.KEYWORD_ONLY
    added = [inspect.Parameter(each.name, keyword, default=each.default) for each in OPTIONS]
    own = list(signature.parameters.values())[:-1]
    vars(offered)["__signature__"] = signature.replace(parameters=own + added)
    offered.__doc__ = f"{inspect.getdoc(draw)}\n\n{inspect.getdoc(Look)}"
    return offered
