"""Writing the problem for a general solver."""

from __future__ import annotations

from ...model._errors import InvalidInput
from ...model._outcome import Outcome, instance_of
from ...model._types import FilePath, InstanceLike
from ...model._warnings import warn
from .._text.files import ending_of, name_of, write_atomically
from .model_files import lp_lines, mps_lines
from .model_forms import model_in_form

FORMS = ("levels", "prices")
SAFE = 10**5  # times a solver's usual tolerance of 10^−6, this is still far below one step


def write_model(instance: InstanceLike | Outcome, path: FilePath, form: str | None = None) -> None:
    """Write a mixed-integer program whose optimum is the minimum subsidy.

    It is for a general solver such as Gurobi, CPLEX, SCIP or HiGHS. Comments at the top say what
    the variables are, and which label each number stands for.

    Args:
        instance: An instance, or an outcome of it.
        path: A name that ends in ``.lp`` or ``.mps``. The file is written atomically.
        form: ``"levels"`` has a variable for each house and price, and ``"prices"`` one price
            for each house. The default is ``"levels"`` if prices take at most 13 values.

    Raises:
        InvalidInput: The name has another ending, or the model would be too large.

    Examples:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     write_model([[3, 1], [2, 0]], f"{folder}/model.lp", form="prices")
        ...     "Minimize" in pathlib.Path(folder, "model.lp").read_text()
        True
    """
    if form not in (None, *FORMS):
        raise InvalidInput(f"form= is {form!r}, not 'levels' or 'prices'")
    lines = lp_lines if check_ending(path) == ".lp" else mps_lines
    model = model_in_form(instance_of(instance), form)
    largest = max(abs(factor) for row in model.constraints for factor in row.terms.values())
    if largest > SAFE:
        warn(
            f"the model has coefficients of {len(str(largest))} digits, so a solver that works in "
            "floating point may report a wrong optimum; certify() is exact"
        )
    write_atomically(path, "\n".join(lines(model)) + "\n")


def check_ending(path: FilePath) -> str:
    ending = ending_of(path)
    if ending not in (".lp", ".mps"):
        raise InvalidInput(f"{name_of(path)}: a model's name must end in .lp or .mps")
    return ending
