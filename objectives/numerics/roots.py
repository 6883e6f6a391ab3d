"""Root finding for rising functions: a whole batch at once, or step by step inside a kernel."""

import math
from collections.abc import Callable

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.numerics.kernels import jitable

MAX_ITERATIONS = 200
_FREE_SECANT_STEPS = 10


@jitable
def next_guess(
    iteration: int, low: float, high: float, old_x: float, old_error: float, x: float, error: float
) -> float:
    """A secant step from the last two points, kept inside the bracket. `high` may be infinite if `low` is positive.

    After a few steps every other one bisects, so that the bracket always closes.
    """
    if error != old_error and (iteration < _FREE_SECANT_STEPS or iteration % 2 == 0):
        guess = x - error * (x - old_x) / (error - old_error)
        if low < guess < high:
            return guess
    return 4 * low if high == math.inf else 0.5 * (low + high)


def find_root(
    function: Callable[[Floats], Floats], low: Floats, high: Floats, *, tolerance: float
) -> tuple[Floats, Bools]:
    """Where each rising `function` crosses zero, to `tolerance` in x, and whether it does so inside the bracket.

    Without a crossing the nearer end is returned. This is Chandrupatla's method (Advances in Engineering Software 28,
    1997). A root is frozen once found, so that it does not depend on the rest of the batch.
    """
    a, b = (np.array(end, dtype=float) for end in np.broadcast_arrays(low, high))
    f_a, f_b = function(a), function(b)
    a, b, f_a, f_b = np.broadcast_arrays(a, b, f_a, f_b)
    bracketed = (f_a <= 0) & (f_b >= 0)
    root = np.where(f_a >= 0, a, b)
    active = (f_a < 0) & (f_b > 0)
    share = np.full(root.shape, 0.5)
    for _ in range(MAX_ITERATIONS):
        if not active.any():
            break
        x = np.where(active, a + share * (b - a), root)
        f_x = function(x)
        same_side = np.sign(f_x) == np.sign(f_a)
        c, f_c = np.where(same_side, a, b), np.where(same_side, f_a, f_b)
        b, f_b = np.where(same_side, b, a), np.where(same_side, f_b, f_a)
        a, f_a = x, f_x
        root = np.where(active, np.where(np.abs(f_a) < np.abs(f_b), a, b), root)
        with np.errstate(all="ignore"):
            least = (tolerance / 2 + 4e-16 * np.abs(root)) / np.abs(b - a)
            active &= (least < 0.5) & (f_a != 0)
            position, rise = (a - b) / (c - b), (f_a - f_b) / (f_c - f_b)
            smooth = (rise**2 < position) & ((1 - rise) ** 2 < 1 - position)
            quadratic = f_a / (f_b - f_a) * f_c / (f_b - f_c) + (c - a) / (b - a) * f_a / (f_c - f_a) * f_b / (
                f_c - f_b
            )
            share = np.where(active, np.clip(np.where(smooth, quadratic, 0.5), least, 1 - least), 0.5)
    return root, bracketed & ~active
