"""What the public functions return: a study, a design and a run."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from explorer._packages import check_not_hidden
from explorer.tables import frame, tables_html
from objectives.units import System, display_system
from studies.analysis import logs
from studies.designs import answers as _answers
from studies.designs import columns
from studies.designs import design as _design
from studies.output import export as _export
from studies.output import to_json
from studies.problem import study as _study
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
        ends = [end for end in ("min", "max") if any(end in each for each in self._json["expected"])]
        return frame(self._json["expected"], "ok", "value", "expected", "unit", "source", *ends, index=["name"])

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
