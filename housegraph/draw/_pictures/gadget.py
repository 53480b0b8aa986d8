"""The reduction's instance by type: a column for each vertex."""

from collections import Counter
from collections.abc import Hashable
from typing import Any, NamedTuple

from ...model._outcome import Outcome
from ...reduction._gadget import Gadget
from ...reduction._source import SPECIAL, Edge
from .._render.picture import MARGIN, Link, Picture, Point
from .._render.placing import Placer
from .._render.style import (
    AGENT,
    ENVY,
    FAINT,
    HELD,
    HOUSE,
    INK,
    MEDIUM,
    MUTED,
    PAID,
    PALE,
    PAPER,
    SUBSIDY,
    THICK,
    THIN,
)
from .._render.text import formula, fraction
from .source import Vertices

MOST_WISHES = 20  # edges, up to which the ends that were not taken are drawn


class Scene(NamedTuple):
    """With ``symbolic``, the paper's numbers are written in powers of |V|."""

    gadget: Gadget
    outcome: Outcome | None
    vertices: Vertices
    symbolic: bool

    def value(self, what: str) -> str:
        """A count of the gadget, or its bonus."""
        if self.symbolic and (power := self.gadget.power(what)):
            return formula(power)
        number = getattr(self.gadget, what)
        return fraction(number) if what == "bonus" else f"{number:,}"

    def agents(self, count: int) -> str:
        """Some of one vertex's agents."""
        missing, power = self.gadget.vertex_agents - count, self.gadget.power("vertex_agents")
        if self.symbolic and power and missing < count:
            return formula(power + f"{{-}}{missing}" * bool(missing))
        return f"{count:,}"

    def amount(self, amount: Any) -> str:
        """What equals some threshold k/|V| is spelt as that is."""
        k = amount * len(self.gadget.graph)
        if not amount or self.gadget.changed or (k != int(k) and not self.symbolic):
            return fraction(amount)
        if k != int(k):
            return formula(f"{amount / self.gadget.bonus}/|V|^{{3}}")
        return formula(f"{k}/|V|") if self.symbolic else f"{k}/{len(self.gadget.graph)}"

    def ends_taken(self) -> dict[Edge, Hashable]:
        names = self.gadget.names
        held = {row.agent: row.house for row in self.outcome.assignments} if self.outcome else {}
        return {
            e: v for e, agent in names.edge.items() for v in e if held.get(agent) == names.good[v]
        }


def gadget_panel(picture: Picture, scene: Scene) -> None:
    gadget, names, em, line = scene.gadget, scene.gadget.names, picture.em, picture.line
    counts = 1, gadget.good_houses, gadget.vertex_agents, gadget.bad_houses
    kinds = [*map(picture.look.name, ("edge agents", "good houses", "vertex agents", "bad houses"))]
    down = 4.4 * em
    if picture.page.height:
        down = min(down, max(2.9 * em, (picture.page.height - picture.height - 9 * em) / 3))
    ys = [picture.height + 1.9 * em + down * row for row in range(4)]
    each = ["1", *map(scene.value, ("good_houses", "vertex_agents", "bad_houses"))]
    for kind, count, y in zip(kinds, each, ys, strict=True):
        picture.write(kind, (MARGIN, y - line / 2), "left")
        picture.write(f"{count} each", (MARGIN, y + line / 2), "left", MUTED)
    left = MARGIN + picture.widest(kinds) + 0.4 * em
    special = [scene.value("special_houses"), scene.value("special_agents")]
    last = picture.widest(["special", *special]) + 0.6 * em
    right = picture.width - MARGIN - last
    pitch = (right - left) / len(gadget.graph)
    xs = {v: left + pitch * (at + 0.5) for at, v in enumerate(gadget.graph)}
    radius = min(scene.vertices.radius(picture), 0.46 * pitch)
    half = min(0.55 * em, 0.36 * pitch)

    agents = {names.vertex[v]: (x, ys[2]) for v, x in xs.items()}
    houses = {names.good[v]: (x, ys[1]) for v, x in xs.items()}
    houses |= {names.bad[v]: (x, ys[3]) for v, x in xs.items()}
    agents[SPECIAL], houses[SPECIAL] = ((right + last / 2 + 1, y) for y in (ys[2], ys[1]))
    edge_points, diamond = _edge_agents(picture, scene, xs, (left, right), ys[0])
    agents |= edge_points
    sizes = dict.fromkeys(agents, radius) | dict.fromkeys(edge_points, diamond)
    for v, x in xs.items():
        scene.vertices.draw(picture, v, (x, ys[2]), radius, ("agent", names.vertex[v]))
    rows = scene.outcome.assignments if scene.outcome else ()
    used = {row.house for row in rows}
    for house, at in houses.items():
        if gadget.special_houses if house == SPECIAL else counts[1 if at[1] == ys[1] else 3]:
            look = (HOUSE, HELD) if house in used or not rows else (PAPER, FAINT)
            picture.node(
                "box", at, half, *look, MEDIUM if half > 0.3 * em else THIN, keys=[("house", house)]
            )
    picture.node("ellipse", agents[SPECIAL], radius, PALE, INK, MEDIUM, keys=[("agent", SPECIAL)])
    x = agents[SPECIAL][0]
    picture.write(["special", special[0]], (x, ys[1] - half - line - 1))
    picture.write(["special", special[1]], (x, ys[2] + radius + line + 1))

    def link(agent: Any, house: Any, *look: Any, shift: float = 0, **more: Any) -> Link:
        (x0, y0), (x1, y1) = agents[agent], houses[house]
        whole = Link((x0 + shift, y0), (x1 + shift, y1), *look, **more)
        picture.links.append(
            whole.trimmed(sizes[agent] * (0.9 if shift else 1), half * (1.15 if whole.arrow else 0))
        )
        return picture.links[-1]

    picture.height = ys[3] + line + 2
    if not rows or len(names.edge) <= MOST_WISHES:
        for edge, agent in names.edge.items():
            for v in edge:
                link(agent, names.good[v], FAINT if rows else MUTED)
    if not rows:
        link(SPECIAL, SPECIAL, MUTED)
        for v, agent in names.vertex.items():
            link(agent, names.good[v], INK, THICK)
            link(agent, names.bad[v], MUTED)
        return

    held: Counter[tuple[Any, Any]] = Counter()
    for row in rows:
        held[row.agent, row.house] += row.count
    envious = [
        v for v in xs if names.good[v] in used and held[names.vertex[v], names.good[v]] < counts[2]
    ]
    apart = {(names.vertex[v], names.good[v]): 0.6 * half for v in envious}
    texts = []
    for (agent, house), copies in held.items():
        arrow = agent not in edge_points or diamond > 0.25 * em
        drawn = link(
            agent,
            house,
            HELD,
            MEDIUM if arrow else THIN,
            arrow=arrow,
            shift=-apart.get((agent, house), 0),
        )
        if agent != SPECIAL and agent not in edge_points:
            texts.append((drawn, scene.agents(copies)))
    for v in envious:
        pair = names.vertex[v], names.good[v]
        link(*pair, ENVY, MEDIUM, True, True, shift=apart[pair] if pair in held else 0)
    _copies(picture, texts, pitch)
    _subsidies(picture, scene, gadget.paid(rows), xs, pitch)


