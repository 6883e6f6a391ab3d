"""The `process-balance` model."""

from objectives.contract import Model
from objectives.models.process_balance.compute import compute
from objectives.models.process_balance.declarations import INPUTS, LIMITS, OUTPUTS
from objectives.models.process_balance.explain import explain, summarize

MODEL = Model(
    "process-balance",
    "What goes into a recipe or a bath, what comes out, and the heat of its reactions",
    INPUTS,
    OUTPUTS,
    compute,
    limits=LIMITS,
    explain=explain,
    summarize=summarize,
    design_time=1e-6,
)
