"""Furnace Explorer's Python interface. Only the names in `__all__` are public.

>>> import explorer
>>> explorer.run("kiln-wall").front
"""

import importlib
from typing import TYPE_CHECKING, Any

from explorer._packages import check_not_hidden

if TYPE_CHECKING:
    from explorer.analysis import Explanation, Fit, Uncertainty, explain, fit, price_of_safety, sweep, uncertainty
    from explorer.api import (
        catalog,
        evaluate,
        evaluate_table,
        examples,
        export,
        load_study,
        models,
        new,
        open_run,
        parse_study,
        run,
    )
    from explorer.modelling import register_model
    from explorer.objective import Objective
    from explorer.pages import Dashboard, build_sheet, compare, dashboard, report
    from explorer.results import Design, Run, Study
    from explorer.verification import Verification, verify
    from objectives import units
    from objectives.contract import Flag, Inputs, Limit, Model, Number, Option, Output, Reference, Result
    from objectives.contract.details import Details
    from objectives.contract.working import Calculation
    from objectives.errors import InputError
    from objectives.units import Unit

    __version__: str

__all__ = [
    "Calculation",
    "Dashboard",
    "Design",
    "Details",
    "Explanation",
    "Fit",
    "Flag",
    "InputError",
    "Inputs",
    "Limit",
    "Model",
    "Number",
    "Objective",
    "Option",
    "Output",
    "Reference",
    "Result",
    "Run",
    "Study",
    "Uncertainty",
    "Unit",
    "Verification",
    "build_sheet",
    "catalog",
    "compare",
    "dashboard",
    "evaluate",
    "evaluate_table",
    "examples",
    "explain",
    "export",
    "fit",
    "load_study",
    "models",
    "new",
    "open_run",
    "parse_study",
    "price_of_safety",
    "register_model",
    "report",
    "run",
    "sweep",
    "uncertainty",
    "units",
    "verify",
]
_NAMES_BY_MODULE = {
    "explorer.analysis": "Explanation Fit Uncertainty explain fit price_of_safety sweep uncertainty",
    "explorer.api": "catalog evaluate evaluate_table examples export load_study models new open_run parse_study run",
    "explorer.results": "Design Run Study",
    "explorer.verification": "Verification verify",
    "explorer.objective": "Objective",
    "explorer.pages": "Dashboard build_sheet compare dashboard report",
    "explorer.modelling": "register_model",
    "objectives.contract": "Flag Inputs Limit Model Number Option Output Reference Result",
    "objectives.contract.details": "Details",
    "objectives.contract.working": "Calculation",
    "objectives.errors": "InputError",
    "objectives.units": "Unit",
}
_MODULE_OF = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names.split()}


def __getattr__(name: str) -> Any:
    """Names are imported on first use, so that `furnace --help` loads no NumPy."""
    if name == "__version__":
        from importlib.metadata import version

        return version("furnace-explorer")
    if name not in __all__:
        raise AttributeError(f"module 'explorer' has no attribute {name!r}")
    check_not_hidden("objectives")
    if name == "units":
        return importlib.import_module("objectives.units")
    if _MODULE_OF[name].startswith("explorer.") and name != "register_model":
        check_not_hidden("studies")
    return getattr(importlib.import_module(_MODULE_OF[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