def _edge_agents(
    picture: Picture, scene: Scene, xs: dict[Hashable, float], span: Point, y: float
) -> tuple[dict[str, Point], float]:
    """In the order of the houses that they hold, so that those links do not cross."""
    names, taken, marks = scene.gadget.names, scene.ends_taken(), scene.vertices.marks
    edges = sorted(
        names.edge, key=lambda e: (xs[taken[e]] if e in taken else 0, xs[e[0]] + xs[e[1]])
    )
    pitch = (span[1] - span[0]) / max(len(edges), 1)
    size, points = min(0.45 * picture.em, 0.45 * pitch), {}
    comma = "" if all(len(mark) == 1 and mark.isalpha() for mark in marks.values()) else ","
    texts = [comma.join(marks[v] for v in edge) for edge in edges]
    named = picture.widest(texts) + 2 <= pitch
    for at, (edge, text) in enumerate(zip(edges, texts, strict=True)):
        points[names.edge[edge]] = x, _ = span[0] + pitch * (at + 0.5), y
        picture.node("diamond", (x, y), size, AGENT, None, keys=[("agent", names.edge[edge])])
        if named:
            picture.write(text, (x, y - size - 0.55 * picture.line))
    return points, size


def _copies(picture: Picture, links: list[tuple[Link, str]], pitch: float) -> None:
    """How many vertex agents follow each link, to its left."""
    if picture.widest(copies for _, copies in links) + 1.0 * picture.em > pitch:
        return
    placer = Placer(picture, (0, 0, picture.width, picture.height))
    for link, copies in links:
        x, y = link.points([0.4])[0]
        placer.beside((x, y), 0.35 * picture.em, [(copies, HELD)], 3.1416)


def _subsidies(
    picture: Picture,
    scene: Scene,
    paid: dict[Hashable, Any],
    xs: dict[Hashable, float],
    pitch: float,
) -> None:
    y = picture.height + 0.8 * picture.line
    texts = {v: scene.amount(amount) for v, amount in paid.items()}
    picture.write(picture.look.name("subsidy"), (MARGIN, y), "left", SUBSIDY)
    written, highest = picture.widest(texts.values()) + 1 <= pitch, max(paid.values())
    for v, x in xs.items():
        if written:
            picture.write(texts[v], (x, y), colour=SUBSIDY if paid[v] else MUTED)
        elif paid[v] > 0:
            half = 0.4 * picture.line * float(paid[v] / highest)
            picture.bar((x - 0.3 * pitch, y - half, x + 0.3 * pitch, y + half), PAID, INK, THIN)
    picture.height = y + picture.line / 2
