"""The commands as Python functions. Figures are in SI with °C, or with `units="us"` in US units."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from explorer.arguments import RunSource, StudySource, checked_units, inner_run, inner_study, with_files
from explorer.conversions import table_file, written_changes
from explorer.results import Design, Run, Study
from explorer.tables import frame
from objectives.contract import Catalog, get_table, table_names
from objectives.registry import get_model, model_names
from objectives.units import System, display_system
from studies import study_file
from studies.analysis import logs
from studies.designs import answers as _answers
from studies.designs import columns
from studies.designs import design as _design
from studies.files import atomic
from studies.files.examples import example_rows, write_example
from studies.files.text import is_folder
from studies.output import export as _export
from studies.output import reference
from studies.runs import run as _run

if TYPE_CHECKING:
    import pandas as pd


def load_study(
    source: str | Path, *, changes: Mapping[str, Any] | None = None, answers: Mapping[str, str] | None = None
) -> Study:
    """Read and check a study file or a bundled study.

    Parameters
    ----------
    source : str or Path
        A study file, or the name of a bundled study.
    changes : mapping, optional
        Values to change, by path, written as in a study file: `{"layers.1.thickness": "230 mm"}`. A pint quantity
        serves too, and so does a float in the units of the results.
    answers : mapping, optional
        Answers to the study's questions, by name: `{"volume": "4 ft^3"}`. They are applied after `changes`.

    Returns
    -------
    Study
        The checked study. Bad input raises `InputError`.

    Examples
    --------
    >>> explorer.load_study("kiln-wall", changes={"hot_face_temperature": "1100 degC"}).model
    'lining'
    """
    return Study(_answers.answered(inner_study(source, changes), answers or {}))


def parse_study(text: str, *, name: str = "study") -> Study:
    """Read and check a study that is given as text.

    Parameters
    ----------
    text : str
        The study in TOML.
    name : str
        The name of its default run folder, which messages also use.

    Returns
    -------
    Study
        The checked study. Bad input raises `InputError`.

    Examples
    --------
    >>> explorer.parse_study('''
    ... model = "lining"
    ... inputs.hot_face_temperature = "900 degC"
    ... inputs.layers = [{ material = "ifb-25", thickness = { min = "50 mm", max = "300 mm" } }]
    ... ''').variables
    ['layers.1.thickness']
    """
    return Study(with_files(lambda: study_file.read_study(text, name, name=name)))


def evaluate(
    study: StudySource,
    *,
    changes: Mapping[str, Any] | None = None,
    trace: str | Path | None = None,
    log: str | Path | None = None,
    columns: Mapping[str, str] | None = None,
    rows: str | tuple[int, int] | None = None,
    units: System = "si",
) -> Design:
    """Compute a study that has no variables.

    Parameters
    ----------
    study : str, Path, Study, Design or Run
        A study file, the name of a bundled study, or the study of an earlier result.
    changes : mapping, optional
        Values to change, by path, written as in a study file: `{"layers.1.thickness": "230 mm"}`. A pint quantity
        serves too, and so does a float in the units of the results.
    trace : str or Path, optional
        A .csv, .xlsx or .parquet file to write the firing over time to. `Design.trace` is the same table.
    log : str or Path, optional
        The log of a firing, as a controller or a logger saved it.
    columns : mapping, optional
        The log's column for "time", "temperature", "power" or "duty", if it is not found by itself.
    rows : str or tuple, optional
        The first and the last row of the log to use, as "FIRST..LAST" or as two numbers.
    units : {"si", "us"}
        The units of all figures: SI with °C, or US units.

    Returns
    -------
    Design
        Its outputs and limits. A design that breaks a limit is returned too, with `feasible` false.

    Examples
    --------
    >>> knee = explorer.run("kiln-wall").design()
    >>> wall = explorer.parse_study(knee.study_text)
    >>> explorer.evaluate(wall, changes={"hot_face_temperature": "1600 degC"}).feasible
    False
    """
    with display_system(checked_units(units)), atomic.protect_inputs():
        design, source = _design.Design(inner_study(study, changes)), logs.log_source(log, columns, rows)
        comparison = logs.compare(design, source) if source else None
        if trace is not None:
            logs.write_trace(design, Path(trace), units)
        return Design(design, units, comparison)


def evaluate_table(
    study: StudySource,
    table: "str | Path | pd.DataFrame",
    *,
    changes: Mapping[str, Any] | None = None,
    units: System = "si",
) -> "pd.DataFrame":
    """Compute one design for each row of a table.

    Parameters
    ----------
    study : str, Path, Study, Design or Run
        A study file, the name of a bundled study, or the study of an earlier result.
    table : str, Path or pandas.DataFrame
        A .csv or .xlsx file, or a frame, whose headers name inputs. Its cells replace the study's values.
    changes : mapping, optional
        Values to change, by path, written as in a study file: `{"layers.1.thickness": "230 mm"}`. A pint quantity
        serves too, and so does a float in the units of the results.
    units : {"si", "us"}
        The units of all figures: SI with °C, or US units.

    Returns
    -------
    pandas.DataFrame
        One row for each design. A row that cannot be computed has its message in the column `error`.

    Examples
    --------
    >>> knee = explorer.run("kiln-wall").design()
    >>> wall = explorer.parse_study(knee.study_text)
    >>> _ = Path("areas.csv").write_text("area [m2]\\n1\\n2\\n")
    >>> losses = explorer.evaluate_table(wall, "areas.csv").heat_loss
    >>> round(losses.max() / losses.min())
    2
    """
    from studies.designs import from_table

    with display_system(checked_units(units)):
        source = inner_study(study, changes, probed=False)
        with table_file(table, source) as path:
            return columns.frame(from_table.evaluate_table(source, path).columns, units).set_index("row")


def run(
    study: StudySource,
    *,
    out: str | Path | None = None,
    changes: Mapping[str, Any] | None = None,
    seed: int | None = None,
    sampler: str | None = None,
    enumerate: bool | None = None,
    evaluations: int | None = None,
    trials: int | None = None,
    time: float | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    storage: str | None = None,
    units: System = "si",
) -> Run:
    """Search a study for its front, and store the search. The same call again resumes it.

    Parameters
    ----------
    study : str, Path, Study or Run
        A study file, the name of a bundled study, or a study that was read already. A run, or its folder, is resumed.
    out : str or Path, optional
        The run folder. The default is `runs/NAME`.
    changes : mapping, optional
        Values to change, by path, written as in a study file: `{"layers.1.thickness": "230 mm"}`. A pint quantity
        serves too, and so does a float in the units of the results.
    seed : int, optional
        The same seed gives the same result.
    sampler : str, optional
        Our "screening" (the default), or Optuna's "nsga2", "nsga3", "tpe", "qmc" or "gp".
    enumerate : bool, optional
        False searches even a design space that is small enough to be computed whole.
    evaluations : int, optional
        The number of designs to compute. By default the search stops when the front no longer improves.
    trials : int, optional
        The most Optuna trials to store.
    time : float, optional
        The most seconds to search. With this, a seed does not repeat its result.
    workers : int, optional
        The number of processes that search side by side.
    scheduler : str, optional
        The address of a Dask scheduler, to search on a cluster.
    storage : str, optional
        The URL of a database that also gets the Optuna study.
    units : {"si", "us"}
        The units of all figures: SI with °C, or US units.

    Returns
    -------
    Run
        The stored search. Its front is empty if no design is feasible.

    Examples
    --------
    >>> run = explorer.run("kiln-wall")
    >>> run.exact, "heat_loss" in run.front
    (True, True)
    """
    from studies.runs.resuming import resumption
    from studies.runs.start import run_study

    flags: dict[str, Any] = {"seed": seed, "sampler": sampler, "enumerate": enumerate, "evaluations": evaluations}
    flags |= {"trials": trials, "time": time, "workers": workers}
    folder = None if out is None else Path(out)
    with display_system(checked_units(units)):
        if isinstance(study, Run) or (isinstance(study, str | Path) and is_folder(Path(study))):
            stored = _run.open_run(study.folder if isinstance(study, Run) else study)
            resumed = resumption(stored, written_changes(changes or {}, stored.study.model), flags)
            inner = replace(resumed.study, warnings=(*resumed.notes, *resumed.study.warnings))
            folder = folder or resumed.folder
        else:
            inner = inner_study(study, changes)
    settings = inner.search.overridden(**flags)
    return Run(run_study(replace(inner, search=settings), folder, scheduler=scheduler, storage=storage), units)


def open_run(folder: str | Path, *, units: System = "si") -> Run:
    """Read a stored search.

    Parameters
    ----------
    folder : str or Path
        The run folder.
    units : {"si", "us"}
        The units of all figures: SI with °C, or US units.

    Returns
    -------
    Run
        The search as far as it has come.

    Examples
    --------
    >>> folder = explorer.run("kiln-wall").folder
    >>> explorer.open_run(folder, units="us").front.attrs["units"]["heat_loss"]
    'Btu/h'
    """
    return Run(_run.open_run(folder), checked_units(units))


def export(run: RunSource, to: str | Path, *, all: bool = False, units: System = "si") -> None:
    """Write a run's front to a file.

    Parameters
    ----------
    run : str, Path or Run
        A run, or its folder.
    to : str or Path
        The file to write: .csv, .xlsx, .json or .parquet.
    all : bool
        True writes every stored design, and not only the front.
    units : {"si", "us"}
        The units of all figures: SI with °C, or US units.

    Examples
    --------
    >>> explorer.export(explorer.run("kiln-wall"), "front.csv")
    >>> "heat_loss [W]" in Path("front.csv").read_text(encoding="utf-8")
    True
    """
    with atomic.protect_inputs():
        _export.export_run(inner_run(run), Path(to), all, checked_units(units))


def models(name: str | None = None, *, units: System = "si") -> "pd.DataFrame":
    """List the models, or the inputs, outputs and limits of one.

    Parameters
    ----------
    name : str, optional
        The model to describe.
    units : {"si", "us"}
        The units of all figures: SI with °C, or US units.

    Returns
    -------
    pandas.DataFrame
        One row for each model; or one for each input, output and limit, told apart by the column `kind`.

    Examples
    --------
    >>> explorer.models("lining").loc["heat_loss", "unit"]
    'W'
    """
    if name is None:
        return frame(((each, get_model(each).meaning) for each in model_names()), "meaning", index=["model"])
    model = get_model(name)
    with display_system(checked_units(units)):
        rows = [(path, "input", *rest) for path, *rest in reference.input_rows(model)]
        rows += [(path, "output", unit, "", meaning) for path, unit, meaning in reference.output_rows(model)]
        rows += [(path, "limit", "", "", rule) for path, rule in reference.limit_rows(model)]
    return frame(rows, "kind", "unit", "default", "meaning", index=["name"])


def catalog(table: str | None = None, id: str | None = None, *, units: System = "si") -> "pd.DataFrame":
    """List the catalog's tables, the entries of one table, or the figures of one entry.

    Parameters
    ----------
    table : str, optional
        A table, such as "materials" or "pumps".
    id : str, optional
        An entry of that table.
    units : {"si", "us"}
        The units of all figures: SI with °C, or US units.

    Returns
    -------
    pandas.DataFrame
        One row for each table, entry or property. Each property comes with its origin.

    Examples
    --------
    >>> list(explorer.catalog("materials", "ifb-23").columns)
    ['value', 'origin']
    """
    if table is None:
        return frame(((name, get_table(name).meaning) for name in table_names()), "meaning", index=["table"])
    found = get_table(table)
    if id is None:
        return columns.frame(columns.catalog_columns(found), checked_units(units)).set_index("id")
    with display_system(checked_units(units)):
        return frame(reference.entry_rows(found, Catalog().get(table, id)), "value", "origin", index=["property"])


def examples() -> "pd.DataFrame":
    """List the bundled studies.

    Returns
    -------
    pandas.DataFrame
        The model and the title of each study, indexed by its name.

    Examples
    --------
    >>> explorer.examples().loc["kiln-wall", "model"]
    'lining'
    """
    return frame(example_rows(), "model", "title", index=["example"])


def new(example: str, file: str | Path | None = None) -> Path:
    """Write a copy of a bundled study to edit. An existing file is never overwritten.

    Parameters
    ----------
    example : str
        The name of a bundled study.
    file : str or Path, optional
        The file to write. The default is `EXAMPLE.toml`.

    Returns
    -------
    Path
        The file that was written.

    Examples
    --------
    >>> explorer.new("kiln-wall", "my-wall.toml").name
    'my-wall.toml'
    """
    return write_example(example, None if file is None else Path(file))
