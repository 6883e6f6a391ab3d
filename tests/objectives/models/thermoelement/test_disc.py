import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import i0, i1, k0, k1

from objectives.models.thermoelement.disc import solve
from objectives.models.thermoelement.model import MODEL
from tests.support.changed_cases import broken, case_batch, case_design

CASE = "thermoelement/fixed-coefficient"
FIN_LENGTH = np.sqrt(4 * 1e-4 / 68)
AMBIENT, FULL_RISE = 300, 64e3 / 68


@given(st.floats(0.3, 4), st.floats(1.1, 3))
def test_the_temperatures_follow_the_bessel_solution(spot, ratio):
    rim = spot * ratio
    result = MODEL.evaluate(case_batch(CASE, spot_radius=spot * FIN_LENGTH, disc_radius=rim * FIN_LENGTH))
    reflected = k1(rim) / i1(rim)
    centre = 1 - spot * (k1(spot) - reflected * i1(spot))
    contact = spot * i1(spot) * (k0(spot) + reflected * i0(spot))
    assert result["centre_temperature"] == pytest.approx(AMBIENT + FULL_RISE * centre, abs=1.5)
    assert result["hot_contact_temperature"] == pytest.approx(AMBIENT + FULL_RISE * contact, abs=1.5)


@given(st.floats(1e3, 1e6), st.floats(0.05, 1), st.floats(1.1, 6))
def test_the_faces_lose_what_the_spot_absorbs(flux, emissivity, ratio):
    inputs = case_batch(CASE, absorbed_flux=flux, emissivity=emissivity, disc_radius=0.004 * ratio)
    disc = solve(inputs.with_values({"method": "physical"}))
    assert disc.convected.sum() + disc.radiated.sum() == pytest.approx(flux * np.pi * 0.004**2, rel=1e-6)
    assert (np.diff(disc.temperatures, axis=0) <= 0).all()


def test_the_handbook_method_is_a_straight_fin():
    spot, rim = 0.004 / FIN_LENGTH, 0.006 / FIN_LENGTH
    centre = AMBIENT + FULL_RISE * (1 - np.sinh(rim - spot) / np.sinh(rim))
    assert case_design(CASE, method="handbook").outputs["centre_temperature"] == pytest.approx(centre, abs=1)


def test_the_physical_method_leaves_a_tenth_of_the_papers_efficiency():
    radii = {"spot_radius": f"{1.6 * FIN_LENGTH:.6f} m", "disc_radius": f"{2.4 * FIN_LENGTH:.6f} m"}
    assert case_design(CASE, method="handbook", **radii).outputs["efficiency"] == pytest.approx(0.037, abs=5e-4)
    assert case_design(CASE, **radii).outputs["efficiency"] == pytest.approx(0.0034, abs=5e-5)


def test_a_disc_whose_current_carries_most_of_the_heat_is_infeasible():
    design = case_design(CASE, resistivity="1e-7 ohm*m", seebeck_coefficient="400 uV/K")
    assert broken(design) == {"figure_of_merit", "efficiency"}
    assert broken(case_design(CASE)) == set()
