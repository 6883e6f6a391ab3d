"""The `heat-store` model."""

from objectives.contract import Model
from objectives.models.heat_store.compute import compute
from objectives.models.heat_store.declarations import INPUTS, LIMITS, OUTPUTS
from objectives.models.heat_store.explain import explain, summarize

MODEL = Model(
    "heat-store",
    "A salt that melts in an insulated tank: its mass, its tubes, its discharge power and its cost",
    INPUTS,
    OUTPUTS,
    compute,
    limits=LIMITS,
    explain=explain,
    summarize=summarize,
    design_time=3e-6,
    has_fine_method=lambda inputs: "lining" in inputs,
    version=2,
)
