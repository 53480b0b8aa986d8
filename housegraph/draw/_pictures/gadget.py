"""The reduction's instance by type: a column for each vertex."""

import math
from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

from ...model._numbers import Exact
from ...model._outcome import Outcome
from ...reduction._catalogue.vertex_cover.gadget import Gadget
from ...reduction._catalogue.vertex_cover.names import SPECIAL, Edge
from .._render.marks import Link, Paint, Point, point, stroke
from .._render.picture import MARGIN, Picture
from .._render.placing import Placer
from .._render.rows import share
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
LAYERS = "edge agents", "good houses", "vertex agents", "bad houses"
WOULD_ENVY = stroke(ENVY, MEDIUM, dashed=True, arrow=True)


class Scene(NamedTuple):
    """With ``symbolic``, the paper's numbers are written in powers of |V|."""

    gadget: Gadget
    outcome: Outcome | None
    vertices: Vertices
    symbolic: bool

    def value(self, what: str) -> str:
        """A count of the gadget, or its bonus."""
        power = self.gadget.power(what)
        if self.symbolic and power:
            return formula(power)
        number = getattr(self.gadget, what)
        return fraction(number) if what == "bonus" else f"{number:,}"

    def agents(self, count: int) -> str:
        """Some of one vertex's agents."""
        missing = self.gadget.vertex_agents - count
        power = self.gadget.power("vertex_agents")
        if self.symbolic and power and missing < count:
            return formula(f"{power}{{-}}{missing}" if missing else power)
        return f"{count:,}"

    def amount(self, amount: Exact) -> str:
        """What equals some threshold k/|V| is spelt as that is."""
        k = amount * len(self.gadget.graph)
        if not amount or self.gadget.changed:
            return fraction(amount)
        if k == int(k):
            return formula(f"{k}/|V|") if self.symbolic else f"{k}/{len(self.gadget.graph)}"
        if self.symbolic:
            return formula(f"{amount / self.gadget.bonus}/|V|^{{3}}")
        return fraction(amount)

    def ends_taken(self) -> dict[Edge, Hashable]:
        """For each edge whose agent holds a good house of one of its ends, that end."""
        names = self.gadget.names
        held = {row.agent: row.house for row in self.outcome.assignments} if self.outcome else {}
        return {
            edge: v
            for edge, agent in names.edge.items()
            for v in edge
            if held.get(agent) == names.good[v]
        }


def gadget_panel(picture: Picture, scene: Scene) -> None:
    panel = _Panel(picture, scene)
    panel.add_agents()
    panel.add_houses()
    panel.add_special_agents()
    picture.height = panel.bad_y + picture.line + 2
    if scene.outcome:
        panel.add_outcome(scene.outcome)
    else:
        panel.add_utilities()


