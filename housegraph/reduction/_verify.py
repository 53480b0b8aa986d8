"""A reduction on one source, and the search for a source that breaks it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from ..model._display import counted
from ..model._errors import InvalidInput
from ..model._side import whole
from ..model._warnings import warn
from ..solvers._methods import solve
from ..solvers._run import Bar, Run, in_batch
from ._clique import CLIQUE
from ._construction import from_graph
from ._cover import cover_within
from ._examine import Examination, Undefined
from ._recipe import Recipe
from ._report import BROKEN, PROOF_FAILS, Counterexample, Verification, equivalence_step, map_steps
from ._source import graph6_if_simple, simple_graph
from ._theorem import VERTEX_COVER, Built, build

RECIPES = {"vertex-cover": VERTEX_COVER, "clique": CLIQUE}
TRIES = 10


def verify(
    G: Any,
    k: int | None = None,
    *,
    recipe: Recipe | str = "vertex-cover",
    tries: int | None = None,
    construction: Callable[..., Any] = from_graph,
    time_limit: float | None = None,
    progress: bool | None = None,
    **gadget: Any,
) -> Verification:
    """Check that the source G has a solution for k exactly when the threshold is enough.

    The general solver answers for the instance, and the problem's oracle for the source. By
    default every k to which the recipe applies is checked, and so are both of its maps.

    Args:
        recipe: A :class:`Recipe`, ``"vertex-cover"`` (Theorem 3.1) or ``"clique"``.
        tries: How many solutions and cheapest outcomes the maps get for each k; dearer outcomes
            are added. The default is 10, but 1 for the paper's own gadget, which it has proved.
        construction: For Vertex Cover, a function of a networkx graph that returns
            ``(instance, threshold)``, the second being a function of k.
        gadget: Passed on to :func:`from_graph`, or to your ``construction``.

    >>> import networkx as nx
    >>> verify(nx.complete_graph(3)).status, verify(nx.complete_graph(3), bonus=0).status
    ('ok', 'broken')
    >>> verify(nx.bull_graph(), recipe="clique").steps[-1].detail
    'neither for k = 4; both for k = 1 to 3'
    """
    recipe, run = (
        chosen(recipe, construction, gadget),
        Run(time_limit=time_limit, progress=progress),
    )
    k = None if k is None else whole(k, "k", least=0)
    tries = None if tries is None else whole(tries, "tries")
    if recipe is not VERTEX_COVER:
        return verify_recipe(recipe, recipe.problem.read(G), k, run, tries)
    graph = simple_graph(G)
    return verify_theorem(build(graph, construction, gadget), graph, k, run, tries)


def chosen(recipe: Any, construction: Any, gadget: dict[str, Any]) -> Recipe:
    if not isinstance(recipe, Recipe):
        if not (isinstance(recipe, str) and recipe in RECIPES):
            raise InvalidInput(f"recipe is {recipe!r:.60}, not a Recipe, {' or '.join(RECIPES)}")
        recipe = RECIPES[recipe]
    if isinstance(construction, Recipe):
        raise InvalidInput("a Recipe is passed as recipe=")
    given = [name for name, value in gadget.items() if value is not None and value is not False]
    given += ["construction"] * (construction is not from_graph)
    if given and recipe is not VERTEX_COVER:
        raise InvalidInput(f"{given[0]}= is for Vertex Cover, not the recipe {recipe.name!r}")
    return recipe


def verify_recipe(
    recipe: Recipe,
    source: Any,
    k: int | None,
    run: Run,
    tries: int | None,
    undefined: list[str] | None = None,
) -> Verification:
    done = Examination(recipe, source, run, tries or TRIES, undefined)
    if k is not None and not done.applies(k):
        raise InvalidInput(f"the recipe {recipe.name!r} does not apply to this source for k = {k}")
    done.examine(done.sizes() if k is None else [k])
    decided = not run.stopped and all(None not in case[2:] for case in done.cases)
    broken = [case.k for case in done.cases if case.broken]
    steps = map_steps(done)
    steps += [equivalence_step(done, "solution")] * bool(broken or (decided and done.cases))
    notes = ["the recipe applies to no k for this source"] * (not done.cases)
    notes += [f"there is no {name} map to check" for name in done.tried if not vars(recipe)[name]]
    failure = min(done.failures, key=lambda each: each.k not in broken, default=None)
    solved: Any = done.solved.get(failure.k if failure else max(done.solved, default=0))
    found = done.cases, steps, notes, recipe, failure, done.tried, decided
    return Verification(source, None, None, solved, *found)


def verify_theorem(
    built: Built, graph: Any, k: int | None, run: Run, tries: int | None
) -> Verification:
    """Its recipe, on the minimum subsidy and the cover number, and then the paper's own steps."""
    reduction, admitted = built.reduction, range(1, len(graph) - 1)
    cover = cover_within(graph, Run(time_limit=max(run.remaining(), 0) / 2))
    solution = solve(built.instance, time_limit=max(run.remaining(), 0), progress=run.progress)
    tries = tries or (TRIES if reduction and reduction._gadget.changed else 1)
    done = Examination(built.recipe(cover), graph, run, tries if solution.optimal else 1)
    done.examine(admitted if k is None else [k], solution)
    decided, steps, notes = cover is not None and solution.optimal and not run.stopped, [], []
    if reduction and cover is not None:
        steps += reduction.steps_from_cover(cover).steps
    met = [case.k for case in done.cases if case.has_outcome and case.k < len(graph) - 1]
    if reduction and met:
        steps += reduction.steps_from_outcome(solution, met[0]).steps
    broken = any(case.broken for case in done.cases)
    if not broken and all(step.ok for step in steps):
        steps += [step for step in map_steps(done) if not step.ok]
    steps += [equivalence_step(done, "cover")] * bool(broken or (decided and done.cases))
    if not done.cases:
        notes.append("the proof assumes 1 ≤ k < |V| − 1, so it admits no k for this graph")
    elif k is not None and k not in admitted:
        assumed = "k ≥ 1" if k == 0 else "k < |V| − 1"
        notes.append(f"the proof assumes {assumed}, which k = {k} is not; both sides are compared")
    if broken and not reduction:
        notes.append("a reduction from another problem is a Recipe, passed as recipe=")
    found = done.cases, steps, notes, None, next(iter(done.failures), None), done.tried, decided
    return Verification(graph, reduction, cover, solution, *found)


