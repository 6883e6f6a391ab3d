"""The commands as Python functions. Figures are in SI with °C, or with `units="us"` in US units."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from explorer._packages import check_not_hidden
from explorer.conversions import table_file, written_changes
from explorer.tables import frame, tables_html
from objectives.contract import Catalog, get_table, table_names
from objectives.errors import InputError, suggest
from objectives.registry import get_model, model_names
from objectives.units import System, display_system
from studies import study_file
from studies.analysis import logs
from studies.designs import answers as _answers
from studies.designs import columns
from studies.designs import design as _design
from studies.files import atomic
from studies.files.text import example_rows, is_folder, write_example
from studies.output import export as _export
from studies.output import reference, to_json
from studies.problem import study as _study
from studies.runs import folder as _folder
from studies.runs import run as _run

if TYPE_CHECKING:
    from types import ModuleType

    import pandas as pd


def _notebook() -> "ModuleType":
    """Only a notebook needs the figures."""
    check_not_hidden("dashboard")
    from dashboard import notebook

    return notebook


class Study:
    """A study that has been read and checked. `load_study` and `parse_study` make one.

    Attributes
    ----------
    title : str
        The study's title.
    model : str
        The name of its model.
    text : str
        Its TOML text.
    variables : list of str
        The paths of the inputs that are ranges or choices.
    goals : list of str
        The names of its goals.
    warnings : list of str
        Sentences about anything that deserves a second look.
    """

    def __init__(self, study: _study.Study) -> None:
        self._study = study
        self.title: str = study.title
        self.model: str = study.model.name
        self.text: str = study.text
        self.variables: list[str] = [variable.path for variable in study.variables]
        self.goals: list[str] = [goal.name for goal in study.goals]
        self.warnings: list[str] = list(study.warnings)

    @property
    def answers(self) -> dict[str, str]:
        """What the study answers to each of its questions, by name."""
        with display_system(self._study.site.system):
            return {each.question.name: each.typed for each in _answers.answers(self._study)}

    def _repr_html_(self) -> str:
        text = f"Variables: {', '.join(self.variables) or 'none'}. Goals: {', '.join(self.goals) or 'none'}."
        asked = frame(self.answers.items(), "answer", index=["question"])
        return tables_html(self.title, text, {"answers": asked}, self.warnings)

    def __repr__(self) -> str:
        return f"<Study {self.title!r}: {self.model}, {len(self.variables)} variables>"


class Design:
    """One computed design. `evaluate` and `Run.design` make one.

    Attributes
    ----------
    summary : str
        The design in one line.
    feasible : bool
        True if it keeps every limit that is not waived.
    outputs : dict
        The value of each output that applies, by name.
    units : dict
        The unit of each output, by name.
    estimates : list of str
        The outputs that are estimates, or rest on estimates.
    log : dict
        The figures of a comparison with a log, such as `rms_miss`. It is empty if no log was given.
    warnings : list of str
        Sentences about anything that deserves a second look.
    """

    def __init__(self, design: _design.Design, units: System, comparison: logs.LogComparison | None = None) -> None:
        self._design, self._units = design, units
        with display_system(units):
            self._json = to_json.design_json(design, units)
            if comparison:
                self._json = logs.with_log_json(self._json, comparison, units)
            self.summary: str = design.summary
        figures = self._json.get("log", {}).items()
        self.log: dict[str, float] = {
            key: item["value"] for key, item in figures if isinstance(item, dict) and "value" in item
        }
        self.feasible: bool = design.feasible
        self.outputs: dict[str, float] = {name: item["value"] for name, item in self._json["outputs"].items()}
        self.units: dict[str, str] = {name: item["unit"] for name, item in self._json["outputs"].items()}
        self.estimates: list[str] = self._json["estimates"]
        self.warnings: list[str] = self._json["warnings"]

    @property
    def limits(self) -> "pd.DataFrame":
        """A table of the limits that apply: the broken ones first, then the tightest."""
        return frame(self._json["limits"], "ok", "value", "min", "max", "unit", "estimate", index=["name"])

    @property
    def expected(self) -> "pd.DataFrame":
        """A table of the study's `[expected]` values, each beside the computed one."""
        return frame(self._json["expected"], "ok", "value", "expected", "unit", "source", index=["name"])

    @property
    def trace(self) -> "pd.DataFrame | None":
        """A table of the firing over time, or None if the design does not follow a schedule."""
        return columns.frame(logs.trace(self._design), self._units) if logs.takes_a_log(self._design) else None

    @property
    def study_text(self) -> str:
        """The text of a study file in which every variable has this design's value."""
        with display_system(self._units):
            return self._design.as_study_text()

    def to_dict(self) -> dict[str, Any]:
        """What `furnace evaluate --json` prints."""
        return self._json

    def figures(self) -> dict[str, Any]:
        """Its curves, maps and balances as Plotly figures, by title."""
        return dict(_notebook().design_figures(self._design, self._units))

    def _repr_html_(self) -> str:
        return str(_notebook().design_html(self._design, self._units))

    def __repr__(self) -> str:
        return f"<Design {self.summary!r}, {'feasible' if self.feasible else 'infeasible'}>"


