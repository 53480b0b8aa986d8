"""Whether a piece of advice about a table does harm, and what to show where advice falls short."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from ..model._errors import InvalidInput
from ..model._instance import Instance
from ..model._reading import Reading
from ..model._view import numbers_of
from ._guess.headings import HOUSE_WORDS, identity, names
from ._options import InstanceOptions, listed
from ._preview import Preview, preview_of, sheet_in
from ._tables.profile import COUNTER, TIMES, WORDS
from ._tables.sheet import Sheet
from ._tables.values import MOST_WORDS, TEXT, VALUE
from ._text.files import Source

OF_THE_FILE = ("header", "skip_rows", "delimiter", "encoding", "sheet")
OF_THE_MEANING = ("layout", "values", "header", "transpose", "label_column", "columns")


@dataclass(frozen=True)
class TableReferee:
    """Judges the readings of one file. ``options`` are the user's own."""

    source: Source
    options: InstanceOptions

    def harms(self, added: Mapping[str, object], instance: Instance) -> bool:
        """Whether this instance, read with the ``added`` options, should not be offered."""
        if _leaves_all_equal(added, instance):
            return True
        reading = instance.reading
        if reading is None or self._preview is None or reading.options.get("transpose"):
            return False
        sheet = self._sheet(reading.options)
        return (
            self._makes_houses_of_people(added, reading)
            or ("repeated" in added and _merges_people(sheet, reading))
            or (added.get("header") is False and _has_headings(sheet))
        )

    def differ(self, instances: Sequence[Instance]) -> bool:
        """Whether these take the table's columns in more than one way."""
        readings = [each.reading for each in instances if each.reading]
        ways = {repr([each.options.get(name) for name in OF_THE_MEANING]) for each in readings}
        return len(ways) > 1

    def guide(self) -> str:
        """The table of ``preview``, and the options that choose columns; or nothing."""
        if self._preview is None:
            return ""
        ways = "preview() shows this. Choose with layout=, header=, label_column= and columns=."
        unread = (each for each in self._preview.columns if each.role == "your own")
        few = min(MOST_WORDS, self._preview.rows - 1)
        if any(each.holds == WORDS and each.different <= few for each in unread):
            ways += " If words stand for scores, give those with words=."
        return f"{self._preview}\n{ways}"

    @cached_property
    def _preview(self) -> Preview | None:
        with suppress(InvalidInput):
            return preview_of(self.source, _about_the_file(vars(self.options)))
        return None

    def _sheet(self, settled: Mapping[str, object]) -> Sheet:
        return sheet_in(self.source, _about_the_file(settled))

    def _makes_houses_of_people(self, added: Mapping[str, object], reading: Reading) -> bool:
        assert self._preview is not None
        if self.options.columns or {"sheet", "delimiter"} & set(added):
            return False  # the user chose those columns, or they are another table's
        houses = listed(reading.options.get("columns"))
        if reading.layout == "long":
            houses = houses[:1]
        naming = [each for each in self._preview.columns if each.role == "agents"]
        if added.get("label_column") is False:  # it answers the question whether numbers are ids
            naming = [each for each in naming if each.holds == WORDS]
        return any(x.number in houses and not names(x.heading, HOUSE_WORDS) for x in naming)


def _about_the_file(options: Mapping[str, object]) -> InstanceOptions:
    given = {name: options[name] for name in OF_THE_FILE if options.get(name) is not None}
    return InstanceOptions().amended(given)


def _leaves_all_equal(added: Mapping[str, object], instance: Instance) -> bool:
    units = numbers_of(instance).units
    changes_values = bool({"words", "blank", "layout", "columns", "skip_columns"} & set(added))
    return changes_values and units.shape[1] > 1 and bool(units.min() == units.max())


def _merges_people(sheet: Sheet, reading: Reading) -> bool:
    """Whether rows with one label have different ids."""
    header = bool(reading.options["header"])
    labels = sheet.find_all(listed(reading.options["label_column"] or None))
    data = sheet.find_all(listed(reading.options.get("columns")))
    others = [at for at in range(len(sheet.headings)) if at not in labels and at not in data]
    roles = {at: identity(sheet.headings[at]) if header else None for at in labels + others}
    if any(roles[at] == "key" for at in labels):
        return False
    ids = [at for at in others if roles[at] == "key"]
    is_a_form = any(sheet.profile(at, header).holds == TIMES for at in others)
    if not (ids or is_a_form):  # a form's counter counts answers, not people
        ids = [at for at in others if sheet.profile(at, header).holds == COUNTER]
    ids_by_label = defaultdict(set)
    for row in sheet.grid.codes[int(header) :]:
        ids_by_label[tuple(row[labels])].add(tuple(row[ids]))
    return any(len(each) > 1 for each in ids_by_label.values())


def _has_headings(sheet: Sheet) -> bool:
    """Whether the first row has a word above a column of numbers."""
    kinds = sheet.values.kinds(sheet.grid.codes[:200])
    are_numbers = (kinds[1:] == VALUE).any(axis=0) & (kinds[1:] != TEXT).all(axis=0)
    return bool(((kinds[0] == TEXT) & are_numbers).any())
