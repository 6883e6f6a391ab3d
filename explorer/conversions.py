"""What a notebook has at hand, as a study file would write it: pint quantities, figures of results, and DataFrames."""

import math
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from objectives.contract import Model
from objectives.errors import InputError
from objectives.units import Unit, clear_figure
from studies.problem.study import Study, unit_of
from studies.study_file.values import difference_of

if TYPE_CHECKING:
    import pandas as pd


def _is_quantity(value: object) -> bool:
    return hasattr(value, "magnitude") and hasattr(value, "units")


def _text(number: float, symbol: str) -> str:
    return f"{clear_figure(f'{number:.15g}')} {symbol.replace('delta_', '')}".strip()


def _spelt(quantity: Any) -> str:
    """In symbols that every pint registry has."""
    symbol = f"{quantity.units:~C}".replace("Δ", "").replace("**", "^")
    return _text(float(quantity.magnitude), symbol)


def written(value: Any, unit: Unit | None = None) -> Any:
    """A float is in the unit that results have. A whole number needs its unit, since a person probably typed it."""
    if _is_quantity(value):
        return [_spelt(each) for each in value] if np.ndim(value.magnitude) else _spelt(value)
    if isinstance(value, Mapping):
        step = unit and difference_of(unit)
        return {key: written(inner, step if key == "step" else unit) for key, inner in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [written(inner, unit) for inner in value]
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, float) and unit and unit.base and math.isfinite(value):
        return _text(value, unit.data_symbol())
    return value


def written_changes(changes: Mapping[str, Any], model: Model) -> dict[str, Any]:
    found = {}
    for path, value in changes.items():
        name, _, end = path.removeprefix("inputs.").removeprefix("limits.").rpartition(".")
        unit = unit_of(model, name if end in ("min", "max", "step", "choose") else path.removeprefix("inputs."))
        found[path] = written(value, difference_of(unit) if unit and end == "step" else unit)
    return found


def _is_taken(name: str, study: Study, results_too: bool) -> bool:
    """An output may share its name with an input that the study leaves out, such as the length of an element."""
    if study.model.output(name):
        return results_too or name in study.fixed or any(each.path == name for each in study.variables)
    return bool(study.model.field(name))


@contextmanager
def table_file(table: "str | Path | pd.DataFrame", study: Study, results_too: bool = False) -> Iterator[Path]:
    """A DataFrame goes through the reader of files, so that both are checked alike.

    Its units are in its headers, in its cells, or in `attrs["units"]` as in our own results. Of such a result, only the
    inputs are taken, unless `results_too`.
    """
    if isinstance(table, str | Path):
        yield Path(table)
        return
    if not hasattr(table, "to_csv"):
        raise InputError(
            "table", f"a {type(table).__name__} is not a table", "Give a DataFrame, or the path of a file."
        )
    units = table.attrs.get("units", {})
    kept = [name for name in table if name not in units or _is_taken(str(name), study, results_too)]
    cells = table[kept].astype(object).map(written)
    cells.columns = [f"{name} [{units[name]}]" if units.get(name) else str(name) for name in kept]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "DataFrame.csv"
        cells.to_csv(path, index=False)
        try:
            yield path
        except InputError as error:
            raise InputError(error.key, error.cause, error.fix, error.file.replace(str(path), "DataFrame")) from None
