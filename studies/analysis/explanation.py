"""All that `furnace explain` says of a search and of one design."""

from dataclasses import dataclass
from functools import cached_property

from objectives.contract.details import Details
from objectives.units import System
from studies.analysis.feasibility.binding_limits import BindingLimits, binding_limits
from studies.analysis.feasibility.diagnosis import Diagnosis, diagnose
from studies.analysis.ranking import Ranking, ranking
from studies.analysis.results import Analysis, design_inputs_json, joined
from studies.analysis.sensitivity import Sensitivity, check_samples, sensitivity
from studies.analysis.target import Subject, checked_outputs
from studies.analysis.tornado import Tornado, tornado
from studies.designs.design import Design
from studies.output.to_json import Json


@dataclass(frozen=True)
class Explanation:
    design: Design
    diagnosis: Diagnosis | None
    """Present only if no design is feasible."""
    binding_limits: BindingLimits
    ranking: Ranking
    tornado: Tornado
    outputs: list[str] | None
    samples: int | None

    @cached_property
    def sensitivity(self) -> Sensitivity:
        """Over all designs, feasible or not. People read the `ranking`, so this is computed only when asked for."""
        return sensitivity(self.design.study, self.outputs, self.samples)

    def details(self) -> Details:
        front: list[Analysis] = (
            [self.diagnosis] if self.diagnosis else [self.binding_limits] if self.design.inputs else []
        )
        return joined(*(part.details() for part in (*front, self.ranking, self.tornado)))

    def to_json(self, system: System) -> Json:
        return {
            "model": self.design.study.model.name,
            "design": {"summary": self.design.summary, "inputs": design_inputs_json(self.design, system)},
            "diagnosis": self.diagnosis.to_json(system) if self.diagnosis else None,
            **self.binding_limits.to_json(system),
            **self.sensitivity.to_json(system),
            **self.ranking.to_json(system),
            **self.tornado.to_json(system),
            "warnings": self.design.waivers,
        }


def explain(subject: Subject, outputs: list[str] | None = None, samples: int | None = None) -> Explanation:
    design, state, study = subject.design, subject.state, subject.design.study
    outputs = checked_outputs(design, outputs)
    check_samples(samples)
    feasible = bool(len(state.front)) if state else design.feasible
    return Explanation(
        design,
        None if feasible else diagnose(study, state),
        binding_limits(study, state) if state and feasible else BindingLimits(study, []),
        ranking(study, state, outputs) if state else Ranking(study, {}),
        tornado(design, outputs),
        outputs,
        samples,
    )
