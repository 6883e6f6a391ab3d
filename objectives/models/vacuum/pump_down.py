"""The pump-down by the physical method: the roughing train to the crossover, then the high-vacuum pump."""

import numpy as np

from objectives.arrays import Floats, Ints, Numbers
from objectives.models.vacuum import pump_down_kernel, speed_tables
from objectives.models.vacuum.descent import DAY, Descent, overdue
from objectives.models.vacuum.pump_down_kernel import END_TIME, FIRST_FLOW, LEFT, PRESSURE, TIME
from objectives.models.vacuum.system import System, Train
from objectives.numerics.kernels import records
from objectives.numerics.memo import cached_rows

_ROUGHING_STEPS, _HIGH_VACUUM_STEPS = 16, 8


def _solve(
    system: System, train: Train, law: dict[str, Floats], steps: Numbers, outgassing: Floats, **task: Numbers
) -> tuple[Floats, Floats]:
    """One stage: each design's results, and the points of a batch of one."""
    pump, loads, size = train.pump, system.loads, system.inputs.size
    steps = steps * pump.entries.each(speed_tables.step_factor)
    stages = records(
        pump_down_kernel.STAGE,
        **law,
        **pump.law,
        **train.booster,
        **task,
        speed_factor=pump.speed_factor,
        table_row=np.where(pump.tabulated, pump.entries.index, -1),
        max_throughput=pump.max_throughput if pump is system.high else np.inf,
        volume=system.inputs["chamber_volume"],
        constant_load=loads.constant,
        first_age=loads.surfaces.first_age,
        steps=steps,
    )
    points = np.full((3, int(np.max(steps)) + pump_down_kernel.EXTRA_POINTS), np.inf)
    own = (stages, np.array(outgassing.T, order="C"), np.array(loads.surfaces.exponents.T, order="C"))

    def solve_some(designs: Ints) -> Floats:
        results = np.empty((3, len(designs)))
        chosen, rates, exponents = (each[designs] for each in own)
        pump_down_kernel.solve_stage(len(designs), chosen, pump.table, rates, exponents, points, results)
        return results

    return cached_rows(size, own, (pump.table,), solve_some), points


def _stages(system: System, finer: int) -> tuple[tuple[Floats, Floats], tuple[Floats, Floats]]:
    outgassing = system.loads.surfaces.flows_at_1_hour
    roughing = _solve(
        system,
        system.roughing_train,
        system.roughing_law(system.fore_train, system.roughing_train),
        finer * _ROUGHING_STEPS,
        outgassing,
        peak_speed=system.roughing_speed,
        start=system.start,
        end=system.roughed,
        clock=0.0,
    )
    high_vacuum = _solve(
        system,
        system.high_train,
        system.high_train.line.whole.law,
        np.where(system.high.present, finer * _HIGH_VACUUM_STEPS, 0.0),
        outgassing * system.outgassing_share,
        peak_speed=system.high.speed,
        start=system.handover,
        end=system.target,
        clock=roughing[0][END_TIME],
    )
    return roughing, high_vacuum


def pump_down(system: System) -> Descent:
    (roughing, _), (high, _) = _stages(system, finer=1)
    roughed, done = roughing[END_TIME] <= DAY, high[END_TIME] <= DAY
    left = np.where(roughed, high[LEFT], roughing[LEFT])
    return Descent(
        roughing_time=np.where(roughed, roughing[END_TIME], overdue(roughing[LEFT], system.roughed)),
        time=np.where(done, high[END_TIME], overdue(left, system.target)),
        burst=high[FIRST_FLOW],
        converged=~np.isnan(roughing[END_TIME] + high[END_TIME]),
    )


def curves(system: System) -> list[tuple[Floats, Floats]]:
    """Times and pressures of each stage of one design, as far as it gets in a day."""
    stages = (points[:, np.isfinite(points[TIME])] for _, points in _stages(system, finer=8))
    return [(points[TIME], points[PRESSURE]) for points in stages]
