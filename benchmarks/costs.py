"""What a design costs in each model, how the search scales, and how quickly the command starts."""

import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.common import HERE, fresh_processes, load, peak_megabytes, print_header, print_row
from benchmarks.quality import searched
from objectives.numerics import memo
from studies.files.examples import example_names
from studies.search.scores import judge, score, warm_up

BATCH = 2000
BOX = HERE.parent / "tests/cases/verify/dense-brick-in-board.toml"
UNIT = "import numpy, pydantic, pint; pint.UnitRegistry()"


def seconds(action, repeats=5):
    def once():
        memo.forget()
        started = time.perf_counter()
        action()
        return time.perf_counter() - started

    return median(once() for _ in range(repeats))


def _model_cost(name):
    study = load(name)
    warm_up(study)
    rows = study.space.sample(BATCH, np.random.default_rng(0))
    batch = seconds(lambda: score(study, rows)) / BATCH
    single = seconds(lambda: [score(study, row[None]) for row in rows[:30]], 3) / 30
    return study.model.name, batch, single, study.design_time, peak_megabytes()


def models(options):
    print_header("study", "model", "µs a design in a batch of 2,000", "µs alone", "ratio", "µs declared", "peak MB")
    names = options.studies or ["lining-exact", *example_names()]
    with fresh_processes() as pool:
        for name, (model, batch, single, declared, megabytes) in zip(names, pool.map(_model_cost, names), strict=True):
            print_row(
                name,
                model,
                f"{batch * 1e6:.1f}",
                f"{single * 1e6:.0f}",
                f"{single / batch:.0f}",
                f"{declared * 1e6:.1f}",
                f"{megabytes:.0f}",
            )
    print()
    _against_brentq()


def _against_brentq():
    """Two loops over the walls of lining-exact: one that can take any k(T) table, as the model can, and the leanest."""
    from scipy.optimize import brentq

    study = load("lining-exact")
    warm_up(study)
    rows = study.space.sample(16_384, np.random.default_rng(0))
    batch, inputs = seconds(lambda: score(study, rows)) / len(rows), study.inputs(rows[:300])
    layers = [
        (inputs.entries(f"layers.{number}.material", "materials"), inputs[f"layers.{number}.thickness"])
        for number in (3, 2, 1)
    ]
    walls = [
        [(entries.at(wall).values["conductivity"], float(thickness[wall])) for entries, thickness in layers]
        for wall in range(300)
    ]
    grid = np.linspace(250, 4000, 400)
    potentials = {curve: curve.at(0) * grid + curve.last_slope * grid**2 / 2 for wall in walls for curve, _ in wall}
    lines = [[(curve.at(0), curve.last_slope, thickness) for curve, thickness in wall] for wall in walls]
    tables = [[(potentials[curve], thickness) for curve, thickness in wall] for wall in walls]

    def by_tables(flux, wall):
        temperature = 293.15 + flux / 12
        for potential, thickness in wall:
            temperature = np.interp(np.interp(temperature, grid, potential) + flux * thickness, potential, grid)
        return temperature - 1513.15

    def by_lines(flux, wall):
        temperature = 293.15 + flux / 12
        for first, slope, thickness in wall:
            cold = first + slope * temperature
            temperature += 2 * flux * thickness / (cold + math.sqrt(cold * cold + 2 * slope * flux * thickness))
        return temperature - 1513.15

    print_header("walls solved by", "µs a wall", "times the batch")
    print_row("a batch of 16,384, with all goals and limits", f"{batch * 1e6:.2f}", 1)
    for label, march, data in (
        ("k(T) tables through np.interp", by_tables, tables),
        ("straight lines only, in plain floats", by_lines, lines),
    ):

        def solve(march=march, data=data):
            return [4 * brentq(march, 0, 12 * 1220, (wall,)) for wall in data]

        np.testing.assert_allclose(solve(), judge(study, rows[:300])["heat_loss"], rtol=1e-3)
        each = seconds(solve) / len(data)
        print_row(f"a brentq loop, {label}, loss only", f"{each * 1e6:.1f}", f"{each / batch:.0f}")


def _long_search(name, evaluations, workers):
    state = searched(name, evaluations=evaluations, workers=workers, enumerate=False).state
    return state.seconds, peak_megabytes()


