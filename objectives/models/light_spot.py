"""What the solar and lamp furnaces share: units, the pictures of a round spot, and parts of the explanation."""

import numpy as np

from objectives import units
from objectives.contract.details import Axis, Balance, Band, Details, Flow, Map, Plot, Series
from objectives.physics.beams import Beams

FLUX = units.HEAT_FLUX.shown_as("kW/m^2", "W/in^2")
SMALL_ANGLE = units.ANGLE.shown_as("mrad")
_PROFILE_ZONES = 40
_MAP_POINTS = 61


def spot_pictures(beams: Beams, name: str, diameter: float, spot_diameter: float) -> Details:
    """The flux on the plane of a disc called `name`, for one design whose `beams` are in watts."""
    reach = max(0.6 * diameter, 0.7 * spot_diameter)
    fluxes = beams.zone_fluxes(np.array([reach]), _PROFILE_ZONES)[0]
    edges = np.linspace(0, reach, _PROFILE_ZONES + 1)
    middles = (edges[:-1] + edges[1:]) / 2
    enclosed = np.cumsum([0.0, *(fluxes * np.pi * np.diff(edges**2))])
    radius, flux = Axis("Distance from the axis", units.LENGTH), Axis("Incident flux", FLUX)
    bands = [Band(name, 0.0, diameter / 2, name)]
    across = np.linspace(-reach, reach, _MAP_POINTS)
    distances = np.hypot(across, across[:, None])
    # The corners of the map lie beyond the profile.
    corners = beams.zone_fluxes(np.array([1.5 * reach]), 15)[0, 10:]
    field = np.interp(distances, [*middles, *(reach * np.linspace(1.05, 1.45, 5))], [*fluxes, *corners])
    return Details(
        plots=[
            Plot("Radial flux profile", radius, flux, [Series("Flux", middles, fluxes)], bands),
            Plot(
                "Power within a radius", radius, Axis("Power", units.POWER), [Series("Power", edges, enclosed)], bands
            ),
        ],
        maps=[
            Map(
                f"Flux in the plane of the {name}",
                Axis("x", units.LENGTH),
                Axis("y", units.LENGTH),
                flux,
                across,
                across,
                field,
            )
        ],
    )


def cascade(title: str, *flows: tuple[str, str, float]) -> Balance:
    """A balance without the flows that are nil, or no more than rounding."""
    floor = 1e-9 * max(value for _, _, value in flows)
    return Balance(title, [Flow(source, target, float(value)) for source, target, value in flows if value > floor])
