"""The `sputter-coater` model."""

from objectives.contract import Model
from objectives.models.sputter_coater.compute import compute
from objectives.models.sputter_coater.declarations import INPUTS, LIMITS, OUTPUTS
from objectives.models.sputter_coater.explain import explain, summarize

MODEL = Model(
    "sputter-coater",
    "A magnetron over a conveyor of wafers: its cycle, its throughput and the life of its target",
    INPUTS,
    OUTPUTS,
    compute,
    limits=LIMITS,
    explain=explain,
    summarize=summarize,
    design_time=lambda inputs: 8e-6 if "vacuum" in inputs else 2e-7,
)
