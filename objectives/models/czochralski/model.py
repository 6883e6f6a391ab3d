"""The `czochralski` model."""

from objectives.contract import Model
from objectives.models.czochralski.compute import compute, design_time
from objectives.models.czochralski.declarations import INPUTS, LIMITS, OUTPUTS
from objectives.models.czochralski.explain import explain, summarize

MODEL = Model(
    "czochralski",
    "Hot zone of a silicon crystal puller: slotted heater, insulation, leads, supply and cooling water",
    INPUTS,
    OUTPUTS,
    compute,
    limits=LIMITS,
    explain=explain,
    summarize=summarize,
    design_time=design_time,
    version=2,
)
