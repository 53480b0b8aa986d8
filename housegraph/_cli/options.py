"""Options that several commands share."""

import argparse
import re
import sys
from collections.abc import Callable
from typing import Any

from ..certificates._certify import certify
from ..io._read import read_and_describe
from ..io._tables.table import CHOICES
from ..io._text.files import name_of
from ..io._text.spelling import read_number, read_utility
from ..model._display import cell_text
from ..model._errors import InvalidInput
from ..model._instance import Instance
from ..model._outcome import Solution
from ..model._side import Side, first_few
from ..solvers._methods import METHODS

OPTION = re.compile(
    r"\b(missing|scoring|(?:house|agent)_counts|transpose|header|(?:label|count)_column|layout"
    r"|(?:skip_)?columns|values|blank|repeated|words|decimal|delimiter|encoding|sheet|format|n_jobs"
    r"|resume|undirected|zero_edges)=(?:(True|False)|([0-9]+)\b|\[?'([^' ]*)'\]?)?"
)
READING = (
    "scoring missing house_counts agent_counts transpose header label_column skip_columns layout "
    "words decimal delimiter encoding sheet values columns blank repeated count_column"
)


def as_flags(message: str) -> str:
    """Messages name the options as Python spells them."""

    def flag(match: re.Match[str]) -> str:
        name, value = match[1].replace("_", "-"), match[3] or match[4]
        return f"--{'no-' * (match[2] == 'False')}{name}" + (f" {value}" if value else "")

    return OPTION.sub(flag, message)


def say(message: str) -> None:
    print(f"housegraph: {cell_text(message)}", file=sys.stderr)


def typed(read: Callable[[str], Any]) -> Callable[[str], Any]:
    def convert(text: str) -> Any:
        try:
            return read(text)
        except InvalidInput as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def _scoring(text: str) -> Any:
    scores = text.strip("[] ").replace(",", " ").split()
    return "borda" if text.lower() == "borda" else [read_number(score) for score in scores]


def _pairs(text: str) -> dict[str, Any]:
    pairs = [part.rpartition("=") for part in text.split(",")]
    if not all(equals for _, equals, _ in pairs):
        raise InvalidInput(f"{text!r} is not of the form name=1,other=2")
    return {name.strip(): read_utility(value) for name, _, value in pairs}


def _counts(text: str) -> Any:
    return _pairs(text) if text.rpartition("=")[2].isdigit() and "=" in text else text


def add_reading(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file (found from the file unless given)")
    add = group.add_argument
    text = "the utility for an empty cell; or unacceptable, which is for unlisted houses too"
    add("--missing", type=typed(read_utility), metavar="X", help=text)
    for kind in ("house", "agent"):
        text = f"copies of each {kind}: one number for all, a file, or name=3,other=2"
        add(f"--{kind}-counts", type=typed(_counts), metavar="COUNTS", help=text)
    add("--count-column", metavar="COLUMN", help="the counts' column in that file")
    text = "for rankings: borda (the default), or scores by position such as 5,4,3,2,1"
    add("--scoring", type=typed(_scoring), default="borda", metavar="SCORES", help=text)
    add("--transpose", action="store_true", help="the rows are the houses")
    add("--header", action=argparse.BooleanOptionalAction, help="the first row holds labels")
    add(
        "--label-column", metavar="COLUMN", help="the labels' column: a heading, or a number from 1"
    )
    text = "no column holds labels"
    add("--no-label-column", dest="label_column", action="store_const", const=False, help=text)
    many: dict[str, Any] = {"nargs": "+", "action": "extend", "default": []}
    text = "the columns to read, in order: headings, numbers, or ranges such as 7-12"
    add("--columns", **many, metavar="COLUMN", help=text)
    add("--skip-columns", **many, metavar="COLUMN", help="columns to leave out")
    text = "agents by houses; agent,house,value rows; or each agent's houses, best first"
    add("--layout", choices=CHOICES["layout"], help=text)
    add("--values", choices=CHOICES["values"], help="what a wide or long table's numbers mean")
    add("--blank", **many, metavar="TEXT", help="further spellings of no entry, such as 0")
    add("--repeated", choices=CHOICES["repeated"], help="which of an agent's rows counts")
    add("--words", type=typed(_pairs), metavar="yes=2,no=0", help="scores for words")
    add("--decimal", metavar="MARK", help="the decimal mark: . or ,")
    add("--delimiter", metavar="MARK", help="a character, tab or space")
    add("--encoding", metavar="NAME", help="such as cp1251")
    add("--sheet", metavar="NAME", help="a workbook's sheet")


def read(options: argparse.Namespace) -> Instance:
    """Read the instance, and say what was read: that is how a user spots a misreading."""
    given = {key: vars(options)[key] for key in READING.split()}
    instance, taken_as = read_and_describe(options.file, **given)

    def few(side: Side) -> str:
        return first_few([side.label(at) for at in range(min(side.size, 4))], 3)

    say(
        f"read {name_of(options.file)}: {instance._size_text()}; "
        f"agents {few(instance._agents)}; houses {few(instance._houses)}; taken as {taken_as}"
    )
    return instance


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
    add_clock(parser)


def solving(options: argparse.Namespace) -> dict[str, Any]:
    names = ("method", "objective", "efficient", "backend", "time_limit", "progress")
    return {name: vars(options)[name] for name in names}


def write_certificate(solution: Solution, options: argparse.Namespace) -> None:
    if options.certificate:
        certify(
            solution, options.certificate, time_limit=options.time_limit, progress=options.progress
        )
        say(f"wrote {options.certificate}")
