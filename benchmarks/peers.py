"""Hypervolume over time: our search beside pymoo's NSGA-II, and on request Optuna's, on every study."""

import math
from statistics import median

import numpy as np

from benchmarks import searches
from benchmarks.common import best_of, exact_front, fresh_processes, print_header, print_row
from studies.files.examples import example_names
from studies.search import pareto

WALLS = ("lining-exact", "four-layer-wall")
EQUAL = 1e-5
"""Shares of the hypervolume that differ by less count as equal."""


def main(options):
    names, curves = options.studies or [*WALLS, *example_names()], {}
    with fresh_processes(options.jobs) as pool:
        pending = {
            name: {
                search: [
                    pool.submit(searches.kept_trace, name, search, seed, options.seconds, options.keep)
                    for seed in range(options.seeds)
                ]
                for search in ("ours", "pymoo", *(["optuna"] if options.optuna else []))
            }
            for name in names
        }
        print_header(
            "study",
            "ours: as delivered",
            "ours: worst seed",
            "ours: end",
            "pymoo: end",
            *(["Optuna: end"] if options.optuna else []),
            "we pass pymoo's end at",
            "to 99 %: ours / peers",
            "to 99.9 %: ours / peers",
            "we stop at",
            "outside the model",
            "peak MB",
        )
        for name in names:
            traces = {search: [future.result() for future in futures] for search, futures in pending.pop(name).items()}
            curves[name] = _report(name, traces)
    if options.plot:
        _plot(curves, options.plot, options.seconds)


def _report(name, traces):
    ends = [trace.fronts[-1] for runs in traces.values() for trace in runs]
    best = exact_front() if name == "lining-exact" else best_of(np.concatenate(ends))
    whole = pareto.hypervolume(best, best)
    curves = {
        search: [(trace.times, [pareto.hypervolume(goals, best) / whole for goals in trace.fronts]) for trace in runs]
        for search, runs in traces.items()
    }
    final = {search: median(shares[-1] for _, shares in runs) for search, runs in curves.items()}

    def reached(search, level):
        moments = [
            next((time for time, share in zip(*run, strict=True) if share >= level - EQUAL), math.inf)
            for run in curves[search]
        ]
        return f"{median(moments):.2f} s" if median(moments) < math.inf else "-"

    ours = traces["ours"]
    print_row(
        name,
        f"{100 * median(pareto.hypervolume(trace.delivered, best) for trace in ours) / whole:.3f} %",
        f"{100 * min(shares[-1] for _, shares in curves['ours']):.3f} %",
        *(f"{100 * share:.3f} %" for share in final.values()),
        reached("ours", final["pymoo"]),
        *(" / ".join(reached(search, level) for search in traces) for level in (0.99, 0.999)),
        f"{median(trace.seconds for trace in ours):.1f} s",
        f"{100 * max(0, 1 - median(trace.model_seconds / trace.seconds for trace in ours)):.0f} %",
        f"{max(trace.megabytes for trace in ours):.0f}",
    )
    return curves


def _plot(curves, path, seconds):
    import matplotlib.pyplot as plt  # it comes with pymoo

    columns = min(len(curves), 4)
    rows = math.ceil(len(curves) / columns)
    figure, axes = plt.subplots(
        rows,
        columns,
        figsize=(3 * columns, 2.1 * rows + 0.6),
        sharex=True,
        sharey=True,
        squeeze=False,
        layout="constrained",
    )
    for axis, (name, by_search) in zip(axes.flat, curves.items(), strict=False):
        for colour, (search, runs) in enumerate(by_search.items()):
            for times, shares in runs:
                missing = np.maximum(100 * (1 - np.array([*shares, shares[-1]])), 100 * EQUAL)
                axis.step(
                    [*times, max(seconds, times[-1])],
                    missing,
                    where="post",
                    color=f"C{colour}",
                    linewidth=1,
                    label=search,
                )
        axis.set(title=name, xscale="log", yscale="log", xlim=(0.01, seconds), ylim=(60 * EQUAL, 150))
        axis.grid(alpha=0.3)
    for axis in axes.flat[len(curves) :]:
        axis.set_visible(False)
    for axis in axes.flat[len(curves) - columns : len(curves)]:
        axis.tick_params(labelbottom=True)
    handles = dict(zip(*axes.flat[0].get_legend_handles_labels()[::-1], strict=True))
    figure.legend(handles.values(), handles.keys(), loc="outside upper center", ncols=3)
    figure.supxlabel("seconds of searching")
    figure.supylabel("hypervolume still missing, %")
    figure.savefig(path, dpi=80)
