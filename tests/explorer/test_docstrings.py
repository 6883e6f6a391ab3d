"""Each public function documents its arguments in NumPy style, with an example that runs."""

import doctest
import inspect
import subprocess
import sys
from pathlib import Path

import pytest

import explorer
from tests.support.command import ROOT

FUNCTIONS = [name for name in explorer.__all__ if inspect.isfunction(getattr(explorer, name))]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_public_function_documents_every_argument(name):
    function = getattr(explorer, name)
    text, signature = inspect.getdoc(function), inspect.signature(function)
    documented = [line.partition(" : ")[0].lstrip("*") for line in text.splitlines() if " : " in line]
    assert documented == list(signature.parameters)
    assert ("Returns\n-------" in text) == (signature.return_annotation is not None)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_example_of_a_public_function_runs(name, monkeypatch):
    monkeypatch.setattr("objectives.registry._registered", {})
    names = {"explorer": explorer, "Path": Path}
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(getattr(explorer, name)), names, name, None, 0)
    printed = []
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example, out=printed.append)
    assert attempted and not failed, "".join(printed)


def test_the_version_is_that_of_the_command(furnace):
    assert furnace("--version").out.strip() == explorer.__version__


def test_a_file_that_hides_one_of_our_packages_is_named():
    Path("studies.py").write_text("")
    Path("script.py").write_text("import explorer\nexplorer.examples()\n")
    ended = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, env={"PYTHONPATH": str(ROOT)})
    assert 'studies.py hides the package "studies"' in ended.stderr
