"""Reference cases as starting points for other tests."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from objectives.numerics.kernels import always_compile
from studies.designs.design import Design
from studies.study_file import load_study

CASES = Path(__file__).parents[1] / "cases"


@cache
def _inputs(case):
    always_compile()
    return load_study(CASES / f"{case}.toml").single(np.empty(0))


def case_batch(case, **values):
    """A case's inputs with some changed, in SI. Arrays make it a batch."""
    size = max(map(np.size, values.values()), default=1)
    return replace(_inputs(case), size=size).with_values(
        {name: np.full(size, value, dtype=float) for name, value in values.items()}
    )


def case_design(case, **changes):
    """A case with changes as a study file spells them. In a name, a double underscore stands for a dot."""
    always_compile()
    return Design(
        load_study(CASES / f"{case}.toml", {path.replace("__", "."): value for path, value in changes.items()})
    )


def broken(design):
    return {limit.name for limit in design.limits if not limit.ok}
