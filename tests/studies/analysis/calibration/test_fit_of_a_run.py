"""Which design of a run a fit is made to, and what its measurements can tell."""

from pathlib import Path

import pytest

import explorer
from studies.analysis.calibration.measurements import measurable_outputs
from studies.designs.answers import typical_design
from studies.study_file import load_study

CONDUCTIVITY = "materials.slab.conductivity"
SEARCH = {
    "layers.1.thickness": {"choose": ["50 mm", "100 mm", "200 mm"]},
    "goals.minimize": ["heat_loss", "total_thickness"],
}


@pytest.mark.parametrize(
    "rows",
    ["heat_loss [W], inner_area [m^2]\n500, 1", "heat_loss [W], inner_area [m^2]\n500, 1.1", "heat_loss [W]\n500\n500"],
)
def test_readings_that_show_no_scatter_give_no_interval(slab, rows):
    Path("rows.csv").write_text(rows)
    found = explorer.fit(explorer.parse_study(slab), CONDUCTIVITY, table="rows.csv")
    assert found.to_dict()["parameters"][0]["low"] is None
    assert any("no intervals" in text for text in found.warnings)
    assert any("inner_area does not depend" in text for text in found.warnings) == ("inner_area" in rows)


def test_the_outputs_that_are_offered_as_measured_can_be_read_from_an_instrument():
    offered = measurable_outputs(typical_design(load_study("kiln-firing")))
    assert {"firing_time", "cooling_time", "firing_energy"} <= set(offered)
    assert not [name for name in offered if "cost" in name or "mass" in name]


def test_a_run_is_calibrated_with_its_ranges_on_request_and_an_unnamed_design_draws_a_warning(slab, furnace):
    run = explorer.run(explorer.parse_study(slab), changes=SEARCH, out="slab")
    Path("rows.csv").write_text("heat_loss [W]\n500")
    arguments = ("fit", "slab", "--adjust", CONDUCTIVITY, "--table", "rows.csv")
    unnamed = furnace(*arguments, "--to", "one.toml")
    assert "No design was named" in unnamed.err
    assert "--keep-ranges" in unnamed.out
    assert not load_study("one.toml").variables
    named = furnace(
        *arguments, "--design", 1, "--set", "layers.1.thickness=100 mm", "--keep-ranges", "--to", "all.toml"
    )
    assert "No design was named" not in named.err
    assert len(explorer.run("all.toml")._run.front) == 3
    measured = explorer.evaluate("all.toml", changes={"layers.1.thickness": "100 mm"})
    assert measured.outputs["heat_loss"] == pytest.approx(500, rel=1e-4)
    found = explorer.fit(run, CONDUCTIVITY, table="rows.csv", keep_ranges=True)
    assert "No design was named" in found.warnings[0]
    assert "choose" in found.study_text
