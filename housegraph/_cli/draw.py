"""Solve an instance, or take a saved outcome, and draw it."""

import argparse

from ..analysis import Frontier, frontier
from ..io._options import InstanceOptions
from ..io._outcomes import holds_outcome, read_outcome
from ..model._cohort import is_cohort
from ..model._errors import InvalidInput
from ..model._instance import Instance
from ..model._outcome import Outcome
from ..model._warnings import warn
from .figure_options import add_figure, drawing, figure_keywords, save
from .options import add_solving, asked, say, solved
from .reading import add_reading, read, refuse_features

KINDS = {
    "bipartite": "bipartite",
    "cohort": "cohort",
    "envy": "envy_graph",
    "before-after": "before_and_after",
    "network": "network",
    "utilities": "utilities",
    "window": "window",
    "frontier": "frontier",
    "table": None,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="an instance, or an outcome saved as JSON")
    add("-o", "--output", required=True, metavar="FILE", help=".pdf, .svg, .png, or .tex for TikZ")
    text = f"{', '.join(KINDS)} (default: cohort if it is large, else network or bipartite)"
    add("--kind", choices=KINDS, metavar="KIND", help=text)
    add_figure(parser)
    add_solving(parser)
    add_reading(parser, InstanceOptions)


def run(options: argparse.Namespace) -> int:
    draw = drawing(options.output, table=options.kind == "table")
    objective, efficient = asked(options)
    if options.kind == "window" and not objective.pays:
        raise InvalidInput("--kind window is about subsidies, and not --least-envy")
    if options.kind in ("window", "frontier") and (efficient or options.then):
        warn(f"--kind {options.kind} ignores --efficient, --egalitarian and --then")
    subject: Instance | Frontier | Outcome
    if options.kind == "window":
        subject = read(options)
    elif options.kind == "frontier":
        subject = frontier(
            read(options),
            objective=objective.name,
            time_limit=options.time_limit,
            progress=options.progress,
        )
    elif holds_outcome(options.file):
        refuse_features(options)
        subject = read_outcome(options.file)
    else:
        subject = solved(read(options), options)
    kind = options.kind or "bipartite"
    if not options.kind and isinstance(subject, Outcome):
        if is_cohort(subject.instance):
            kind = "cohort"
        elif subject.instance.network is not None:
            kind = "network"
    function = KINDS[kind]
    figure = getattr(draw, function)(subject, **figure_keywords(options)) if function else subject
    save(figure, options.output, options)
    say(f"wrote {options.output}")
    return 0
