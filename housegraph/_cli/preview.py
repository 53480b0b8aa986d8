"""Describe a table's columns, to find the options that read it."""

import argparse

from ..io._preview import preview


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a table or a workbook; - is standard input")
    add("--header", action=argparse.BooleanOptionalAction, help="the first row holds labels")
    add("--skip-rows", nargs="*", action="extend", metavar="ROW", help="rows to leave out")
    add("--delimiter", metavar="MARK", help="a character, tab or space")
    add("--encoding", metavar="NAME", help="such as cp1251")
    add("--sheet", metavar="NAME", help="a workbook's sheet")


def run(options: argparse.Namespace) -> int:
    names = "header", "skip_rows", "delimiter", "encoding", "sheet"
    print(preview(options.file, **{name: getattr(options, name) for name in names}).to_text())
    return 0
