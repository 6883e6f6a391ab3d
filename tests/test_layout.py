"""import-linter holds the layers between packages; this holds what it cannot say about single files."""

from collections import Counter
from graphlib import TopologicalSorter

import grimp

from tests.support.command import ROOT

PACKAGES = ("objectives", "studies", "dashboard", "explorer")


def test_no_files_import_each_other():
    graph = grimp.build_graph(*PACKAGES, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    # The sorter raises an error that names the files of any circle.
    assert len(list(TopologicalSorter(imports).static_order())) == len(graph.modules)


def source_files():
    return [file for package in PACKAGES for file in (ROOT / package).rglob("*") if file.suffix in (".py", ".js")]


def test_no_source_folder_has_over_20_files():
    counts = Counter(file.parent.relative_to(ROOT) for file in source_files())
    assert {folder: count for folder, count in counts.items() if count > 20} == {}


def test_no_source_file_has_over_450_lines():
    lengths = {file.relative_to(ROOT): len(file.read_text(encoding="utf-8").splitlines()) for file in source_files()}
    assert {file: length for file, length in lengths.items() if length > 450} == {}
