"""The answers of the Analyse tab. Each is computed only while its question is open."""

import base64
import binascii
import tempfile
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from dash import Dash, Input, Output, State, ctx, no_update
from dash.exceptions import PreventUpdate
from markupsafe import Markup

from dashboard.analysis.tab import name
from dashboard.analysis.views import view
from objectives.errors import InputError
from objectives.units import System, display_system
from studies.analysis.calibration.fit import Fit, fit
from studies.analysis.feasibility.binding_limits import binding_limits
from studies.analysis.feasibility.diagnosis import diagnose
from studies.analysis.price_of_safety import price_of_safety
from studies.analysis.ranking import ranking
from studies.analysis.sweep import sweep
from studies.analysis.tornado import tornado
from studies.analysis.uncertainty import uncertainty
from studies.designs.design import Design
from studies.files import atomic
from studies.runs.run import Run
from studies.wording import reading, sentence

About = dict[str, Any]


@lru_cache(maxsize=8)
def _front(run: Run, system: System) -> Markup:
    if not len(run.front):
        return view(diagnose(run.study, run.state))
    return view(binding_limits(run.study, run.state)) + view(ranking(run.study, run.state))


@lru_cache(maxsize=8)
def _safety(run: Run, reliability: float, system: System) -> Markup:
    return view(price_of_safety(run.study, run.state, reliability))


def _design(run: Run, about: About) -> Design:
    row, space = np.array(about["row"], dtype=float), run.study.space
    if row.shape != space.top.shape or not ((row >= 0) & (row <= space.top)).all():
        raise InputError("", "this design is not one of the run's", "Load the page again.")
    return Design(run.study, row)


def _fitted(design: Design, adjust: list[str], rows: str, upload: str | None, file: str | None) -> Fit:
    study, parameters = design.fixed_study(), [(path, None) for path in adjust]
    if not (upload or rows.strip()):
        return fit(study, parameters)
    try:
        data = base64.b64decode(upload.partition(",")[2]) if upload else rows.encode(errors="replace")
    except binascii.Error:
        raise InputError("", "the file did not arrive whole", "Choose it again.") from None
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / ("rows.xlsx" if upload and str(file).lower().endswith(".xlsx") else "rows.csv")
        atomic.write_bytes(path, data)
        try:
            return fit(study, parameters, path)
        except InputError as error:
            shown = (str(file) if upload else "measurements") if error.file == str(path) else error.file
            raise InputError(error.key, error.cause, error.fix, shown) from None


def register(app: Dash, get_run: Callable[[str], Run]) -> None:
    def answer(about: About, compute: Callable[[Run], Markup]) -> str:
        with display_system("us" if about["system"] == "us" else "si"):
            try:
                run = get_run(about["folder"])
                with reading(run.study):
                    return str(compute(run))
            except InputError as error:
                return str(Markup('<p class="remark broken" role="alert">{}</p>').format(sentence(str(error))))

    def question(key: str, *controls: str) -> Callable[[Callable[..., Markup]], None]:
        def add(compute: Callable[..., Markup]) -> None:
            inputs = (Input(name(control), "value") for control in ("question", *controls))

            @app.callback(Output(name(key), "html"), Input(name("about"), "data"), *inputs)
            def show(about: About, asked: str, *values: Any) -> str:
                if asked != key:
                    raise PreventUpdate
                return answer(about, lambda run: compute(run, about, *values))

        return add

    question("front")(lambda run, about: _front(run, about["system"]))
    question("tornado")(lambda run, about: view(tornado(_design(run, about))))
    question("uncertainty")(lambda run, about: view(uncertainty(_design(run, about))))

    @question("safety", "reliability")
    def safety(run: Run, about: About, percent: object) -> Markup:
        if not isinstance(percent, int | float) or not 0 < percent < 100:
            raise InputError("", "the probability must lie between 0 and 100 %", "Try 95.")
        return _safety(run, round(percent / 100, 8), about["system"])

    @question("sweep", "x", "x-values", "y", "y-values", "outputs")
    def swept(
        run: Run, about: About, x: str, xs: str | None, y: str | None, ys: str | None, shown: list[str]
    ) -> Markup:
        vary = [(path, (values or "").strip() or None) for path, values in ((x, xs), (y, ys)) if path]
        return view(sweep(_design(run, about), vary, outputs=shown))

    for axis in ("x", "y"):
        app.callback(Output(name(f"{axis}-values"), "value"), Input(name(axis), "value"), prevent_initial_call=True)(
            lambda path: ""
        )

    @app.callback(
        Output(name("fit"), "html"),
        Output(name("calibrated"), "data"),
        Output(name("fit-save"), "disabled"),
        Input(name("fit-go"), "n_clicks"),
        State(name("about"), "data"),
        State(name("adjust"), "value"),
        State(name("rows"), "value"),
        State(name("upload"), "contents"),
        State(name("upload"), "filename"),
        prevent_initial_call=True,
    )
    def calibrate(
        clicks: int, about: About, adjust: list[str] | None, rows: str | None, upload: str | None, file: str | None
    ) -> tuple[str, dict[str, str], bool]:
        download: dict[str, str] = {}

        def compute(run: Run) -> Markup:
            found = _fitted(_design(run, about), adjust or [], rows or "", upload, file)
            download.update(content=found.text, filename=f"{run.study.name}-calibrated.toml")
            return view(found)

        return answer(about, compute), download, not download

    @app.callback(
        Output(name("file"), "children"),
        Output(name("upload"), "contents"),
        Input(name("upload"), "contents"),
        Input(name("rows"), "value"),
        State(name("upload"), "filename"),
        prevent_initial_call=True,
    )
    def choose_source(upload: str | None, rows: str, file: str | None) -> tuple[str, Any]:
        """Whichever was touched last counts: the file, or the typed rows."""
        return (
            (f"The measurements are those of {file}.", no_update)
            if ctx.triggered_id == name("upload") and upload
            else ("", None)
        )

    app.callback(
        Output(name("download"), "data"),
        Input(name("fit-save"), "n_clicks"),
        State(name("calibrated"), "data"),
        prevent_initial_call=True,
    )(lambda clicks, download: download or no_update)
