"""The `solar-furnace` model."""

from objectives.contract import Model
from objectives.models.solar_furnace.compute import compute, design_time
from objectives.models.solar_furnace.declarations import INPUTS, LIMITS, OUTPUTS
from objectives.models.solar_furnace.explain import explain, summarize

MODEL = Model(
    "solar-furnace",
    "A paraboloid mirror and its receiver: flux, temperature, useful power and melting rate",
    INPUTS,
    OUTPUTS,
    compute,
    limits=LIMITS,
    explain=explain,
    summarize=summarize,
    design_time=design_time,
    version=3,
)
