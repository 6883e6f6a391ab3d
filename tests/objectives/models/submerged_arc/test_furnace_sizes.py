"""The largest furnaces and the thinnest walls that the arc furnace's limits allow."""

import pytest

from tests.support.batches import design_of

FURNACE = 'model = "submerged-arc"\n[inputs]\nferroalloy = "femn76"\n'


def broken(design):
    return {limit.name for limit in design.limits if not limit.ok}


@pytest.mark.parametrize(("shape", "sets"), [("round", 1), ("rectangular", 2)])
@pytest.mark.parametrize(("rating", "warns", "breaks"), [(75, False, False), (85, True, False), (86, True, True)])
def test_a_rating_beyond_the_tables_warns_and_then_breaks_the_limit(shape, sets, rating, warns, breaks):
    design = design_of(FURNACE, bath_shape=shape, transformer_rating=f"{sets * rating} MVA")
    assert any("75 MVA" in warning for warning in design.warnings) == warns
    assert ("transformer_rating" in broken(design)) == breaks


def test_a_sized_electrode_stops_growing_and_then_carries_too_much_current():
    design = design_of(FURNACE, transformer_rating="200 MVA")
    assert design.outputs["electrode_diameter"] == pytest.approx(2.1)
    assert "current_density" in broken(design) and "electrode_diameter" not in broken(design)


def test_only_a_wall_without_layers_is_held_to_its_proportion():
    sizes = {"transformer_rating": "40 MVA", "electrode_diameter": "1500 mm"}
    assert "wall_ratio" not in broken(design_of(FURNACE, wall_thickness="600 mm", **sizes))
    assert "wall_ratio" in broken(design_of(FURNACE, wall_thickness="590 mm", **sizes))
    layered = design_of(FURNACE + 'wall_layers = [{ material = "mullite-brick", thickness = "450 mm" }]\n', **sizes)
    assert layered.outputs["wall_ratio"] == pytest.approx(0.3)
    assert "wall_ratio" not in {limit.name for limit in layered.limits}


def test_femn76_is_femn78_with_an_estimated_energy():
    catalog = design_of(FURNACE).study.catalog
    new, old = (catalog.get("ferroalloys", id) for id in ("femn76", "femn78"))
    assert new.values == {**old.values, "specific_energy": pytest.approx(2930 * 3600)}
    assert new.estimates - old.estimates == {"specific_energy"}
