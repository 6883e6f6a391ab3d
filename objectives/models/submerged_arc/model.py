"""The `submerged-arc` model."""

from objectives.contract import Model
from objectives.models.submerged_arc.compute import compute, design_time
from objectives.models.submerged_arc.declarations import INPUTS, LIMITS, OUTPUTS
from objectives.models.submerged_arc.explain import explain, summarize
from objectives.models.submerged_arc.linings import given_linings

MODEL = Model(
    "submerged-arc",
    "Ferroalloy smelting furnace: transformer, taps, electrodes, bath and lining",
    INPUTS,
    OUTPUTS,
    compute,
    limits=LIMITS,
    explain=explain,
    summarize=summarize,
    design_time=design_time,
    has_fine_method=lambda inputs: bool(given_linings(inputs)),
    version=3,
)
