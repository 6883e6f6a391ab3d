"""The analyses as Python functions. Each takes a run, a study or a design, or the path of one."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

from explorer.arguments import checked_units, inner_run, inner_study
from explorer.conversions import table_file, written, written_changes
from explorer.results import Design, Run, Study
from explorer.tables import frame, tables_html
from objectives.units import System, display_system
from studies.analysis import explanation as _explanation
from studies.analysis import price_of_safety as _safety
from studies.analysis import sweep as _sweep
from studies.analysis import uncertainty as _uncertainty
from studies.analysis.calibration import fit as _fit
from studies.analysis.logs import log_source
from studies.analysis.target import Subject
from studies.designs import columns
from studies.output.to_json import Json
from studies.study_file import model_of

if TYPE_CHECKING:
    import pandas as pd

Source = str | Path | Study | Run | Design


class _Result:
    def __init__(self, form: Json) -> None:
        self._json = form
        self.warnings: list[str] = form["warnings"]

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return self._json

    def _tables(self) -> dict[str, "pd.DataFrame"]:
        return {name: each for name, each in vars(self).items() if hasattr(each, "to_html")}

    def _figures(self) -> str:
        plain = ((name, each) for name, each in vars(self).items() if isinstance(each, bool | int | float))
        return ", ".join(f"{name} = {each if isinstance(each, int) else f'{each:.4g}'}" for name, each in plain)

    def _repr_html_(self) -> str:
        return tables_html(type(self).__name__, self._figures(), self._tables(), self.warnings)

    def __repr__(self) -> str:
        tables = ", ".join(name for name, table in self._tables().items() if len(table))
        return f"<{type(self).__name__}: {self._figures()}; tables {tables}>"


class Explanation(_Result):
    """What holds a front back and what moves a design, or why no design is feasible. `explain` makes one.

    Attributes
    ----------
    feasible : bool
        False if the search found no feasible design.
    conflict : list of str
        If none is feasible, the limits that cannot all be kept.
    suggestions : pandas.DataFrame
        If none is feasible, changes to the study that would give a feasible design.
    binding_limits : pandas.DataFrame
        The limits that hold the front back, with the gain from relaxing each.
    variables_at_ends : pandas.DataFrame
        The variables that lie at an end of their range, with the gain from widening it.
    ranking : pandas.DataFrame
        The average change of each output when one variable changes, among feasible designs.
    sobol : pandas.DataFrame
        The share of each output's variance that each variable causes (Sobol indices), among all designs.
    tornado : pandas.DataFrame
        How far each input moves each output of one design.
    warnings : list of str
        Sentences about anything that deserves a second look.
    """

    def __init__(self, form: Json) -> None:
        super().__init__(form)
        diagnosis, restraint = form["diagnosis"] or {}, ("share", "text", "gain", "best", "changes")
        self.feasible: bool = not diagnosis
        self.conflict: list[str] = diagnosis.get("conflict", [])
        self.suggestions = frame(diagnosis.get("suggestions", []), "kind", "text", "changes")
        self.binding_limits = frame(form["binding_limits"], "end", *restraint, index=["name"])
        self.variables_at_ends = frame(form["variables_at_ends"], "end", *restraint, index=["name"])
        self.ranking = frame(form["ranking"], "value", "unit", "moves", index=["output", "variable"])
        shares = (kind + end for kind in ("first_order", "total") for end in ("", "_low", "_high"))
        self.sobol = frame(form["sobol"], *shares, "logarithmic", index=["output", "variable"])
        self.tornado = frame(
            form["tornado"], "swing", "nominal", "at_low", "at_high", "unit", index=["output", "input"]
        )


class Uncertainty(_Result):
    """How sure one design's results are. `uncertainty` makes one.

    Attributes
    ----------
    probability : float
        The probability that all limits hold.
    samples : int
        The number of samples that were computed.
    outputs : pandas.DataFrame
        The nominal, 5 %, median and 95 % value of each output.
    limits : pandas.DataFrame
        The probability that each limit holds.
    spreads : pandas.DataFrame
        The spreads that were assumed.
    warnings : list of str
        Sentences about anything that deserves a second look.
    """

    def __init__(self, form: Json) -> None:
        super().__init__(form)
        self.probability: float = form["probability"]
        self.samples: int = form["samples"]
        outputs = ({"name": name, **figures} for name, figures in form["outputs"].items())
        self.outputs = frame(outputs, "nominal", "p5", "median", "p95", "unit", "estimate", index=["name"])
        self.limits = frame(form["limits"], "probability", index=["name"])
        self.spreads = frame(form["spreads"], "kind", "size", "unit", "estimate", index=["path"])


class Fit(_Result):
    """A study calibrated to measurements. `fit` makes one.

    Attributes
    ----------
    parameters : pandas.DataFrame
        Each adjusted value, with its start and its 95 % interval.
    residuals : pandas.DataFrame
        Each measurement, beside the computed value before and after the fit.
    inseparable : list of tuple
        Pairs of parameters that the measurements cannot tell apart.
    study_text : str
        The text of the calibrated study.
    warnings : list of str
        Sentences about anything that deserves a second look.
    """

    def __init__(self, found: _fit.Fit, units: System) -> None:
        super().__init__(form := found.to_json(units))
        self.parameters = frame(form["parameters"], "start", "value", "low", "high", "unit", "factor", index=["path"])
        self.residuals = frame(form["residuals"], "row", "output", "measured", "before", "fitted", "residual", "unit")
        self.inseparable: list[tuple[str, str]] = found.inseparable
        self.study_text: str = found.text


def _subject(source: Source, number: int | None, changes: Mapping[str, Any] | None) -> Subject:
    if isinstance(source, Study):
        return Subject.of_study(inner_study(source, changes))
    if not isinstance(source, Run | Design):
        if changes:
            model = inner_run(source).study.model if Path(source).is_dir() else model_of(source)
            changes = written_changes(changes, model)
        return Subject.of(Path(source), number, changes)
    subject = Subject(source._design) if isinstance(source, Design) else Subject.of_run(inner_run(source), number)
    fixed = Study(subject.design.fixed_study()) if changes else None
    return Subject.of_study(inner_study(fixed, changes)) if fixed else subject


def explain(
    source: Source,
    *,
    design: int | None = None,
    outputs: Sequence[str] = (),
    samples: int | None = None,
    changes: Mapping[str, Any] | None = None,
    units: System = "si",
) -> Explanation:
    """Find what holds a front back and what moves a design. If no design is feasible, find changes that would work.

    Parameters
    ----------
    source : str, Path, Study, Run or Design
        What to analyse. A study with variables is searched briefly, and its knee is taken.
    design : int, optional
        For a run, the design's number on the front. The default is the knee.
    outputs : sequence of str
        The outputs to explain. The default is the goals and the limits.
    samples : int, optional
        The number of base samples for the Sobol indices.
    changes : mapping, optional
        Values to change, by path, written as in a study file: `{"layers.1.thickness": "230 mm"}`.
    units : {"si", "us"}
        The units of all figures: SI with °C, or US units.

    Returns
    -------
    Explanation
        Tables of binding limits, sensitivities and remedies.

    Examples
    --------
    >>> knee = explorer.run("kiln-wall").design()
    >>> tornado = explorer.explain(knee, outputs=["heat_loss"]).tornado
    >>> "hot_face_temperature" in tornado.loc["heat_loss"].index
    True
    """
    with display_system(checked_units(units)):
        found = _explanation.explain(_subject(source, design, changes), _names(outputs), samples)
        return Explanation(found.to_json(units))


def sweep(
    source: Source,
    vary: str | Sequence[str] | Mapping[str, _sweep.Values],
    *,
    steps: int | None = None,
    design: int | None = None,
    changes: Mapping[str, Any] | None = None,
    units: System = "si",
) -> "pd.DataFrame":
    """Vary one or two inputs of a design, and keep the others.

    Parameters
    ----------
    source : str, Path, Study, Run or Design
        What to analyse. A study with variables is searched briefly, and its knee is taken.
    vary : str, sequence or mapping
        One or two input paths. A mapping gives each a range as `"LOW..HIGH"`, a list of values, or None.
    steps : int, optional
        The number of values along each range.
    design : int, optional
        For a run, the design's number on the front. The default is the knee.
    changes : mapping, optional
        Values to change, by path, written as in a study file: `{"layers.1.thickness": "230 mm"}`.
    units : {"si", "us"}
        The units of all figures: SI with °C, or US units.

    Returns
    -------
    pandas.DataFrame
        One row for each point, with its inputs and outputs.

    Examples
    --------
    >>> knee = explorer.run("kiln-wall").design()
    >>> points = explorer.sweep(knee, {"hot_face_temperature": "800..1100 degC"}, steps=4)
    >>> len(points), points.heat_loss.is_monotonic_increasing
    (4, True)
    """
    with display_system(checked_units(units)):
        found = _sweep.sweep(_subject(source, design, changes).design, _with_values(vary), steps)
        return columns.frame(found.columns(), units)


def uncertainty(
    source: Source,
    *,
    design: int | None = None,
    samples: int | None = None,
    seed: int | None = None,
    changes: Mapping[str, Any] | None = None,
    units: System = "si",
) -> Uncertainty:
    """Find the ranges of a design's outputs, and the probability that its limits hold.

    The spreads are those of the study's `[uncertainty]`. If it has none, the catalog's default spreads are used.

    Parameters
    ----------
    source : str, Path, Study, Run or Design
        What to analyse. A study with variables is searched briefly, and its knee is taken.
    design : int, optional
        For a run, the design's number on the front. The default is the knee.
    samples : int, optional
        The number of samples to compute.
    seed : int, optional
        The same seed gives the same result.
    changes : mapping, optional
        Values to change, by path, written as in a study file: `{"layers.1.thickness": "230 mm"}`.
    units : {"si", "us"}
        The units of all figures: SI with °C, or US units.

    Returns
    -------
    Uncertainty
        The ranges and the probabilities.

    Examples
    --------
    >>> knee = explorer.run("kiln-wall").design()
    >>> loss = explorer.uncertainty(knee, samples=200).outputs.loc["heat_loss"]
    >>> print(loss.p5 < loss.nominal < loss.p95)
    True
    """
    with display_system(checked_units(units)):
        found = _uncertainty.uncertainty(_subject(source, design, changes).design, samples, seed)
        return Uncertainty(found.to_json(units))


def price_of_safety(source: Source, *, reliability: float | None = None, units: System = "si") -> "pd.DataFrame":
    """Compare the front with the front of the designs that keep their limits under uncertainty.

    Parameters
    ----------
    source : str, Path, Study or Run
        A run, or a study that has variables and goals.
    reliability : float, optional
        The least probability that all limits hold, such as 0.95.
    units : {"si", "us"}
        The units of all figures: SI with °C, or US units.

    Returns
    -------
    pandas.DataFrame
        The goals of both fronts, told apart by the column `front`. `attrs["loss"]` is the share of hypervolume that
        is lost.

    Examples
    --------
    >>> fronts = explorer.price_of_safety("economic-thickness", reliability=0.9)
    >>> sorted(set(fronts["front"]))
    ['nominal', 'robust']
    """
    with display_system(checked_units(units)):
        subject = _subject(source, None, None)
        form = _safety.price_of_safety(subject.design.study, subject.state, reliability).to_json(units)
    points = ({"front": kind, **point} for kind in ("nominal", "robust") for point in form[kind])
    table = frame(points, "front", *form["units"])
    table.attrs.update({key: form[key] for key in ("units", "loss", "reliability")})
    return table


def fit(
    source: Source,
    adjust: str | Sequence[str] | Mapping[str, str | None] = (),
    *,
    table: "str | Path | pd.DataFrame | None" = None,
    log: str | Path | None = None,
    columns: Mapping[str, str] | None = None,
    rows: str | tuple[int, int] | None = None,
    to: str | Path | None = None,
    design: int | None = None,
    keep_ranges: bool = False,
    changes: Mapping[str, Any] | None = None,
    units: System = "si",
) -> Fit:
    """Adjust inputs or catalog properties until a design matches measurements.

    Parameters
    ----------
    source : str, Path, Study, Run or Design
        A study that has no variables, or one design of a run.
    adjust : str, sequence or mapping
        Input paths, or `TABLE.ID.PROPERTY` for a factor on a catalog property. A mapping gives each a range as
        `"LOW..HIGH"`. With a log, the default is `leak_coefficient` and `fittings_heat_capacity`.
    table : str, Path or pandas.DataFrame, optional
        A .csv or .xlsx file of measured operating points. The default is the study's `[expected]` values.
    log : str or Path, optional
        The log of a firing, as a controller or a logger saved it.
    columns : mapping, optional
        The log's column for "time", "temperature", "power" or "duty", if it is not found by itself.
    rows : str or tuple, optional
        The first and the last row of the log to use, as "FIRST..LAST" or as two numbers.
    to : str or Path, optional
        A new file for the calibrated study.
    design : int, optional
        For a run, the number of the design that was measured. The default is the knee, with a warning.
    keep_ranges : bool
        For a run or one of its designs, True gives the calibrated study the run's ranges, to search it again.
    changes : mapping, optional
        Values to change, by path, written as in a study file: `{"layers.1.thickness": "230 mm"}`.
    units : {"si", "us"}
        The units of all figures: SI with °C, or US units.

    Returns
    -------
    Fit
        The adjusted values with their intervals, and the calibrated study.

    Examples
    --------
    >>> wall = explorer.parse_study('''
    ... model = "lining"
    ... inputs.hot_face_temperature = "900 degC"
    ... inputs.layers = [{ material = "ifb-25", thickness = "230 mm" }]
    ... expected.heat_loss = { value = "1000 W", within = "2 %" }
    ... ''')
    >>> found = explorer.fit(wall, "materials.ifb-25.conductivity")
    >>> round(explorer.evaluate(explorer.parse_study(found.study_text)).outputs["heat_loss"])
    1000
    """
    with display_system(checked_units(units)):
        is_run = isinstance(source, Run) or (isinstance(source, str | Path) and Path(source).is_dir())
        run = inner_run(source) if is_run else None  # type: ignore[arg-type]
        if run or isinstance(source, Design):
            study = _subject(source, design, changes).design.fixed_study()
        else:
            study = inner_study(source, changes)
        logged = log_source(log, columns, rows)
        with nullcontext() if table is None else table_file(table, study, results_too=True) as path:
            found = _fit.fit(study, _with_values(adjust), path, logged)
        if run and design is None and len(run.front) > 1:
            found = found.with_knee_assumed()
        searched = source._design.study if isinstance(source, Design) else run.study if run else None
        if keep_ranges and searched:
            found = found.with_ranges(searched, written_changes(changes or {}, searched.model))
        if to is not None:
            found.write(Path(to))
        return Fit(found, units)


def _names(names: Sequence[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _with_values(named: str | Sequence[str] | Mapping[str, Any]) -> list[tuple[str, Any]]:
    if isinstance(named, Mapping):
        return [(path, written(values)) for path, values in named.items()]
    return [(path, None) for path in _names(named)]
