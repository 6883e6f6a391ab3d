"""Both arrangements against ray traces and a fine grid, and what the model refuses or warns of."""

import numpy as np
import pytest

from objectives.contract import Inputs
from objectives.errors import InputError
from objectives.models.lamp_furnace.model import MODEL
from objectives.models.lamp_furnace.target import facing_rectangles
from tests.support.batches import design_of
from tests.support.rays import RAYS, even_points, landing_radii, spot_of, unit

BANK = 'model = "lamp-furnace"\n[inputs]\narrangement = "lamp-bank"\nlamp_power = "6 kW"\n'
ARC = 'model = "lamp-furnace"\n[inputs]\narrangement = "arc-image"\n'
TUBES = {"dkstv-15000": (0.2, 0.64, False), "halogen-2kw": (0.3, 0.85, True)}


def outputs_of(**values):
    return {name: value[0] for name, value in MODEL.evaluate(Inputs(1, values)).outputs.items()}


def on_sphere(height, turn):
    across = np.sqrt(1 - height**2)
    return np.stack([across * np.cos(2 * np.pi * turn), across * np.sin(2 * np.pi * turn), height])


@pytest.mark.parametrize(
    ("near", "far", "diameter", "slope_error", "target"),
    [(0.2, 1.0, 0.6, 2e-3, 0.02), (0.09, 1.5, 0.62, 4e-3, 0.06), (0.15, 0.4, 0.48, 0.0, 0.01)],
)
def test_arc_image_matches_a_ray_trace(near, far, diameter, slope_error, target):
    random = np.random.default_rng(1)
    height, area, turn = even_points(random, 3)
    rays = on_sphere(np.cos(np.radians(30)) * (2 * height - 1), 0 * height)
    # An evenly bright sphere of 6 mm looks like an even disc from every side.
    aside = 0.003 * np.sqrt(area) * np.stack([np.cos(2 * np.pi * turn), np.sin(2 * np.pi * turn)])
    middle, axes = (near + far) / 2, np.sqrt([[near * far], [near * far], [(near + far) ** 2 / 4]])
    starts = np.stack([aside[0] * rays[2], aside[1], near - middle - aside[0] * rays[0]])
    a, b, c = (np.sum(p * q / axes**2, axis=0) for p, q in ((rays, rays), (starts, rays), (starts, starts)))
    points = starts + rays * (np.sqrt(b**2 - a * (c - 1)) - b) / a
    hit = (points[2] < 0) & (np.abs(2 * np.hypot(*points[:2]) - (diameter + 0.1) / 2) < (diameter - 0.1) / 2)
    radii = landing_radii(points[:, hit], rays[:, hit], points[:, hit] / axes**2, far - middle, random, slope_error)
    share, spot, evenness = spot_of(radii, target / 2)

    outputs = outputs_of(
        arrangement="arc-image",
        near_focal_length=near,
        far_focal_length=far,
        mirror_diameter=diameter,
        slope_error=slope_error,
        target_diameter=target,
    )
    assert outputs["collected_fraction"] == pytest.approx(hit.mean(), rel=0.003)
    assert outputs["target_power"] == pytest.approx(5000 * 0.85 * hit.mean() * share, rel=0.01)
    assert outputs["spot_diameter"] == pytest.approx(spot, rel=0.01)
    assert outputs["flux_uniformity"] == pytest.approx(evenness, abs=0.03)


@pytest.mark.parametrize("lamp", TUBES)
def test_bank_matches_a_ray_trace(lamp):
    length, efficiency, opaque = TUBES[lamp]
    along, which, height, turn = even_points(np.random.default_rng(1), 4)
    round_axis = on_sphere(2 * height - 1, turn)
    # An opaque rod shows each direction its projected area.
    weights = np.hypot(*round_axis[:2]) if opaque else np.ones(RAYS)
    across, down, ahead = unit(round_axis)
    travel = np.where(down > 0, 0.05, 0.05 + 2 * 0.025) / np.abs(down)
    x, y = (along - 0.5) * length + ahead * travel, (np.floor(6 * which) - 2.5) * 0.035 + across * travel
    caught = np.average((np.maximum(np.abs(x), np.abs(y)) < 0.08) * np.where(down > 0, 1, 0.74), weights=weights)
    assert outputs_of(lamp=lamp)["efficiency"] == pytest.approx(efficiency * caught, rel=0.01)


