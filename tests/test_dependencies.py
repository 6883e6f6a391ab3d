"""The declared packages are those that the code imports."""

import re
import sys
import tomllib
from importlib.metadata import packages_distributions

import grimp
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.command import ROOT

PACKAGES = ("objectives", "studies", "dashboard", "explorer")
# pandas writes .parquet through pyarrow, SQLAlchemy connects through psycopg, dask[distributed] names two packages,
# and Plotly is served as a script.
USED_THROUGH_OTHERS = {"pyarrow", "psycopg", "dask", "distributed", "plotly"}


def test_the_declared_packages_are_the_imported_ones():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    requirements = [*project["dependencies"], *project["optional-dependencies"]["cluster"]]
    declared = {re.match(r"[\w-]+", requirement)[0].lower() for requirement in requirements}
    graph = grimp.build_graph(*PACKAGES, include_external_packages=True, cache_dir=None)
    modules = {name.partition(".")[0] for name in graph.modules} - {*PACKAGES, *sys.stdlib_module_names}
    distributions = packages_distributions()
    imported = {distributions.get(name, [name])[0].lower().replace("_", "-") for name in modules}
    assert imported - USED_THROUGH_OTHERS == declared - USED_THROUGH_OTHERS


@pytest.mark.parametrize("system", [("linux", "x86_64"), ("win32", "AMD64"), ("darwin", "arm64"), ("darwin", "x86_64")])
def test_on_each_system_every_dependency_has_one_pin_within_its_range(system):
    environment = dict(zip(("sys_platform", "platform_machine"), system, strict=True))

    def applying(lines):
        requirements = (Requirement(line) for line in lines if not line.startswith("#"))
        return [each for each in requirements if not each.marker or each.marker.evaluate(environment)]

    pins = applying((ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines())
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for needed in applying(project["dependencies"]):
        (pin,) = (each for each in pins if canonicalize_name(each.name) == canonicalize_name(needed.name))
        assert str(pin.specifier).removeprefix("==") in needed.specifier, needed.name
