"""Verify the Vertex Cover reduction on a graph, step by step."""

import argparse

from ..io._graphs.names import NAMES
from ..io._graphs.read import read_graphs
from ..io._own.write import check_ending, write_instance
from ..io._text.files import located, name_of
from ..model._errors import InvalidInput
from ..model._side import first_few
from ..reduction import Reduction, Verification, from_graph, verify
from ..reduction._source import size_text
from .figure_options import add_figure, drawing, look, save
from .graph_options import add_gadget, add_graph_reading, gadget, graph_reading
from .options import add_clock, say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    text = f"a graph file (see --format); - for standard input; or {NAMES}"
    add("graph", metavar="GRAPH", help=text)
    add("-k", "--k", type=int, help="default: every k that the proof admits")
    add("--table", action="store_true", help="also print Table 1 for this graph")
    add("-o", "--output", metavar="FILE", help="also save the instance: .json, .csv or .xlsx")
    add("--figure", metavar="FILE", help="also draw it: .pdf, .svg, .png, or .tex for TikZ")
    text = "cover to outcome (the default), outcome to cover, the gadget alone, or Table 1 as .tex"
    add("--view", choices=["cover", "outcome", "gadget", "table"], default="cover", help=text)
    add_figure(parser)
    add_clock(parser, "then the answer is 'undecided'")
    add_gadget(parser)
    add_graph_reading(parser)


def run(options: argparse.Namespace) -> int:
    if options.output:
        check_ending(options.output)
    draw = drawing(options.figure, options.view == "table") if options.figure else None
    graphs, name = read_graphs(options.graph, **graph_reading(options)), name_of(options.graph)
    if len(graphs) > 1 and (draw or options.output):
        raise InvalidInput(f"{name} holds {len(graphs):,} graphs; --figure and -o are for one")
    status = 0
    for number, graph in enumerate(graphs, 1):
        place = name if len(graphs) == 1 else f"{name}, graph {number}"
        print("\n" * (number > 1), end="")
        say(f"read {place}: {size_text(graph)}; vertices {first_few(list(graph))}")
        with located(place):
            reduction = from_graph(graph, **gadget(options))
        report = _verified(reduction, options)
        status |= not report.ok
        if report.solution.stopped == "interrupt":
            raise KeyboardInterrupt
    if options.output:
        write_instance(reduction.instance, options.output)
    if draw and options.view == "table":
        save(reduction, options.figure, options)
    elif draw:
        figure = draw.reduction(report, view=options.view, k=options.k, **look(options))
        save(figure, options.figure, options)
    return status


def _verified(reduction: Reduction, options: argparse.Namespace) -> Verification:
    if options.table:
        print(reduction.to_text() + "\n")
    clock = {"time_limit": options.time_limit, "progress": options.progress}
    report = verify(reduction.graph, options.k, construction=lambda _: reduction, **clock)
    print(report.to_text(), flush=True)
    return report
