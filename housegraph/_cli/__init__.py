"""The command line. Each subcommand's module has ``add_arguments`` and ``run``."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from .. import __version__
from ..model._errors import HousegraphError, NeverEnvyFree, Undecided
from . import check, draw, generate, preview, reduce, rent, solve, sweep
from .console import spell_what_it_lacks
from .options import say
from .reading import report

COMMANDS = {
    "solve": solve,
    "check": check,
    "preview": preview,
    "rent": rent,
    "reduce": reduce,
    "sweep": sweep,
    "draw": draw,
    "generate": generate,
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _Parser(
        prog="housegraph",
        description="Envy-free house allocation with minimum subsidy.",
        epilog="Exit status: 0 done, 1 a check failed, 2 bad input, "
        "3 no envy-free outcome exists, 4 stopped before any was found.",
    )
    parser.add_argument("--version", action="version", version=f"housegraph {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, module in COMMANDS.items():
        module.add_arguments(
            commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        )
    options = parser.parse_args(arguments)
    for stream in (sys.stdout, sys.stderr):
        spell_what_it_lacks(stream)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            status = COMMANDS[options.command].run(options)
        sys.stdout.flush()
        return status
    except HousegraphError as error:
        report(error)
        return {NeverEnvyFree: 3, Undecided: 4}.get(type(error), 2)
    except MemoryError:
        say("the input is too large for this machine's memory")
        return 2
    except KeyboardInterrupt:
        say("interrupted")
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _show_warning(message: Warning | str, *details: object, **more: object) -> None:
    report(message, "warning: ")
