"""The `lining` model."""

from objectives.contract import Model
from objectives.models.lining.compute import compute, design_time
from objectives.models.lining.explanation.explain import explain, summarize
from objectives.models.lining.inputs import INPUTS
from objectives.models.lining.money.declarations import PROJECT_COSTS
from objectives.models.lining.outputs import LIMITS, OUTPUTS
from objectives.models.lining.purchases import priced_parts

MODEL = Model(
    "lining",
    "Insulation of a wall or a furnace shell: heat loss, temperatures, firing energy and cost",
    INPUTS,
    OUTPUTS,
    compute,
    limits=LIMITS,
    explain=explain,
    summarize=summarize,
    priced_parts=priced_parts,
    duty=(
        *("geometry", "area", "orientation", "length", "width", "height", "diameter", "sides", "axis"),
        *("hot_face_temperature", "ambient_temperature", "outer_temperature", "air_speed", "gas", "gas_pressure"),
        *("cycle", "price_per_kwh", "yearly_operating_time", "method"),
    ),
    priced_by={"price_per_kwh": "fuel.kind"},
    project_costs=tuple(field.name for field in PROJECT_COSTS),
    design_time=design_time,
    has_fine_method=True,
    version=3,
)
