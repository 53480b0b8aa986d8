"""booktabs tables."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence, Set
from fractions import Fraction
from functools import partial

from ..model._checker import measure_envy
from ..model._display import Displayed, Printout
from ..model._errors import InvalidInput, NotApplicable
from ..model._features import NETWORK, WEIGHTS
from ..model._instance import Instance
from ..model._least_envy import LeastEnvy
from ..model._outcome import Outcome, instance_of
from ..model._types import Label, LabelKey, Unchecked
from ..model._view import view
from ..reduction import Reduction
from ._render.latex import document, escaped, in_math
from ._render.look import Look
from ._render.style import STYLES, Width, inches
from ._render.text import typeset

WIDTHS = {"column": r"\columnwidth", "full": r"\textwidth"}


def to_latex(
    source: Displayed,
    *,
    standalone: bool = False,
    math: bool | None = None,
    labels: Mapping[LabelKey, object] | None = None,
    symbolic: bool = False,
    paper: bool = False,
    width: Width | None = None,
) -> str:
    r"""Turn a result into a booktabs ``tabular``.

    Args:
        source: An instance, an outcome, a reduction (Table 1) or a report.
        standalone: Wrap it in a whole document.
        math: Typeset what is between dollars in labels, and a1 and h1 with subscripts. By
            default only with ``paper``.
        labels: The names to show, by label.
        symbolic: Write Table 1 in powers of ``|V|``.
        paper: For print: ``math``, the agents a1 to an shown as 1 to n, and the width of a column.
        width: ``"column"``, ``"full"``, or a number of inches. The table is set tighter, and is
            scaled down only if it is still too wide. It then needs the package graphicx.

    Returns:
        The LaTeX source.

    Examples:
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
    if isinstance(source, Instance) and source.network is not None:
        raise NotApplicable(
            "a table cannot hold the instance's network; pass instance.without(network=True), "
            "and show the network with draw.network()"
        )
    if isinstance(source, Instance | Outcome):
        view(source, NETWORK, WEIGHTS)
    look = Look(labels=labels, math=paper if math is None else math, paper=paper)
    if width is None and paper:
        width = "column"
    houses = instance_of(source).houses if isinstance(source, Instance | Outcome) else ()
    tabular = partial(_tabular, look=look, houses=set(houses))
    if isinstance(source, Reduction) and source._normalised:
        body = tabular(source.instance._printout(full=True))
    elif isinstance(source, Reduction):
        body = _table_1(source, symbolic, is_narrow=width not in (None, "full"))
    elif isinstance(source, Outcome):
        header, rows = source._header_and_rows()
        counts = [source.instance.n] if "count" in header else []
        weights = [sum(source.instance.weights.values())] if source.instance.weights else []
        sums = [source.total]
        if isinstance(source, LeastEnvy):
            sums = [measure_envy(source, measure=name) for name in ("pairs", "amount")]
        footer = ["total", "", *counts, *weights, source.welfare, *sums]
        body = tabular(Printout("", header, rows), footer=footer)
    elif isinstance(source, Displayed) and source._printout(full=False).rows:
        body = tabular(source._printout(full=True))
    else:
        raise InvalidInput(f"there is no table for this {type(source).__name__}")
    if width is not None:
        body = _fitted(body, width)
    packages = "booktabs" if width is None else "booktabs,graphicx"
    return document(body, packages) if standalone else body


def _fitted(tabular: str, width: Width) -> str:
    room = WIDTHS.get(str(width)) or f"{inches(STYLES['aaai'], width):g}in"
    opening = rf"\resizebox{{\ifdim\width>{room} {room}\else\width\fi}}{{!}}{{%"
    return "\n".join([opening, r"\setlength{\tabcolsep}{4pt}%", tabular + "}"])


def _tabular(
    table: Printout, look: Look, houses: Set[Label], footer: Sequence[object] | None = None
) -> str:
    def text(cell: object) -> str:
        kind = "" if not look.paper or cell in houses else "agent"
        return typeset(look.name(cell, kind=kind), escaped, lambda tex: f"${tex}$")

    def cells(row: Sequence[Unchecked]) -> list[str]:
        return [f"${in_math(c)}$" if type(c) in (int, float, Fraction) else text(c) for c in row]

    sides = "".join("r" if numeric else "l" for numeric in table.numeric_columns())
    blocks = [[table.header], table.rows]
    if footer:
        blocks.append([footer])
    return _booktabs(sides, [[cells(row) for row in block] for block in blocks])


def _booktabs(sides: str, blocks: list[list[list[str]]]) -> str:
    text = ("\n".join(" & ".join(row) + r" \\" for row in block) for block in blocks)
    lines = rf"\begin{{tabular}}{{{sides}}}", r"\toprule", "\n\\midrule\n".join(text)
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}"])


def _table_1(reduction: Reduction, symbolic: bool, is_narrow: bool) -> str:
    gadget = reduction._gadget

    def value(what: str) -> str:
        power = gadget.power(what) if symbolic else ""
        return power or in_math(getattr(gadget, what), decimals=False)

    good = f"$1 + {value('bonus')}$"
    head = [
        ["", "", "special houses", r"$v_{\mathrm{good}}$ houses", r"$v_{\mathrm{bad}}$ houses"],
        [
            "agents",
            "count",
            f"${value('special_houses')}$",
            f"${value('good_houses')}$ for each $v$",
            f"${value('bad_houses')}$ for each $v$",
        ],
    ]
    rows = [
        ["special", f"${value('special_agents')}$", "$1$", "$0$", "$0$"],
        [
            "vertex $w$",
            f"${value('vertex_agents')}$ each",
            "$0$",
            f"{good} if $v = w$, else $0$",
            "$1$ if $v = w$, else $0$",
        ],
        [r"edge $\{x,y\}$", "$1$ each", "$1$", r"$1$ if $v \in \{x,y\}$, else $0$", "$0$"],
    ]
    if not is_narrow:
        return _booktabs("llccc", [head, rows])
    head = [
        [cell.removesuffix(" houses").replace(" for each $v$", " each") for cell in row]
        for row in head
    ]
    narrow_head = [["", r"\multicolumn{3}{c}{houses}"], *([row[0], *row[2:]] for row in head)]
    narrow_rows = [
        [_stacked("l", agent, count), *(_stacked("c", *re.split("(?<= if) ", x)) for x in cells)]
        for agent, count, *cells in rows
    ]
    for row in narrow_rows[1:]:
        row[0] = rf"\addlinespace {row[0]}"
    return _booktabs("lccc", [narrow_head, narrow_rows])


def _stacked(side: str, *lines: str) -> str:
    """One cell of several lines."""
    if len(lines) == 1:
        return lines[0]
    return rf"\begin{{tabular}}[t]{{@{{}}{side}@{{}}}}" + r"\\ ".join(lines) + r"\end{tabular}"
