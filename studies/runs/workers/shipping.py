"""A user's own model as bytes, for workers that do not have the user's files."""

import site
import sys
import sysconfig
from pathlib import Path
from types import ModuleType

import cloudpickle

from objectives.contract import Model
from objectives.errors import InputError
from objectives.own_models import user_function

_OUR_PACKAGES = ("objectives", "studies", "dashboard", "explorer")


def pickle_model(model: Model) -> bytes:
    """cloudpickle sends an importable function by name, unless its module is registered to be sent by value."""
    registered = cloudpickle.list_registry_pickle_by_value()
    modules = [module for module in _user_modules(model) if module.__name__ not in registered]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        data: bytes = cloudpickle.dumps(model)
    except Exception as error:  # each kind of object has its own error
        cause = f"the model {model.name} cannot be sent to other processes ({error})"
        fix = "Open files and connections inside its function, or search with one worker."
        raise InputError("workers", cause, fix) from None
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)
    return data


def _user_modules(model: Model) -> list[ModuleType]:
    """The module of the model's function, and every loaded Python file that is not part of an installed library."""
    libraries = [*site.getsitepackages(), site.getusersitepackages(), sysconfig.get_path("stdlib")]
    library_folders = tuple(str(Path(folder)) for folder in libraries)
    home = getattr(user_function(model), "__module__", "")
    modules = []
    for name, module in list(sys.modules.items()):
        if not isinstance(module, ModuleType) or module.__name__ != name or name.partition(".")[0] in _OUR_PACKAGES:
            continue
        file = vars(module).get("__file__") or ""
        is_installed = file.startswith(library_folders) or "site-packages" in file
        if name == home or (file.endswith(".py") and not is_installed):
            modules.append(module)
    return modules
