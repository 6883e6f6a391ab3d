"""What the results of all analyses have in common: cells for people, and changes to a study that can be checked."""

import math
from collections.abc import Mapping
from typing import Any, Protocol

from objectives.arrays import Floats
from objectives.contract.details import Details
from objectives.units import System, Unit, figure
from studies.designs.design import Design
from studies.output.to_json import Json, quantity
from studies.problem.evaluation import evaluate_rows
from studies.problem.study import Study

Changes = dict[str, Any]
"""Values by path, as `changed` takes them."""


class Analysis(Protocol):
    def details(self) -> Details: ...

    def to_json(self, system: System) -> Json: ...


def percent(share: float, digits: int = 3) -> str:
    return f"{figure(100 * share, digits)} %"


def estimated_goals(study: Study, rows: Floats) -> frozenset[str]:
    """The goals that rest on estimates for any of these designs."""
    evaluation = evaluate_rows(study, rows, wanted=frozenset())
    return frozenset(goal.name for goal in study.goals if evaluation.is_estimate(goal.name).any())


def joined(*parts: Details) -> Details:
    whole = Details()
    for part in parts:
        whole.sheets += part.sheets
        whole.plots += part.plots
        whole.maps += part.maps
    return whole


def as_settings(changes: Mapping[str, Any]) -> list[str]:
    """Each change as `--set` takes it."""
    import tomlkit

    return [
        f"{path}={value if isinstance(value, str) else tomlkit.item(value).as_string()}"
        for path, value in changes.items()
    ]


def changes_json(changes: Changes) -> Json:
    return {"changes": changes, "set": as_settings(changes)}


def design_inputs_json(design: Design, system: System) -> Json:
    """The design's variables, as `furnace run --json` gives them."""
    return {
        path: quantity(value, design.study.unit(path), system)
        if isinstance(value, float)
        else {"value": value, "unit": ""}
        for path, value in design.inputs.items()
    }


def rounded_towards(value: float, unit: Unit, sign: float, digits: int = 3) -> float:
    """The next round figure in the reader's units above (`sign` 1) or below (-1), with a little room to spare."""
    shown = unit.to_display(value)
    step = 10.0 ** (math.floor(math.log10(abs(shown))) + 1 - digits) if shown else 1e-9
    if unit.is_temperature or unit.name == "count":
        step = 1.0
    # A figure that is round already comes from a list or a bound, which a search hits exactly.
    spare = -1e-9 if abs(shown / step - round(shown / step)) < 1e-9 else 0.05
    return unit.from_display(float(f"{sign * math.ceil(sign * shown / step + spare) * step + 0.0:.12g}"))