def scaling(options):
    print_header("study", "evaluations", "workers", "seconds", "designs a second", "peak MB of the main process")
    runs = [("four-layer-wall", evaluations, 1) for evaluations in (500_000, 5_000_000)]
    runs += [("vacuum-furnace", evaluations, workers) for evaluations in (200_000, 1_000_000) for workers in (1, 2)]
    with fresh_processes() as pool:
        # In turn, so that a drift in the machine's speed falls on all alike.
        rounds = [[pool.submit(_long_search, *run).result() for run in runs] for _ in range(options.seeds)]
    for (name, evaluations, workers), (taken, megabytes) in zip(runs, np.median(rounds, axis=0), strict=True):
        print_row(name, f"{evaluations:,}", workers, f"{taken:.1f}", f"{evaluations / taken:,.0f}", f"{megabytes:.0f}")


def tables(options):
    from studies.designs.from_table import evaluate_table
    from studies.output.table_writer import write_table
    from studies.study_file import load_study

    study = load_study(HERE.parent / "tests/cases/lining/arc-furnace-hearth.toml")
    warm_up(study)
    print_header("rows", "designs from .csv to .csv", "a catalog from .csv")
    with tempfile.TemporaryDirectory() as name:
        rows, catalog, out, named = (Path(name, file) for file in ("rows.csv", "catalog.csv", "out.csv", "study.toml"))
        named.write_text(study.text + '\n[catalogs]\nmaterials = "catalog.csv"\n', encoding="utf-8")
        for count in (10_000, 100_000):
            rows.write_text(
                "layers.1.thickness [mm],area [m2]\n" + "".join(f"{100 + row / 100},2\n" for row in range(count))
            )
            catalog.write_text(
                "id,like,density [kg/m3]\n" + "".join(f"m{row},ifb-23,{400 + row / 100}\n" for row in range(count))
            )
            designs = seconds(lambda: write_table(evaluate_table(study, rows).columns, out, "si"), 1)
            print_row(f"{count:,}", f"{designs:.1f} s", f"{seconds(lambda: load_study(named), 1):.1f} s")


def _process(*arguments, folder=None, cache=None):
    """The seconds and the peak megabytes of a command, with those of the processes that it starts."""
    environment = os.environ | ({"NUMBA_CACHE_DIR": str(cache)} if cache else {})
    started = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *arguments], cwd=folder, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        peak = 0.0
        while process.poll() is None:
            peak = max(peak, _megabytes_of_family(process.pid))
            time.sleep(0.02)
    assert process.returncode == 0, arguments
    return time.perf_counter() - started, peak


def _megabytes_of_family(pid):
    """Linux only. Pages that processes share are counted once."""
    try:
        own = int(Path(f"/proc/{pid}/smaps_rollup").read_text().partition("Pss:")[2].split()[0]) / 1024
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except (OSError, IndexError):
        return 0.0
    return own + sum(_megabytes_of_family(child) for child in children)


def waiting(options):
    """Whole commands, in units of a plain start of Python with three libraries. The rounds alternate."""
    rounds = []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as folder:
            place = {"folder": folder, "cache": Path(folder) / "cache"}
            run = ["-m", "explorer", "run", "pottery-kiln", "--out"]
            rounds.append(
                {
                    "the unit": sorted(_process("-c", UNIT) for _ in range(5))[2],
                    "`furnace run pottery-kiln`, empty cache": _process(*run, "first", **place),
                    "`furnace run pottery-kiln`": _process(*run, "second", **place),
                    "`furnace explain` on its run": _process("-m", "explorer", "explain", "second", **place),
                    "`furnace verify` of a two-layer box": _process("-m", "explorer", "verify", str(BOX), **place),
                }
            )
    print_header("command", "seconds", "units", "peak MB of all its processes")
    for name in rounds[0]:
        taken = median(each[name][0] for each in rounds)
        units = median(each[name][0] / each["the unit"][0] for each in rounds)
        print_row(name, f"{taken:.2f}", f"{units:.1f}", f"{max(each[name][1] for each in rounds):.0f}")


def startup(options):
    wall = HERE.parent / "tests/cases/lining/arc-furnace-hearth.toml"
    commands = {
        f'python -c "{UNIT}"': ["-c", UNIT],
        "furnace evaluate WALL": ["-m", "explorer", "evaluate", str(wall)],
        "furnace --help": ["-m", "explorer", "--help"],
    }
    print_header("command", "seconds")
    for label, arguments in commands.items():
        taken = seconds(
            lambda arguments=arguments: subprocess.run([sys.executable, *arguments], check=True, capture_output=True), 7
        )
        print_row(f"`{label}`", f"{taken:.2f}")
