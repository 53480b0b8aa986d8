"""booktabs tables."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias, cast

from ..analysis import Estimate, Measurement
from ..io._frames import is_dataframe
from ..model._checker import measure_envy
from ..model._display import Displayed, Name, Printout
from ..model._errors import InvalidInput, NotApplicable
from ..model._features import NETWORK, WEIGHTS
from ..model._instance import Instance
from ..model._least_envy import LeastEnvy
from ..model._outcome import Outcome
from ..model._side import whole
from ..model._types import DataFrameLike, LabelKey, Unchecked
from ..model._view import numbers_of, view
from ..reduction import Reduction
from ._data_tables import DAGGER, Digits, Worded, frame_table, is_experiment, means_table
from ._render.latex import document, escaped, in_math
from ._render.look import Look
from ._render.style import STYLES, Width, inches
from ._render.text import typeset

#: A result, an experiment's summary or some of its rows, or a DataFrame.
Tabular: TypeAlias = Displayed | Sequence[Estimate] | Sequence[Measurement] | DataFrameLike

WIDTHS = {"column": r"\columnwidth", "full": r"\textwidth"}


def to_latex(
    source: Tabular,
    *,
    x: str | None = None,
    decimals: int | None = None,
    standalone: bool = False,
    math: bool | None = None,
    labels: Mapping[LabelKey, object] | None = None,
    symbolic: bool = False,
    paper: bool = False,
    width: Width | None = None,
) -> str:
    r"""Turn a result into a booktabs ``tabular``.

    Args:
        source: An instance, an outcome, a reduction (Table 1), a report, an experiment, its
            summary, or a pandas DataFrame. A mean over values that are not proved gets a dagger.
        x: For an experiment or a summary: ``"m/n"``, ``"n"``, ``"m"`` or a parameter. The table
            then has a row for each x, and a column of means for each line of :func:`experiment`.
        decimals: The decimal places of those means, and of a DataFrame's floats. By default a
            column is exact if three places are enough, and otherwise has about four digits.
        standalone: Wrap it in a whole document.
        math: Typeset what is between dollars in labels, and a1 and h1 with subscripts. By
            default only with ``paper``.
        labels: The names to show, by label, or by ``("agent", label)`` or ``("house", label)``.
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
    if x is not None and not is_experiment(source):
        raise InvalidInput(f"x= is for an experiment, not for this {type(source).__name__}")
    if decimals is not None:
        decimals = whole(decimals, "decimals", least=0)
        if x is None and not is_dataframe(source):
            raise InvalidInput("decimals= is for a DataFrame, or for an experiment with x=")
    if isinstance(source, Reduction) and not source._normalised:
        body = _table_1(source, symbolic, is_narrow=width not in (None, "full"))
    else:
        footer = _totals(source) if isinstance(source, Outcome) else None
        body = _tabular(_cells(source, x, decimals, look), look, footer)
    if width is not None:
        body = _fitted(body, width)
    packages = "booktabs" if width is None else "booktabs,graphicx"
    return document(body, packages) if standalone else body


def _cells(source: Tabular, x: str | None, decimals: int | None, look: Look) -> Printout:
    if is_experiment(source):
        return means_table(cast(Sequence[Estimate], source), x, decimals, look)
    if is_dataframe(source):
        return frame_table(source, decimals)
    if isinstance(source, Reduction):
        return source.instance._printout(full=True)
    if isinstance(source, Outcome):
        return Printout("", *source._header_and_rows())
    if isinstance(source, Displayed) and source._printout(full=False).rows:
        return source._printout(full=True)
    raise InvalidInput(f"there is no table for this {type(source).__name__}")


def _totals(outcome: Outcome) -> list[object]:
    instance = outcome.instance
    counts = [] if numbers_of(instance).agents.single else [instance.n]
    weights = [sum(instance.weights.values())] if instance.weights else []
    sums = [outcome.total]
    if isinstance(outcome, LeastEnvy):
        sums = [measure_envy(outcome, measure=name) for name in ("pairs", "amount")]
    return ["total", "", *counts, *weights, outcome.welfare, *sums]


def _fitted(tabular: str, width: Width) -> str:
    room = WIDTHS.get(str(width)) or f"{inches(STYLES['aaai'], width):g}in"
    opening = rf"\resizebox{{\ifdim\width>{room} {room}\else\width\fi}}{{!}}{{%"
    return "\n".join([opening, r"\setlength{\tabcolsep}{4pt}%", tabular + "}"])


def _tabular(table: Printout, look: Look, footer: Sequence[object] | None = None) -> str:
    def cell(value: Unchecked) -> str:
        if isinstance(value, Digits):
            return f"${value}$"
        if type(value) in (int, float, Fraction):
            return f"${in_math(value)}$"
        if isinstance(value, Name):
            text = look.name(value.label, value.copies, value.kind)
        else:
            text = value if isinstance(value, Worded) else look.name(value, kind="agent")
        return typeset(text, escaped, lambda tex: f"${tex}$")

    sides = ""
    for column, is_numeric in enumerate(table.numeric_columns()):
        has_digits = any(isinstance(row[column], Digits) for row in table.rows)
        sides += "r" if is_numeric or has_digits else "l"
    blocks = [[table.header], table.rows]
    if footer:
        blocks.append([footer])
    notes = [rf"\multicolumn{{{len(sides)}}}{{l}}{{{note}}} \\" for note in _footnotes(table)]
    return _booktabs(sides, [[list(map(cell, row)) for row in block] for block in blocks], notes)


def _footnotes(table: Printout) -> list[str]:
    cells = (cell for row in table.rows for cell in row)
    if any(isinstance(cell, Digits) and DAGGER in cell for cell in cells):
        return [f"${DAGGER}$ not all proved"]
    return []


def _booktabs(sides: str, blocks: list[list[list[str]]], notes: Sequence[str] = ()) -> str:
    text = ("\n".join(" & ".join(row) + r" \\" for row in block) for block in blocks)
    lines = rf"\begin{{tabular}}{{{sides}}}", r"\toprule", "\n\\midrule\n".join(text)
    return "\n".join([*lines, r"\bottomrule", *notes, r"\end{tabular}"])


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
