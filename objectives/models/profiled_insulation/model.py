"""The `profiled-insulation` model."""

from objectives.contract import Model
from objectives.models.profiled_insulation.compute import compute
from objectives.models.profiled_insulation.declarations import INPUTS, LIMITS, OUTPUTS
from objectives.models.profiled_insulation.explain import explain, summarize

MODEL = Model(
    "profiled-insulation",
    "A cover of varying thickness on a plate or rod that is held hot at one end",
    INPUTS,
    OUTPUTS,
    compute,
    limits=LIMITS,
    explain=explain,
    summarize=summarize,
    design_time=16e-6,
    version=3,
)
