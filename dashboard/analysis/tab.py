"""The Analyse tab: a question about the run or about the design on screen, with its controls and its answer."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from markupsafe import Markup

from dashboard.address import Address
from dashboard.analysis.charts import figure_name
from dashboard.analysis.views import view
from dashboard.components import Fragment
from dashboard.selection import Subject, subject
from dashboard.sheets import render
from dashboard.workspace import Workspace
from objectives.contract import Number
from objectives.errors import InputError
from objectives.units import System, current_system
from studies.analysis.calibration.fit import Fit, fit_to_rows
from studies.analysis.calibration.measurements import measurable_outputs
from studies.analysis.feasibility.binding_limits import binding_limits
from studies.analysis.feasibility.diagnosis import diagnose
from studies.analysis.price_of_safety import DEFAULT_RELIABILITY, price_of_safety
from studies.analysis.ranking import ranking
from studies.analysis.sweep import sweep, sweepable
from studies.analysis.tornado import tornado
from studies.analysis.uncertainty import uncertainty
from studies.designs.design import Design
from studies.problem.study import unit_of
from studies.runs.run import Run
from studies.sampling.parameters import Parameter, main_outputs
from studies.study_file.uncertainty import catalog_paths
from studies.wording import label

_BARE_NUMBERS = re.compile(r"[\d\s.,;/…eE+−-]*\d")
_LONGEST_TYPED = 20_000


def _questions(chosen: Subject) -> dict[str, str]:
    """A design that belongs to no run has no front to ask about."""
    run = chosen.cloud.run if chosen.cloud is not None else None
    questions = {
        "front": run and ("What holds the front back?" if len(run.front) else "Why is nothing feasible?"),
        "tornado": "What moves this design?",
        "sweep": "Sweep",
        "uncertainty": "How sure?",
        "safety": "The price of safety" if run and len(run.front) else None,
        "fit": "Match my furnace",
    }
    return {key: title for key, title in questions.items() if title}


def _asked(chosen: Subject, address: Address) -> str:
    return address["question"] if address["question"] in _questions(chosen) else next(iter(_questions(chosen)))


def layout(workspace: Workspace, address: Address) -> list[Any]:
    chosen = subject(workspace, address)
    asked = _asked(chosen, address)
    chooser = Fragment(render("analysis.questions", _questions(chosen), asked))
    return [chooser, Fragment(part="analysis", id=f"analysis-{asked}", className="slow")]


def part(workspace: Workspace, address: Address) -> Markup:
    chosen = subject(workspace, address)
    asked = _asked(chosen, address)
    if asked in ("front", "safety"):
        run = workspace.run(address["folder"])
        if not run.state.stopped and workspace.searches.is_active(run.folder):
            return Markup('<p class="empty">This is answered when the search has ended.</p>')
        return _front(run, current_system()) if asked == "front" else _safety(run, address)
    if asked == "sweep":
        answer = _sweep(chosen.design, address)
    elif asked == "fit":
        answer = _match(workspace, address, chosen)
    else:
        answer = view(tornado(chosen.standalone) if asked == "tornado" else uncertainty(chosen.standalone))
    return render("analysis.design", chosen) + answer


def _or_fault(answer: Callable[[], Markup]) -> Markup:
    """So that the controls stay in view when their values are refused."""
    try:
        return answer()
    except InputError as error:
        return render("analysis.fault", error)


@lru_cache(maxsize=8)
def _front(run: Run, system: System) -> Markup:
    if not len(run.front):
        return view(diagnose(run.study, run.state))
    return view(binding_limits(run.study, run.state)) + view(ranking(run.study, run.state))


def _safety(run: Run, address: Address) -> Markup:
    percent = address["reliability"] or f"{100 * (run.study.search.reliability or DEFAULT_RELIABILITY):.6g}"
    return render("analysis.safety", percent) + _or_fault(lambda: _price_of_safety(run, percent, current_system()))


@lru_cache(maxsize=8)
def _price_of_safety(run: Run, percent: str, system: System) -> Markup:
    number = re.fullmatch(r"(\d\d?(?:\.\d+)?) *%?", percent.replace(",", "."))
    if not number or float(number[1]) < 50:
        raise InputError("", "the probability must be at least 50 % and below 100 %", "Try 95.")
    return view(price_of_safety(run.study, run.state, round(float(number[1]) / 100, 8)))


def _choices(design: Design, paths: list[str]) -> dict[str, str]:
    """With the properties of the design's catalog entries, each as a factor."""
    study = design.study
    factors = [path for path in catalog_paths(study) if Parameter.of(study, path).is_used_by(design)]
    return {path: label(path) for path in paths} | {path: f"Factor on {figure_name(path, True)}" for path in factors}


