"""`furnace verify` as a Python function."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from explorer.arguments import StudySource, checked_units, inner_run, inner_study
from explorer.results import Design, Run, _notebook
from explorer.tables import frame
from objectives.errors import InputError
from objectives.units import System, display_system
from studies.designs import design as _design
from studies.designs import verification as _verification
from studies.files import atomic
from studies.files.text import is_folder
from studies.output import to_json
from studies.output.field_writer import FIELD_SUFFIXES, write_fields
from studies.output.table_writer import check_suffix

if TYPE_CHECKING:
    import pandas as pd


class Verification(Design):
    """A design whose `outputs`, `limits` and `feasible` are those of its model's fine method. `verify` makes one.

    Attributes
    ----------
    quick : Design
        The same design by the quick model, which a search uses.
    mesh_errors : dict
        For each output that the fine method computes, its change from a coarser mesh.
    methods : list of str
        For each part that was solved: the method, its size, and what remains that of the quick model.
    files : list of Path
        The .vtu files that were written.
    """

    def __init__(self, check: _verification.Verification, units: System, files: list[Path]) -> None:
        super().__init__(check.fine, units)
        # The trace and the study's text are those of the quick design.
        self._check, self._design = check, check.quick
        with display_system(units):
            self._json = to_json.verification_json(check, units)
        self.warnings = self._json["warnings"]
        self.quick: Design = Design(check.quick, units)
        self.mesh_errors: dict[str, float] = {name: item["value"] for name, item in self._json["mesh_errors"].items()}
        self.methods: list[str] = check.methods
        self.files: list[Path] = files

    @property
    def table(self) -> "pd.DataFrame":
        """A table of the figures that the fine method gives or changes, each beside the quick one."""
        quick, quick_name = self.quick.outputs, self._check.quick_name
        rows = [
            (name, quick.get(quick_name(name)), self.outputs[name], self.mesh_errors.get(name), self.units[name])
            for name in self._check.compared
        ]
        return frame(rows, "quick", "fine", "mesh_error", "unit", index=["name"])

    def to_dict(self) -> dict[str, Any]:
        """What `furnace verify --json` prints."""
        return self._json

    def figures(self) -> dict[str, Any]:
        """The isotherms and the curves of the fine solution as Plotly figures, by title."""
        return dict(_notebook().design_figures(self._design, self._units, self._check.pictures))

    def _repr_html_(self) -> str:
        return str(_notebook().verification_html(self._check, self._units))

    def __repr__(self) -> str:
        return f"<Verification of {self.summary!r}, {'feasible' if self.feasible else 'infeasible'}>"


def verify(
    source: StudySource,
    *,
    design: int | None = None,
    changes: Mapping[str, Any] | None = None,
    to: str | Path | None = None,
    units: System = "si",
) -> Verification:
    """Solve one design again by a fine method, and judge its limits on those figures.

    Parameters
    ----------
    source : str, Path, Run, Study or Design
        A run or its folder, a design, or a study that has no variables.
    design : int, optional
        For a run, the design's number on the front. The default is the knee.
    changes : mapping, optional
        Values to change, by path, written as in a study file: `{"layers.1.thickness": "230 mm"}`.
    to : str or Path, optional
        A .vtu file to write the field of temperatures to, for ParaView. Further fields go to files beside it.
    units : {"si", "us"}
        The units of all figures: SI with °C, or US units.

    Returns
    -------
    Verification
        The fine figures beside the quick ones. A design that has no fine method raises `InputError`.

    Examples
    --------
    >>> check = explorer.verify(explorer.run("kiln-wall"))
    >>> round(check.outputs["heat_loss"] / check.quick.outputs["heat_loss"], 3)
    1.0
    """
    with display_system(checked_units(units)), atomic.protect_inputs():
        if to is not None:
            check_suffix(Path(to), FIELD_SUFFIXES)
        if isinstance(source, Run) or (isinstance(source, str | os.PathLike) and is_folder(Path(source))):
            source = Design(inner_run(source).design(design), units)
        elif design is not None:
            raise InputError("design", "a number goes with a run", "Leave it out.")
        quick = source._design if isinstance(source, Design) and not changes else None
        check = _verification.Verification(quick or _design.Design(inner_study(source, changes)))
        return Verification(check, units, [] if to is None else write_fields(check.meshes, Path(to)))
