"""A whole cohort: which choices its agents got, and where the money goes."""

from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...model._display import counted
from ...model._errors import InvalidInput
from ...model._outcome import Outcome, Solution
from ...model._types import Allocation, InstanceLike
from .._render.figure import figure_of, show
from .._render.look import Look, with_options
from .._render.picture import Page, Picture
from .._render.style import Style, Width
from .._render.text import number
from .cohort_choices import Choices, choices_of, choices_panel
from .cohort_houses import Houses, houses_of, houses_panel
from .subject import Subject, subject_of


@with_options
def cohort(
    outcome: Outcome | InstanceLike,
    allocation: Allocation | Outcome | None = None,
    *,
    ax: Axes | None = None,
    style: str | Style = "aaai",
    width: Width = "full",
    look: Look,
) -> Figure:
    """Draw an outcome for any number of agents, in two panels.

    The first counts the agents who got each choice, split by what they are paid. Without
    rankings, an agent's choice is one more than the number of houses that she values more.
    The second lists the houses by their demand as a first choice, with their seats and subsidies.
    Of many houses, it names the extremes, the one paid most, and those in ``highlight``.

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
        '400 agents, 400 seats. Total subsidy 400 (proved minimal).'
    """
    subject = subject_of(outcome, allocation)
    if subject.outcome is None:
        raise InvalidInput("cohort draws an outcome: give it solve(instance), or an allocation too")
    choices = choices_of(subject.outcome, subject.paid)
    houses = houses_of(subject.outcome, subject.paid)
    layout = partial(_layout, choices, houses, subject)
    return figure_of(show(layout, ax, style, width, look))


def _layout(choices: Choices, houses: Houses, subject: Subject, page: Page) -> Picture:
    picture = Picture(page)
    gap = 1.8 * picture.em
    caption = _caption(subject, page.look)
    height = None
    if page.height:
        height = page.height - picture.line * (len(picture.wrap(caption, 0.98 * page.width)) + 0.6)
    beside = page.width >= 42 * picture.em
    if beside:
        first = picture.panel(0.37 * page.width, height)
        second = picture.panel(page.width - first.width - gap, height)
        houses_panel(second, houses)
        choices_panel(first, choices, fill=second.height)
        picture.insert(first, 0, 0)
        picture.insert(second, first.width + gap, 0)
    else:
        first = picture.panel(page.width, 0.42 * height if height else None)
        choices_panel(first, choices, fill=0)
        top = first.height + 0.6 * picture.em
        second = picture.panel(page.width, height - top if height else None)
        houses_panel(second, houses)
        picture.insert(first, 0, 0)
        picture.insert(second, 0, top)
    picture.height += 0.2 * picture.em
    picture.caption(caption)
    return picture


def _caption(subject: Subject, look: Look) -> str:
    instance, outcome = subject.instance, subject.outcome
    size = f"{counted(instance.n, 'agent')}, {counted(instance.m, 'seat')}."
    if not isinstance(outcome, Solution):
        return f"{size} {subject.summary(look).removesuffix('.')}."
    total = subject.total_text(look)
    if outcome.objective == "largest":
        total += f"; largest subsidy {number(outcome.largest)}"
    return f"{size} {total} ({outcome._proof_text()})."
