"""Check that an outcome is envy-free."""

import argparse

from ..io._outcomes import read_assignments
from ..io._text.files import located, name_of
from ..model._checker import check
from .options import add_reading, read


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="an instance, or an outcome saved as JSON")
    text = "the outcome for that instance: JSON, or a table headed agent,house,subsidy"
    add("outcome", metavar="OUTCOME", nargs="?", help=text)
    add_reading(parser)


def run(options: argparse.Namespace) -> int:
    path = options.outcome or options.file
    instance, rows, _ = read_assignments(path, read(options) if options.outcome else None)
    with located(name_of(path)):
        report = check(instance, rows)
    print(report.to_text())
    return 0 if report else 1
