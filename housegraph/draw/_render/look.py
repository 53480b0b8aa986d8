"""The options that every picture has."""

from __future__ import annotations

import inspect
import re
import textwrap
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from functools import wraps
from types import UnionType
from typing import TypeAlias, TypeVar, cast

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.text import Text
from numpy.typing import ArrayLike

from ...model._errors import InvalidInput
from ...model._types import Label, LabelKey
from .fonts import warn_of_missing, without_glyph_warnings
from .text import formula, name

Key: TypeAlias = tuple[str, Label]  # such as ("agent", label)
#: The place (x, y) of each node, with y upwards, as networkx's layouts give it.
Positions: TypeAlias = Mapping[LabelKey, ArrayLike]
Drawn = TypeVar("Drawn")

SHARED_ARGUMENTS = """\
style: A name in :data:`STYLES`, or a :class:`Style`.
width: ``"column"``, ``"full"``, or a number of inches.
legend: False, your own text, or a dict that rewords its entries; None drops one.
caption: False, or your own text.
title: False, your own text, or a list with one for each panel.
labels: The names to show, by label, or by ``("agent", label)`` or ``("house", label)``.
highlight: Agents, houses or vertices, and pairs of them.
math: Typeset what is between dollars, and a1 and h1 with subscripts.
paper: For print: no caption, title or prose, ``math``, and the agents a1 to an shown as 1 to n.
    Options that are given beside it win.
"""
FOR_A_PAPER = {"caption": False, "title": False, "math": True}


@dataclass(frozen=True)
class Look:
    """The user's wishes for the words of a picture; ``SHARED_ARGUMENTS`` describes them."""

    legend: bool | str | Mapping[str, str | None] | None = True
    caption: bool | str | None = True
    title: bool | str | Sequence[str | bool] | None = True
    labels: Mapping[LabelKey, object] | None = None
    highlight: Label | Iterable[Label] | None = None
    math: bool = False
    paper: bool = False
    names: dict[str, None] = field(default_factory=dict, init=False)  # all that were given out

    def __post_init__(self) -> None:
        kinds: dict[str, type | UnionType] = {
            "legend": str | Mapping,
            "caption": str,
            "title": str | list | tuple,
        }
        for option, kind in kinds.items():
            value = getattr(self, option)
            if not isinstance(value, bool | kind | None):
                raise InvalidInput(f"{option} is {value!r:.60}, not True, False or your own text")
        if not isinstance(self.labels, Mapping | None):
            raise InvalidInput("labels must be a dict from each label to the name to show")

    def name(self, label: Label, count: int = 1, kind: str = "") -> str:
        """The text for an agent, a house, a vertex or a heading, with its count."""
        labels = self.labels or {}
        shown = labels.get((kind, label), labels.get(label, label))
        is_renamed = (kind, label) in labels or label in labels
        if self.paper and kind == "agent" and isinstance(shown, str) and not is_renamed:
            shown = re.sub(r"^a([0-9]+)$", r"\1", shown)  # in the paper, aᵢ is agent i's house
        if self.math and isinstance(shown, str):
            shown = re.sub(r"^([ah])([0-9]+)$", r"$\1_{\2}$", shown)
        text = name(shown, self.math)
        return self.registered(text if count == 1 else f"{text} ×{count:,}")

    def symbol(self, tex: str) -> str:
        """A symbol of our own, such as C or k = 2, which is math in a paper."""
        return formula(tex) if self.paper and self.math else tex

    def registered(self, text: str) -> str:
        """Remember a name, so that no other is shortened to look like it."""
        self.names[text] = None
        return text

    def own(self, option: object, default: str) -> str:
        """The text for a caption or a title: the user's, ours, or none."""
        if isinstance(option, str):
            return name(option, self.math)
        return default if option else ""

    def heading(self, default: str, panel: int = 0) -> str:
        """A single title of the user's stands over the first panel, and the others get none."""
        if isinstance(self.title, list | tuple):
            return self.own(self.title[panel] if panel < len(self.title) else True, default)
        return self.own(self.title if panel == 0 else self.title is True, default)

    def entry(self, text: str) -> str:
        """What the legend says in place of this, if anything."""
        if isinstance(self.legend, Mapping):
            return self.own(self.legend.get(text, True), text)
        return text if self.legend is True else ""

    def marked(self, keys: Iterable[Key]) -> list[list[set[Key]]]:
        """For each thing to highlight, the keys that it names: one set, or two for a pair."""
        if self.highlight is None or self.highlight is False:
            return []
        known: dict[Label, set[Key]] = {}
        for key in keys:
            for spelling in (key, key[1]):
                known.setdefault(spelling, set()).add(key)

        def named(item: object) -> set[Key]:
            return known.get(item, set()) if isinstance(item, Hashable) else set()

        marks = []
        for item in _items_of(self.highlight, is_one_label=bool(named(self.highlight))):
            parts = [item]
            if isinstance(item, tuple | list) and len(item) == 2 and not named(item):
                parts = list(item)
            marks.append([named(part) for part in parts])
            if not all(marks[-1]):
                raise InvalidInput(f"highlight names {item!r:.60}, which is not in this picture")
        return marks


def _items_of(highlight: object, is_one_label: bool) -> Iterable[object]:
    if isinstance(highlight, Mapping):
        return highlight.items()
    if isinstance(highlight, str) and not highlight and not is_one_label:
        return []
    if is_one_label or isinstance(highlight, str) or not isinstance(highlight, Iterable):
        return [highlight]
    return highlight


OPTIONS = [each for each in fields(Look) if each.init]


@contextmanager
def without_usetex() -> Iterator[None]:
    """rc_context would also undo what a backend sets when the first figure loads it."""
    before = mpl.rcParams["text.usetex"]
    mpl.rcParams["text.usetex"] = False
    try:
        yield
    finally:
        mpl.rcParams["text.usetex"] = before


def with_options(draw: Callable[..., Drawn]) -> Callable[..., Drawn]:
    """Offer the fields of :class:`Look` as keywords, in place of the last one, ``look``.

    The docstring's arguments gain ``SHARED_ARGUMENTS``.
    """

    @wraps(draw)
    def offered(*arguments: object, **keywords: object) -> Drawn:
        wishes = {each.name: keywords.pop(each.name) for each in OPTIONS if each.name in keywords}
        if wishes.get("paper"):
            wishes = {**FOR_A_PAPER, **wishes}
        look = Look(**wishes)  # type: ignore[arg-type]  # it checks them itself
        with without_usetex(), without_glyph_warnings():
            drawn = draw(*arguments, **keywords, look=look)
        texts = cast(Artist, drawn).findobj(Text)
        warn_of_missing((text.get_text(), list(text.get_fontfamily())) for text in texts)
        return drawn

    signature = inspect.signature(draw)
    parameters = list(signature.parameters.values())[:-1]
    for each in OPTIONS:
        keyword = inspect.Parameter(each.name, inspect.Parameter.KEYWORD_ONLY, default=each.default)
        parameters.append(keyword.replace(annotation=each.type))
    vars(offered)["__signature__"] = signature.replace(parameters=parameters)
    shared = textwrap.indent(SHARED_ARGUMENTS, "    ")
    manual = inspect.getdoc(draw) or ""
    offered.__doc__ = manual.replace("\n\nReturns:", f"\n{shared}\nReturns:")
    return offered
