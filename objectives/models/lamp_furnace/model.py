"""The `lamp-furnace` model."""

from objectives.contract import Model
from objectives.models.lamp_furnace.compute import compute, design_time
from objectives.models.lamp_furnace.declarations import INPUTS, LIMITS, OUTPUTS
from objectives.models.lamp_furnace.explain import explain, summarize

MODEL = Model(
    "lamp-furnace",
    "A bank of tubular lamps, or a short arc in an ellipsoid: flux, evenness and electric power",
    INPUTS,
    OUTPUTS,
    compute,
    limits=LIMITS,
    explain=explain,
    summarize=summarize,
    design_time=design_time,
    version=3,
)
