import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.changed_cases import case_design

BRICK = "reports/own-brick-in-helium"
BY_CONDUCTIVITY = ("argon", "air", "carburizing", "helium", "hydrogen")


def loss(gas, porosity, temperature=900, conductivity=0.3):
    brick = {"conductivity": f"{conductivity:.4f} W/(m*K)", "porosity": porosity, "max_temperature": "1300 degC"}
    changes = {"hot_face_temperature": f"{temperature} degC", "materials__my-brick": brick}
    return case_design(BRICK, gas=gas, **changes).outputs["heat_loss"]


@given(st.floats(0, 0.97), st.integers(100, 1300), st.floats(0.05, 3))
def test_a_better_conducting_gas_never_lowers_the_loss(porosity, temperature, conductivity):
    losses = [loss(gas, porosity, temperature, conductivity) for gas in BY_CONDUCTIVITY]
    assert losses == pytest.approx(sorted(losses), rel=1e-9)


@given(st.floats(0, 0.97))
def test_in_air_the_wall_has_its_stated_conductivity_at_any_porosity(porosity):
    assert loss("air", porosity) == pytest.approx(880 / (0.23 / 0.3 + 1 / 12))
