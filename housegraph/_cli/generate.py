"""Write a random instance."""

import argparse
import sys

from .._writing import csv_line
from ..generate import FAMILIES
from ..io._own.write import instance_rows, write_instance


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("family", choices=FAMILIES, metavar="FAMILY", help=", ".join(FAMILIES))
    add("n", type=int, help="the number of agents")
    add("m", type=int, help="the number of houses")
    add("--seed", type=int, default=0, help="default: 0")
    add("-o", "--output", metavar="FILE", help=".csv, .json or .xlsx (default: CSV, printed)")


def run(options: argparse.Namespace) -> int:
    instance = FAMILIES[options.family](options.n, options.m, seed=options.seed)
    if options.output:
        write_instance(instance, options.output)
    else:
        sys.stdout.writelines(map(csv_line, instance_rows(instance)))
    return 0