class Run:
    """A stored search. `run` and `open_run` make one.

    Attributes
    ----------
    folder : Path
        The run folder.
    study : Study
        The study that was searched.
    evaluations : int
        The number of designs that were computed.
    exact : bool
        True if every possible design was computed.
    warnings : list of str
        Warnings about the study and the run, such as that the model has changed since the run was made.
    """

    def __init__(self, run: _run.Run, units: System) -> None:
        self._run, self._units = run, units
        self.folder: Path = run.folder
        self.study: Study = Study(run.study)
        self.evaluations: int = run.state.evaluations
        self.exact: bool = run.exact
        self.warnings: list[str] = run.warnings

    @cached_property
    def front(self) -> "pd.DataFrame":
        """The front as a table, indexed by design number. `attrs["units"]` has each column's unit."""
        return columns.frame(_export.run_columns(self._run), self._units).set_index("design")

    @cached_property
    def designs(self) -> "pd.DataFrame":
        """A table of the front, followed by every other stored design."""
        return columns.frame(_export.run_columns(self._run, everything=True), self._units).set_index("design")

    def design(self, number: int | None = None) -> Design:
        """The design with this number. The default is the knee, or the closest design if none is feasible."""
        with display_system(self._units):
            return Design(self._run.design(number), self._units)

    def to_dict(self) -> dict[str, Any]:
        """What `furnace run --json` prints."""
        return to_json.run_json(self._run, self._units)

    def figure(self, x: str | None = None, y: str | None = None, color: str | None = None) -> Any:
        """The front as a Plotly figure. Each argument is a goal, a variable or an output."""
        asked = {key: name for key, name in (("x", x), ("y", y), ("color", color)) if name}
        return _notebook().front_figure(self._run, asked, self._units)

    def _repr_html_(self) -> str:
        shown = self.front[
            [name for name in dict.fromkeys([*self.study.goals, *self.study.variables]) if name in self.front]
        ]
        return tables_html(
            self.study.title, _notebook().run_text(self._run, self._units), {"front": shown}, self.warnings
        )

    def __repr__(self) -> str:
        return f"<Run {str(self.folder)!r}: {len(self._run.front)} designs on the front>"


StudySource = str | Path | Study | Design | Run
"""A design stands for the study that has its values, and a run for the study that it searched."""
RunSource = str | Path | Run


def inner_study(study: StudySource, changes: Mapping[str, Any] | None = None, *, probed: bool = True) -> _study.Study:
    changes = dict(changes.items()) if changes is not None else {}
    if isinstance(study, str | os.PathLike):
        if changes:
            changes = written_changes(
                changes, get_model(changes["model"]) if "model" in changes else study_file.model_of(study)
            )
        return _with_files(partial(study_file.load_study, study, changes, probed=probed))
    if not isinstance(study, Study | Design | Run):
        fix = "Give the path of a study file, the name of a bundled study, or a Study, a Design or a Run."
        raise InputError("study", f"a {type(study).__name__} is not a study", fix)
    study = study.study if isinstance(study, Run) else study
    found = study._design.fixed_study() if isinstance(study, Design) else study._study
    atomic.note_read(*found.files)
    if not changes:
        return found
    return replace(study_file.changed(found, written_changes(changes, found.model)), files=found.files)


def _with_files(read: Callable[[], _study.Study]) -> _study.Study:
    """Read a study and remember its files, so that a later call does not overwrite them."""
    with atomic.guarded():
        return replace(read(), files=atomic.files_read())


def inner_run(run: RunSource) -> _run.Run:
    if isinstance(run, str | os.PathLike):
        return _run.open_run(run)
    if not isinstance(run, Run):
        raise InputError("run", f"a {type(run).__name__} is not a run", "Give a Run, or the path of a run folder.")
    _folder.protect(run.folder)
    atomic.note_read(*run._run.study.files)
    return run._run


def checked_units(units: System) -> System:
    if units not in ("si", "us"):
        raise InputError("units", f'there is no system "{units}"', suggest(str(units), ("si", "us")))
    return units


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
    return Study(_with_files(lambda: study_file.read_study(text, name, name=name)))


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
    with display_system(checked_units(units)), atomic.guarded():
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
    with atomic.guarded():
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
