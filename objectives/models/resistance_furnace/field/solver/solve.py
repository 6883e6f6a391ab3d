"""The fields of a batch. Designs with the same grid are solved together, and equal designs only once."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from objectives.arrays import Bools, Floats, Ints, Records
from objectives.models.resistance_furnace.field.solver.chamber import ChamberField
from objectives.models.resistance_furnace.field.solver.control import Field
from objectives.models.resistance_furnace.field.solver.layout import (
    HEIGHT,
    LENGTH,
    WIDTH,
    Plan,
    centre_point,
    point_grid,
    survey_lines,
)
from objectives.models.resistance_furnace.field.solver.tube import TubeField
from objectives.numerics import threads
from objectives.numerics.memo import cached_rows

_NUMBERS_AT_ONCE = 1_000_000
"""The size of the matrices that are solved together. It bounds the memory."""
_HOTTEST, _COLDEST, _CENTRE, _UNIFORM, _WALL = _SINGLE = range(5)


@dataclass(frozen=True)
class Figures:
    """What is kept of each design's field. The last three have a row for each zone or bank."""

    is_solved: Bools
    hottest: Floats
    coldest: Floats
    centre: Floats
    uniform_share: Floats
    hottest_wall: Floats
    powers: Floats
    responses: Floats
    bank_temperatures: Floats


def grid_counts(plan: Plan, designs: Records) -> Ints:
    """Three counts for each design, as its kind of field takes them. They follow from that design alone."""
    size, shelves, is_fine = designs["size"], designs["shelves"], plan.is_fine
    slenderness, ones = size[:, LENGTH] / size[:, WIDTH], np.ones(len(designs))
    if plan.shape == "box":
        per_side, most = (16, 40) if is_fine else (6, 20)
        cells = np.clip(np.rint(size * per_side / np.cbrt(size.prod(axis=1, keepdims=True))), 3, most)
        counts = [cells[:, LENGTH], 2 * np.maximum(np.rint(cells[:, WIDTH] / 2), 2), cells[:, HEIGHT]]
    elif plan.shape == "tube":
        counts = (
            [240 * ones, 40 * ones, 24 * ones] if is_fine else [_rings(3 * slenderness, 24, 48), 6 * ones, 4 * ones]
        )
    elif is_fine:
        counts = [np.where(shelves > 0, 24, 160), np.where(shelves > 0, 20, 40), shelves]
    else:
        in_a_space = _rings(12 * slenderness / (shelves + 1), 3, 12)
        counts = [np.where(shelves > 0, in_a_space, _rings(8 * slenderness, 12, 48)), 4 * ones, shelves]
    return np.column_stack(counts).astype(np.intp)


def _rings(wanted: Floats, least: int, most: int) -> Floats:
    return np.asarray(np.clip(np.ceil(wanted * (1 - 1e-12)), least, most))


def patch_count(plan: Plan, counts: tuple[int, ...]) -> int:
    first, second, third = counts
    if plan.shape == "box":
        return first * second + second * third + third * first
    return first + 2 * second + 2 if plan.shape == "tube" else (first + 2 * second) * (third + 1)


def _solved(plan: Plan, designs: Records) -> Field:
    """For designs with the same grid."""
    counts = tuple(grid_counts(plan, designs[:1])[0].tolist())
    with np.errstate(all="ignore"):
        return (TubeField if plan.shape == "tube" else ChamberField)(plan, designs, counts)


def field_of(plan: Plan, design: Records) -> Field:
    """The field of one design. Its result, its summary and its pictures all get the same solution."""
    return _remembered(plan, design.dtype, design.tobytes())


@lru_cache(maxsize=8)
def _remembered(plan: Plan, dtype: np.dtype[np.void], design: bytes) -> Field:
    return _solved(plan, np.frombuffer(design, dtype))


def _groups(plan: Plan, designs: Records) -> Iterator[Ints]:
    """Positions of designs with the same grid. Those of one geometry are neighbours, so that they share the most."""
    counts = grid_counts(plan, designs)
    order = np.lexsort([*designs["work"].T, designs["side_thickness"], *designs["size"].T, *counts.T])
    for group in np.split(order, 1 + np.flatnonzero(np.diff(counts[order], axis=0).any(axis=1))):
        most = max(_NUMBERS_AT_ONCE // patch_count(plan, tuple(counts[group[0]])) ** 2, 1)
        yield from np.array_split(group, -(-len(group) // most))


def _rows(plan: Plan, designs: Records, field: Field, with_survey: bool) -> Floats:
    points = centre_point(designs)
    if with_survey:
        points = np.concatenate([points, point_grid(*survey_lines(plan, designs))], axis=1)
    with np.errstate(all="ignore"):
        readings = field.read(points)
        stretch = (
            field.uniform_stretch() if with_survey and isinstance(field, TubeField) else np.zeros((len(points), 2))
        )
    survey = readings[:, 1:] if with_survey else readings
    single = [survey.max(axis=1), survey.min(axis=1), readings[:, 0], np.diff(stretch)[:, 0], field.hottest_wall]
    return np.vstack([*single, field.powers.T, field.responses.T, field.bank_temperatures.T])


def solve_fields(plan: Plan, designs: Records, with_survey: bool, skipped: Bools) -> Figures:
    """A design that is skipped, or that has no solution, is given as even and without power."""
    zones, hot = designs["set_points"].shape[1], designs["hot"]
    rows = np.zeros((len(_SINGLE) + 2 * zones + len(plan.places), len(designs)))
    rows[[_HOTTEST, _COLDEST, _CENTRE, _WALL]] = rows[len(_SINGLE) + 2 * zones :] = hot
    positions, is_solved = np.flatnonzero(~skipped), np.ones(len(designs), dtype=bool)

    def compute(missing: Ints) -> Floats:
        some, computed = designs[positions[missing]], np.zeros((len(rows), len(missing)))

        def solve(groups: Iterator[Ints]) -> None:
            for group in groups:
                field = field_of(plan, designs) if len(designs) == 1 else _solved(plan, some[group])
                computed[:, group] = _rows(plan, some[group], field, with_survey)

        # LAPACK and NumPy's larger loops release the interpreter's lock.
        threads.share(solve, sorted(_groups(plan, some), key=len, reverse=True))
        return computed

    if len(positions):
        name = np.frombuffer(repr((plan, with_survey, designs.dtype)).encode(), np.uint8)
        computed = cached_rows(len(positions), [designs[positions]], [name], compute)
        is_solved[positions] = is_finite = np.isfinite(computed).all(axis=0)
        rows[:, positions[is_finite]] = computed[:, is_finite]
    single, powers, responses, banks = np.split(rows, np.cumsum([len(_SINGLE), zones, zones]))
    hottest, coldest, centre, uniform, wall = single
    return Figures(is_solved, hottest, coldest, centre, uniform, wall, powers, responses, banks)
