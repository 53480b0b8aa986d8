"""A graph beside its gadget."""

from fractions import Fraction
from functools import partial
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..model._errors import InvalidInput
from ..model._limits import within
from ..model._outcome import Outcome
from ..reduction import Proof, Reduction, Verification, from_graph, minimum_cover
from ..solvers._methods import solve
from ._figure import show
from ._gadget import MOST_WISHES, Scene, gadget_panel, vertex_marks
from ._graph_layout import positions
from ._picture import MARGIN, Link, Page, Picture, Shape, fitted
from ._style import BLUE, FAINT, GREY, INK, MEDIUM, ORANGE, PALE, RED, THICK, THIN, WHITE, Style
from ._text import fraction, name

VIEWS = ("cover", "outcome", "gadget")
MOST_VERTICES = 80


def reduction(
    graph: Any,
    cover: Any = None,
    *,
    outcome: Outcome | None = None,
    view: str | None = None,
    k: int | None = None,
    explain: bool = True,
    ax: Axes | None = None,
    pos: Any = None,
    style: str | Style = "aaai",
    width: Any = "full",
) -> Figure:
    """The source graph beside its gadget, by type with counts, and the subsidy against k/|V|.

    ``graph`` may also be a reduction, or the report of ``verify``. ``view`` is ``"cover"``
    (cover ⇒ outcome; by default for a smallest cover), ``"outcome"`` (outcome ⇒ cover; by default
    for a cheapest outcome) or ``"gadget"``. ``explain`` adds the argument in words.
    ``pos`` maps the vertices to (x, y).
    """
    if isinstance(cover, Outcome):
        cover, outcome = None, cover
    view = view or ("cover" if outcome is None else "outcome")
    if view not in VIEWS:
        raise InvalidInput(f"view is {view!r}, not one of {', '.join(VIEWS)}")
    if (cover is not None and view != "cover") or (outcome is not None and view != "outcome"):
        raise InvalidInput("a cover goes with the view 'cover', and an outcome with 'outcome'")
    if isinstance(graph, Verification):
        if graph.reduction is None:
            raise InvalidInput("only gadgets of the paper's shape can be drawn")
        cover, outcome = graph.cover if cover is None else cover, outcome or graph.solution
        graph = graph.reduction
    built = graph if isinstance(graph, Reduction) else from_graph(graph)
    within(len(built.graph), MOST_VERTICES, "vertices to draw")
    proof = None
    if view == "cover":
        proof = built.steps_from_cover(minimum_cover(built.graph) if cover is None else cover)
    elif view == "outcome":
        proof = built.steps_from_outcome(outcome or solve(built.instance), k)
    k = k if k is not None or proof is None else proof.k
    layout = partial(_layout, built, view, proof, k, explain, pos or positions(built.graph))
    return show(layout, ax, style, width).figure  # type: ignore[return-value]


def _layout(
    built: Reduction, view: str, proof: Proof | None, k: Any, explain: bool, pos: Any, page: Page
) -> Picture:
    picture, gadget = Picture(page), built._gadget
    em, beside = picture.em, page.width >= 40 * picture.em
    source = picture.panel(
        (0.27 if len(built.graph) <= 8 else 0.3) * page.width if beside else page.width
    )
    right = picture.panel(page.width - source.width - em if beside else page.width)
    marks, key = vertex_marks(picture, gadget)
    scene = Scene(gadget, None, set(), marks)
    if proof is not None:
        scene = scene._replace(outcome=proof.outcome, cover=proof.cover)
    titles = {
        "gadget": ("Graph", "Its house allocation instance"),
        "cover": (
            "A vertex cover C …",
            "… gives an envy-free outcome" if proof else "… fails here",
        ),
        "outcome": ("… gives the cover T" if proof else "… gives the set T", "An outcome …"),
    }[view]
    for panel, title in zip((source, right), titles, strict=True):
        panel.paragraph(title, bold=True)
    gadget_panel(right, scene)
    height = right.height - source.height - em if beside else min(0.45 * page.width, 16 * em)
    _source_panel(source, scene, pos, min(height, 1.15 * source.width))
    first, second = (right, source) if view == "outcome" else (source, right)
    picture.insert(first, 0, 0)
    picture.insert(second, *((first.width + em, 0) if beside else (0, first.height + em / 2)))

    picture.height += 0.4 * em
    picture.legend(_key(scene, view, em))
    if key:
        picture.paragraph(key, GREY)
    if scene.outcome:
        picture.height += 0.5 * em
        _budget(picture, scene, scene.outcome, k)
    picture.height += 0.4 * em
    for step, text in enumerate(_story(scene, view, proof, k) if explain else (), 1):
        picture.paragraph(text, indent=f"{step}." if proof else "")
    picture.height += MARGIN
    return picture


def _source_panel(picture: Picture, scene: Scene, pos: Any, height: float) -> None:
    graph, em, top = scene.gadget.graph, picture.em, picture.height
    radius = scene.radius(picture)
    box = (em + MARGIN, top + 1.5 * em, picture.width - em - MARGIN, top + height - em)
    points = dict(zip(graph, fitted(pos, list(graph), box, keep_shape=True), strict=True))
    spots = list(points.values())
    gaps = (max(abs(a[0] - b[0]), abs(a[1] - b[1])) for k, a in enumerate(spots) for b in spots[:k])
    radius = min(radius, max(0.5 * min(gaps, default=2 * radius), 0.25 * em))
    taken = scene.ends_taken()
    for edge in graph.edges:
        tail, head = edge[::-1] if taken.get(edge) == edge[0] else edge
        if edge in taken:
            link = Link(
                points[tail],
                points[head],
                BLUE,
                MEDIUM if len(taken) < 40 else THIN,
                arrow=len(taken) < 40,
            )
        else:
            uncovered = scene.outcome is not None
            link = Link(points[tail], points[head], RED if uncovered else INK, MEDIUM, uncovered)
        picture.links.append(link.trimmed(radius, radius + 0.8 * link.arrow))
    for v, at in points.items():
        scene.vertex(picture, v, at, radius)
    picture.height += height


