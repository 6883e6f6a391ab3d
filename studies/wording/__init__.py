"""Names and figures as people read them. JSON, exports and addresses keep their keys and their full precision."""

from studies.wording.amounts import ESTIMATE, amount, cell, counted, difference, rough, with_unit
from studies.wording.equations import equation, subscripted
from studies.wording.names import (
    choice_name,
    label,
    listed,
    lower,
    meaning,
    plain,
    reading,
    role_words,
    sentence,
    step_name,
    summary_lines,
)

__all__ = [
    "ESTIMATE",
    "amount",
    "cell",
    "choice_name",
    "counted",
    "difference",
    "equation",
    "label",
    "listed",
    "lower",
    "meaning",
    "plain",
    "reading",
    "role_words",
    "rough",
    "sentence",
    "step_name",
    "subscripted",
    "summary_lines",
    "with_unit",
]
