"""The `heater` model."""

from objectives.contract import Inputs, Model, Result, SizedParts
from objectives.models.heater.compute import compute
from objectives.models.heater.explanation.explain import explain, summarize
from objectives.models.heater.inputs import INPUTS
from objectives.models.heater.outputs import LIMITS, OUTPUTS


def _sized_parts(inputs: Inputs, result: Result) -> SizedParts | None:
    """Metal elements are cut for their power or resistance. Once they are built, their length is given instead."""
    if "cut_length" not in result.outputs or "element_length" in inputs:
        return None
    as_built: dict[str, float | None] = {key: None for key in ("power", "element_resistance") if key in inputs}
    as_built["element_length"] = float(result["element_length"][0])
    return SizedParts("the elements", ["element_length"], as_built)


MODEL = Model(
    "heater",
    "Electric heating elements: the length to cut, its temperature and life, and how to wind and wire it",
    INPUTS,
    OUTPUTS,
    compute,
    limits=LIMITS,
    explain=explain,
    summarize=summarize,
    sized_parts=_sized_parts,
    design_time=1e-6,
    version=4,
)
