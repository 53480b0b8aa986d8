"""Finding room for text among what is already drawn."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...model._numbers import Array
from .marks import Box, Link, Point, TextLine
from .picture import Picture

# The places to try, the best first: times along a link, and twelfths of a turn around a point.
ALONG = (0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73, 0.2, 0.8, 0.14, 0.86, 0.09, 0.91)
TURNS = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6)
# What a place costs: for each turn, each near neighbour, and each point of width of another link.
TURN_COST, NEIGHBOUR_COST, COVERED_COST, NEAR_COST = 0.5, 0.6, 1.0, 0.4


class Weight(NamedTuple):
    """Text that belongs on a link."""

    link: Link
    text: str
    colour: str


def _at(weight: Weight, along: float) -> TextLine:
    x, y = weight.link.points([along])[0].tolist()
    return TextLine(weight.text, (x, y), colour=weight.colour, on=weight.link, along=along)


class Placer:
    """Text never covers other text or a shape, and covers as few other links as it can."""

    def __init__(self, picture: Picture, region: Box) -> None:
        self.picture = picture
        self.region = region
        self.boxes = [picture.box_of(text) for text in picture.texts]
        for shape in picture.shapes:
            x, y = shape.at
            width, height = shape.size
            self.boxes.append((x - width / 2, y - height / 2, x + width / 2, y + height / 2))
        self.links = list(picture.links)
        self.traces = np.array([link.points(np.linspace(0, 1, 60)) for link in self.links])
        self.widths = np.array([link.weight for link in self.links])
        for link in self.links:
            if link.arrow:  # a hidden head would hide the direction
                x, y = link.trimmed(0, 0.25 * picture.em).end
                self.boxes.append((x - 1.5, y - 1.5, x + 1.5, y + 1.5))

    def all_on(
        self, weights: Sequence[Weight], clean: bool, places: Sequence[float] = ALONG
    ) -> bool:
        """Write every weight, or none. If ``clean``, only where no link as heavy runs under it."""
        texts, boxes = len(self.picture.texts), len(self.boxes)
        if all(self._on(weight, clean, places) for weight in weights):
            return True
        del self.picture.texts[texts:], self.boxes[boxes:]
        return False

    def in_line(self, weights: Sequence[Weight]) -> bool:
        """The same, but all equally far along their links, if there is such a place."""

        def cost(along: float) -> float:
            boxes = [self.picture.box_of(_at(weight, along)) for weight in weights]
            others = (np.array([link is not each.link for link in self.links]) for each in weights)
            return sum(map(self._covering, boxes, others, (each.link.weight for each in weights)))

        for along in sorted(ALONG[:-2], key=cost)[:3]:
            if self.all_on(weights, clean=True, places=[along]):
                return True
        return self.all_on(weights, clean=True)

    def _on(self, weight: Weight, clean: bool, places: Sequence[float]) -> bool:
        link = weight.link
        options = [[_at(weight, along)] for along in places]
        return self._choose(options, link, too_heavy=link.weight if clean else math.inf)

    def beside(
        self, at: Point, gap: float, lines: Sequence[tuple[str, str]], angle: float = 0
    ) -> bool:
        """Put coloured lines of text next to a point, as near that direction as there is room."""
        options = [self._towards(angle + turn * math.pi / 6, at, gap, lines) for turn in TURNS]
        return self._choose(options, None, too_heavy=math.inf)

    def _towards(
        self, angle: float, at: Point, gap: float, lines: Sequence[tuple[str, str]]
    ) -> list[TextLine]:
        dx = math.cos(angle)
        dy = math.sin(angle)
        if abs(dx) > 0.3:
            align = "left" if dx > 0 else "right"
            x = at[0] + math.copysign(gap, dx)
            lift = dy * abs(dy)
        else:
            align = "center"
            x = at[0]
            lift = math.copysign(1, dy)
        line = self.picture.line
        reach = gap / max(abs(dx), abs(dy))
        top = at[1] + reach * dy + (lift - 1) * len(lines) * line / 2
        return [
            TextLine(text, (x, top + (row + 0.5) * line), align, colour)
            for row, (text, colour) in enumerate(lines)
        ]

    def _choose(self, options: list[list[TextLine]], own: Link | None, too_heavy: float) -> bool:
        """Write the cheapest option, if any has room."""
        taken = np.reshape(self.boxes, (-1, 4))
        others = np.array([link is not own for link in self.links], dtype=bool)
        least = math.inf
        chosen = None
        for rank, texts in enumerate(options):
            cost = 0 if own else TURN_COST * rank
            for text in texts:
                box = self.picture.box_of(text)
                cost += self._crowding(box, taken, keep_apart=own is not None)
                if cost < math.inf:
                    cost += self._covering(box, others, too_heavy)
            if cost < least:
                least, chosen = cost, texts
            if least == 0:
                break
        if chosen is None:
            return False
        self.picture.texts += chosen
        self.boxes += map(self.picture.box_of, chosen)
        return True

    def _crowding(self, box: Box, taken: Array, keep_apart: bool) -> float:
        """The cost of the text and shapes nearby; infinite where the box has no room."""
        low, high = np.array(box[:2]), np.array(box[2:])

        def within(margin: float) -> int:
            meets = (taken[:, :2] < high + margin) & (taken[:, 2:] > low - margin)
            return int(meets.all(axis=1).sum())

        outside = (low < self.region[:2]).any() or (high > self.region[2:]).any()
        if outside or within(0):
            return math.inf
        return NEIGHBOUR_COST * within(0.45 * self.picture.em) if keep_apart else 0

    def _covering(self, box: Box, others: Array, too_heavy: float) -> float:
        """The cost of the other links that run under the box, or near it."""
        if not self.links:
            return 0
        low, high = np.array(box[:2]), np.array(box[2:])

        def widths_within(margin: float) -> Array:
            inside = (self.traces > low - margin) & (self.traces < high + margin)
            return self.widths[inside.all(axis=2).any(axis=1) & others]

        covered = widths_within(0)
        if (covered >= too_heavy).any():
            return math.inf
        near = widths_within(0.45 * self.picture.em)
        return float(COVERED_COST * covered.sum() + NEAR_COST * near.sum())
