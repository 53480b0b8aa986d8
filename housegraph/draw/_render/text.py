"""Labels and numbers as text that fits. Only what :func:`formula` has marked is typeset."""

import re
import unicodedata
from collections.abc import Callable, Collection
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from os.path import commonprefix

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from ...model._display import cell_text
from ...model._errors import InvalidInput
from ...model._numbers import Number, number_text
from .fonts import families, without_glyph_warnings
from .style import Style

LONGEST_NUMBER = 14
OPEN, CLOSE, SPACE = "\ue000", "\ue001", "\ue002"  # private characters, which labels lose
FORMULA = re.compile(f"{OPEN}(.*?){CLOSE}")
MATH_FONTS = {"DejaVu Sans": "dejavusans", "DejaVu Serif": "dejavuserif", "cmr10": "cm"}


def number(value: Number) -> str:
    """Exact, with a true minus sign; a number too long to read is rounded, and marked so."""
    text = number_text(value).replace("inf", "∞")
    if len(text) > LONGEST_NUMBER:
        over, under = Fraction(value).as_integer_ratio()
        text = "≈" + f"{Decimal(over) / Decimal(under):.4g}".replace("e+", "e")
    return text.replace("-", "−")


def fraction(value: Number) -> str:
    """As the proof writes it: 1/5 rather than 0.2."""
    return str(value).replace("-", "−") if len(str(value)) <= LONGEST_NUMBER else number(value)


def formula(tex: str) -> str:
    return OPEN + tex.replace(" ", SPACE) + CLOSE


def name(label: object, math: bool = False) -> str:
    """With ``math``, what is between dollars is a formula, and ``\\$`` is a dollar."""
    text = re.sub(f"[{OPEN}-{SPACE}]", "", unicodedata.normalize("NFC", cell_text(label)))[:1000]
    if math:
        text = re.sub(r"(?<!\\)\$(.+?)(?<!\\)\$", lambda found: formula(found[1]), text)
        text = typeset(text, lambda part: part.replace(r"\$", "$"), formula)
    return text


def typeset(text: str, plain: Callable[[str], str], math: Callable[[str], str]) -> str:
    parts = enumerate(FORMULA.split(text))
    return "".join(math(p.replace(SPACE, " ")) if at % 2 else plain(p) for at, p in parts)


def for_matplotlib(text: str) -> str:
    if OPEN not in text:
        return text
    return typeset(text, lambda part: part.replace("$", r"\$"), lambda tex: f"${tex}$")


def fonts_for(text: str, style: Style) -> list[str]:
    """Beside a formula matplotlib uses only the first font, so that must have the rare letters."""
    fonts = families(style, text)
    return fonts[2:] + fonts[:2] if OPEN in text else fonts


def math_font(style: Style) -> str:
    return MATH_FONTS.get(style.font, "stix")


@lru_cache(maxsize=20_000)
def text_width(text: str, style: Style, bold: bool = False) -> float:
    font = FontProperties(
        family=fonts_for(text, style), size=style.font_size, weight=700 if bold else 400
    )
    font.set_math_fontfamily(math_font(style))
    with without_glyph_warnings():
        try:
            shown = for_matplotlib(text)
            return text_to_path.get_text_width_height_descent(shown, font, OPEN in text)[0]
        except ValueError as error:
            reason = str(error).strip().splitlines()[-1]
            raise InvalidInput(f"matplotlib cannot typeset {shown!r}: {reason}") from None


def shortened(text: str, room: float, measure: Callable[[str], float]) -> str:
    """The middle goes, since labels often differ only at the end. A formula stays whole."""
    atoms = re.findall(f"{OPEN}.*?{CLOSE}|.", text)
    kept = len(atoms)
    short = text
    fewest = 1 if OPEN in text else 0
    while kept > fewest and measure(short) > room:
        kept -= max(1, kept // 12)
        head, tail = atoms[: kept - kept // 3], atoms[len(atoms) - kept // 3 :]
        short = "".join(head).rstrip() + "…" + "".join(tail).lstrip()
    return short


def wrapped(
    text: str,
    room: float,
    measure: Callable[[str], float],
    most: int = 99,
    rivals: Collection[str] = (),
) -> list[str]:
    """In at most so many lines. A shortened text cannot be taken for one of its ``rivals``."""
    lines = _lines(text, room, measure, most)
    if text not in rivals or " ".join(lines) == text:
        return lines
    alike = _alike(lines, rivals)
    if len(alike) < 2:
        return lines
    # Keep what tells them apart: from the first word that differs, or else the first letter.
    shared = commonprefix(alike)
    start = shared.rfind(" ") + 1
    end = commonprefix([each[start:][::-1] for each in alike]).rfind(" ") + 1
    starts = [start] if OPEN in shared else [start, len(shared)]
    for first in starts:
        before = "…" if first else ""
        after = "…" if end else ""
        core = before + text[first : len(text) - end] + after
        lines = _lines(core, room, measure, most)
        if len(_alike(lines, alike)) == 1:
            return lines
    mark = f"\xa0#{alike.index(text) + 1}"
    return [shortened(text, room - measure(mark), measure) + mark]


def _lines(text: str, room: float, measure: Callable[[str], float], most: int) -> list[str]:
    lines: list[str] = []
    for word in text.split(" "):
        if lines and (len(lines) == most or measure(f"{lines[-1]} {word}") <= room):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [shortened(line, room, measure) for line in lines]


def _alike(lines: list[str], rivals: Collection[str]) -> list[str]:
    """Those that these lines could stand for."""
    pattern = re.escape(" ".join(lines)).replace("…", ".*")
    return [each for each in rivals if re.fullmatch(pattern, each)]
