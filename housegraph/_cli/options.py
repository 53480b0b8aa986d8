"""Options that several commands share."""

import argparse
import sys
from collections.abc import Callable
from typing import TypeVar

from ..certificates._certify import certify
from ..model._display import cell_text
from ..model._errors import InvalidInput
from ..model._instance import Instance
from ..model._objectives import objective_names
from ..model._outcome import Solution, Solved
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
    add("--objective", choices=subsidies, default="total", help="the subsidy to minimise")
    add("--efficient", action="store_true", help="admit only allocations of maximum welfare")
    add("--backend", choices=["scipy", "networkx", "igraph"], help="for matching and subsets")
    add("--workers", type=int, metavar="N", help="threads (default: one for each core, up to 8)")
    add_clock(parser)


def solved(instance: Instance, options: argparse.Namespace) -> Solved:
    """The least subsidy, or the least envy, as the flags say."""
    names = ("method", "efficient", "workers", "time_limit", "progress")
    shared = {name: vars(options)[name] for name in names}
    if options.least_envy is None:
        return solve(instance, objective=options.objective, backend=options.backend, **shared)
    if options.objective != "total" or options.backend:
        raise InvalidInput("--least-envy does not go with --objective or --backend")
    return least_envy(instance, options.least_envy, **shared)


def write_certificate(solution: Solution, options: argparse.Namespace) -> None:
    if options.certificate:
        certify(
            solution, options.certificate, time_limit=options.time_limit, progress=options.progress
        )
        say(f"wrote {options.certificate}")
