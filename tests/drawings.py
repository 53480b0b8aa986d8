"""What a figure really shows."""

from itertools import combinations

import pytest
from matplotlib.text import Text

ODD = ["$x_1$ & co", "50% <b>", "Zoë_#1", r"a\b{c}^~", "[*]--'\"`", "α ≤ 2|3"]


def rendered(drawing):
    """Each text that is really drawn, with its box."""
    figure, seen, paint = drawing.figure, {}, Text.draw

    def record(text, renderer):
        paint(text, renderer)
        if text.get_visible() and text.get_text().strip():
            seen[text] = text.get_window_extent(renderer).frozen()

    figure.canvas.draw()  # settles a constrained layout
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Text, "draw", record)
        figure.canvas.draw()
    return seen


def texts_of(drawing):
    return [text.get_text() for text in rendered(drawing)]


def assert_fit(drawing, size=9):
    boxes, frame = rendered(drawing), drawing.figure.bbox.padded(0.5)
    assert boxes
    for text, box in boxes.items():
        assert frame.contains(*box.p0) and frame.contains(*box.p1), f"{text} is clipped"
        assert not (text.get_parse_math() and "$x_1$" in text.get_text())  # a label stays text
        assert text.get_size() >= size
    for (one, a), (other, b) in combinations(boxes.items(), 2):
        assert not a.padded(-0.5).overlaps(b.padded(-0.5)), f"{one} overlaps {other}"
