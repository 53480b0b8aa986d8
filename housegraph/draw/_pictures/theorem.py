"""Theorem 3.1: a graph beside its gadget, in either direction of the proof."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import NamedTuple

from ...model._outcome import Outcome
from ...model._view import view
from ...reduction import Proof, Reduction
from .._render.look import Look, Positions
from .._render.marks import LegendEntry, Link, Paint, stroke, swatch
from .._render.picture import Page, Picture
from .._render.style import CHOSEN, ENVY, FAINT, HELD, INK, MEDIUM, MUTED, PAPER, THICK
from .._render.text import formula, name
from .budget import OTHERS, Amount, budget_bar
from .gadget import MOST_WISHES, WOULD_ENVY, Scene, gadget_panel
from .source import graph_panel, names_of, panels, side_by_side, vertices_of

SYMBOLS = re.compile(r"\|T\| = \d+|\bk = \d+|\b[CT]\b")
END = 2.6  # the weight of the part of an edge that is at the end which covers it


class Direction(NamedTuple):
    """Without a ``proof``, it shows the gadget alone, or a set that is no cover."""

    built: Reduction
    direction: str
    proof: Proof | None
    chosen: set[Hashable]
    k: int | None


def theorem_picture(
    shown: Direction, pos: Positions, symbolic: bool, bar: bool, page: Page
) -> Picture:
    picture = Picture(page)
    built, direction, proof, chosen, _ = shown
    k = shown.k or 0
    vertices = vertices_of(picture, names_of(picture, built.graph), chosen)
    scene = Scene(built._gadget, proof.outcome if proof is not None else None, vertices, symbolic)
    titles = {
        "gadget": ("Graph", "Its house allocation instance"),
        "cover": (
            "A vertex cover C …",
            "… gives an envy-free outcome" if proof else "… fails here",
        ),
        "outcome": ("An outcome …", "… gives the cover T" if proof else "… gives the set T"),
        "uncovered": ("C is no vertex cover …", "… so it gives no outcome"),
    }[direction]
    titles = _with_symbols(titles[0], page.look), _with_symbols(titles[1], page.look)
    taken = scene.ends_taken()
    share = 0.27 if len(built.graph) <= 8 else 0.3
    source, instance = panels(picture, share, titles, direction == "outcome")
    gadget_panel(instance, scene)

    def edge(x: Hashable, y: Hashable, link: Link) -> list[Link]:
        if (x, y) in taken:
            end = link.part(0, 0.3) if taken[x, y] == x else link.part(0.7, 1)
            return [link, replace(end, colour=HELD, weight=END * link.weight / MEDIUM, whole=None)]
        uncovered = direction != "gadget" and chosen.isdisjoint((x, y))
        return [replace(link, colour=ENVY, weight=THICK, dashed=True) if uncovered else link]

    beside = source.width < page.width
    height = instance.height - source.height if beside else min(0.45 * page.width, 16 * picture.em)
    graph_panel(source, built.graph, vertices, pos, min(height, 1.3 * source.width), edge)
    side_by_side(picture, source, instance, direction == "outcome")
    picture.legend(_legend(scene, direction, picture), gap=0.5 if page.height else 1)
    if vertices.key:
        picture.paragraph(vertices.key, MUTED)
    if scene.outcome and bar:
        _budget(picture, scene, scene.outcome, k)
    story = _story(scene, direction, proof, k)
    if proof is None or proof.ok:  # the text of a failure may hold the user's labels
        story = [_with_symbols(line, page.look) for line in story]
    picture.caption(*story, numbered=bool(proof))
    return picture


def _with_symbols(text: str, look: Look) -> str:
    return SYMBOLS.sub(lambda match: look.symbol(match[0]), text)


def _legend(scene: Scene, direction: str, picture: Picture) -> list[LegendEntry]:
    size = 0.8 * picture.em, 0.8 * picture.em
    edges = scene.gadget.graph.edges
    legend: list[LegendEntry] = []
    if direction != "gadget":
        chosen = swatch(size, Paint(CHOSEN, INK, THICK), "ellipse")
        entry = "in T" if direction == "outcome" else "in C"
        is_reworded = isinstance(picture.look.legend, Mapping) and entry in picture.look.legend
        legend.append((chosen, entry if is_reworded else _with_symbols(entry, picture.look)))
        if any(map(scene.vertices.chosen.isdisjoint, edges)):
            legend.append((stroke(ENVY, THICK, dashed=True), "uncovered"))
    if not scene.outcome:
        legend.append((stroke(MUTED), "utility 1"))
        legend.append((stroke(INK, THICK), f"utility 1 + {scene.value('bonus')}"))
        return legend
    if edges:
        legend.append((stroke(HELD, END), "covering end"))
    legend.append((stroke(HELD, MEDIUM, arrow=True), "holds"))
    if 0 < len(edges) <= MOST_WISHES:
        legend.append((stroke(FAINT), "likes as much"))
    legend.append((WOULD_ENVY, "would envy, if unpaid"))
    legend.append((swatch(size, Paint(PAPER, FAINT)), "empty"))
    return legend


def _budget(picture: Picture, scene: Scene, outcome: Outcome, k: int) -> None:
    gadget = scene.gadget
    paid = gadget.paid(outcome.assignments)
    parts = [Amount(scene.vertices.marks[v], amount) for v, amount in paid.items()]
    parts.append(Amount(OTHERS, view(outcome).total - sum(paid.values())))
    limits = [gadget.threshold(size) for size in range(max(k + 2, 3))]
    ticks = [Amount(scene.amount(limit), limit) for limit in limits]
    threshold = ticks[k]
    if not gadget.changed:
        threshold = threshold._replace(text=f"{formula('k/|V|')} = {threshold.text}")
    budget_bar(picture, f"total {scene.amount(view(outcome).total)}", parts, threshold, ticks)


def _story(scene: Scene, direction: str, proof: Proof | None, k: int) -> list[str]:
    gadget = scene.gadget
    bonus, agents = scene.value("bonus"), scene.value("vertex_agents")
    if direction == "uncovered":
        return ["The agent of an uncovered edge has no good house to take in C."]
    if proof is None:
        return ["An edge agent also values the special houses at 1. Every utility not shown is 0."]
    if not proof.ok or not scene.outcome:
        return [
            f"This step fails: {name(step.name)} ({name(step.detail)})." for step in proof.failed
        ]
    limit = gadget.threshold(k)
    total = view(scene.outcome).total
    if direction == "cover":
        each = scene.amount(gadget.vertex_agents * gadget.bonus)
        return [
            "Every edge has an end in C, and its agent takes a good house of that end.",
            f"That end’s {agents} vertex agents, in bad houses, would envy her by {bonus}, "
            "so each is paid that much. Other good houses stay empty, and are not envied.",
            f"So each vertex of C costs {each}: {scene.amount(total)} in "
            f"all, {'within' if total <= limit else 'over'} the threshold for k = {k}.",
        ]
    short = gadget.without_good_house
    due = short * gadget.bonus
    without = formula("|V|^{2} - |V|") if scene.symbolic and not gadget.changed else f"{short:,}"
    return [
        "No subsidy reaches 1, so the special agents fill the special houses, and each edge agent "
        "holds a good house of one of her ends. Those ends form T, a cover.",
        f"At each vertex of T, at least {without} of the {agents} vertex agents get no good "
        f"house, and need {bonus} each: {scene.amount(due)} or more a vertex.",
        f"So {k + 1} such vertices would cost {scene.amount((k + 1) * due)}, against a threshold "
        f"of {scene.amount(limit)}. Here |T| = {len(proof.cover)} ≤ k = {k}.",
    ]
