"""The Analyse tab: a question to choose, its controls, and the place for its answer."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from dashboard.analysis.charts import figure_name
from dashboard.components import Fragment
from objectives.arrays import Floats
from objectives.contract import Number
from objectives.units import System, display_system
from studies.analysis.price_of_safety import DEFAULT_RELIABILITY
from studies.analysis.sweep import sweepable
from studies.designs.design import Design
from studies.runs.run import Run
from studies.sampling.parameters import Parameter, main_outputs
from studies.study_file.uncertainty import catalog_paths
from studies.wording import label, summary_lines


def name(part: str) -> str:
    return f"analysis-{part}"


def layout(run: Run, row: Floats | None, system: System) -> Any:
    with display_system(system):
        design = run.design() if row is None else Design(run.study, row)
        about = {"folder": str(run.folder), "row": design.row.tolist(), "system": system}
        questions = {
            "front": ("What holds the front back?" if len(run.front) else "Why is nothing feasible?", None),
            "tornado": ("What moves this design?", None),
            "sweep": ("Sweep", _sweep_controls(design)),
            "uncertainty": ("How sure?", None),
            **({"safety": ("The price of safety", _safety_controls(run))} if len(run.front) else {}),
            "fit": ("Match my furnace", _fit_controls(design)),
        }
        summary = "; ".join(summary_lines(design.summary))
    chooser = dmc.TabsList([dmc.TabsTab(title, value=key) for key, (title, _) in questions.items()])
    panels = [dmc.TabsPanel(_panel(key, controls), value=key) for key, (_, controls) in questions.items()]
    kind = "The design" if len(run.front) else "The closest design"
    tabs = dmc.Tabs(
        [chooser, html.P([html.B(f"{kind}: "), summary], style={"margin": "10px 0 0"}), *panels],
        id=name("question"),
        value="front",
        variant="pills",
        keepMounted=True,
        persistence=f"{run.folder} {bool(len(run.front))}",
        persistence_type="session",
    )
    return html.Div([dcc.Store(id=name("about"), data=about), tabs])


def _panel(key: str, controls: Any) -> list[Any]:
    answer = dcc.Loading(
        html.Div(Fragment(id=name(key)), style={"minHeight": 160}),
        type="dot",
        color="#c2410c",
        delay_show=250,
        style={"alignSelf": "flex-start", "marginTop": 60},
        overlay_style={"visibility": "visible", "opacity": 0.4},
    )
    return [answer] if controls is None else [html.Div(controls, className="panel", style={"marginTop": 10}), answer]


def _choices(design: Design, paths: list[str]) -> list[dict[str, str]]:
    """With the properties of the design's catalog entries, each as a factor."""
    study = design.study
    factors = [path for path in catalog_paths(study) if Parameter.of(study, path).is_used_by(design)]
    return [
        *({"value": path, "label": label(path)} for path in paths),
        *({"value": path, "label": f"Factor on {figure_name(path, True)}"} for path in factors),
    ]


def _sweep_controls(design: Design) -> Any:
    paths = sweepable(design)
    numbers = (path for path in paths if isinstance(design.study.model.field(path), Number))
    inputs, controls = _choices(design, paths), list[Any]()
    for axis, title, value in (("x", "Vary", next(numbers, None)), ("y", "and also", None)):
        controls += [
            dmc.Select(
                id=name(axis),
                label=title,
                data=inputs,
                value=value,
                clearable=axis == "y",
                allowDeselect=False,
                searchable=True,
                size="xs",
            ),
            dmc.TextInput(
                id=name(f"{axis}-values"),
                label="over",
                placeholder="its range, or LOW..HIGH, or A, B, C",
                debounce=600,
                size="xs",
            ),
        ]
    outputs = [{"value": output, "label": label(output)} for output in design.outputs]
    shown = dmc.MultiSelect(
        id=name("outputs"), label="Show", data=outputs, value=main_outputs(design, 4), searchable=True, size="xs", mt=6
    )
    return [html.Div(controls, className="controls"), shown]


def _safety_controls(run: Run) -> Any:
    return dmc.NumberInput(
        id=name("reliability"),
        label="All limits must hold with a probability of",
        value=round(100 * (run.study.search.reliability or DEFAULT_RELIABILITY), 6),
        min=50,
        max=99.9,
        suffix=" %",
        debounce=600,
        size="xs",
        w=280,
    )


def _fit_controls(design: Design) -> Any:
    study = design.study
    paths = [
        path for path in sweepable(design) if isinstance(field := study.model.field(path), Number) and not field.integer
    ]
    outputs = [output for output in main_outputs(design) if not study.model.field(output)][:2]
    header = ", ".join(
        output + (f" [{symbol}]" if symbol else "") for output in outputs for symbol in [study.unit(output).symbol()]
    )
    about = "A row for each operating point, a column for each input that differs and each output that was measured."
    buttons = [
        dmc.Button("Fit", id=name("fit-go"), size="xs"),
        dcc.Upload(
            dmc.Button("Use a .csv or .xlsx file", size="xs", variant="default"), id=name("upload"), max_size=5_000_000
        ),
        dmc.Button("Download the calibrated study", id=name("fit-save"), size="xs", variant="default", disabled=True),
        dmc.Text(id=name("file"), size="xs", c="dimmed"),
    ]
    return [
        dmc.MultiSelect(id=name("adjust"), label="Adjust", data=_choices(design, paths), searchable=True, size="xs"),
        dmc.Textarea(
            id=name("rows"),
            label="to these measurements",
            description=about + (" Left empty, the study's [expected] values are used." if study.expected else ""),
            value="" if study.expected else header + "\n",
            autosize=True,
            minRows=4,
            maxRows=12,
            size="xs",
            mt=6,
        ),
        dmc.Group(buttons, mt=10, gap="xs"),
        dcc.Store(id=name("calibrated")),
        dcc.Download(id=name("download")),
    ]
