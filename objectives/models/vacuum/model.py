"""The `vacuum` model."""

from objectives.contract import Model
from objectives.models.vacuum.compute import compute, design_time
from objectives.models.vacuum.explanation.explain import explain, stand_ins, summarize
from objectives.models.vacuum.inputs import INPUTS
from objectives.models.vacuum.outputs import LIMITS, OUTPUTS

MODEL = Model(
    "vacuum",
    "Pumps and pipework of a vacuum furnace: pump-down time, working pressure, compatibility and cost",
    INPUTS,
    OUTPUTS,
    compute,
    limits=LIMITS,
    explain=explain,
    summarize=summarize,
    stand_ins=stand_ins,
    design_time=design_time,
    version=2,
)
