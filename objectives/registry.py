"""Finds models: a folder in `models/` with a `model.py`, one registered from Python, or a package's entry point."""

import importlib
from pathlib import Path
from typing import TYPE_CHECKING

from objectives.contract import Model
from objectives.errors import InputError, suggest
from objectives.own_models import checked

if TYPE_CHECKING:
    from importlib.metadata import EntryPoints

ENTRY_POINT_GROUP = "furnace_explorer.models"
_registered: dict[str, Model] = {}


def built_in_names() -> list[str]:
    return sorted(file.parent.name.replace("_", "-") for file in Path(__file__).parent.glob("models/*/model.py"))


def model_names() -> list[str]:
    return sorted({*built_in_names(), *_registered, *_entry_points().names})


def register_model(model: Model) -> Model:
    """Make a model of one's own known, so that study files can name it."""
    if model.name in built_in_names():
        raise InputError("model", f'"{model.name}" is a built-in model', "Give yours another name.")
    _registered[model.name] = model
    return model


def get_model(name: str) -> Model:
    """Find a model by its name. No other model is imported."""
    name = name.strip().lower()
    if name in _registered:
        return _registered[name]
    if name in built_in_names():
        model: Model = importlib.import_module(f"objectives.models.{name.replace('-', '_')}.model").MODEL
        return model
    if name not in _entry_points().names:
        fix = f"{suggest(name, model_names())} For a model of your own, set FURNACE_MODELS to its Python file."
        raise InputError("model", f'there is no model "{name}"', fix)
    point = _entry_points()[name]
    try:
        loaded = point.load()
    except Exception as error:
        raise InputError("model", f"{point.value} cannot be loaded ({error})", "Repair its package.") from error
    if not isinstance(loaded, Model):
        raise InputError("model", f"{point.value} is not a Model", "Point the entry point at an explorer.Model.")
    return _registered.setdefault(name, checked(loaded))


def _entry_points() -> "EntryPoints":
    from importlib.metadata import entry_points

    return entry_points(group=ENTRY_POINT_GROUP)
