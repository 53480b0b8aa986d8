"""Text that LaTeX prints as it stands, and booktabs tables."""

import unicodedata
import warnings
from fractions import Fraction
from typing import Any

from ..model._display import Displayed, Table, cell_text
from ..model._errors import HousegraphWarning, InvalidInput
from ..model._numbers import number_text
from ..model._outcome import Outcome
from ..reduction import Reduction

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


def escaped(text: Any) -> str:
    text = unicodedata.normalize("NFC", cell_text(text))
    maths = IN_MATH | GREEK
    foreign = [c for c in text if c > LAST_LATIN and c not in maths and c not in "…–—‘’“”€"]
    if foreign:
        message = f"the label {text!r:.60} needs XeLaTeX or LuaLaTeX, and a font with {foreign[0]}"
        warnings.warn(message, HousegraphWarning, stacklevel=2)
    return "".join(f"${{{maths[c]}}}$" if c in maths else IN_TEXT.get(c, c) for c in text)


def in_math(value: Any, decimals: bool = True) -> str:
    text = number_text(value) if decimals else str(value)
    if "inf" in text:
        return text.replace("inf", r"\infty")
    if "e" in text:
        digits, _, power = text.partition("e")
        return rf"{digits} \cdot 10^{{{int(power)}}}"
    over, _, under = text.removeprefix("-").partition("/")
    return rf"{'-' * text.startswith('-')}\frac{{{over}}}{{{under}}}" if under else text


def to_latex(source: Any, *, standalone: bool = False) -> str:
    r"""A booktabs ``tabular`` for an instance, an outcome, a reduction (Table 1) or a report.

    ``standalone`` wraps it in a document.

    >>> from housegraph import Instance
    >>> print(to_latex(Instance([[Fraction(1, 3), 2]], houses=["R&D", "50%"])))
    \begin{tabular}{lrr}
    \toprule
    agent & R\&D & 50\% \\
    \midrule
    a1 & $\frac{1}{3}$ & $2$ \\
    \bottomrule
    \end{tabular}
    """
    if isinstance(source, Reduction):
        body = _table_1(source)
    elif isinstance(source, Outcome):
        header, rows = source._grid()
        footer = [
            "total",
            "",
            *[source.instance.n] * (len(header) - 4),
            source.welfare,
            source.total,
        ]
        body = _tabular(Table("", header, rows), footer)
    elif isinstance(source, Displayed) and (table := source._table(True)).rows:
        body = _tabular(table)
    else:
        raise InvalidInput(f"there is no table for this {type(source).__name__}")
    return document(body, "booktabs") if standalone else body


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


def _tabular(table: Table, footer: Any = None) -> str:
    def cells(row: Any) -> list[str]:
        return [f"${in_math(c)}$" if type(c) in (int, float, Fraction) else escaped(c) for c in row]

    sides = "".join("r" if numeric else "l" for numeric in table.numeric_columns())
    blocks = [[table.header], table.rows, *([[footer]] if footer else [])]
    return _booktabs(sides, [[cells(row) for row in block] for block in blocks])


def _booktabs(sides: str, blocks: list[list[list[str]]]) -> str:
    text = ("\n".join(" & ".join(row) + r" \\" for row in block) for block in blocks)
    lines = rf"\begin{{tabular}}{{{sides}}}", r"\toprule", "\n\\midrule\n".join(text)
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}"])


def _table_1(reduction: Reduction) -> str:
    if reduction._normalised:
        return _tabular(reduction.instance._table(True))
    gadget = reduction._gadget
    good = f"$1 + {in_math(gadget.bonus, False)}$"
    head = [
        ["", "", "special houses", r"$v_{\mathrm{good}}$ houses", r"$v_{\mathrm{bad}}$ houses"],
        [
            "agents",
            "count",
            f"${gadget.special_houses}$",
            f"${gadget.good_houses}$ for each $v$",
            f"${gadget.bad_houses}$ for each $v$",
        ],
    ]
    rows = [
        ["special", f"${gadget.special_agents}$", "$1$", "$0$", "$0$"],
        [
            "vertex $w$",
            f"${gadget.vertex_agents}$ each",
            "$0$",
            f"{good} if $v = w$, else $0$",
            "$1$ if $v = w$, else $0$",
        ],
        [r"edge $\{x,y\}$", "$1$ each", "$1$", r"$1$ if $v \in \{x,y\}$, else $0$", "$0$"],
    ]
    return _booktabs("llccc", [head, rows])
