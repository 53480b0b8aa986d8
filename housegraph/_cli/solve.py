"""Find an envy-free outcome of minimum subsidy."""

import argparse
from dataclasses import replace

from ..graphs._explain import explain
from ..graphs._matching import best_holdings, welfare_units
from ..io._own import json as _json
from ..io._own.write import check_ending, write_outcome
from ..model._numbers import number_text, ratio
from ..solvers._methods import solve
from .options import add_reading, add_solving, read, solving


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="CSV, TSV, xlsx, JSON or PrefLib; - for standard input")
    add("--json", action="store_true", help="print one JSON object in place of the table")
    add("--explain", action="store_true", help="add the chain of envy behind each subsidy")
    add("-o", "--output", metavar="FILE", help="also save the outcome: .json, .csv or .xlsx")
    add_solving(parser)
    add_reading(parser)


def run(options: argparse.Namespace) -> int:
    if options.output:
        check_ending(options.output)
    instance = read(options)
    solution = solve(instance, **solving(options))
    if options.json:
        print(_json.dumps(_json.outcome_document(solution)))
    else:
        highest = solution._welfare
        if instance.m > instance.n:
            highest = ratio(
                welfare_units(instance._units, best_holdings(instance)), instance._scale
            )
        table = solution._table(True)
        facts = dict(table.facts)
        shown = number_text(instance._shown(highest))
        facts["Welfare"] = f"{number_text(solution.welfare)} (highest possible: {shown})"
        print(replace(table, facts=list(facts.items())).text())
        if lost := highest - solution._welfare:
            print(
                f"This outcome gives up {number_text(instance._shown(lost))} of welfare. "
                "--efficient finds the least subsidy at the highest welfare."
            )
        if options.explain:
            print("\n" + explain(solution).to_text())
    # Saved last, so that a path that cannot be written loses no result.
    if options.output:
        write_outcome(solution, options.output)
    return 0
