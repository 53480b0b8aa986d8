"""Labels and numbers as plain text that fits."""

import unicodedata
import warnings
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from ..model._display import cell_text
from ..model._numbers import Number, number_text
from ._style import Style

LONGEST_NUMBER = 14


def number(value: Number) -> str:
    """Exact, with a true minus sign; a number too long to read is rounded, and marked so."""
    text = number_text(value).replace("inf", "∞")
    if len(text) > LONGEST_NUMBER:
        over, under = Fraction(value).as_integer_ratio()
        text = "≈" + f"{Decimal(over) / Decimal(under):.4g}".replace("e+", "e")
    return text.replace("-", "−")


def fraction(value: Any) -> str:
    """As the proof writes it: 1/5 rather than 0.2."""
    return str(value).replace("-", "−") if len(str(value)) <= LONGEST_NUMBER else number(value)


def name(label: Any, count: int = 1) -> str:
    text = unicodedata.normalize("NFC", cell_text(label))[:200]
    return text + (f" ×{count:,}" if count != 1 else "")


def families(style: Style) -> list[str]:
    return [style.font, "DejaVu Sans"]


@lru_cache(maxsize=20_000)
def text_width(text: str, style: Style, bold: bool = False) -> float:
    font = FontProperties(family=families(style), size=style.font_size, weight=700 if bold else 400)
    with warnings.catch_warnings():  # a missing glyph is reported once, when it is drawn
        warnings.simplefilter("ignore")
        return text_to_path.get_text_width_height_descent(text, font, False)[0]


def shortened(text: str, room: float, measure: Callable[[str], float]) -> str:
    """The middle goes, since labels often differ only at the end."""
    kept, short = len(text), text
    while kept and measure(short) > room:
        kept -= max(1, kept // 12)
        short = text[: kept - kept // 3].rstrip() + "…" + text[len(text) - kept // 3 :].lstrip()
    return short


def wrapped(text: str, room: float, measure: Callable[[str], float], most: int = 99) -> list[str]:
    lines: list[str] = []
    for word in text.split(" "):
        if lines and (len(lines) == most or measure(f"{lines[-1]} {word}") <= room):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [shortened(line, room, measure) for line in lines]
