"""Find an envy-free outcome of minimum subsidy."""

import argparse
import json
from dataclasses import replace

from ..analysis import optima
from ..graphs._explain import explain
from ..io._options import InstanceOptions
from ..io._own import json as _json
from ..io._own import models
from ..io._own.write import check_ending, write_outcome
from ..model._display import counted
from ..model._errors import InvalidInput
from ..model._numbers import number_text
from ..model._outcome import Solution
from ..solvers._methods import solve
from ..solvers._search import highest_welfare
from .options import add_solving, say, solving, write_certificate
from .reading import add_reading, read, with_flags


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="CSV, TSV, xlsx, JSON or PrefLib; - for standard input")
    add("--json", action="store_true", help="print one JSON object in place of the table")
    add(
        "--all",
        action="store_true",
        help="list every optimum as it is found; in JSON, one to a line",
    )
    add("--explain", action="store_true", help="add the chain of envy behind each subsidy")
    add("-o", "--output", metavar="FILE", help="also save the outcome: .json, .csv or .xlsx")
    add("--certificate", metavar="FILE", help="also write a proof that the total is minimal")
    add("--model", metavar="FILE", help="first write a model for a general solver: .lp or .mps")
    add("--form", choices=models.FORMS, help="of that model (default: levels, if they are few)")
    add_solving(parser)
    add_reading(parser, InstanceOptions)


def run(options: argparse.Namespace) -> int:
    if options.output:
        check_ending(options.output)
    if options.model:
        models.check_ending(options.model)
    if options.all:
        return _all_optima(options)
    instance = read(options)
    if options.model:
        models.write_model(instance, options.model, options.form)
        say(f"wrote {options.model}")
    solution = solve(instance, **solving(options))
    if options.json:
        print(_json.dumps(_json.outcome_document(solution)))
    else:
        _print(solution)
        if options.explain:
            print("\n" + explain(solution).to_text())
    # Saved last, so that a path that cannot be written loses no result.
    if options.output:
        write_outcome(solution, options.output)
    write_certificate(solution, options)
    return 0


def _print(solution: Solution) -> None:
    instance, highest = solution.instance, solution._welfare
    if instance.m > instance.n:
        highest = highest_welfare(instance)
    table = solution._table(True)
    facts = {
        name: with_flags(str(fact)) if name == "Choices" else fact for name, fact in table.facts
    }
    shown = number_text(instance._shown(highest))
    facts["Welfare"] = f"{number_text(solution.welfare)} (highest possible: {shown})"
    print(replace(table, facts=list(facts.items())).text())
    if lost := highest - solution._welfare:
        print(
            f"This outcome gives up {number_text(instance._shown(lost))} of welfare. "
            "--efficient finds the least subsidy at the highest welfare."
        )


def _all_optima(options: argparse.Namespace) -> int:
    others = (
        options.efficient
        or options.output
        or options.backend
        or options.certificate
        or options.model
    )
    if others or (options.method, options.objective) != ("auto", "total"):
        raise InvalidInput(
            "--all lists the outcomes of least total, so it does not go with --efficient, "
            "--objective, --method, --backend, --certificate, --model or -o"
        )
    found, count = (
        optima(read(options), time_limit=options.time_limit, progress=options.progress),
        0,
    )
    for count, outcome in enumerate(found, 1):
        if options.json:
            print(json.dumps(_json.outcome_document(outcome)), flush=True)
        else:
            table = outcome._table(True)
            print(replace(table, title=f"Optimum {count}").text(), end="\n\n", flush=True)
            if options.explain:
                print(explain(outcome).to_text(), end="\n\n")
    verdict = "the list is complete" if found.complete else "the list is not complete"
    summary = f"{counted(count, 'optimum', 'optima')}; {verdict}"
    (say if options.json else print)(summary)
    return 0