def _key(scene: Scene, view: str, em: float) -> list[tuple[Shape | Link, str]]:
    def link(*look: Any, **more: Any) -> Link:
        return Link((0, 0), (0, 0), *look, **more)

    bonus, size = fraction(scene.gadget.bonus), (0.8 * em, 0.8 * em)
    if not scene.outcome:
        return [(link(GREY), "utility 1"), (link(INK, THICK), f"utility 1 + {bonus}")]
    return [
        (
            Shape("ellipse", (0, 0), size, ORANGE, INK, THICK),
            f"in {'C' if view == 'cover' else 'T'}",
        ),
        (link(BLUE, MEDIUM, arrow=True), "holds"),
        *[(link(FAINT), "likes as much")] * (0 < len(scene.gadget.graph.edges) <= MOST_WISHES),
        (link(RED, MEDIUM, True, True), "would envy, if unpaid"),
        (Shape("box", (0, 0), size, WHITE, FAINT), "empty"),
    ]


def _budget(picture: Picture, scene: Scene, outcome: Outcome, k: int) -> None:
    """The total as a bar with a part for each vertex, above a scale of thresholds."""
    em, line, gadget = picture.em, picture.line, scene.gadget
    paid = gadget.paid(outcome.assignments)
    others = outcome._total - sum(paid.values())
    thresholds = [gadget.threshold(j) for j in range(max(k + 2, 3))]
    end = max(outcome._total, *thresholds) or 1
    heading = f"total {fraction(outcome._total)}"
    left = MARGIN + picture.widest([heading, "threshold"]) + em
    right, top = picture.width - MARGIN - 1.6 * em, picture.height

    def x(amount: Any) -> float:
        return left + (right - left) * max(0.0, float(Fraction(amount) / end))

    picture.write(heading, (MARGIN, top + 0.6 * line), "left", RED)
    done: Any = 0
    for mark, amount in [*((scene.marks[v], paid[v]) for v in gadget.graph), ("others", others)]:
        if amount > 0:
            box = x(done), top, x(done + amount), top + 1.2 * line
            picture.bar(box, PALE if mark == "others" else ORANGE, INK, THIN)
            if picture.measure(mark) + 1 < box[2] - box[0]:
                picture.write(mark, ((box[0] + box[2]) / 2, top + 0.6 * line))
            done += amount
    axis, y = top + 1.45 * line, top + 2.3 * line
    picture.links.append(Link((left, axis), (right, axis), GREY))
    picture.write("threshold", (MARGIN, y), "left", GREY)
    ticks = [
        fraction(limit) if gadget.changed or not j else f"{j}/{len(gadget.graph)}"
        for j, limit in enumerate(thresholds)
    ]
    main = f"{'' if gadget.changed else 'k/|V| = '}{ticks[k]}"
    half = picture.measure(main, True) / 2
    centre = min(max(x(thresholds[k]), left - 0.5 * em + half), picture.width - MARGIN - half)
    picture.write(main, (centre, y), bold=True)
    picture.bar((x(thresholds[k]) - 0.8, top - 2, x(thresholds[k]) + 0.8, axis + 3), INK, None)
    spans = [(centre - half, centre + half)]
    for text, limit in zip(ticks, thresholds, strict=True):
        picture.links.append(Link((x(limit), axis), (x(limit), axis + 2.5), GREY))
        span = x(limit) - picture.measure(text) / 2 - 2, x(limit) + picture.measure(text) / 2 + 2
        if (
            left - em < span[0]
            and span[1] < picture.width
            and all(span[1] < a or span[0] > b for a, b in spans)
        ):
            picture.write(text, (x(limit), y), colour=GREY)
            spans.append(span)
    picture.height = y + line / 2


def _story(scene: Scene, view: str, proof: Proof | None, k: Any) -> list[str]:
    gadget = scene.gadget
    bonus, agents = fraction(gadget.bonus), gadget.vertex_agents
    if proof is None:
        return ["An edge agent also values the special houses at 1. Every utility not shown is 0."]
    if not proof.ok or not scene.outcome:
        return [
            f"This step fails: {name(step.name)} ({name(step.detail)})." for step in proof.failed
        ]
    limit, total = gadget.threshold(k), scene.outcome._total
    if view == "cover":
        return [
            "Every edge has an end in C, and its agent takes a good house of that end.",
            f"That end’s {agents:,} vertex agents, in bad houses, would envy her by {bonus}, "
            "so each is paid that much. Other good houses stay empty, and are not envied.",
            f"So each vertex of C costs {fraction(agents * gadget.bonus)}: {fraction(total)} in "
            f"all, {'within' if total <= limit else 'over'} the threshold for k = {k}.",
        ]
    short = gadget.without_good_house
    due = short * gadget.bonus
    return [
        "No subsidy reaches 1, so the special agents fill the special houses, and each edge agent "
        "holds a good house of one of her ends. Those ends form T, a cover.",
        f"At each vertex of T, at least {short:,} of the {agents:,} vertex agents get no good "
        f"house, and need {bonus} each: {fraction(due)} or more a vertex.",
        f"So {k + 1} such vertices would cost {fraction((k + 1) * due)}, against a threshold of "
        f"{fraction(limit)}. Here |T| = {len(proof.cover)} ≤ k = {k}.",
    ]
