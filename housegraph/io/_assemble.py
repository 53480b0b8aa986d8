"""From a file's content to an instance that knows how it was read."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass, fields

import numpy as np

from ..model._display import cell_text, counted
from ..model._errors import Remedy, TooFewHouses, Unclear
from ..model._instance import Instance
from ..model._rankings import score_rankings
from ..model._reading import LeftOut, Reading
from ..model._side import Side, first_few
from ..model._types import LabelKey
from ..model._view import numbers_of, remember_reading
from ..model._warnings import warn
from ._content import Content, content_of
from ._counts import matched_counts
from ._from_document import parse_json, parse_preflib
from ._from_table import parse_table
from ._guess.doubts import AS_CHOICES, AS_RANKS
from ._options import InstanceOptions
from ._own import json
from ._parsed import Parsed, shortened
from ._tables.grid import Grid
from ._text.files import Source


@dataclass(frozen=True)
class InstanceReader:
    """Reads one file, or one dict, under any options.

    ``counts`` holds the options ``agent_counts`` and ``house_counts`` with their files loaded.
    """

    source: Source | Mapping[LabelKey, object]
    counts: Mapping[str, object]

    def __call__(self, options: InstanceOptions) -> Instance:
        if not isinstance(self.source, Source):
            parsed = parse_json(json.with_one_spelling(dict(self.source)), options)
            return self._instance(parsed, options)
        content = content_of(self.source, options)
        if isinstance(content.body, Grid):
            parsed = parse_table(content.body, options, self.source.data)
        elif isinstance(content.body, str):
            parsed = parse_preflib(content.body, options)
        else:
            parsed = parse_json(content.body, options)
        instance = self._instance(parsed, options)
        reading = self._reading(self.source.name, instance, content, parsed, options)
        remember_reading(instance, reading, parsed.own_columns)
        return instance

    def _instance(self, parsed: Parsed, options: InstanceOptions) -> Instance:
        for kind in ("agent", "house"):
            self._apply_counts(parsed, kind, options)
        sides = {kind: _side(parsed, kind) for kind in ("agent", "house")}
        if parsed.rankings:
            parsed.arguments |= score_rankings(parsed.rankings, options.scoring, options.missing)
            silent = len(parsed.rankings.agents) - len(np.unique(parsed.rankings.agent))
            if silent:
                parsed.taken_as += f", {silent:,} of them empty"
        elif not (isinstance(options.scoring, str) and options.scoring == "borda"):
            fact = f"scoring= is for rankings, and is ignored: this is read as {parsed.taken_as}"
            warn(fact, AS_RANKS, AS_CHOICES)
        try:
            instance = Instance(**parsed.arguments)
        except TooFewHouses as error:
            raise Unclear(error.fault, *_for_too_few_houses(error, parsed, options)) from None
        numbers = numbers_of(instance)
        parsed.rows_left_out += _without_copies(sides["agent"], numbers.agents)
        parsed.columns_left_out += _without_copies(sides["house"], numbers.houses)
        return instance

    def _apply_counts(self, parsed: Parsed, kind: str, options: InstanceOptions) -> None:
        name = f"{kind}_counts"
        given = self.counts[name]
        if given is None:
            given = getattr(options, name)  # advice may have added a number
        if given is None:
            return
        may_add = parsed.rankings is not None and kind == "house"
        matched = matched_counts(given, _side(parsed, kind), options.count_column, may_add)
        parsed.arguments[name] = matched.counts
        parsed.rows_left_out += matched.rows_left_out
        parsed.columns_left_out += matched.columns_left_out
        if parsed.rankings and matched.added:
            houses = [*parsed.rankings.houses, *matched.added]
            parsed.rankings = parsed.rankings._replace(houses=houses)

    def _reading(
        self,
        name: str,
        instance: Instance,
        content: Content,
        parsed: Parsed,
        options: InstanceOptions,
    ) -> Reading:
        settled = {each.name: getattr(options, each.name) for each in fields(options)}
        settled |= content.spelling | parsed.settled | {"blank": options.blank or []}
        for key, loaded in self.counts.items():
            if hasattr(settled[key], "read"):  # a stream cannot be read again
                settled[key] = parsed.arguments[key]
            elif loaded is not None and not isinstance(loaded, Source):
                settled[key] = loaded
        numbers = numbers_of(instance)
        agents, houses = _first_labels(numbers.agents), _first_labels(numbers.houses)
        lines = [
            LeftOut(f"line {row.line}", shortened(row.cells[0].strip()), row.reason)
            for row in content.omitted
        ]
        return Reading(
            file=name,
            layout=parsed.layout,
            values=parsed.values,
            taken_as=parsed.taken_as,
            found=f"{numbers.size_text()}; agents {agents}; houses {houses}",
            agents_column=parsed.agents_column,
            rows_left_out=(*lines, *parsed.rows_left_out),
            columns_left_out=tuple(parsed.columns_left_out),
            options={key: copy.copy(value) for key, value in settled.items() if value is not None},
        )


def _side(parsed: Parsed, kind: str) -> Side:
    """The agents or the houses as they were parsed, without counts."""
    if parsed.rankings:
        labels = parsed.rankings.agents if kind == "agent" else parsed.rankings.houses
        return Side(kind, len(labels), labels, None)
    agents, houses = parsed.arguments["utilities"].scaled.units.shape
    return Side(kind, agents if kind == "agent" else houses, parsed.arguments.get(f"{kind}s"), None)


def _without_copies(parsed: Side, kept: Side) -> list[LeftOut]:
    if parsed.size == kept.size:
        return []
    dropped = (label for label in parsed.labels if label not in kept.positions)
    return [LeftOut(parsed.kind, str(label), "its count is 0") for label in dropped]


def _for_too_few_houses(
    error: TooFewHouses, parsed: Parsed, options: InstanceOptions
) -> list[Remedy]:
    if parsed.arguments.get("house_counts") is not None:
        return []
    remedies = [Remedy({"house_counts": error.seats_needed}, "if each house has that many seats")]
    if not (parsed.rankings or options.transpose):
        remedies.append(Remedy({"transpose": True}, "if the rows are the houses"))
    return remedies


def _first_labels(side: Side) -> str:
    return first_few([side.label(at) for at in range(min(side.size, 4))], 3)


def describe(instance: Instance) -> str:
    """A few words by which a user can tell whether this is the reading that she means."""
    numbers = numbers_of(instance)
    agents, houses = numbers.agents, numbers.houses
    size = f"{counted(agents.total, 'agent')} × {counted(houses.size, 'house')}"
    row = numbers.units[0]
    if row.min() == row.max():
        return size
    agent, best = (shortened(cell_text(x)) for x in (agents.label(0), houses.label(row.argmax())))
    return f"{size}; {agent}'s best is {best}"
