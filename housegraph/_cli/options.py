"""Options that several commands share."""

import argparse
import sys
from collections.abc import Callable
from typing import TypeVar

from ..certificates._certify import certify
from ..model._display import cell_text
from ..model._errors import InvalidInput
from ..model._instance import Instance
from ..model._objectives import Objective, objective_named, objective_names
from ..model._outcome import EGALITARIAN, Solution, Solved
from ..solvers._methods import method_names
from ..solvers._solve import least_envy, solve

Value = TypeVar("Value")


def say(message: str) -> None:
    print(f"housegraph: {cell_text(message)}", file=sys.stderr)


def typed(read: Callable[[str], Value]) -> Callable[[str], Value]:
    """A type for argparse, which then shows our own message."""

    def convert(text: str) -> Value:
        try:
            return read(text)
        except InvalidInput as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def add_clock(parser: argparse.ArgumentParser, what: str = "stop with the best so far") -> None:
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help=what)
    text = "show progress (default: in long runs, on a terminal)"
    parser.add_argument("--progress", action=argparse.BooleanOptionalAction, help=text)


def add_solving(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--method", choices=["auto", *method_names()], default="auto", help="default: auto")
    measures, subsidies = objective_names(pays=False), objective_names(pays=True)
    text = f"pay nobody, and minimise this measure: {', '.join(measures)}"
    add("--least-envy", choices=measures, metavar="MEASURE", help=text)
    text = f"what to minimise: the {' or '.join(subsidies)} subsidy, or one of those measures"
    add("--objective", choices=objective_names(), default="total", metavar="NAME", help=text)
    add("--then", choices=["welfare"], help="of all optima, take one with the most welfare")
    admit = parser.add_mutually_exclusive_group().add_argument
    admit("--efficient", action="store_true", help="admit only allocations of maximum welfare")
    text = "without money, admit only allocations whose lowest utility is highest"
    admit("--egalitarian", action="store_true", help=text)
    add("--backend", choices=["scipy", "networkx", "igraph"], help="for matching and subsets")
    add("--workers", type=int, metavar="N", help="threads (default: one for each core, up to 8)")
    add_clock(parser)


def asked(options: argparse.Namespace) -> tuple[Objective, bool | str]:
    """The objective that the flags name, and which allocations they admit."""
    objective = objective_named(options.least_envy or options.objective)
    is_named_twice = options.least_envy and options.objective not in ("total", options.least_envy)
    if is_named_twice or (options.backend and not objective.pays):
        raise InvalidInput("--least-envy does not go with --objective or --backend")
    if options.egalitarian and objective.pays:
        raise InvalidInput("--egalitarian is for envy without money, so it needs --least-envy")
    return objective, EGALITARIAN if options.egalitarian else options.efficient


def solved(instance: Instance, options: argparse.Namespace) -> Solved:
    """The least subsidy, or the least envy, as the flags say."""
    names = ("method", "then", "workers", "time_limit", "progress")
    shared = {name: vars(options)[name] for name in names}
    objective, shared["efficient"] = asked(options)
    if objective.pays:
        return solve(instance, objective=objective.name, backend=options.backend, **shared)
    return least_envy(instance, objective.name, **shared)


def write_certificate(solution: Solution, options: argparse.Namespace) -> None:
    if options.certificate:
        certify(
            solution, options.certificate, time_limit=options.time_limit, progress=options.progress
        )
        say(f"wrote {options.certificate}")