class _Panel:
    """Four layers, with a column for each vertex, and one at the right for the special types."""

    def __init__(self, picture: Picture, scene: Scene) -> None:
        em, line = picture.em, picture.line
        self.picture = picture
        self.scene = scene
        self.names = scene.gadget.names
        self.used = {row.house for row in scene.outcome.assignments} if scene.outcome else None

        down = 4.4 * em
        if picture.page.height:
            down = min(down, max(2.9 * em, (picture.page.height - picture.height - 10 * em) / 3))
        ys = [picture.height + 1.9 * em + down * layer for layer in range(len(LAYERS))]
        self.edge_y, self.good_y, self.vertex_y, self.bad_y = ys
        titles = [picture.look.name(layer) for layer in LAYERS]
        counts = ["1", *map(scene.value, ("good_houses", "vertex_agents", "bad_houses"))]
        for title, count, y in zip(titles, counts, ys, strict=True):
            picture.write(title, (MARGIN, y - line / 2), "left")
            picture.write(f"{count} each", (MARGIN, y + line / 2), "left", MUTED)

        special = ["special", scene.value("special_houses"), scene.value("special_agents")]
        special_width = picture.widest(special) + 0.6 * em
        self.left = MARGIN + picture.widest(titles) + 0.4 * em
        self.right = picture.width - MARGIN - special_width
        self.special_x = self.right + special_width / 2 + 1
        vertices = scene.gadget.graph
        self.pitch = (self.right - self.left) / len(vertices)
        self.xs = {v: self.left + self.pitch * (at + 0.5) for at, v in enumerate(vertices)}
        self.radius = min(scene.vertices.radius(picture), 0.46 * self.pitch)
        self.house_radius = min(0.55 * em, 0.36 * self.pitch)
        self.agents: dict[Hashable, tuple[Point, float]] = {}  # with their radii
        self.houses: dict[Hashable, Point] = {}

    def add_agents(self) -> None:
        self._add_edge_agents()
        for v, x in self.xs.items():
            agent = self.names.vertex[v]
            at = (x, self.vertex_y)
            self.agents[agent] = at, self.radius
            self.scene.vertices.draw(self.picture, v, at, self.radius, ("agent", agent))

    def _add_edge_agents(self) -> None:
        """In the order of the houses that they hold, so that those links do not cross."""
        picture, xs = self.picture, self.xs
        taken = self.scene.ends_taken()
        marks = self.scene.vertices.marks

        def place(edge: Edge) -> tuple[float, float]:
            return xs[taken[edge]] if edge in taken else 0, xs[edge[0]] + xs[edge[1]]

        edges = sorted(self.names.edge, key=place)
        pitch = (self.right - self.left) / max(len(edges), 1)
        size = 0.45 * min(picture.em, pitch)
        are_letters = all(len(mark) == 1 and mark.isalpha() for mark in marks.values())
        texts = [("" if are_letters else ",").join(marks[v] for v in edge) for edge in edges]
        named = picture.widest(texts) + 2 <= pitch
        for at, (edge, text) in enumerate(zip(edges, texts, strict=True)):
            agent = self.names.edge[edge]
            x = self.left + pitch * (at + 0.5)
            self.agents[agent] = (x, self.edge_y), size
            picture.node("diamond", (x, self.edge_y), size, Paint(AGENT, None), [("agent", agent)])
            if named:
                picture.write(text, (x, self.edge_y - size - 0.55 * picture.line))

    def add_houses(self) -> None:
        gadget = self.scene.gadget
        for v, x in self.xs.items():
            self._add_house(self.names.good[v], (x, self.good_y), gadget.good_houses)
        for v, x in self.xs.items():
            self._add_house(self.names.bad[v], (x, self.bad_y), gadget.bad_houses)
        self._add_house(SPECIAL, (self.special_x, self.good_y), gadget.special_houses)

    def _add_house(self, house: Hashable, at: Point, count: int) -> None:
        self.houses[house] = at
        if not count:
            return
        weight = MEDIUM if self.house_radius > 0.3 * self.picture.em else THIN
        is_empty = self.used is not None and house not in self.used
        paint = Paint(PAPER, FAINT, weight) if is_empty else Paint(HOUSE, HELD, weight)
        self.picture.node("box", at, self.house_radius, paint, [("house", house)])

    def add_special_agents(self) -> None:
        picture, x = self.picture, self.special_x
        at = x, self.vertex_y
        self.agents[SPECIAL] = at, self.radius
        picture.node("ellipse", at, self.radius, Paint(PALE, INK, MEDIUM), [("agent", SPECIAL)])
        above = self.good_y - self.house_radius - picture.line - 1
        below = self.vertex_y + self.radius + picture.line + 1
        picture.write(["special", self.scene.value("special_houses")], (x, above))
        picture.write(["special", self.scene.value("special_agents")], (x, below))

    def _link(self, agent: Hashable, house: Hashable, line: Link, shift: float = 0) -> Link:
        (x0, y0), radius = self.agents[agent]
        x1, y1 = self.houses[house]
        whole = replace(line, start=(x0 + shift, y0), end=(x1 + shift, y1))
        before = 0.9 * radius if shift else radius
        link = whole.trimmed(before, 1.15 * self.house_radius if line.arrow else 0)
        self.picture.links.append(link)
        return link

    def _add_wishes(self, colour: str) -> None:
        """From each edge agent to the good houses of both her ends."""
        for edge, agent in self.names.edge.items():
            for v in edge:
                self._link(agent, self.names.good[v], stroke(colour))

    def add_utilities(self) -> None:
        self._add_wishes(MUTED)
        self._link(SPECIAL, SPECIAL, stroke(MUTED))
        for v, agent in self.names.vertex.items():
            self._link(agent, self.names.good[v], stroke(INK, THICK))
            self._link(agent, self.names.bad[v], stroke(MUTED))

    def add_outcome(self, outcome: Outcome) -> None:
        names, gadget = self.names, self.scene.gadget
        if len(names.edge) <= MOST_WISHES:
            self._add_wishes(FAINT)
        held: Counter[tuple[Hashable, Hashable]] = Counter()
        for row in outcome.assignments:
            held[row.agent, row.house] += row.count
        used = {house for _, house in held}
        # Those of a vertex's agents who miss its good houses would envy whoever holds one.
        pairs = [(names.vertex[v], names.good[v]) for v in self.xs]
        envious = [pair for pair in pairs if pair[1] in used and held[pair] < gadget.vertex_agents]
        apart = 0.6 * self.house_radius
        vertex_agents = set(names.vertex.values())
        copies = []
        for (agent, house), count in held.items():
            is_edge_agent = agent != SPECIAL and agent not in vertex_agents
            is_tiny = is_edge_agent and self.agents[agent][1] <= 0.25 * self.picture.em
            line = stroke(HELD, THIN) if is_tiny else stroke(HELD, MEDIUM, arrow=True)
            link = self._link(agent, house, line, -apart if (agent, house) in envious else 0)
            if agent in vertex_agents:
                copies.append((link, self.scene.agents(count)))
        for agent, house in envious:
            self._link(agent, house, WOULD_ENVY, apart if (agent, house) in held else 0)
        self._write_copies(copies)
        self._write_subsidies(gadget.paid(outcome.assignments))

    def _write_copies(self, links: list[tuple[Link, str]]) -> None:
        """How many vertex agents follow each link, to its left."""
        picture = self.picture
        if picture.widest(copies for _, copies in links) + picture.em > self.pitch:
            return
        placer = Placer(picture, (0, 0, picture.width, picture.height))
        for link, copies in links:
            at = point(link.points([0.4])[0])
            placer.beside(at, 0.35 * picture.em, [(copies, HELD)], math.pi)

    def _write_subsidies(self, paid: dict[Hashable, Exact]) -> None:
        picture = self.picture
        y = picture.height + 0.8 * picture.line
        texts = {v: self.scene.amount(amount) for v, amount in paid.items()}
        picture.write(picture.look.name("subsidy"), (MARGIN, y), "left", SUBSIDY)
        picture.write("in all", (MARGIN, y + picture.line), "left", MUTED)
        texts_fit = picture.widest(texts.values()) + 1 <= self.pitch
        for v, x in self.xs.items():
            if texts_fit:
                picture.write(texts[v], (x, y), colour=SUBSIDY if paid[v] else MUTED)
            elif paid[v] > 0:
                half = 0.4 * picture.line * share(paid[v], max(paid.values()))
                box = x - 0.3 * self.pitch, y - half, x + 0.3 * self.pitch, y + half
                picture.bar(box, Paint(PAID, INK, THIN))
        picture.height = y + 1.5 * picture.line
