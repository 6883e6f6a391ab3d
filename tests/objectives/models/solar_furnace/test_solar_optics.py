"""The mirror against a ray trace, closed forms and measured furnaces."""

import numpy as np
import pytest
from scipy.stats import ncx2

from objectives.contract import Inputs, Present
from objectives.models.solar_furnace.model import MODEL
from objectives.physics.beams import Beams, unit_nodes
from tests.support.rays import even_points, landing_radii, spot_of

SUN = 4.65e-3


def solar(**values):
    size = max(np.size(value) for value in values.values())
    return MODEL.evaluate(Inputs(size, {name.replace("__", "."): value for name, value in values.items()}))


def trace(diameter, focal_length, shade, slope_error, scatter_error, defocus, random):
    area, sun, turn = even_points(random, 3)
    radius, angle = np.sqrt(shade**2 + area * (diameter**2 - shade**2)) / 2, SUN * np.sqrt(sun)
    points = np.stack([radius, 0 * radius, radius**2 / (4 * focal_length)])
    normals = np.stack([-radius, 0 * radius, 2 * focal_length + 0 * radius])
    sideways = np.sin(angle) * np.stack([np.cos(2 * np.pi * turn), np.sin(2 * np.pi * turn)])
    incoming = np.vstack([sideways, -np.cos(angle)])
    return landing_radii(points, incoming, normals, focal_length + defocus, random, slope_error, scatter_error)


@pytest.mark.parametrize(
    ("focal_length", "slope_error", "scatter_error", "defocus", "aperture"),
    [
        (0.64, 1.7e-3, 0.0, 0.0, 0.01),
        (0.64, 0.0, 0.0, 0.0, 0.009),
        (0.5, 8e-3, 2e-3, 0.0, 0.05),
        (0.64, 1e-3, 0.0, 0.01, 0.02),
        (0.8, 3e-3, 3e-3, -0.04, 0.08),
        (2.5, 2e-3, 0.0, 0.05, 0.04),
    ],
)
def test_spot_matches_a_ray_trace(focal_length, slope_error, scatter_error, defocus, aperture):
    radii = trace(1.5, focal_length, 0.1, slope_error, scatter_error, defocus, np.random.default_rng(1))
    share, spot, evenness = spot_of(radii, aperture / 2)
    result = solar(
        focal_length=focal_length,
        shade_diameter=0.1,
        slope_error=slope_error,
        scatter_error=scatter_error,
        defocus=defocus,
        aperture_diameter=aperture,
    )
    assert result["intercept_factor"][0] == pytest.approx(share, rel=0.01)
    assert result["spot_diameter"][0] == pytest.approx(spot, rel=0.015)
    assert result["flux_uniformity"][0] == pytest.approx(evenness, abs=0.025)


@pytest.mark.parametrize("blur", [0.02, 0.3, 1.0, 10.0])
def test_round_beam_is_a_disc_blurred_by_a_gaussian(blur):
    one, radii = np.ones((1, 1)), np.array([0.3, 0.95, 1.0, 1.6, 3.0]) * np.hypot(1, blur)
    beam = Beams.of_rings(
        power=one, path=one, cosine=one, source_angle=one, radial_variance=blur**2, tangential_variance=blur**2
    )
    squares, weights = unit_nodes(200)
    exact = ncx2.cdf((radii[:, None] / blur) ** 2, 2, squares / blur**2) @ weights
    np.testing.assert_allclose(beam.enclosed(radii[None])[0], exact, rtol=1e-3)
    assert beam.peak_flux()[0] == pytest.approx(beam.enclosed(1e-3 * one)[0, 0] / (np.pi * 1e-6), rel=1e-3)


def test_perfect_mirror_reaches_the_limit_of_concentration():
    focal_length = np.array([0.5, 0.75, 3.0])
    result = solar(focal_length=focal_length, slope_error=0.0, shade_diameter=0.3)
    rim, shade = (np.sin(2 * np.arctan(diameter / (4 * focal_length))) ** 2 for diameter in (1.5, 0.3))
    np.testing.assert_allclose(result["peak_flux"], 0.85 * 850 * (rim - shade) / SUN**2, rtol=1e-9)


def test_spot_holds_nine_tenths_and_a_wide_aperture_all():
    mirror = {"defocus": np.array([0, 0.004, -0.03]), "shade_diameter": 0.4}
    spots = solar(**mirror)["spot_diameter"]
    np.testing.assert_allclose(solar(**mirror, aperture_diameter=spots)["intercept_factor"], 0.9, rtol=1e-6)
    np.testing.assert_allclose(solar(**mirror, aperture_diameter=0.4)["intercept_factor"], 1.0, rtol=1e-4)


def test_defocus_dims_the_aperture_but_not_the_peak():
    result = solar(defocus=np.linspace(0, 0.03, 12))
    assert (np.diff(result["mean_flux"]) < 0).all()
    assert np.ptp(result["peak_flux"]) == 0


def test_big_dish_reaches_its_measured_concentration():
    # J. Sol. Energy Eng. 117(4), 290: 1790 suns with a slope error of 6 mrad. The focal length is an estimate.
    result = solar(mirror_diameter=22.57, focal_length=13.1, slope_error=6e-3, reflectance=1.0, irradiance=1000.0)
    assert result["peak_flux"][0] == pytest.approx(1790e3, rel=0.03)


def test_ideal_guide_passes_what_a_mirror_cut_to_its_cone_would():
    clear = {"light_guide": Present(), "light_guide__core_index": 1.0, "light_guide__attenuation": 0.0}
    guided = solar(**clear, light_guide__numerical_aperture=np.array([0.5, 1.0]))
    cut = solar(mirror_diameter=np.array([4 * 0.64 * np.tan(np.radians(15)), 1.5]))
    np.testing.assert_allclose(guided["delivered_power"], cut["aperture_power"], rtol=1e-9)