def summed_flux(values, x, y, depth):
    length, efficiency, opaque = TUBES[values["lamp"]]
    count = int(values["lamp_count"])
    powers = np.full(count, efficiency * 1000)
    powers[[0, -1]] *= values["edge_power_ratio"] if count > 2 else 1
    reach = np.hypot(y[..., None] - (np.arange(count) - (count - 1) / 2) * values["lamp_pitch"], depth)
    angles = np.arctan(np.stack([x + length / 2, x - length / 2])[..., None] / reach)
    ends = (angles + np.sin(2 * angles) / 2) / (2 * np.pi**2) if opaque else np.sin(angles) / (4 * np.pi)
    return np.sum(powers * depth / (length * reach**2) * (ends[0] - ends[1]), axis=-1)


@pytest.mark.parametrize("seed", range(16))
def test_bank_matches_a_fine_grid(seed):
    random = np.random.default_rng(seed)
    ranges = {
        "lamp_pitch": (0.012, 0.15),
        "distance": (0.01, 0.1),
        "reflector_gap": (0.01, 0.05),
        "edge_power_ratio": (0.5, 2.5),
        "target_length": (0.02, 0.4),
        "target_width": (0.02, 0.6),
    }
    values = {name: float(np.exp(random.uniform(*np.log(ends)))) for name, ends in ranges.items()}
    values |= {"lamp": list(TUBES)[seed % 2], "lamp_count": float(1 + seed // 2 * 3 % 11), "lamp_power": 1000.0}
    x = np.linspace(0, values["target_length"] / 2, 41)[:, None]
    y = np.linspace(0, values["target_width"] / 2, 401)[None]
    depth, gap = values["distance"], values["reflector_gap"]
    field = summed_flux(values, x, y, depth) + 0.74 * summed_flux(values, x, y, depth + 2 * gap)
    behind = (np.arange(values["lamp_count"]) - (values["lamp_count"] - 1) / 2) * values["lamp_pitch"]

    outputs = outputs_of(**values)
    assert outputs["mean_flux"] == pytest.approx(np.trapezoid(np.trapezoid(field)) / (40 * 400), rel=1e-3)
    assert outputs["center_flux"] == pytest.approx(field[0, 0], rel=1e-9)
    assert outputs["peak_flux"] == pytest.approx(field.max(), rel=2e-3)
    assert outputs["flux_uniformity"] == pytest.approx(field.min() / field.max(), rel=3e-3)
    assert outputs["mirror_flux"] == pytest.approx(summed_flux(values, 0 * behind, behind, gap).max(), rel=1e-9)


def test_flat_screen_raises_the_flux_about_half_as_printed():
    # The 1983 collection, on its block of six lamps: "about 1.5 times". The gap is an estimate.
    screened, bare = (outputs_of(reflectance=share, reflector_gap=0.02)["center_flux"] for share in (0.74, 0.0))
    assert screened / bare == pytest.approx(1.5, abs=0.05)


@pytest.mark.parametrize("lamp", TUBES)
def test_boundless_target_takes_all_but_what_the_reflector_keeps(lamp):
    outputs = outputs_of(lamp=lamp, target_length=100.0, target_width=100.0)
    assert outputs["efficiency"] == pytest.approx(TUBES[lamp][1] * (1 + 0.74) / 2, rel=3e-3)


@pytest.mark.parametrize("study", [BANK, ARC])
def test_sound_design_accounts_for_all_electricity(study):
    design = design_of(study)
    assert design.feasible and not design.warnings
    flows = design.details.balances[0].flows
    sources = {flow.source for flow in flows}
    ends = sum(flow.value for flow in flows if flow.target not in sources)
    assert ends == pytest.approx(design.outputs["electric_power"])
    assert design.details.maps[0].values.max() == pytest.approx(design.outputs["peak_flux"], rel=0.01)


@pytest.mark.parametrize(
    ("study", "changes", "limit"),
    [
        (BANK, {"edge_power_ratio": 2.6}, "lamp_power"),
        (BANK, {"max_mirror_flux": "100 kW/m^2"}, "mirror_flux"),
        (BANK, {"lamp_pitch": "21 mm"}, "lamp_clearance"),
        (BANK, {"distance": "21 mm"}, "lamp_clearance"),
        (BANK, {"reflector_gap": "16 mm"}, "lamp_clearance"),
        (BANK, {"lamp_count": 41}, "lamp_count"),
        (BANK, {"lamp_count": 2, "edge_power_ratio": 2.6}, None),
        (BANK, {"lamp_count": 1, "lamp_pitch": "1 mm", "reflectance": 0, "reflector_gap": "1 mm"}, None),
        (ARC, {"lamp_power": "11 kW"}, "lamp_power"),
        (ARC, {"mirror_diameter": "900 mm"}, "mirror_size"),
        (ARC, {"near_focal_length": "300 mm", "far_focal_length": "590 mm"}, "mirror_size"),
        (ARC, {"far_focal_length": "405 mm", "mirror_diameter": "400 mm"}, "bulb_distance"),
        (BANK, {"lamp_power": "4 kW"}, "checked_range"),
        (BANK, {"max_target_temperature": "500 degC"}, "peak_temperature"),
        (BANK, {"lamp": "halogen-2kw", "lamp_power": "2 kW", "emissivity": 0.02}, "filament_temperature"),
        (ARC, {"mirror_diameter": "150 mm"}, "mirror_size"),
        (ARC, {"hole_diameter": "80 mm"}, "lamp_clearance"),
        (ARC + '[lamps.wide]\nlike = "xenon-short-arc-10kw"\narc_diameter = "21 mm"', {"lamp": "wide"}, "arc_ratio"),
    ],
)
def test_each_limit_breaks_alone(study, changes, limit):
    design = design_of(study, **changes)
    assert [state.name for state in design.limits if not state.ok] == ([limit] if limit else [])
    assert (design.outputs["target_power"] == 0) == (limit == "mirror_size")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"lamp_power": "4 kW"}, "27 % of its max_power"),
        ({"edge_power_ratio": 0.5}, "20 % of its max_power"),
    ],
)
def test_warnings(changes, words):
    (warning,) = design_of(BANK, **changes).warnings
    assert words in warning


