"""The sources of a recipe, from a file in the format that its problem needs."""

import argparse
import json
from collections.abc import Iterable

from ..io._formula import read_formula
from ..io._graphs.read import iter_graphs, read_graphs
from ..io._options import GraphOptions
from ..io._text.files import decode, located, source_of
from ..model._errors import InvalidInput
from ..model._types import Readable
from ..reduction import Problem, problems
from ..reduction._sweep import has_graphs
from ..reduction.problems._problem import Source
from .reading import given

IN_JSON = (
    problems.bin_packing,
    problems.set_cover,
    problems.exact_cover,
    problems.red_blue_set_cover,
)


def sources_in(
    path: Readable, problem: Problem, options: argparse.Namespace, at_once: bool = False
) -> Iterable[Source]:
    """DIMACS CNF for SAT, JSON for another problem that is not about graphs, and else graphs."""
    told = given(options, GraphOptions)
    is_sat = problem.read is problems.sat.read
    is_json = isinstance(path, str) and (path.lstrip()[:1] in ("[", "{") or path.endswith(".json"))
    needs_json = problem in IN_JSON
    if not (is_sat or needs_json or (is_json and not has_graphs(problem))):
        return (read_graphs if at_once else iter_graphs)(path, **told)
    flags = [name for name, value in told.items() if value]
    if flags:
        raise InvalidInput(f"{flags[0]}= is for graphs, and {problem.name} has other sources")
    return [read_formula(path) if is_sat and not is_json else _from_json(path, problem)]


def _from_json(path: Readable, problem: Problem) -> Source:
    """From a file, or from the argument itself."""
    if isinstance(path, str) and path.lstrip()[:1] in ("[", "{"):
        name, text = "the argument", path
    else:
        source = source_of(path)
        name, text = source.name, decode(source.data, None).text
    with located(name):
        try:
            return json.loads(text)
        except (ValueError, RecursionError) as error:
            raise InvalidInput(f"a source of {problem.name} is written in JSON ({error})") from None