def _listed(text: str) -> list[str]:
    return [each for each in text.split(",") if each]


def _sweep(design: Design, address: Address) -> Markup:
    """Bare numbers are in the unit that stood beside their box, which the address keeps with them."""
    paths, axes = sweepable(design), []
    first = next((path for path in paths if isinstance(design.study.model.field(path), Number)), "")
    for key, default in (("sweep.x", first), ("sweep.y", "")):
        path, values = address[key] or default, address[f"{key}-values"]
        unit = unit_of(design.study.model, path)
        symbol = unit.symbol().replace("delta_", "") if unit else ""
        if _BARE_NUMBERS.fullmatch(values):
            values = f"{values} {address[f'{key}-unit'] or symbol}".strip()
        axes.append({"key": key, "path": path, "text": values, "symbol": symbol, "unit": unit.label() if unit else ""})
    shown = _listed(address["sweep.show"]) or main_outputs(design, 4)
    vary = [(axis["path"], axis["text"] or None) for axis in axes if axis["path"]]
    outputs = {name: label(name) for name in design.outputs}
    controls = render("analysis.sweep", axes, _choices(design, paths), shown, outputs)
    return controls + _or_fault(lambda: view(sweep(design, vary, outputs=shown)))


def _match(workspace: Workspace, address: Address, chosen: Subject) -> Markup:
    design = chosen.standalone
    study, fields = design.study, {path: design.study.model.field(path) for path in sweepable(design)}
    paths = [path for path, field in fields.items() if isinstance(field, Number) and not field.integer]
    columns = ((name, study.unit(name).symbol()) for name in measurable_outputs(design)[:2])
    header = "" if study.expected else ", ".join(f"{name} [{unit}]" if unit else name for name, unit in columns) + "\n"
    answer, fitted = Markup(), False
    try:
        file = workspace.log(address["table"]).path.name if "table" in address else ""
        if address["matched"]:
            answer, fitted = view(matched(workspace, address, chosen)), True
    except InputError as error:
        answer, file = render("analysis.fault", error), ""
    adjust, rows = _listed(address["adjust"]), address["measured"] or header
    return render("analysis.match", chosen, adjust, _choices(design, paths), rows, file, fitted) + answer


def matched(workspace: Workspace, address: Address, chosen: Subject) -> Fit:
    file, content = "measurements", address["measured"].encode(errors="replace")
    if "table" in address:
        uploaded = workspace.log(address["table"])
        file, content = uploaded.path.name, uploaded.content or b""
    return fit_to_rows(chosen.standalone.fixed_study(), _listed(address["adjust"]), file, content)


def measure(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    """Keep the typed rows in the address, or ask for the fit. As actions, the two happen in the order of the clicks."""
    if asked.get("fit"):
        return {"replace": {"matched": "1"}}
    if len(rows := str(asked["value"])) > _LONGEST_TYPED:
        raise InputError("", f"at most {_LONGEST_TYPED:,} characters can be typed here", "Use a file.")
    return {} if rows == address["measured"] else {"replace": {"measured": rows, "table": None, "matched": None}}


def upload(workspace: Workspace, address: Address, name: str, content: bytes) -> dict[str, Any]:
    return {"replace": {"table": workspace.keep_log(name, content), "matched": None}}
