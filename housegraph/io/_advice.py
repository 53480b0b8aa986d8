"""Reading with advice: every option that a message offers was tried on the file first."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Generic, Protocol, TypeVar

from ..model._errors import Advice, HousegraphWarning, InvalidInput, Remedy, Unclear
from ..model._warnings import Doubt, holding_warnings, warn_every_time
from ._options import FileOptions

Options = TypeVar("Options", bound=FileOptions)
Result = TypeVar("Result")
Judged = TypeVar("Judged", contravariant=True)

MOST_STEPS = 3  # remedies in one piece of advice, each mending what the one before uncovered
MOST_OFFERS = 4  # pieces of advice in one message
MOST_TRIALS = 30  # for a small file
TRIAL_BYTES = 10**8  # a large file is tried less often, so that the time stays in proportion
FEWEST_TRIALS = 4
# The conditions for these options can be understood without the fault that asked for them.
SPEAK_FOR_THEMSELVES = {"house_counts", "missing", "repeated", "words", "values", "layout"}


@dataclass(frozen=True)
class Attempt(Generic[Result]):
    """One reading of a file: its result or its error, and the doubts on the way."""

    result: Result | None
    error: InvalidInput | None
    doubts: Sequence[Doubt]

    @property
    def grave_doubts(self) -> list[Doubt]:
        return [doubt for doubt in self.doubts if doubt.grave]

    def ways_on(self, nearest_only: bool = False) -> list[list[Remedy]]:
        """What might mend this attempt, in two groups. The second is for when the first fails.

        A grave doubt may be the cause of the error, and mending the error alone would misread.
        """
        first = [remedy for doubt in self.grave_doubts for remedy in doubt.remedies]
        second: list[Remedy] = []
        if self.error is not None:
            second += self.error.remedies if isinstance(self.error, Unclear) else ()
        if self.error is not None and not nearest_only:  # such as another sheet
            second += [remedy for d in self.doubts if not d.grave for remedy in d.remedies]
        return [[remedy for remedy in group if not remedy.confirms] for group in (first, second)]


class Referee(Protocol[Judged]):
    """Knows what a harmful reading of one file looks like."""

    def harms(self, added: Mapping[str, object], result: Judged, /) -> bool:
        """Whether this result, read with the ``added`` options, should not be offered."""

    def differ(self, results: Sequence[Judged], /) -> bool:
        """Whether the user has to choose between readings of the columns."""

    def guide(self) -> str:
        """The lines with which she can choose for herself."""


class Adviser(Generic[Options, Result]):
    """Reads one file, and reads it again under the options that its faults and doubts propose.

    ``read`` reads the file under given options, and ``describe`` says briefly what was read.
    ``prefix`` starts the name of each option in the advice.
    """

    def __init__(
        self,
        name: str,
        size: int,
        read: Callable[[Options], Result],
        describe: Callable[[Result], str],
        *,
        referee: Referee[Result] | None = None,
        prefix: str = "",
    ) -> None:
        self._name = name
        self._read = read
        self._describe = describe
        self._referee = referee
        self._prefix = prefix
        self._trials_each = min(max(TRIAL_BYTES // (size + 1), FEWEST_TRIALS), MOST_TRIALS)
        self._trials_left = 0
        self._doubts_given: set[str] = set()  # these get advice of their own

    def read(self, options: Options) -> Result:
        """The result, after a warning for each doubt; or the error, with advice."""
        attempt = self._attempt(options)
        if attempt.error is not None:
            raise self._with_advice(attempt.error, attempt, options)
        assert attempt.result is not None
        # The first grave doubt says that all may be wrong, so it leads, and stands for the others.
        given = attempt.grave_doubts[:1] + [doubt for doubt in attempt.doubts if not doubt.grave]
        self._doubts_given = {doubt.text for doubt in given}
        for doubt in given:
            warning = HousegraphWarning(f"{self._name}: {doubt.text}")
            warning.advice, results = self._advice(options, doubt.remedies, ending=doubt)
            if doubt.grave:
                warning.guide = self._guide(results and [attempt.result, *results])
            warn_every_time(warning)
        return attempt.result

    def _attempt(self, options: Options) -> Attempt[Result]:
        with holding_warnings() as doubts:
            try:
                return Attempt(self._read(options), None, doubts)
            except InvalidInput as error:
                return Attempt(None, error, doubts)

    def _with_advice(
        self, error: InvalidInput, attempt: Attempt[Result], options: Options
    ) -> InvalidInput:
        facts = [str(error), *(doubt.text for doubt in attempt.grave_doubts[:1])]
        error.args = (f"{self._name}: {', and '.join(facts)}",)
        first, second = attempt.ways_on()
        error.advice, results = self._advice(options, first)
        if not error.advice:
            error.advice, results = self._advice(options, second)
        if isinstance(error, Unclear) or attempt.grave_doubts:
            error.guide = self._guide(results)
        return error

    def _guide(self, results: Sequence[Result]) -> str:
        """For when no reading can be offered, or several."""
        if self._referee is None or (results and not self._referee.differ(results)):
            return ""
        return self._referee.guide()

    def _advice(
        self, options: Options, remedies: Sequence[Remedy], ending: Doubt | None = None
    ) -> tuple[list[Advice], list[Result]]:
        """The remedies that do no harm and end the doubt ``ending``, and what each gives."""
        self._trials_left = self._trials_each
        advice: list[Advice] = []
        results: list[Result] = []
        for remedy in remedies:
            for amended, when, attempt in self._followed(options, remedy, set(), MOST_STEPS):
                assert attempt.result is not None
                doubt_remains = ending and any(d.text == ending.text for d in attempt.doubts)
                added = amended.differences_from(options)
                if doubt_remains or (self._referee and self._referee.harms(added, attempt.result)):
                    continue
                gives = self._describe(attempt.result)
                offer = Advice({self._prefix + name: added[name] for name in added}, when, gives)
                if attempt.result in results:  # of two ways to one reading, the shorter is given
                    at = results.index(attempt.result)
                    advice[at] = min(advice[at], offer, key=lambda each: len(each.options))
                elif len(advice) < MOST_OFFERS:
                    results.append(attempt.result)
                    advice.append(offer)
        return advice, results

    def _followed(
        self, options: Options, remedy: Remedy, settled: set[str], steps: int
    ) -> Iterator[tuple[Options, str, Attempt[Result]]]:
        """The readings to which a remedy leads: at once, or after further remedies.

        A further remedy may not change an option that is ``settled`` by an earlier one.
        """
        changes_course = any(
            name in settled and getattr(options, name) != value and not isinstance(value, list)
            for name, value in remedy.options.items()
        )
        is_foreign = not all(hasattr(options, name) for name in remedy.options)  # such as a sheet
        if changes_course or is_foreign or not steps or not self._trials_left:
            return
        try:
            amended = options.amended(remedy.options)
        except InvalidInput:  # it contradicts an option that the user gave
            return
        if not amended.differences_from(options):
            return
        self._trials_left -= 1
        attempt = self._attempt(amended)
        new_doubts = {doubt.text for doubt in attempt.grave_doubts} - self._doubts_given
        if attempt.error is None and (remedy.confirms or not new_doubts):
            yield amended, remedy.when, attempt
            return
        for further in chain(*attempt.ways_on(nearest_only=True)):
            ways = self._followed(amended, further, settled | set(remedy.options), steps - 1)
            for final, when, reading in ways:
                is_clear = SPEAK_FOR_THEMSELVES & further.options.keys()
                yield final, _both(remedy.when, when if is_clear else ""), reading
                return


def _both(first: str, second: str) -> str:
    """Two conditions as one."""
    if first.startswith("if ") and second.startswith("if "):
        return f"{first} and {second.removeprefix('if ')}"
    return ", ".join(filter(None, (first, second)))
