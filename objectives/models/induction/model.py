"""The `induction` model."""

from objectives.contract import Model
from objectives.models.induction.compute import compute, design_time
from objectives.models.induction.explain import explain, summarize
from objectives.models.induction.inputs import INPUTS
from objectives.models.induction.outputs import LIMITS, OUTPUTS

MODEL = Model(
    "induction",
    "Induction heater for a round billet: heating time, evenness, energy, supply, capacitors and cooling",
    INPUTS,
    OUTPUTS,
    compute,
    limits=LIMITS,
    explain=explain,
    summarize=summarize,
    design_time=design_time,
    has_fine_method=lambda inputs: inputs.word("method") == "physical",
    version=3,
)
