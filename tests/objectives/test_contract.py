"""What every model must keep, tried at random across its declared bounds."""

import os

import numpy as np
import pytest

from objectives.errors import InputError
from objectives.numerics.kernels import always_compile
from objectives.registry import built_in_names, get_model
from tests.support.batches import random_batch, single, without

BATCHES = int(os.environ.get("CONTRACT_BATCHES", "12"))
SIZE = 24


def evaluated_batches(model):
    """A structure that the model refuses loses the input that is named, or else is drawn again."""
    always_compile()
    random, found = np.random.default_rng(1), 0
    for _ in range(200 * BATCHES):
        inputs, result = random_batch(model, SIZE, random), None
        while inputs is not None and result is None:
            try:
                with np.errstate(all="ignore"):
                    result = model.evaluate(inputs)
            except InputError as error:
                inputs = without(model, inputs, error.key)
        if result is None:
            continue
        yield inputs, result
        if (found := found + 1) == BATCHES:
            return
    pytest.fail(f"only {found} random batches were accepted")


@pytest.mark.parametrize("name", built_in_names())
def test_model_is_total_and_a_batch_equals_its_designs(name):
    model = get_model(name)
    for inputs, result in evaluated_batches(model):
        check_totality(model, inputs, result)
        for design in (0, SIZE // 2, SIZE - 1):
            one = single(inputs, design)
            with np.errstate(all="ignore"):
                alone = model.evaluate(one)
                check_equal(result, design, alone)
                assert model.details(one, alone).steps or alone.rejections
                assert model.summary(one, alone)


def check_totality(model, inputs, result):
    for name, values in result.outputs.items():
        declared = model.output(name)
        assert declared, f"{name} is not declared"
        assert not np.isinf(values).any(), name
        for design in np.flatnonzero(np.isnan(values))[:2] if not declared.optional else ():
            # In a batch of mixed kinds, NaN also marks an output that one kind leaves out.
            with np.errstate(all="ignore"):
                assert name not in model.evaluate(single(inputs, design)).outputs, f"{name} is NaN"
    for name, check in result.checks.items():
        assert model.limit(name), f"the limit {name} is not declared"
        violation = check.violation()
        assert (np.isfinite(violation) | (violation == -np.inf)).all(), name
        applies = violation > -np.inf
        assert not np.isnan(check.value[applies]).any(), name
        if name in result.outputs:
            np.testing.assert_array_equal(check.value[applies], result[name][applies], err_msg=name)


def check_equal(batch, design, alone):
    for name, values in batch.outputs.items():
        expected = alone[name][0] if name in alone.outputs else np.nan
        np.testing.assert_allclose(values[design], expected, rtol=1e-9, atol=1e-12, err_msg=name)
    for name, check in batch.checks.items():
        expected = alone.checks[name].violation()[0] if name in alone.checks else -np.inf
        np.testing.assert_allclose(check.violation()[design], expected, rtol=1e-9, atol=1e-9, err_msg=name)
