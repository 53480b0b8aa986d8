"""booktabs tables."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction

from ..model._display import Displayed, Printout
from ..model._envy_measures import measure_envy
from ..model._errors import InvalidInput, NotApplicable
from ..model._instance import Instance
from ..model._least_envy import LeastEnvy
from ..model._outcome import Outcome
from ..model._types import LabelKey, Unchecked
from ..reduction import Reduction
from ._render.latex import document, escaped, in_math
from ._render.look import Look
from ._render.text import typeset


def to_latex(
    source: Displayed,
    *,
    standalone: bool = False,
    math: bool = False,
    labels: Mapping[LabelKey, object] | None = None,
    symbolic: bool = False,
) -> str:
    r"""Turn a result into a booktabs ``tabular``.

    Args:
        source: An instance, an outcome, a reduction (Table 1) or a report.
        standalone: Wrap it in a whole document.
        math: Typeset what is between dollars in labels, and a1 and h1 with subscripts.
        labels: The names to show, by label.
        symbolic: Write Table 1 in powers of ``|V|``.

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
    look = Look(labels=labels, math=math)
    if isinstance(source, Reduction) and source._normalised:
        body = _tabular(source.instance._printout(full=True), look)
    elif isinstance(source, Reduction):
        body = _table_1(source, symbolic)
    elif isinstance(source, Outcome):
        header, rows = source._header_and_rows()
        counts = [source.instance.n] if "count" in header else []
        sums = [source.total]
        if isinstance(source, LeastEnvy):
            sums = [measure_envy(source, measure=name) for name in ("pairs", "amount")]
        footer = ["total", "", *counts, source.welfare, *sums]
        body = _tabular(Printout("", header, rows), look, footer)
    elif isinstance(source, Displayed) and source._printout(full=False).rows:
        body = _tabular(source._printout(full=True), look)
    else:
        raise InvalidInput(f"there is no table for this {type(source).__name__}")
    return document(body, "booktabs") if standalone else body


def _tabular(table: Printout, look: Look, footer: Sequence[object] | None = None) -> str:
    def text(cell: object) -> str:
        return typeset(look.name(cell), escaped, lambda tex: f"${tex}$")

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


def _table_1(reduction: Reduction, symbolic: bool) -> str:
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
    return _booktabs("llccc", [head, rows])
