"""The `resistance-furnace` model."""

from objectives.contract import Model
from objectives.models.lining.model import MODEL as LINING
from objectives.models.resistance_furnace.as_built import sized_parts, stand_ins
from objectives.models.resistance_furnace.compute import compute, design_time
from objectives.models.resistance_furnace.defaults import derived_defaults
from objectives.models.resistance_furnace.explanation.explain import explain, summarize
from objectives.models.resistance_furnace.inputs import INPUTS
from objectives.models.resistance_furnace.outputs import LIMITS, OUTPUTS
from objectives.models.resistance_furnace.purchases import priced_parts
from objectives.models.resistance_furnace.schedule.logs import TIMELINE

MODEL = Model(
    "resistance-furnace",
    "A whole chamber or tunnel furnace with its lining, heaters and pumps: power, firing time, heat balance and cost",
    INPUTS,
    OUTPUTS,
    compute,
    limits=LIMITS,
    explain=explain,
    summarize=summarize,
    timeline=TIMELINE,
    derived_defaults=derived_defaults,
    sized_parts=sized_parts,
    stand_ins=stand_ins,
    priced_parts=priced_parts,
    duty=(
        *("operation", "furnace_temperature", "heating_time", "hold_time", "idle_time", "schedule", "load", "fixtures"),
        *(f"lining.{size}" for size in ("geometry", "length", "width", "height", "diameter", "sides", "axis")),
        *("ambient_temperature", "atmosphere", "gas_flow", "air_changes_per_hour", "pitch", "push_interval", "method"),
        *("price_per_kwh", "yearly_operating_time", "firings_per_year", "yearly_output"),
        *(f"week.{name}" for name in ("hours_per_day", "days_per_week", "weeks_per_year")),
        "openings",
    ),
    outside_duty=("openings.N.depth", "openings.N.emissivity"),
    project_costs=tuple(f"lining.{path}" for path in LINING.project_costs),
    design_time=design_time,
    has_fine_method=True,
    version=7,
)
