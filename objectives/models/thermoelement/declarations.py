"""The thermoelement's inputs, outputs and limits."""

from objectives import units
from objectives.contract import Field, Limit, Number, Output
from objectives.contract.common import AMBIENT_TEMPERATURE, CONVERGED, METHOD
from objectives.units import LENGTH, RATIO, TEMPERATURE, Unit

SEEBECK = Unit("Seebeck coefficient", "V/K", "uV/K")
SMALL_POWER = units.POWER.shown_as("mW")
FLUX = units.HEAT_FLUX.shown_as("kW/m^2", "W/in^2")
_RADII = (1e-5, 1.0)

INPUTS: tuple[Field, ...] = (
    Number("spot_radius", "Radius of the lit spot and of the hot contact", LENGTH, _RADII, 0.004, primary=True),
    Number("disc_radius", "Radius of the disc and of the cold contact", LENGTH, _RADII, 0.006, primary=True),
    Number("thickness", "Thickness of the disc", LENGTH, (1e-7, 0.1), 1e-4, primary=True),
    Number("conductivity", "Thermal conductivity of the disc", units.CONDUCTIVITY, (0.01, 1000), required=True),
    Number("resistivity", "Electrical resistivity of the disc", units.RESISTIVITY, (1e-9, 1e3), required=True),
    Number("seebeck_coefficient", "Seebeck coefficient of the disc", SEEBECK, (-0.01, 0.01), required=True),
    Number("absorbed_flux", "Flux that the spot absorbs", FLUX, (1, 1e8), required=True, primary=True),
    Number("emissivity", "Emissivity of the cooled faces", RATIO, (0, 1), 0.9),
    Number("convection_coefficient", "Convection coefficient on those faces", units.FILM_COEFFICIENT, (0, 1e5), 10.0),
    Number("cooled_faces", "Number of faces that lose heat", units.COUNT, (1, 2), 2.0, integer=True),
    AMBIENT_TEMPERATURE,
    Number("max_temperature", "Highest temperature that the disc bears", TEMPERATURE, (200, 5000), required=True),
    METHOD,
)
OUTPUTS = (
    Output("centre_temperature", "Temperature at the centre", TEMPERATURE, primary=True),
    Output("hot_contact_temperature", "Temperature at the edge of the spot", TEMPERATURE),
    Output("rim_temperature", "Temperature at the rim", TEMPERATURE),
    Output("absorbed_power", "Power that the spot absorbs", units.POWER),
    Output("open_circuit_voltage", "Voltage between the contacts, with no load", units.VOLTAGE.shown_as("mV")),
    Output("resistance", "Resistance between the contacts", units.RESISTANCE),
    Output("electric_power", "Power into a matched load", SMALL_POWER, primary=True),
    Output("efficiency", "Electric power divided by the absorbed power", RATIO, primary=True),
    Output("power_density", "Electric power divided by the disc's area", units.HEAT_FLUX, primary=True),
    Output("figure_of_merit", "S²T/(ρk) at the mean temperature of the contacts", RATIO),
)
LIMITS = (
    Limit("centre_temperature", "The centre must not be hotter than max_temperature", TEMPERATURE),
    Limit(
        "thickness_ratio",
        "The disc must be at most half as thick as the spot's radius and the ring around it, to count as thin",
        RATIO,
        estimate=True,
    ),
    Limit(
        "figure_of_merit",
        "The figure of merit must be at most 1, since the model leaves out the heat that the current carries",
        RATIO,
        estimate=True,
    ),
    Limit("efficiency", "No heat engine passes Carnot's efficiency between its two contacts", RATIO, waivable=False),
    CONVERGED,
)
