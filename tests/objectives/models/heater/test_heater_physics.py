"""The heater against closed forms, balances, and the tables of Murashkevich, Bogomazova and Alisienok (2014)."""

import csv
from pathlib import Path

import numpy as np
import pytest

from objectives.contract import Catalog, Entry, Inputs, Pick, get_table
from objectives.models.heater import radiation
from objectives.models.heater.forms import names
from objectives.models.heater.model import MODEL
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.physics.curves import Curve
from objectives.units import HOUR, celsius

BASE = {
    "power": 6000.0,
    "voltage": 240.0,
    "load_temperature": celsius(1000),
    "wall_area": 1.0,
    "wire_diameter": 2e-3,
    "ribbon_thickness": 1e-3,
    "ribbon_width": 10e-3,
    "duty": "continuous",
}
METAL_FORMS = names("spiral", "wire", "ribbon")


def rate(catalog=None, **changes):
    values = {key: value for key, value in (BASE | changes).items() if value is not None}
    values = {key: float(value) if isinstance(value, int) else value for key, value in values.items()}
    size = max(len(value.index if isinstance(value, Pick) else np.atleast_1d(value)) for value in values.values())
    return MODEL.evaluate(Inputs(size, values, catalog or Catalog()))


def each(*words):
    return Pick(words, np.arange(len(words)))


def random_designs(size=400):
    random = np.random.default_rng(3)

    def pick(words):
        return Pick(tuple(words), random.integers(len(words), size=size))

    return {
        "form": pick(METAL_FORMS),
        "alloy": pick([id for id, entry in get_table("alloys").built_in.items() if "price_per_kg" in entry.values]),
        "connection": pick(["single-phase", "star", "delta"]),
        "method": pick(["physical", "handbook"]),
        "power": random.uniform(1e3, 3e4, size),
        "voltage": random.uniform(40, 400, size),
        "branches": random.integers(1, 4, size).astype(float),
        "elements_in_series": random.integers(1, 4, size).astype(float),
        "wire_diameter": random.uniform(1e-3, 6e-3, size),
        "load_temperature": random.uniform(700, 1800, size),
        "load_area": random.uniform(0.1, 2, size),
    }


def test_rating_a_length_inverts_sizing_for_a_power():
    designs = random_designs()
    forward = rate(**designs)
    reverse = rate(**designs | {"power": None, "element_length": forward["element_length"]})
    assert not forward.checks["converged"].value.any() and not reverse.checks["converged"].value.any()
    np.testing.assert_allclose(reverse["power"], designs["power"], rtol=1e-6)
    assert reverse.outputs.keys() == forward.outputs.keys()
    for name, values in forward.outputs.items():
        np.testing.assert_allclose(reverse[name], values, rtol=2e-5, atol=1e-4, err_msg=name)


def test_the_elements_radiate_what_the_supply_gives():
    designs = random_designs() | {"form": "spiral-shelf", "method": "physical", "load_area": None, "alloy": "tungsten"}
    result = rate(**designs)
    surface = result["element_count"] * result["element_length"] * np.pi * designs["wire_diameter"]
    emitted = STEFAN_BOLTZMANN * (result["element_temperature"] ** 4 - designs["load_temperature"] ** 4)
    np.testing.assert_allclose(surface * emitted / (0.7 / 0.3 + 1 / result["view_factor"]), designs["power"])
    joule = result["element_count"] * result["element_current"] ** 2 * result["hot_resistance"]
    np.testing.assert_allclose(joule, designs["power"])


@pytest.mark.parametrize("question", [{}, {"power": None, "element_length": 20.0}])
def test_a_jump_in_resistivity_is_solved(question):
    jump = Curve((celsius(1020), celsius(1030)), (0.2e-6, 3e-6))
    alloy = Entry("odd", {**get_table("alloys").built_in["kanthal-a1"].values, "resistivity": jump})
    result = rate(Catalog({"alloys": {"odd": alloy}}), alloy="odd", voltage=np.linspace(20, 400, 80), **question)
    assert not result.checks["converged"].value.any()
    resistivity = result["hot_resistance"] * np.pi * 1e-6 / result["element_length"]
    np.testing.assert_allclose(resistivity, np.interp(result["element_temperature"], jump.x, jump.y), rtol=1e-4)


@pytest.mark.parametrize(
    ("connection", "phases"), [("single-phase", ["01"]), ("star", ["03", "13", "23"]), ("delta", ["01", "12", "20"])]
)
def test_terminal_resistance_is_that_of_the_network(connection, phases):
    result = rate(connection=connection, branches=3, elements_in_series=2)
    network = np.zeros((4, 4))
    for ends in phases:
        link = np.eye(4)[int(ends[0])] - np.eye(4)[int(ends[1])]
        network += np.outer(link, link) * 3 / (2 * result["cold_resistance"][0])
    probe = np.array([1, -1, 0, 0])
    assert result["terminal_resistance"][0] == pytest.approx(probe @ np.linalg.pinv(network) @ probe)


def test_rows_stop_what_rays_say():
    # In a plane, diffuse rays have the sine of their angle spread evenly.
    sine = np.linspace(-1, 1, 200_001)[1:-1]
    cosine = np.sqrt(1 - sine**2)
    for fill in (0.05, 0.4, 0.9, 1.0):
        assert radiation.cylinder_row(np.array(fill)) == pytest.approx(np.minimum(fill / cosine, 1).mean(), rel=1e-3)
    for face, depth in ((0.1, 0.9), (0.5, 0.05), (1.2, 0.1)):
        shadow = np.minimum(face + depth * np.abs(sine) / cosine, 1).mean()
        assert radiation.bar_row(*np.array([face, depth, 1.0])) == pytest.approx(shadow, rel=1e-3)


