"""One thermoelement: its plan, its temperatures, its balance and its calculation."""

from objectives.contract import Inputs, Result
from objectives.contract.details import (
    Axis,
    Balance,
    Band,
    Details,
    Dimension,
    Drawing,
    Flow,
    Plot,
    Series,
    Shape,
    Step,
    circle,
)
from objectives.contract.working import output_amounts
from objectives.models.thermoelement.declarations import FLUX, OUTPUTS
from objectives.models.thermoelement.disc import solve
from objectives.units import LENGTH, TEMPERATURE, show

_FORMULAS = {
    "physical": ("(ka/r)·d/dr(r·dT/dr)", "T(r₁)"),
    "handbook": ("ka·d²T/dr²", "T(0)"),
}


def summarize(inputs: Inputs, result: Result) -> str:
    spot, rim, thickness = (show(inputs[name][0], LENGTH) for name in ("spot_radius", "disc_radius", "thickness"))
    return f"disc of radius {rim}, {thickness} thick; {show(inputs['absorbed_flux'][0], FLUX)} on a radius of {spot}"


def explain(inputs: Inputs, result: Result) -> Details:
    disc, spot, rim = solve(inputs), inputs["spot_radius"][0], inputs["disc_radius"][0]
    shapes = [Shape(circle((0, 0), 2 * rim), "disc"), Shape(circle((0, 0), 2 * spot), "lit spot", "hot")]
    sizes = [Dimension((-spot, 1.15 * rim), (spot, 1.15 * rim)), Dimension((-rim, -1.15 * rim), (rim, -1.15 * rim))]
    series = [Series("Disc", disc.radii[:, 0], disc.temperatures[:, 0])]
    axes = Axis("Distance from the centre", LENGTH), Axis("Temperature", TEMPERATURE)
    conduction, hot = _FORMULAS[inputs.word("method")]
    temperatures = ("absorbed_power", "centre_temperature", "hot_contact_temperature", "rim_temperature")
    powers = ("open_circuit_voltage", "resistance", "electric_power", "efficiency", "power_density", "figure_of_merit")
    details = Details(
        drawings=[Drawing("The disc", shapes, sizes)],
        plots=[Plot("Temperature along the radius", *axes, series, [Band("lit spot", 0.0, spot, "lit spot")])],
        steps=[
            Step(
                "Temperatures",
                f"{conduction} = n[h(T − T₀) + εσ(T⁴ − T₀⁴)] − q, with q inside r₁ only and no flow at the rim",
                output_amounts(OUTPUTS, result, *temperatures),
                f"Finite volumes on {len(disc.radii)} nodes",
            ),
            Step(
                "Power",
                f"P = S²({hot} − T(r₂))²/(4R), with R = ρ·ln(r₂/r₁)/(2πa)",
                output_amounts(OUTPUTS, result, *powers),
            ),
        ],
    )
    if inputs.word("method") == "physical":
        losses = {"Convection": disc.convected.sum(), "Radiation": disc.radiated.sum()}
        flows = [Flow("Absorbed", name, float(loss)) for name, loss in losses.items() if loss > 0]
        details.balances.append(Balance("Heat flow, with no load connected", flows))
    return details
