"""An answer that scales other inputs is checked before anything is scaled by it."""

import pytest

from objectives.errors import InputError
from studies.designs.answers import answered
from studies.study_file import load_study


def test_an_extreme_answer_is_refused_under_the_name_of_its_question():
    studies = map(load_study, ["billet-heater", "pottery-kiln", "pump-train"])
    scaling = [(study, question) for study in studies for question in study.questions.asked if question.scales]
    assert len(scaling) >= 2
    for study, question in scaling:
        for typed in ("1e-300", "1e300"):
            with pytest.raises(InputError) as refusal:
                answered(study, {question.name: typed})
            assert refusal.value.key == f"questions.{question.name}"