@pytest.mark.parametrize(
    ("form", "pitch_ratio", "printed", "within"),
    [("wire-zigzag", 2.75, 0.68, 0.04), ("ribbon-zigzag", 0.9, 0.40, 0.08), ("spiral-tube", 2, 0.32, 0.04),
     ("spiral-groove", 2, 0.22, 0.04)],
)  # fmt: skip
def test_view_factors_are_near_table_17(form, pitch_ratio, printed, within):
    result = rate(form=form, pitch_ratio=pitch_ratio, coil_ratio=6, method="handbook")
    assert result["view_factor"][0] == pytest.approx(printed, rel=within)


@pytest.mark.parametrize(
    ("design", "metres"),
    [
        ({"form": "ribbon-zigzag", "ribbon_thickness": 2e-3, "pitch_ratio": 0.9}, 84),
        ({"form": "wire-zigzag", "wire_diameter": 10e-3, "pitch_ratio": 2.75}, 30),
        ({"form": "spiral-shelf", "wire_diameter": 5e-3, "pitch_ratio": 2, "coil_ratio": 8}, 160),
    ],
)
def test_a_square_metre_holds_what_tables_20_and_21_say(design, metres):
    result = rate(**design)
    assert (result["element_length"] / result["required_wall_area"])[0] == pytest.approx(metres, rel=0.02)


def test_mosi2_voltages_follow_table_24():
    with (Path(__file__).parent / "mosi2-ratings.csv").open() as file:
        rows = list(csv.DictReader(file))
    chamber, power, voltage = (np.array([float(row[key]) for row in rows]) for key in list(rows[0])[1:])
    elements = each(*(row["element"] for row in rows))
    result = rate(
        form="mosi2-u", element=elements, power=1000 * power, load_temperature=chamber + 273.15, method="handbook"
    )
    np.testing.assert_allclose(result["line_voltage"], voltage, rtol=0.016)


@pytest.mark.parametrize("form", ["spiral-tube", "ribbon-flat"])
def test_the_suggested_size_carries_the_target_load(form):
    # Graphite's resistivity is constant, so that the suggestion is exact.
    first = rate(form=form, alloy="graphite", design_surface_load=3e4)
    size = first["sizing_diameter" if form == "spiral-tube" else "sizing_thickness"]
    second = rate(form=form, alloy="graphite", wire_diameter=size, ribbon_thickness=size, ribbon_width=10 * size)
    assert second["surface_load"][0] == pytest.approx(3e4)
    assert second["element_length"][0] == pytest.approx(first["sizing_length"][0])
    assert np.isnan(rate(form=form, load_temperature=2000)["sizing_length"][0])


def test_thicker_wire_and_more_open_supports_run_cooler():
    result = rate(wire_diameter=np.linspace(1.5e-3, 3e-3, 12))
    assert (np.diff(result["element_temperature"]) < 0).all() and (np.diff(result["service_life"]) >= 0).all()
    tube, shelf, groove = rate(form=each(*names("spiral")))["element_temperature"]
    assert tube < shelf < groove


def test_life_passes_through_the_catalogs_points():
    loads = np.array([celsius(1200), celsius(1400), celsius(700)])
    result = rate(wire_diameter=3e-3, power=0.01, load_temperature=loads)
    np.testing.assert_allclose(result["service_life"] / HOUR, [10_000, 1000, 100_000], rtol=1e-4)


@pytest.mark.parametrize(
    ("design", "limit"),
    [
        ({"wire_diameter": 3e-3}, 1400),
        ({"wire_diameter": 8e-3}, 1400),
        ({"wire_diameter": 8e-3, "alloy": "kh20n80"}, 1200),
        ({"wire_diameter": 0.4e-3, "duty": "intermittent"}, 1250),
        ({"wire_diameter": 1e-3, "atmosphere": "nitrogen"}, 1000),
        ({"wire_diameter": 1e-3, "alloy": "molybdenum", "atmosphere": "vacuum"}, 1700),
        ({"alloy": "molybdenum"}, 2000),
    ],
)
def test_temperature_limit(design, limit):
    assert rate(**design)["temperature_limit"][0] == pytest.approx(celsius(limit))


def test_hydrogen_cuts_the_load_of_sic():
    result = rate(form="sic-rod", element="kns-25-540", atmosphere=each("air", "hydrogen"), load_temperature=1200)
    np.testing.assert_allclose(result["allowed_surface_load"], [19e4, 7.6e4])


@pytest.mark.parametrize(
    ("design", "height"),
    [
        ({"form": "wire-zigzag", "wire_diameter": 2e-3}, 0.2),
        ({"form": "wire-zigzag", "wire_diameter": 7.9e-3, "mounting": "roof"}, 0.15),
        ({"form": "wire-zigzag", "wire_diameter": 8e-3, "mounting": "roof"}, 0.17),
        ({"form": "ribbon-zigzag", "ribbon_width": 0.015, "load_temperature": celsius(1150)}, 0.25),
        ({"form": "ribbon-flat", "ribbon_width": 0.04, "mounting": "hearth", "alloy": "kh20n80"}, 0.32),
        ({"form": "wire-zigzag", "alloy": "tungsten"}, np.nan),
    ],
)
def test_zigzag_heights_of_tables_13_and_14(design, height):
    assert rate(power=0.01, **design)["max_zigzag_height"][0] == pytest.approx(height, rel=1e-4, nan_ok=True)
