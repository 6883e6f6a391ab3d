"""The `thermoelement` model."""

from objectives.contract import Model
from objectives.models.thermoelement.compute import compute
from objectives.models.thermoelement.declarations import INPUTS, LIMITS, OUTPUTS
from objectives.models.thermoelement.explain import explain, summarize

MODEL = Model(
    "thermoelement",
    "A thin thermoelectric disc that is lit at its centre: its temperatures, power and efficiency",
    INPUTS,
    OUTPUTS,
    compute,
    limits=LIMITS,
    explain=explain,
    summarize=summarize,
    design_time=8e-6,
    version=2,
)
