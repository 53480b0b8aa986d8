"""Verify a reduction on many graphs."""

import argparse
import sys
from collections.abc import Iterable

from ..io._options import GraphOptions
from ..model._errors import InvalidInput
from ..reduction import atlas, sweep
from ..reduction._sweep import has_graphs
from ..reduction.problems._problem import Source
from .figure_options import add_figure, drawing, figure_keywords, save
from .graph_options import add_gadget, gadget, recipe
from .options import add_clock
from .reading import add_reading
from .sources import sources_in


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group().add_argument
    text = "a file of graphs, or atlas (default: graph6 on standard input, as from geng)"
    add("graphs", nargs="?", metavar="GRAPHS", help=text)
    text = "every graph of up to N vertices (default: 7)"
    add("--atlas", type=int, nargs="?", const=7, metavar="N", help=text)
    add("--order", type=int, metavar="N", help="every graph of exactly N vertices (at most 9)")
    add = parser.add_argument
    add("-o", "--output", metavar="FILE", help="a CSV file for each row as it comes; - to print")
    add("--resume", action="store_true", help="carry on from the rows in that file")
    add("--retry", action="store_true", help="resume, and try the undecided rows again")
    add("-j", "--n-jobs", type=int, metavar="N", help="workers (default: 1; -1 for all cores)")
    add("--figure", metavar="FILE", help="also plot the rows: .pdf, .svg or .png")
    add_figure(parser)
    add_clock(parser, "for each graph; then it is 'undecided'")
    add_gadget(parser)
    add_reading(parser, GraphOptions)


def run(options: argparse.Namespace) -> int:
    draw = drawing(options.figure) if options.figure else None
    chosen = recipe(options)
    graphs: Iterable[Source] | str | int = options.order
    if options.atlas is not None:
        graphs = atlas(options.atlas) if has_graphs(chosen.problem) else options.atlas
    elif options.graphs == "atlas":
        graphs = "atlas"
    elif options.order is None:
        if options.graphs is None and sys.stdin.isatty():
            raise InvalidInput("give a file of graphs, atlas or --order, or pipe graph6 in")
        source = options.graphs or "-"
        if source == "-":  # a thread that waits in the buffered one would keep Python from ending
            source = getattr(getattr(sys.stdin, "buffer", None), "raw", source)
        graphs = sources_in(source, chosen.problem, options)
    names = ("resume", "retry", "tries", "n_jobs", "time_limit", "progress")
    passed = {name: vars(options)[name] for name in names}
    result = sweep(graphs, recipe=chosen, csv=options.output, **passed, **gadget(options))
    print(result.to_text(), file=sys.stderr if options.output == "-" else sys.stdout)
    if not result.complete:
        raise KeyboardInterrupt
    if draw:
        save(draw.sweep(result, **figure_keywords(options)), options.figure, options)
    return 0 if result.ok else 1
