"""Divide a rent without envy, among as many agents as there are rooms."""

import argparse

from ..analysis import divide_rent
from ..io._options import InstanceOptions
from ..io._text.spelling import read_number
from .options import typed
from .reading import add_reading, read


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="what each room is worth to each agent; - for standard input")
    add("--rent", type=typed(read_number), required=True, metavar="AMOUNT", help="the whole rent")
    add_reading(parser, InstanceOptions)


def run(options: argparse.Namespace) -> int:
    print(divide_rent(read(options), options.rent).to_text())
    return 0