OWN = '[lamps.own]\nmax_power = "9 kW"\nradiant_efficiency = 0.5\nenvelope_diameter = "20 mm"\n'


@pytest.mark.parametrize(
    ("study", "changes", "words"),
    [
        (BANK, {"mirror_diameter": "1 m"}, 'mirror_diameter: it belongs to arrangement = "arc-image"'),
        (ARC, {"lamp_count": 6}, 'lamp_count: it belongs to arrangement = "lamp-bank"'),
        (BANK, {"lamp": "xenon-short-arc-10kw"}, "needs a lamp with arc_length"),
        (ARC, {"lamp": "halogen-1kw"}, "needs a lamp with arc_diameter"),
        (BANK + OWN + 'arc_length = "1 m"', {}, "lamps.own.emission: it is missing"),
        (ARC + OWN + 'arc_diameter = "5 mm"', {}, "lamps.own.electrode_angle: it is missing"),
        (ARC + OWN + 'arc_diameter = "5 cm"\nelectrode_angle = "30 deg"', {}, "wider than its envelope"),
    ],
)
def test_bad_input(study, changes, words):
    with pytest.raises(InputError, match=words):
        design_of(study, **changes)


def test_fluxes_from_a_typical_lamp_are_marked_as_estimates():
    assert "mean_flux" in design_of(BANK, lamp="halogen-2kw").estimates
    assert "mean_flux" not in design_of(BANK, lamp="dkstv-15000").estimates


def test_default_lamp_is_listed_with_its_estimates():
    design = design_of(ARC)
    assert [entry.id for _, entry in design.entries] == ["xenon-short-arc-10kw"]
    assert "collected_fraction" in design.estimates


def test_the_view_factor_of_facing_squares_is_the_textbook_one():
    sides = np.array([1.0, 1e4, 1e-2])
    assert facing_rectangles(sides, sides, np.ones(3)) == pytest.approx([0.1998, 1, 1e-4 / np.pi], rel=1e-3)


def test_only_a_reflector_returns_heat():
    bare, backed = (design_of(BANK, reflectance=value).outputs for value in (0, 0.8))
    assert bare["enclosed_temperature"] == pytest.approx(bare["equilibrium_temperature"])
    assert backed["peak_temperature"] > backed["enclosed_temperature"] > backed["equilibrium_temperature"] + 20
