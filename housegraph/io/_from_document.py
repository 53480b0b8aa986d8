"""From JSON, or from PrefLib's text, to utilities or rankings."""

from dataclasses import replace

from ..model._errors import AbsentUtility, InvalidInput, Unclear, UnevenRows
from ..model._rankings import holds_names, listed_rankings
from ..model._warnings import warn
from ._from_table import parse_table
from ._guess.doubts import AS_CHOICES, doubt_json_rows
from ._guess.no_entry import doubt_houses, lone_houses
from ._options import InstanceOptions
from ._own import json
from ._parsed import MEANINGS, Parsed
from ._rankings.preflib import read_preflib
from ._tables.values import FOR_GAPS


def parse_preflib(text: str, options: InstanceOptions) -> Parsed:
    _refuse_options_of_tables(options)
    _refuse_options_of_numbers(options)
    rankings, counts = read_preflib(text)
    return Parsed(
        layout="choices",
        values="ranks",
        taken_as="PrefLib's rankings",
        agents_column="none; they are numbered",
        arguments={"agent_counts": counts},
        rankings=rankings,
        settled={"layout": "choices", "values": "ranks"},
    )


def parse_json(document: json.Document, options: InstanceOptions) -> Parsed:
    _refuse_options_of_tables(options)
    rows = json.plain_rows(document)
    told_gaps = options.blank and (options.layout == "wide" or options.values == "utilities")
    if options.layout == "choices" or (rows and not told_gaps and holds_names(rows)):
        if rows is None:
            raise InvalidInput("layout='choices' needs a list of houses for each agent")
        parsed = _choices(document, options)
    elif options.values in ("ranks", "costs") or options.blank:
        parsed = _as_table(document, options)
    else:
        if rows and not (options.values or options.layout):
            doubt_json_rows(rows)
        parsed = _utilities(document, options)
    named = isinstance(document, dict) and (rows or parsed.arguments.get("agents"))
    parsed.agents_column = "none; the JSON names them" if named else "none; they are numbered"
    parsed.settled = {"layout": parsed.layout, "values": parsed.values}
    return parsed


def _choices(document: json.Document, options: InstanceOptions) -> Parsed:
    _refuse_options_of_numbers(options)
    rankings = listed_rankings(json.choices_in(document, options.blank or ()))
    if len(rankings.agent):
        doubt_houses(rankings, options.blank)
        if not options.layout and (fact := lone_houses(rankings)):
            warn(fact, AS_CHOICES._replace(confirms=True))
    return Parsed("choices", "ranks", "choices, best first", "", rankings=rankings)


def _as_table(document: json.Document, options: InstanceOptions) -> Parsed:
    """Ranks, costs and further gaps are read by the code for tables."""
    grid, given = json.as_grid(document)
    every_house = list(range(2, len(grid.columns) + 1))
    told = replace(
        options, layout="wide", header=True, skip_rows=[], label_column=1, columns=every_house
    )
    parsed = parse_table(grid, told)
    parsed.arguments |= given
    return parsed


def _utilities(document: json.Document, options: InstanceOptions) -> Parsed:
    try:
        arguments = json.instance_arguments(document, options.missing, options.transpose)
    except AbsentUtility as error:
        raise Unclear(error.fault, *FOR_GAPS) from None
    except UnevenRows as error:
        raise Unclear(error.fault, AS_CHOICES) from None
    taken_as = f"a wide table of {MEANINGS['utilities']}"
    if options.transpose:
        taken_as += ", transposed"
    return Parsed("wide", "utilities", taken_as, "", arguments)


def _refuse_options_of_tables(options: InstanceOptions) -> None:
    about_the_frame = options.header is not None or options.label_column is not None
    about_columns = options.columns or options.skip_columns or options.layout == "long"
    if about_the_frame or about_columns or options.words or options.weight_column is not None:
        raise InvalidInput("this is not a table, so the options for columns do not apply")


def _refuse_options_of_numbers(options: InstanceOptions) -> None:
    if options.transpose or options.values == "costs":
        raise InvalidInput("rankings cannot be transposed, or read as costs")
    if options.layout == "wide" or options.values == "utilities":
        told = "layout='wide'" if options.layout == "wide" else "values='utilities'"
        warn(f"{told} has no effect, since these are rankings")