def find_counterexample(
    construction: Callable[..., Any] | Recipe = from_graph,
    *,
    recipe: Recipe | str = "vertex-cover",
    max_vertices: int = 6,
    sources: Iterable[Any] | None = None,
    tries: int | None = None,
    progress: bool | None = None,
    **gadget: Any,
) -> Counterexample | None:
    """The report on a smallest source on which a reduction fails.

    Tries every graph by rising vertices, then edges; or the problem's own sources up to that
    size; or your ``sources``. None says only that those pass. A recipe fails with its equivalence
    or a map, and a gadget for Theorem 3.1 only with its equivalence. Sources for which there is no
    instance are skipped, with a warning.

    >>> report = find_counterexample(good_houses=1)
    >>> list(report.graph.edges), report.broken_k
    ([(0, 1), (0, 2)], 1)
    """
    if isinstance(construction, Recipe):
        recipe = construction
        construction = from_graph
    recipe, size = (
        chosen(recipe, construction, gadget),
        whole(max_vertices, "max_vertices", least=3),
    )
    tries = None if tries is None else whole(tries, "tries")
    sources = recipe.problem.sources(size) if sources is None else sources
    undefined: list[str] = []
    found, compared = None, False
    with Bar(progress, unit=" sources") as bar:
        for source in map(recipe.problem.read, sources):
            bar.update()
            if recipe is VERTEX_COVER and len(source) < 3:
                continue
            try:
                with in_batch_on(source):
                    if recipe is VERTEX_COVER:
                        built = build(source, construction, gadget)
                        report = verify_theorem(built, source, None, Run(), 1)
                    else:
                        report = verify_recipe(recipe, source, None, Run(), tries, undefined)
            except Undefined as error:
                undefined.append(str(error))
                continue
            compared |= bool(report.cases)
            if report.status == BROKEN or (report.status == PROOF_FAILS and report.recipe):
                found = Counterexample(**vars(report))
                break
    if not compared:
        raise InvalidInput(
            undefined[0] if undefined else "the recipe applies to none of the sources"
        )
    if undefined:
        warn(f"{counted(len(undefined), 'case')} had no instance; the first: {undefined[0]}")
    return found


@contextmanager
def in_batch_on(source: Any) -> Iterator[None]:
    """Ctrl-C ends the whole batch, and an error names the graph."""
    try:
        with in_batch():
            yield
    except InvalidInput as error:
        if not (code := graph6_if_simple(source)) or error.__cause__:  # which has named it already
            raise
        error.args = (f"on the graph {code:.60} (graph6): {error}", *error.args[1:])
        raise
