"""What a gas quench adds to the cost of a design."""

import tomllib
from time import process_time

import numpy as np
import tomlkit

from benchmarks.common import HERE, peak_megabytes, print_header, print_row
from benchmarks.costs import BATCH
from objectives.numerics import memo
from objectives.numerics.kernels import always_compile
from studies.problem.evaluation import evaluate_rows
from studies.study_file import read_study

CASES = HERE.parent / "tests/cases/vacuum-cycle"
ROUNDS = 5


def _case(name):
    """With its load as a variable, no two designs share one firing."""
    table = tomllib.loads((CASES / f"{name}.toml").read_text(encoding="utf-8"))
    table["inputs"]["load"]["mass"] = {"min": "30 kg", "max": "300 kg"}
    return table | {"goals": {"minimize": ["cost_per_kg"]}, "expected": {}}


def _without_quench(table):
    inputs = {key: value for key, value in table["inputs"].items() if key != "quench"}
    limits = {key: value for key, value in table.get("limits", {}).items() if not key.startswith("quench.")}
    return table | {"inputs": inputs, "limits": limits, "questions": {}}


def _design_seconds(*tables):
    """Processor time, taking turns, so that a busy machine slows both alike."""
    studies = [read_study(tomlkit.dumps(table)) for table in tables]
    best = np.full(len(studies), np.inf)
    for seed in range(ROUNDS):
        for place, study in enumerate(studies):
            memo.forget()
            rows, started = study.space.sample(BATCH, np.random.default_rng(seed)), process_time()
            evaluate_rows(study, rows, wanted=frozenset())
            best[place] = min(best[place], (process_time() - started) / BATCH)
    return best


def main(options):
    always_compile()
    names = ("braze-nitrogen-2-bar", "harden-nitrogen-10-bar", "static-argon-from-900")
    tables = {f"the case `{name}`": _case(name) for name in names}
    print_header("study", "µs a design, cooled in vacuum", "with the quench", "ratio")
    for name, table in tables.items():
        without, quenched = _design_seconds(_without_quench(table), table)
        print_row(name, f"{without * 1e6:.0f}", f"{quenched * 1e6:.0f}", f"{quenched / without:.2f}")
    print(f"\nThe process took at most {peak_megabytes():.0f} MB.")
