"""A whole cohort: which choices its agents got, and where the money goes."""

from __future__ import annotations

from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...model._checker import measure_envy
from ...model._display import counted
from ...model._errors import InvalidInput
from ...model._least_envy import LeastEnvy
from ...model._objectives import OBJECTIVES, TOTAL
from ...model._outcome import Outcome, Solution
from ...model._types import Allocation, InstanceLike
from ...model._view import numbers_of
from .._render.figure import figure_of, show
from .._render.look import Look, with_options
from .._render.picture import Page, Picture
from .._render.style import Style, Width
from .._render.text import number
from .cohort_choices import Choices, choices_of, choices_panel
from .cohort_houses import Houses, houses_of, houses_panel
from .subject import Subject, subject_of

MOST_LINES_BELOW = 8  # for the caption and the legends


@with_options
def cohort(
    outcome: Outcome | InstanceLike,
    allocation: Allocation | None = None,
    *,
    ax: Axes | None = None,
    style: str | Style = "aaai",
    width: Width = "full",
    look: Look,
) -> Figure:
    """Draw an outcome for any number of agents, in two panels.

    The first counts the agents who got each choice, split by what they are paid. Without
    rankings, an agent's choice is one more than the number of houses that she values more, and
    those who hold a house worth 0 have a bar of their own.
    The second lists the houses by their demand as a first choice, with their seats and subsidies.
    Of many houses, it names the extremes, the one paid most, and those in ``highlight``.
    If some agents are envious, the caption says how many.

    Args:
        outcome: An outcome, or an instance.
        allocation: For an instance; it is drawn with its least subsidies.
        ax: The axes to draw on; by default those of a new figure.

    Returns:
        The figure.

    Raises:
        InvalidInput: There is an instance, but no allocation.

    Examples:
        >>> import housegraph as hg
        >>> rooms = hg.Instance([[3, 1], [2, 1]], agent_counts=[300, 100], house_counts=200)
        >>> cohort(hg.solve(rooms)).axes[0].texts[-1].get_text()
        '400 agents, 400 seats. Total subsidy 400, proved minimal.'
    """
    subject = subject_of(outcome, allocation)
    if subject.outcome is None:
        raise InvalidInput("cohort draws an outcome: give it solve(instance), or an allocation too")
    choices = choices_of(subject.outcome, subject.paid)
    houses = houses_of(subject.outcome, subject.paid)
    caption = _caption(subject, look) if look.caption is True else ""
    layout = partial(_layout, choices, houses, caption)
    return figure_of(show(layout, ax, style, width, look))


def _layout(choices: Choices, houses: Houses, caption: str, page: Page) -> Picture:
    """On a low page the panels give way, line by line. The caption stays: it has the total."""
    height = page.height
    for _ in range(MOST_LINES_BELOW):
        picture = _panels(choices, houses, page, height)
        picture.height += 0.4 * picture.em
        if caption:
            picture.paragraph(caption)
        else:
            picture.caption()
        if height is None or page.height is None or picture.height <= page.height:
            break
        height -= picture.line
    return picture


def _panels(choices: Choices, houses: Houses, page: Page, height: float | None) -> Picture:
    picture = Picture(page)
    gap = 1.8 * picture.em
    if page.width >= 42 * picture.em:
        first = picture.panel(0.475 * page.width, height)
        second = picture.panel(page.width - first.width - gap, height)
        houses_panel(second, houses)
        choices_panel(first, choices, fill=second.height)
        corner = first.width + gap, 0.0
    else:
        first = picture.panel(page.width, 0.42 * height if height else None)
        choices_panel(first, choices, fill=0)
        corner = 0.0, first.height + 0.6 * picture.em
        second = picture.panel(page.width, height - corner[1] if height else None)
        houses_panel(second, houses)
    picture.insert(first, 0, 0)
    picture.insert(second, *corner)
    return picture


def _caption(subject: Subject, look: Look) -> str:
    instance, outcome = subject.instance, subject.outcome
    size = f"{counted(instance.n, 'agent')}, {counted(instance.m, 'seat')}."
    if not isinstance(outcome, Solution):
        assert outcome
        says_it_already = isinstance(outcome, LeastEnvy) and outcome.measure == "envious"
        envious = measure_envy(outcome)
        if envious and not says_it_already:
            size += f" {envious:,} {'is' if envious == 1 else 'are'} envious."
        return f"{size} {subject.summary(look).removesuffix('.')}."
    total = subject.total_text(look)
    if outcome.objective != TOTAL.name:
        total += f"; {OBJECTIVES[outcome.objective].meaning} {number(outcome.value)}"
    return subject.noted(f"{size} {total}, {numbers_of(outcome).proof_text()}.")
