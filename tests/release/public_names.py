"""Everything that `docs/compatibility.md` promises to keep, as lines of text that can be stored and compared.

To store the list of a new release, run `python -m tests.release.public_names > tests/release/names-RELEASE.txt`,
where RELEASE is its number in order.
"""

import contextlib
import inspect
import io
import json
import tempfile
from pathlib import Path

import optuna
import typer.main

import explorer
from explorer.cli import app, main
from objectives.registry import built_in_names, get_model

WALL = """
model = "lining"
[inputs]
hot_face_temperature = "900 degC"
layers = [{ material = "ifb-25", thickness = "230 mm" }]
[limits]
shell_temperature = { max = "110 degC" }
[expected]
shell_temperature = { value = "100 degC", within = "2 K" }
"""
SEARCH = WALL.split("[expected]")[0] + '[goals]\nminimize = ["heat_loss", "mass"]\n'
SEARCH = SEARCH.replace('"230 mm"', '{ min = "100 mm", max = "300 mm", step = "20 mm" }')
KILN = """
model = "resistance-furnace"
[inputs]
operation = "schedule"
available_power = "6 kW"
schedule = [{ rate = "300 K/h", to = "400 degC" }]
[inputs.lining]
geometry = "box"
length = "0.4 m"
width = "0.4 m"
height = "0.4 m"
layers = [{ material = "ifb-23", thickness = "114 mm" }]
"""
JSON_COMMANDS = {
    "evaluate": "evaluate wall.toml",
    "evaluate-table": "evaluate wall.toml --table rows.csv",
    "run": "run search.toml --out found",
    "run-infeasible": "run impossible.toml --out nothing",
    "explain": "explain found --samples 64",
    "explain-infeasible": "explain nothing",
    "sweep": "sweep wall.toml --vary layers.1.thickness",
    "uncertainty": "uncertainty found --samples 100 --reliability 0.9",
    "evaluate-log": "evaluate kiln.toml --log trace.csv",
    "fit": "fit wall.toml --adjust materials.ifb-25.conductivity",
}
# The classes that users create themselves. The others come from functions, so their constructors are internal.
CONSTRUCTED = {"Flag", "InputError", "Limit", "Model", "Number", "Option", "Output", "Reference", "Result", "Unit"}
CONSTRUCTED |= {"Objective"}
# The methods of the model contract that `docs/own-model.md` teaches.
CONTRACT_METHODS = {"Inputs": ("word", "flag", "entries"), "Result": ("limit",)}


def arguments(name, function):
    """A positional argument keeps its position, and an optional one stays optional."""
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        yield f"python {name}({parameter.name})"
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            yield f"python {name}({parameter.name}) at position {position}"
        if parameter.default is not parameter.empty:
            yield f"python {name}({parameter.name}) is optional"


def python_names():
    for name in explorer.__all__:
        value = getattr(explorer, name)
        yield f"python {name}"
        if inspect.isfunction(value) or name in CONSTRUCTED:
            yield from arguments(name, value)
        for method in CONTRACT_METHODS.get(name, ()):
            yield from arguments(f"{name}.{method}", getattr(value, method))
    for name, value in vars(explorer.units).items():
        if isinstance(value, explorer.Unit):
            yield f"python units.{name} in {value.base or 'bare numbers'}"


def result_names():
    """The attributes of what the functions return, and the columns of their tables."""
    run = explorer.open_run("found")
    results = {
        "Study": run.study,
        "Run": run,
        "Design": explorer.evaluate("wall.toml"),
        "Explanation": explorer.explain(run, samples=64),
        "Uncertainty": explorer.uncertainty("wall.toml", samples=100),
        "Fit": explorer.fit("wall.toml", "area"),
        "Objective": explorer.Objective("search.toml"),
        "InputError": explorer.InputError("key", "cause", "fix"),
    }
    tables = {
        "models()": explorer.models(),
        "models(name)": explorer.models("lining"),
        "catalog()": explorer.catalog(),
        "catalog(table)": explorer.catalog("materials"),
        "catalog(table, id)": explorer.catalog("materials", "ifb-23"),
        "examples()": explorer.examples(),
        "evaluate_table()": explorer.evaluate_table("wall.toml", "rows.csv"),
        "Design.trace": explorer.evaluate("kiln.toml").trace,
        "sweep()": explorer.sweep("wall.toml", "area"),
    }
    for name, result in results.items():
        for attribute in (each for each in dir(result) if not each.startswith("_") and not hasattr(Exception, each)):
            value = getattr(result, attribute)
            yield f"python {name}.{attribute}"
            if inspect.ismethod(value) and name != "InputError":
                yield from arguments(f"{name}.{attribute}", value)
            elif hasattr(value, "columns"):
                tables[f"{name}.{attribute}"] = value
    for name, table in tables.items():
        yield from (f"table {name} {column}" for column in (*table.index.names, *table.columns) if column)


