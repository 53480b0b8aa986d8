"""What every explorer shows: pictures, and a report below them."""

import base64
import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeAlias, cast

import ipywidgets as widgets
from matplotlib import pyplot
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from ..model._display import Printout
from ..model._errors import HousegraphError
from ..model._instance import Instance
from ..model._outcome import Outcome

Drawing: TypeAlias = Callable[[], Artist]
PIXELS_PER_INCH = 125
DPI = 160


def flowing(children: Sequence[widgets.Widget] = ()) -> widgets.HBox:
    layout = widgets.Layout(flex_flow="row wrap", align_items="flex-start")
    return widgets.HBox(list(children), layout=layout)


class Board(widgets.VBox):
    """The widget that the user gets. ``outcome`` is on show, and ``instance`` has her edits."""

    outcome: Outcome | None = None
    instance: Instance | None = None

    def __init__(self) -> None:
        super().__init__()
        self._images: list[widgets.Image] = []
        self._report = widgets.HTML()
        self._is_quiet = False

    def __repr__(self) -> str:
        return "A widget of housegraph.explore"

    def _repr_mimebundle_(self, **options: object) -> dict[str, object]:
        """With a still picture, for pages on which no Python runs."""
        bundle = dict(super()._repr_mimebundle_(**options))
        if self._images and self._images[0].value:
            bundle["image/png"] = base64.b64encode(self._images[0].value).decode()
        return bundle

    def new_image(self) -> widgets.Image:
        self._images.append(widgets.Image(layout={"margin": "0.5em 2em 0 0"}))
        return self._images[-1]

    def arrange(self, *parts: widgets.Widget) -> None:
        self.children = [*parts, self._report]

    def show(self, drawings: Sequence[Drawing], report: str) -> None:
        pyplot.draw_if_interactive()  # loads the backend, whose interactive mode ioff() would undo
        for image, drawing in zip(self._images, drawings, strict=True):
            with pyplot.ioff():
                figure = cast(Figure, drawing().figure)
            pyplot.close(figure)
            png = io.BytesIO()
            figure.savefig(png, format="png", dpi=DPI, pil_kwargs={"compress_level": 1})
            image.value = png.getvalue()
            image.width = round(PIXELS_PER_INCH * figure.get_figwidth())
            image.layout.display = None
        self._report.value = report

    def show_only(self, report: str) -> None:
        """Without any outcome, and so without pictures."""
        self.outcome = None
        self._report.value = report
        for image in self._images:
            image.layout.display = "none"

    def on_change(self, control: widgets.Widget, action: Callable[[], None]) -> None:
        if isinstance(control, widgets.Button):
            control.on_click(lambda _: self.run(action))
        else:
            control.observe(lambda _: self.run(action), "value")

    def run(self, action: Callable[[], None]) -> None:
        """After bad input, no stale picture stays on show."""
        if self._is_quiet:
            return
        with self._quietly():
            try:
                action()
            except HousegraphError as error:
                self.show_only(Printout(str(error)).html())

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """An action sets controls itself, and those changes start no further action."""
        self._is_quiet = True
        try:
            yield
        finally:
            self._is_quiet = False
