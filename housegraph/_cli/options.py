"""Options that several commands share."""

import argparse
import sys
from collections.abc import Callable
from typing import TypeVar

from ..certificates._certify import certify
from ..model._display import cell_text
from ..model._errors import InvalidInput
from ..model._outcome import Solution
from ..model._types import Unchecked
from ..solvers._methods import METHODS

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
    add("--method", choices=["auto", *METHODS], default="auto", help="default: auto")
    add(
        "--objective", choices=["total", "largest"], default="total", help="the subsidy to minimise"
    )
    add("--efficient", action="store_true", help="admit only allocations of maximum welfare")
    add("--backend", choices=["scipy", "networkx", "igraph"], help="for matching and subsets")
    add("--workers", type=int, metavar="N", help="threads (default: one for each core, up to 8)")
    add_clock(parser)


def solving(options: argparse.Namespace) -> dict[str, Unchecked]:
    names = ("method", "objective", "efficient", "backend", "workers", "time_limit", "progress")
    return {name: vars(options)[name] for name in names}


def write_certificate(solution: Solution, options: argparse.Namespace) -> None:
    if options.certificate:
        certify(
            solution, options.certificate, time_limit=options.time_limit, progress=options.progress
        )
        say(f"wrote {options.certificate}")
