"""The Python reference page, from the signatures and NumPy-style docstrings of `explorer.__all__`."""

import inspect
import re
import textwrap

import explorer

SECTION = re.compile(r"^(\w+)\n-{3,}\n", re.MULTILINE)
ITEM = re.compile(r"^(\S.*)\n((?: {4}.*\n?)+)", re.MULTILINE)
# The methods of these classes are for models, and `docs/own-model.md` teaches them.
MODEL_CONTRACT = (
    "Calculation",
    "Details",
    "Flag",
    "Inputs",
    "Limit",
    "Model",
    "Number",
    "Option",
    "Output",
    "Reference",
    "Result",
    "Unit",
)


def call_of(name, function):
    """The signature without its annotations, which name internal types."""
    signature = inspect.signature(function)
    parameters = [each.replace(annotation=each.empty) for each in signature.parameters.values() if each.name != "self"]
    return f"{name}{inspect.Signature(parameters)}"


def described(item):
    summary, *sections = SECTION.split(inspect.getdoc(item))
    parts = [summary.strip()]
    for title, text in zip(sections[::2], sections[1::2], strict=True):
        if title == "Examples":
            parts.append(f"```pycon\n{text.strip()}\n```")
            continue
        lines = [f"{title}:\n"]
        for head, meaning in ITEM.findall(text):
            name, _, kind = head.partition(" : ")
            label = f"`{name}` ({kind})" if kind else f"`{name}`"
            lines.append(f"- {label}: {' '.join(meaning.split())}")
        parts.append("\n".join(lines))
    return parts


def members_of(kind):
    lines = []
    for name, member in vars(kind).items():
        if not name.startswith("_"):
            label = call_of(name, member) if inspect.isfunction(member) else name
            lines.append(f"- `{label}`: {' '.join(inspect.getdoc(member).split())}")
    return ["Properties and methods:", "\n".join(lines)] if lines else []


def python_page():
    public = {name: getattr(explorer, name) for name in explorer.__all__}
    parts = [
        "# Python reference",
        "These are the names in `explorer.__all__`. The examples start from `import explorer` and\n"
        "`from pathlib import Path`, and the tests run them. `explorer.__version__` is the installed version.",
        "## Functions",
    ]
    for name, item in public.items():
        if inspect.isfunction(item):
            parts += [f"### `{name}`", f"`{call_of(f'explorer.{name}', item)}`", *described(item)]
    parts.append("## Classes")
    for name, item in public.items():
        if inspect.isclass(item) and name not in (*MODEL_CONTRACT, "InputError"):
            parts += [f"### `{name}`", *described(item), *members_of(item)]
    parts += [
        "### `InputError`",
        "Every function raises this `ValueError` for bad input. Its attributes are `file`, `key`, `cause` and `fix`.",
        "## For a model of your own",
        "[A model of your own](../own-model.md) shows how these are used.",
        "\n".join(f"- `{name}`: {inspect.getdoc(public[name]).splitlines()[0]}" for name in MODEL_CONTRACT),
    ]
    units = [f"`{name}`" for name, unit in vars(explorer.units).items() if isinstance(unit, explorer.Unit)]
    return [*parts, textwrap.fill(f"`explorer.units` has these units: {', '.join(sorted(units))}.", 120)]
