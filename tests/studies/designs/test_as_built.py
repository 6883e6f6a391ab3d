"""A what-if on elements that have been wound."""

import pytest

from studies.designs import what_if
from studies.designs.answers import typical_design
from studies.designs.design import Design
from studies.study_file import load_study


def on_208_volts(design, path):
    return Design(design.study, design.row, {path: 208.0})


@pytest.mark.parametrize(("name", "prefix"), [("pottery-kiln", "heater."), ("kiln-elements", "")])
def test_built_elements_lose_power_on_a_lower_voltage_and_resized_ones_get_shorter(name, prefix):
    design = typical_design(load_study(name))
    built, parts = what_if.as_built(design), what_if.sized_parts(design)
    names = [prefix + each for each in ("power", "line_current", "element_length")]

    def ratios(other):
        return [other.outputs[each] / design.outputs[each] for each in names]

    assert ratios(built) == pytest.approx([1, 1, 1], rel=1e-6)
    kept, resized = (on_208_volts(each, f"{prefix}voltage") for each in (built, design))
    assert ratios(kept) == pytest.approx([(208 / 240) ** 2, 208 / 240, 1], rel=0.01)
    assert ratios(resized) == pytest.approx([1, 240 / 208, (208 / 240) ** 2], rel=0.01)
    assert (what_if.resized(design, kept, parts), what_if.resized(design, resized, parts)) == ([], names[2:])


@pytest.mark.parametrize("name", ["tunnel-kiln", "vacuum-furnace", "studio-kiln", "replace-elements", "kiln-wall"])
def test_stating_the_parts_as_built_changes_nothing(name):
    design = typical_design(load_study(name))
    assert what_if.as_built(design).outputs == pytest.approx(design.outputs, rel=1e-5, abs=1e-6)