def command_names():
    group = typer.main.get_command(app)
    for name, command in {"furnace": group, **group.commands}.items():
        yield f"command {name}"
        positions = [parameter for parameter in command.params if parameter.param_type_name == "argument"]
        for parameter in command.params:
            is_argument = parameter in positions
            for flag in [f"argument {positions.index(parameter) + 1}"] if is_argument else parameter.opts:
                yield f"command {name} {flag}"
                if not parameter.required:
                    yield f"command {name} {flag} is optional"
            yield from (f"command {name} {flag}" for flag in parameter.secondary_opts)


def keys(value, path):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}/{key}"
            yield from keys(item, f"{path}/{key}")
    elif isinstance(value, list):
        for item in value:
            yield from keys(item, f"{path}[]")


def json_names():
    """Runs each command in the working folder."""
    Path("wall.toml").write_text(WALL)
    Path("search.toml").write_text(SEARCH)
    Path("impossible.toml").write_text(SEARCH.replace("110 degC", "40 degC"))
    Path("kiln.toml").write_text(KILN)
    explorer.evaluate("kiln.toml", trace="trace.csv")
    Path("rows.csv").write_text("name,area [m2]\nroof,2\n")
    for name, command in JSON_COMMANDS.items():
        printed = io.StringIO()
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()):
            try:
                main([*command.split(), "--json"])
            except SystemExit as exit:
                yield f"json {name} exits with {exit.code or 0}"
        yield from keys(json.loads(printed.getvalue()), f"json {name} ")


def model_names():
    for name in built_in_names():
        model = get_model(name)
        for path, field in model.fields.items():
            unit = getattr(field, "unit", None)
            yield f"model {name} input {path}" + (f" in {unit.base}" if unit and unit.base else "")
            yield from (f"model {name} input {path} = {word}" for word in getattr(field, "words", ()))
        for output in model.outputs:
            yield f"model {name} output {output.name}" + (f" in {output.unit.base}" if output.unit.base else "")
        yield from (f"model {name} limit {limit.name}" for limit in model.limits)


def catalog_names():
    from objectives.contract import get_table, walk

    for name in explorer.catalog().index:
        table = get_table(name)
        yield from (f"catalog {name} property {path}" for path, _ in walk(table.fields))
        yield from (f"catalog {name} id {id}" for id in table.built_in)


def study_names():
    for name in explorer.examples().index:
        study = explorer.load_study(name)
        yield f"study {name} of {study.model}"
        yield from (f"study {name} variable {path}" for path in study.variables)
        yield from (f"study {name} goal {goal}" for goal in study.goals)
        yield from (f"study {name} question {question}" for question in study.answers)


def trial_names():
    """What a user's own Optuna code reads from a trial."""
    objective = explorer.Objective("search.toml")
    study = optuna.create_study(directions=objective.directions, sampler=optuna.samplers.RandomSampler(seed=0))
    study.optimize(objective, n_trials=1)
    yield from (f"trial parameter {name}" for name in study.trials[0].params)
    yield from (f"trial constraint {name}" for name in study.trials[0].constraints)


def all_names():
    """Writes files into the working folder."""
    kinds = (json_names, python_names, result_names, command_names, model_names, catalog_names, study_names)
    return sorted({line for kind in (*kinds, trial_names) for line in kind()})


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        lines = all_names()
    print("\n".join(lines))
