"""Verify a reduction on a graph or another source, step by step."""

import argparse

from ..io._graphs.names import NAMES
from ..io._options import GraphOptions
from ..io._own.write import check_ending, write_instance
from ..io._text.files import located, name_of
from ..model._conversions import is_networkx
from ..model._display import Printout
from ..model._errors import InvalidInput
from ..model._outcome import Solution
from ..model._side import first_few
from ..reduction import RECIPES, Reduction, Verification, verify
from ..reduction._catalogue import SUMMARIES
from ..reduction.problems._problem import Source, source_text
from ..reduction.problems._sources import size_text
from ..solvers._solve import solve
from .figure_options import add_figure, drawing, figure_keywords, save
from .graph_options import add_gadget, gadget, recipe
from .options import add_clock, say, write_certificate
from .reading import add_reading
from .sources import sources_in


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    text = f"a graph file (see --format); - for standard input; or {NAMES}. A recipe from SAT "
    text += "takes DIMACS CNF, and one from another problem JSON, such as '[[3, 2, 2], 4]'"
    add("graph", nargs="?", metavar="SOURCE", help=text)
    add("--list", action="store_true", help="show the built-in recipes")
    add("-k", "--k", type=int, help="default: every k that the proof admits")
    add("--table", action="store_true", help="also print Table 1 for this graph")
    add("-o", "--output", metavar="FILE", help="also save the instance: .json, .csv or .xlsx")
    add("--certificate", metavar="FILE", help="also write a proof of its minimum subsidy")
    add("--figure", metavar="FILE", help="also draw it: .pdf, .svg, .png, or .tex for TikZ")
    text = "a direction of the proof (default: forward), the gadget alone, or its table as .tex"
    add(
        "--view",
        choices=["forward", "cover", "backward", "outcome", "both", "gadget", "table"],
        help=text,
    )
    add("--symbolic", action="store_true", help="write the gadget's numbers as powers of |V|")
    add_figure(parser)
    add_clock(parser, "then the answer is 'undecided'")
    add_gadget(parser)
    add_reading(parser, GraphOptions)


def run(options: argparse.Namespace) -> int:
    if options.list:
        print(_catalogue().text())
        return 0
    if options.graph is None:
        raise InvalidInput("give a source, such as a graph file or petersen; or --list")
    return _verify_and_write(options)


def _catalogue() -> Printout:
    rows = [
        [name, each.problem.name, each.target, SUMMARIES[name]] for name, each in RECIPES.items()
    ]
    return Printout("Recipes for --recipe", ["name", "from", "target", "shows"], rows)


def _described(source: Source) -> str:
    if is_networkx(source):
        return f"{size_text(source)}; vertices {first_few(list(source))}"
    return source_text(source)


def _verify_and_write(options: argparse.Namespace) -> int:
    if options.output:
        check_ending(options.output)
    draw = drawing(options.figure, options.view == "table") if options.figure else None
    chosen = recipe(options)
    wants_instance = options.output or options.certificate or options.view == "table"
    depends_on_k = chosen is not RECIPES["vertex-cover"]
    if depends_on_k and options.k is None and (wants_instance or options.table):
        raise InvalidInput("a recipe's instance may depend on k, so give -k")
    graphs = list(sources_in(options.graph, chosen.problem, options, at_once=True))
    name = name_of(options.graph)
    if len(graphs) > 1 and (draw or options.output or options.certificate):
        raise InvalidInput(f"{name} holds {len(graphs):,} graphs; a file is written for one")
    passed = {name: vars(options)[name] for name in ("time_limit", "progress", "tries")}
    status = 0
    for number, graph in enumerate(graphs, 1):
        place = name if len(graphs) == 1 else f"{name}, graph {number}"
        if number > 1:
            print()
        say(f"read {place}: {_described(graph)}")
        with located(place):
            report = verify(graph, options.k, recipe=chosen, **passed, **gadget(options))
        _print(report, options)
        if not report.ok:
            status = 1
        if report.solution and report.solution.stopped == "interrupt":
            raise KeyboardInterrupt
    if wants_instance:
        _write_instance(report, options)
    if draw and options.view != "table":
        figure = draw.reduction(
            report,
            view=options.view,
            k=options.k,
            symbolic=options.symbolic,
            **figure_keywords(options),
        )
        save(figure, options.figure, options)
    return status


def _print(report: Verification, options: argparse.Namespace) -> None:
    if options.table and isinstance(report.reduction, Reduction):
        print(report.reduction.to_text(symbolic=options.symbolic) + "\n")
    elif options.table and report.solution:
        print(report.solution.instance.to_text() + "\n")
    print(report.to_text(), flush=True)


def _write_instance(report: Verification, options: argparse.Namespace) -> None:
    """Whichever of the instance, its certificate and its table were asked for."""
    solution = report.solution
    if solution is None:
        raise InvalidInput("not everybody can be housed, so there is no instance to write")
    if options.certificate:
        if not isinstance(solution, Solution) or solution.objective != "total":
            target = "the largest" if isinstance(solution, Solution) else "envy"
            raise InvalidInput(
                f"a certificate is for the total subsidy, and the target is {target}"
            )
        if not solution.optimal and report.recipe:  # it was solved only as far as the threshold
            solution = solve(solution.instance, time_limit=options.time_limit)
        write_certificate(solution, options)
    if options.output:
        write_instance(solution.instance, options.output)
    if options.figure and options.view == "table":
        table = report.reduction or solution.instance
        save(table, options.figure, options, symbolic=options.symbolic)
