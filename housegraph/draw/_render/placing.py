"""Finding room for labels among what is already drawn."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .picture import Box, Label, Link, Picture, Point

ALONG = (0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73, 0.2, 0.8, 0.14, 0.86, 0.09, 0.91)


class Placer:
    """A label never covers another or a shape, and covers as few other links as it can."""

    def __init__(self, picture: Picture, region: Box) -> None:
        self.picture, self.region = picture, region
        self.boxes = [picture.box_of(label) for label in picture.labels]
        for shape in picture.shapes:
            (x, y), (width, height) = shape.at, shape.size
            self.boxes.append((x - width / 2, y - height / 2, x + width / 2, y + height / 2))
        self.links = list(picture.links)
        self.traces = np.array([link.points(np.linspace(0, 1, 60)) for link in self.links])
        self.weights = np.array([link.weight for link in self.links])
        for link in self.links:
            if link.arrow:  # a hidden head would hide the direction
                x, y = link.trimmed(0, 0.25 * picture.em).end
                self.boxes.append((x - 1.5, y - 1.5, x + 1.5, y + 1.5))

    def on(self, link: Link, text: str, clean: bool = False, **look: Any) -> bool:
        """Put the text on its link. If ``clean``, only where no link as heavy runs under it."""
        spots = link.points(ALONG).tolist()
        options = [[Label(text, (x, y), backed=True, **look)] for x, y in spots]
        return self._choose(options, link, link.weight if clean else math.inf)

    def beside(
        self, at: Point, gap: float, lines: Sequence[tuple[str, str]], angle: float = 0
    ) -> bool:
        """Put coloured lines of text next to a point, as near that direction as there is room."""
        line, options = self.picture.line, []
        for turn in (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6):
            dx, dy = math.cos(angle + turn * math.pi / 6), math.sin(angle + turn * math.pi / 6)
            align = "left" if dx > 0.3 else "right" if dx < -0.3 else "center"
            reach = gap / max(abs(dx), abs(dy))
            lift = dy / abs(dy) if align == "center" else dy * abs(dy)
            top = at[1] + reach * dy + (lift - 1) * len(lines) * line / 2
            x = at[0] + (0 if align == "center" else math.copysign(gap, dx))
            options.append(
                [
                    Label(text, (x, top + (row + 0.5) * line), align, colour)
                    for row, (text, colour) in enumerate(lines)
                ]
            )
        return self._choose(options, None, math.inf)

    def _choose(self, options: list[list[Label]], own: Link | None, too_heavy: float) -> bool:
        taken, best, chosen = np.reshape(self.boxes, (-1, 4)), math.inf, None
        others = np.array([link is not own for link in self.links], dtype=bool)
        pad = 0.45 * self.picture.em
        for rank, labels in enumerate(options):
            boxes, cost = [self.picture.box_of(label) for label in labels], 0 if own else 0.5 * rank
            for box in boxes:
                low, high = np.array(box[:2]), np.array(box[2:])
                outside = (low < self.region[:2]).any() or (high > self.region[2:]).any()
                if outside or ((taken[:, :2] < high) & (taken[:, 2:] > low)).all(axis=1).any():
                    cost = math.inf
                    break
                cost += (
                    0.6
                    * ((taken[:, :2] < high + pad) & (taken[:, 2:] > low - pad)).all(axis=1).sum()
                    * bool(own)
                )
                for margin, price in ((0, 1.0), (pad, 0.4)) if self.links else ():
                    near = (self.traces > low - margin) & (self.traces < high + margin)
                    weights = self.weights[near.all(axis=2).any(axis=1) & others]
                    hidden = not margin and (weights >= too_heavy).any()
                    cost += math.inf if hidden else price * weights.sum()
            if cost < best:
                best, chosen = cost, labels
            if not best:
                break
        if chosen:
            self.picture.labels += chosen
            self.boxes += map(self.picture.box_of, chosen)
        return chosen is not None

    def all_on(self, texts: Sequence[tuple[Link, str, dict[str, Any]]], clean: bool) -> bool:
        """Label every one of these links, or none."""
        labels, boxes = len(self.picture.labels), len(self.boxes)
        if all(self.on(link, text, clean, **look) for link, text, look in texts):
            return True
        del self.picture.labels[labels:], self.boxes[boxes:]
        return False
