import argparse
import os
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
ON_ALL_CORES = ("stopping", "quality", "threads", "scaling", "waiting", "startup", "dashboard")
"""These measure what a user waits for. The other parts measure costs on one core."""


def main():
    from benchmarks import (
        anchors,
        catalogs,
        costs,
        cut_list,
        dashboard,
        field,
        firing,
        formulas,
        induction,
        peers,
        quality,
        quench,
        stopping,
        threads,
        week,
    )

    parts = {
        "peers": peers.main,
        "quality": quality.main,
        "stopping": stopping.main,
        "objective": quality.as_an_objective,
        "models": costs.models,
        "firing": firing.main,
        "week": week.main,
        "quench": quench.main,
        "field": field.main,
        "anchors": anchors.main,
        "cut-list": cut_list.main,
        "induction": induction.main,
        "formulas": formulas.main,
        "threads": threads.main,
        "scaling": costs.scaling,
        "tables": costs.tables,
        "catalogs": catalogs.main,
        "waiting": costs.waiting,
        "startup": costs.startup,
        "dashboard": dashboard.main,
    }
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks", description="With no part named, all are run: over an hour."
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    parser.add_argument(
        "--studies",
        nargs="+",
        help="for peers, stopping, models and cut-list: names of bundled studies or of those in benchmarks/",
    )
    parser.add_argument("--seconds", type=float, default=20.0, help="that each search may take")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--jobs", type=int, default=1, help="searches measured at once, each on one core")
    parser.add_argument("--optuna", action="store_true", help="for peers: Optuna's NSGA-II as well")
    parser.add_argument(
        "--keep", metavar="DIR", help="for peers and stopping: where the peers' traces are kept for the next time"
    )
    parser.add_argument("--plot", metavar="FILE.png", help="where to draw hypervolume over time")
    parser.add_argument("--rounds", type=int, default=7, help="for dashboard: how often each gesture is timed")
    parser.add_argument("--against", type=Path, metavar="CHECKOUT", help="for dashboard: another version to time")
    options = parser.parse_args()
    for name in options.parts or parts:
        if name not in parts:
            parser.error(f"there is no part {name}")
        print(f"\n## {name}\n", flush=True)
        os.environ["OMP_NUM_THREADS"] = str(os.cpu_count()) if name in ON_ALL_CORES else "1"
        parts[name](options)


if __name__ == "__main__":
    main()
