"""Verify the Vertex Cover reduction on many graphs."""

import argparse
from typing import Any

from ..io._graphs import iter_graphs
from ..reduction import atlas, sweep
from .figure_options import add_figure, drawing, look, save
from .graph_options import add_gadget, add_graph_reading, gadget, graph_reading
from .options import add_clock


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    text = "a file of graphs; - for graph6 on standard input, as from geng; or atlas"
    add("graphs", nargs="?", metavar="GRAPHS", help=text)
    text = "every graph of up to N vertices (default: 7)"
    add("--atlas", type=int, nargs="?", const=7, metavar="N", help=text)
    add("--order", type=int, metavar="N", help="every graph of exactly N vertices (at most 9)")
    add = parser.add_argument
    add("-o", "--output", metavar="FILE", help="a CSV file that gets each row as it comes")
    add("--resume", action="store_true", help="carry on from the rows in that file")
    add("-j", "--n-jobs", type=int, metavar="N", help="workers (default: 1; -1 for all cores)")
    add("--figure", metavar="FILE", help="also plot the rows: .pdf, .svg or .png")
    add_figure(parser)
    add_clock(parser, "for each graph; then it is 'undecided'")
    add_gadget(parser)
    add_graph_reading(parser)


def run(options: argparse.Namespace) -> int:
    draw = drawing(options.figure) if options.figure else None
    graphs: Any = options.order
    if options.atlas is not None:
        graphs = atlas(options.atlas)
    elif options.graphs == "atlas":
        graphs = atlas()
    elif options.graphs is not None:
        graphs = iter_graphs(options.graphs, **graph_reading(options))
    names = ("resume", "n_jobs", "time_limit", "progress")
    given = {name: vars(options)[name] for name in names}
    result = sweep(graphs, csv=options.output, **given, **gadget(options))
    print(result.to_text())
    if not result.complete:
        raise KeyboardInterrupt
    if draw:
        save(draw.sweep(result, **look(options)), options.figure, options)
    return 0 if result.ok else 1
