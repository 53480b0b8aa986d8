"""Find an envy-free outcome of minimum subsidy, or the least envy without money."""

import argparse
import json
from dataclasses import replace

from ..analysis import optima
from ..graphs._explain import explain
from ..io._options import InstanceOptions
from ..io._own import json_documents, models, roster
from ..io._own.write import check_ending, write_outcome
from ..model._display import counted
from ..model._errors import InvalidInput, NotApplicable
from ..model._features import unhandled
from ..model._numbers import number_text
from ..model._outcome import Solution, Solved
from ..model._view import numbers_of
from .options import add_solving, asked, say, solved, write_certificate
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
    add("--roster", metavar="FILE", help="also write a row for each person: .csv, .tsv or .xlsx")
    add("--certificate", metavar="FILE", help="also write a proof that the total is minimal")
    add("--model", metavar="FILE", help="first write a model for a general solver: .lp or .mps")
    add("--form", choices=models.FORMS, help="of that model (default: levels, if they are few)")
    add_solving(parser)
    add_reading(parser, InstanceOptions)


def _check_flags(options: argparse.Namespace) -> None:
    """Before any long run."""
    if options.output:
        check_ending(options.output)
    if options.roster:
        roster.check_ending(options.roster)
    if options.model:
        models.check_ending(options.model)
    if not asked(options)[0].pays and (options.explain or options.certificate or options.model):
        raise InvalidInput(
            "--explain, --certificate and --model are about subsidies, so they do not go with "
            "--least-envy"
        )


def run(options: argparse.Namespace) -> int:
    _check_flags(options)
    if options.all:
        return _all_optima(options)
    instance = read(options)
    features = unhandled(instance)
    if options.certificate and features:
        raise NotApplicable(f"there is no certificate for an instance with {features[0].noun}")
    if options.model:
        models.write_model(instance, options.model, options.form)
        say(f"wrote {options.model}")
    solution = solved(instance, options)
    if options.json:
        print(json_documents.dumps(json_documents.outcome_document(solution)))
    else:
        _print(solution)
        if options.explain:
            print("\n" + explain(solution).to_text())
    # Saved last, so that a path that cannot be written loses no result.
    if options.output:
        write_outcome(solution, options.output)
    if options.roster:
        roster.write_roster(solution, options.roster)
        say(f"wrote {options.roster}")
    if isinstance(solution, Solution):
        write_certificate(solution, options)
    return 0


def _print(solution: Solved) -> None:
    """The solution's own table, with flags in place of Python's keywords."""
    table = solution._printout(full=True)
    facts = dict(table.facts)
    for name in facts.keys() & {"Choices", "Ties"}:
        facts[name] = with_flags(str(facts[name]))
    shown = numbers_of(solution.instance).shown
    amounts = numbers_of(solution)
    lost = amounts.lost_welfare
    highest = number_text(shown(amounts.welfare + lost))
    facts["Welfare"] = f"{number_text(solution.welfare)} (highest possible: {highest})"
    print(replace(table, facts=list(facts.items())).text())
    if lost:
        aim = "subsidy" if isinstance(solution, Solution) else "envy"
        print(
            f"This outcome gives up {number_text(shown(lost))} of welfare. "
            f"--efficient finds the least {aim} at the highest welfare"
            + (", if there is any." if solution.instance.weights and aim == "subsidy" else ".")
        )


def _all_optima(options: argparse.Namespace) -> int:
    files = options.output, options.roster, options.certificate, options.model
    if any(files) or options.then or options.backend or options.method != "auto":
        raise InvalidInput(
            "--all lists every optimum, so it does not go with --then, --method, --backend, "
            "--certificate, --model, --roster or -o"
        )
    objective, efficient = asked(options)
    found = optima(
        read(options),
        objective=objective.name,
        efficient=efficient,
        time_limit=options.time_limit,
        progress=options.progress,
    )
    count = 0
    for count, outcome in enumerate(found, 1):
        if options.json:
            print(json.dumps(json_documents.outcome_document(outcome)), flush=True)
        else:
            table = outcome._printout(full=True)
            value = objective.shown(outcome.instance, objective.value(outcome))
            facts = dict(table.facts)
            facts.setdefault(objective.meaning.capitalize(), value)
            table = replace(table, title=f"Optimum {count}", facts=list(facts.items()))
            print(table.text(), end="\n\n", flush=True)
            if options.explain:
                print(explain(outcome).to_text(), end="\n\n")
    verdict = "the list is complete" if found.complete else "the list is not complete"
    summary = f"{counted(count, 'optimum', 'optima')}; {verdict}"
    (say if options.json else print)(summary)
    return 0
