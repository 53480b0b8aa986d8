"""Text that LaTeX prints as it stands."""

import unicodedata

from ...model._display import cell_text
from ...model._numbers import Number, number_text
from ...model._warnings import warn

# fmt: off
IN_MATH = {
    "$": r"\mathdollar", "<": "<", ">": ">", "|": "|", "−": "-", "×": r"\times", "≤": r"\leq",
    "≥": r"\geq", "≈": r"\approx", "⇒": r"\Rightarrow", "→": r"\rightarrow", "²": "^2", "³": "^3",
    "\\": r"\backslash", "{": r"\{", "}": r"\}", "~": r"\sim", "·": r"\cdot", "∞": r"\infty",
}
IN_TEXT = {
    "&": r"\&", "%": r"\%", "#": r"\#", "_": r"\_", "^": r"\^{}", "[": "{[}", "]": "{]}",
    "*": "{*}", "-": "-{}", "`": r"\`{}", "'": "'{}", '"': r"\texttt{\char34}", "…": r"\ldots{}",
    "\xa0": "~",
}
# fmt: on
GREEK = {
    letter: "\\" + unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
LAST_LATIN = "\u017f"


def escaped(text: object) -> str:
    text = unicodedata.normalize("NFC", cell_text(text))
    maths = IN_MATH | GREEK
    foreign = [c for c in text if c > LAST_LATIN and c not in maths and c not in "…–—‘’“”€"]
    if foreign:
        warn(f"the label {text!r:.60} needs XeLaTeX or LuaLaTeX, and a font with {foreign[0]}")
    return "".join(f"${{{maths[c]}}}$" if c in maths else IN_TEXT.get(c, c) for c in text)


def in_math(value: Number, decimals: bool = True) -> str:
    text = number_text(value) if decimals else str(value)
    if "inf" in text:
        return text.replace("inf", r"\infty")
    if "e" in text:
        digits, _, power = text.partition("e")
        return rf"{digits} \cdot 10^{{{int(power)}}}"
    over, _, under = text.removeprefix("-").partition("/")
    sign = "-" if text.startswith("-") else ""
    return rf"{sign}\frac{{{over}}}{{{under}}}" if under else text


def document(body: str, package: str) -> str:
    return "\n".join(
        [
            r"\documentclass{article}",
            rf"\usepackage{{{package}}}",
            r"\usepackage[margin=0.5in]{geometry}",
            r"\pagestyle{empty}",
            r"\begin{document}\noindent",
            body,
            r"\end{document}",
        ]
    )
