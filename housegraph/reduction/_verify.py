"""A reduction on one source, and the search for a source that breaks it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import TypeAlias

from ..model._display import counted
from ..model._errors import InvalidInput
from ..model._side import whole
from ..model._warnings import warn
from ..solvers._run import Bar, Run, in_batch
from ._catalogue import PAPERS, RECIPES
from ._catalogue.vertex_cover import Construction, TheoremCheck, from_graph
from ._checking.copies import own_copy
from ._checking.examine import Examination
from ._checking.findings import Undefined
from ._checking.maps import BoundRecipe
from ._checking.recipe import Recipe
from ._checking.report import Counterexample, Verification
from .problems._problem import Source
from .problems._sources import graph6_if_simple

#: What checks a recipe on one source.
Check: TypeAlias = Callable[[Source], Examination | TheoremCheck]


def verify(
    G: Source,
    k: int | None = None,
    *,
    recipe: Recipe | str = "vertex-cover",
    tries: int | None = None,
    construction: Construction = from_graph,
    time_limit: float | None = None,
    progress: bool | None = None,
    **gadget: object,
) -> Verification:
    """Check that a source has a solution for k exactly when its instance is within the threshold.

    The general solver answers for the instance, and the problem's oracle for the source. Both of
    the recipe's maps are tried too. By default this is Theorem 3.1, with each step of its proof.

    Args:
        G: A networkx or igraph graph, or a source of the recipe's problem.
        k: The one k to check; by default, every k to which the recipe applies.
        recipe: A :class:`Recipe`, or a name in :data:`RECIPES`. The default is Theorem 3.1.
        tries: How many solutions and cheapest allocations the maps get for each k. Dearer
            allocations and other payments are added, unless it is 1. By default they get all
            solutions up to 128 (or else 20) and 10 allocations; the paper's own gadget gets 1.
        construction: For Vertex Cover, a function of a networkx graph that returns
            ``(instance, threshold)``, the second being a function of k.
        time_limit: Seconds after which the status is ``"undecided"``.
        progress: True always shows progress and False never; by default long runs do.
        **gadget: Passed on to :func:`from_graph`, or to your ``construction``.

    Returns:
        The report, which is true if its ``status`` is ``"ok"``.

    Raises:
        InvalidInput: The source is malformed, or one of your functions other than a map raised.

    Examples:
        >>> import networkx as nx
        >>> verify(nx.complete_graph(3)).status, verify(nx.complete_graph(3), bonus=0).status
        ('ok', 'broken')
        >>> verify(nx.bull_graph(), recipe="clique").steps[-1].detail
        'neither for k = 4; both for k = 1 to 3'
    """
    recipe, check = chosen(recipe, construction, gadget)
    run = Run(time_limit=time_limit, progress=progress)
    k = None if k is None else whole(k, "k", least=0)
    run.keep_to_allowance()
    report = check(read_source(recipe, G)).verify(k, run, checked_tries(tries))
    run.report_end(is_proved=report.status != "undecided")
    return report


def read_source(recipe: Recipe, source: Source) -> Source:
    """In the form that the recipe's functions get, and sharing nothing with the caller's."""
    return recipe.problem.read(own_copy(source))


def checked_tries(tries: int | None) -> int | None:
    return None if tries is None else whole(tries, "tries")


def recipe_named(recipe: Recipe | str) -> Recipe:
    if isinstance(recipe, Recipe):
        return recipe
    if not (isinstance(recipe, str) and recipe in RECIPES):
        raise InvalidInput(f"recipe is {recipe!r:.60}, not a Recipe or one of {', '.join(RECIPES)}")
    return RECIPES[recipe]


def is_the_papers(recipe: Recipe) -> bool:
    """That one has the steps of a written proof, and pictures of its own."""
    return recipe is RECIPES[PAPERS]


def chosen(
    recipe: Recipe | str, construction: Construction, gadget: Mapping[str, object]
) -> tuple[Recipe, Check]:
    """What these three arguments describe together."""
    recipe = recipe_named(recipe)
    if isinstance(construction, Recipe):
        raise InvalidInput("a Recipe is passed as recipe=")
    if is_the_papers(recipe):
        return recipe, partial(TheoremCheck, construction, dict(gadget))
    changes = [name for name, value in gadget.items() if value is not None and value is not False]
    if construction is not from_graph:
        changes.append("construction")
    if changes:
        raise InvalidInput(f"{changes[0]}= is for Vertex Cover, not the recipe {recipe.name!r}")
    return recipe, partial(Examination, recipe)


def find_counterexample(
    construction: Construction | Recipe = from_graph,
    *,
    recipe: Recipe | str = "vertex-cover",
    max_vertices: int = 6,
    sources: Iterable[Source] | None = None,
    tries: int | None = None,
    progress: bool | None = None,
    **gadget: object,
) -> Counterexample | None:
    """Find a smallest source on which a reduction fails.

    A recipe fails with its equivalence or with a map. A gadget for Theorem 3.1 fails only with
    its equivalence. Sources for which there is no instance are skipped, with a warning.

    Args:
        construction: As for :func:`verify`; a :class:`Recipe` may stand here too.
        recipe: A :class:`Recipe`, or a name in :data:`RECIPES`. The default is Theorem 3.1.
        max_vertices: The size up to which the problem's own sources are tried. Graphs come by
            rising vertices, then edges.
        sources: Your own sources, to be tried in their order instead.
        tries: As for :func:`verify`.
        progress: True always shows progress and False never; by default long runs do.
        **gadget: Passed on to :func:`from_graph`, or to your ``construction``.

    Returns:
        The report on the first source that fails. None says only that those sources pass.

    Raises:
        InvalidInput: The recipe applies to none of the sources.

    Examples:
        >>> report = find_counterexample(good_houses=1)
        >>> list(report.graph.edges), report.broken_k
        ([(0, 1), (0, 2)], 1)
    """
    if isinstance(construction, Recipe):
        recipe, construction = construction, from_graph
    recipe, check = chosen(recipe, construction, gadget)
    size = whole(max_vertices, "max_vertices", least=3)
    tries = checked_tries(tries)
    if sources is None:
        sources = recipe.problem.sources(size)
    undefined: list[str] = []
    found = None
    compared = False
    with Bar(progress, unit=" sources") as bar:
        for source in (read_source(recipe, each) for each in sources):
            bar.update()
            found, has_cases = _tried_on(recipe, check, source, tries, undefined)
            compared |= has_cases
            if found is not None:
                break
    if not compared:
        raise InvalidInput(
            undefined[0] if undefined else "the recipe applies to none of the sources"
        )
    if undefined:
        warn(f"{counted(len(undefined), 'case')} had no instance; the first: {undefined[0]}")
    return None if found is None else Counterexample(**vars(found))


def _tried_on(
    recipe: Recipe, check: Check, source: Source, tries: int | None, undefined: list[str]
) -> tuple[Verification | None, bool]:
    """The report if the recipe fails on this source, and whether any k was compared."""
    try:
        with in_batch_on(source):
            if not BoundRecipe(recipe, source).sizes():
                return None, False
            examined = check(source)
            return examined.counterexample(tries, undefined), bool(examined.cases)
    except Undefined as error:
        undefined.append(str(error))
        return None, False


@contextmanager
def in_batch_on(source: Source) -> Iterator[None]:
    """Ctrl-C ends the whole batch, and an error names the graph."""
    try:
        with in_batch():
            yield
    except InvalidInput as error:
        code = graph6_if_simple(source)
        if code and not error.__cause__:  # an error with a cause has named its source already
            error.args = (f"on the graph {code:.60} (graph6): {error}", *error.args[1:])
        raise
