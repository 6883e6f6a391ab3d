"""All that the form shows: its questions and rows, and the remarks beside them."""

import math
from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from dashboard.form.fields import Box, Row, box, form_rows, own_rows, quantities
from dashboard.form.rules import Present, alternatives_in_words, present_values
from objectives.contract import Catalog, Model, Option, Reference
from objectives.errors import InputError, join
from objectives.units import RATIO, show
from studies.analysis.feasibility.obstacles import Obstacle, Remedy
from studies.designs.answers import Answer, answers
from studies.designs.what_if import usable_ids
from studies.drafts.own_values import with_own_values
from studies.drafts.store import Refusal, Step
from studies.drafts.written import given_paths
from studies.problem.evaluation import evaluate_rows
from studies.problem.ruled_model import plain_model
from studies.problem.study import Study, unit_of
from studies.study_file.document import Document
from studies.study_file.form_data import outline
from studies.wording import lower, plain, sentence

_PROBING_SECONDS, _MOST_PROBED = 1e-4, 8


@dataclass
class Form:
    model: Model
    document: Document
    rows: list[Row]
    upfront: Collection[str]
    """Declared paths that stay unfolded."""
    quantities: dict[str, list[str]]
    waivable: list[str]
    answers: list[Answer]
    refused: dict[str, Refusal]
    remedies: dict[str, list[Remedy]] = field(default_factory=dict)
    remarks: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    """By the key of the control that shows them: "fault" or "caution", and the text."""
    own_rows: list[Row] = field(default_factory=list)
    present: dict[str, Present] = field(default_factory=dict)
    """By path, what each formula gives."""
    alternatives: dict[str, dict[str, dict[str, str]]] = field(default_factory=dict)
    """By group and choice, each path that is set, with what it is set to."""

    def set_by(self, path: str) -> list[str]:
        """The choices that give an input a value of their own."""
        choices = ((name, paths) for group in self.alternatives.values() for name, paths in group.items())
        return [name for name, paths in choices if path in paths]

    def bound(self, name: str, side: str) -> Box:
        return box(self.document["limits"][name].get(side), unit_of(self.model, name) or RATIO)

    def remark(self, kind: str, key: str, text: str) -> None:
        self.remarks.setdefault(self._nearest_control(key), []).append((kind, sentence(text)))

    def show_obstacle(self, found: Obstacle, edited: str) -> None:
        """Beside the control that was used last, or else beside the first that can help."""
        key = self._nearest_control(edited or next((each.key for each in found.remedies), ""))
        if key:
            broken = "".join(
                f" In the closest, {plain(str(each))}." for each in found.closest.limits[:1] if not each.ok
            )
            self.remark("fault", key, f"No design was found that works with this.{broken}")
            self.remedies[key] = found.remedies

    def _nearest_control(self, key: str) -> str:
        keys = {join("inputs", each.path) for row in self.rows for each in row.walk()} | {"goals", "search"}
        keys |= {*(row.key for row in self.own_rows), "values", "alternatives"}
        keys |= {join(table, name) for table in ("limits", "waive") for name in self.document[table]}
        keys |= {join("questions", answer.question.name) for answer in self.answers}
        while key and key not in keys:
            key = key.rpartition(".")[0]
        return key

    @property
    def has_flag(self) -> bool:
        """Whether a fault stands in the full form, which must then be in sight."""
        faulty = (key for key, remarks in self.remarks.items() if any(kind == "fault" for kind, _ in remarks))
        return any(
            key.startswith(("values", "inputs.", "alternatives", "limits.", "waive.", "goals", "search"))
            for key in faulty
        )

    def words(self, answer: Answer) -> list[str]:
        """What a question that takes a word offers."""
        declared, offered = answer.question.sets[0].field, [choice.lower() for choice in answer.question.choices]
        if not offered and isinstance(declared, Reference):
            offered = usable_ids(Catalog(), declared)
        elif not offered:
            offered = list(declared.words) if isinstance(declared, Option) else ["false", "true"]
        return list(dict.fromkeys([*offered, answer.number]))

    def allowed(self, study: Study) -> str:
        """The study's limits in one line, so that the user sees what an answer has set."""
        rules = (
            f"{lower(name)} {words} {show(bound, study.unit(name))}"
            for name, bounds in study.limits.items()
            for words, bound in (("at least", bounds.min), ("at most", bounds.max))
            if math.isfinite(bound)
        )
        return f"Allowed: {'; '.join(rules)}." if study.limits else ""

    def has_fault(self, rows: list[Row]) -> bool:
        return any(join("inputs", each.path) in self.remarks for row in rows for each in row.walk())


def form_of(step: Step, study: Study | None, faults: list[InputError]) -> Form | None:
    """None if the text is too broken to be shown as a form."""
    try:
        model, document = outline(step.text)
    except InputError:
        return None
    rows = form_rows(model, document["inputs"])
    model = with_own_values(model, document)
    computed: list[str] = []
    limits = [limit.name for limit in model.limits if ".N." not in limit.name]
    if study:
        size = int(np.clip(_PROBING_SECONDS / study.design_time, 1, _MOST_PROBED))
        result = evaluate_rows(study, study.space.sample(size, np.random.default_rng(0))).result
        computed = [name for name, values in result.outputs.items() if np.isfinite(values).any()]
        limits = list(result.checks)
    waivable = [name for name in limits if (limit := model.limit(name)) and limit.waivable]
    upfront, asked = step.upfront or set(given_paths(document["inputs"])), answers(study) if study else []
    form = Form(model, document, rows, upfront, quantities(model, rows, computed), waivable, asked, step.refused)
    form.own_rows, form.alternatives = own_rows(model, document), alternatives_in_words(plain_model(model), document)
    form.present = present_values(study) if study else {}
    for fault in faults:
        form.remark("fault", fault.key, str(InputError("", fault.cause, fault.fix)))
    for name, refusal in step.refused.items():
        form.remark("fault", join("questions", name), refusal.reason)
    for warning in study.warnings if study else ():
        key, _, rest = warning.partition(" ")
        form.remark("caution", key.rstrip(":"), plain(rest if key.endswith(":") else warning))
    return form
