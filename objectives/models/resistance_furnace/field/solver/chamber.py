"""The field of a box or a round chamber. The losses are linearised in σT⁴ at T₀, so one linear solution gives it."""

import numpy as np

from objectives.arrays import Floats, Records
from objectives.models.resistance_furnace.field.solver.box import Box
from objectives.models.resistance_furnace.field.solver.control import Field, Zones, applied
from objectives.models.resistance_furnace.field.solver.layout import WIDTH, Plan
from objectives.models.resistance_furnace.field.solver.patches import Patches, lining_losses, other_losses
from objectives.models.resistance_furnace.field.solver.rings import Rings
from objectives.physics.constants import STEFAN_BOLTZMANN

SHELF_CONDUCTANCE = 75.0
"""W/(m²·K), between the two faces of a shelf. An estimate for cordierite."""
_WIDEST_SHELF, _NARROWEST_SHELF = 0.99, 1e-3


def patches_of(plan: Plan, designs: Records, counts: tuple[int, ...]) -> Patches:
    """A round shape's counts are the rings on the side of one space, the rings on an end, and the shelves."""
    if plan.shape == "box":
        return Box(plan, designs["size"], counts)
    (on_side, on_end, shelves), ones = counts, np.ones((len(designs), 1))
    radii = ones * np.arange(1, on_end + 1) / on_end
    if shelves:
        shelf = np.clip(designs["work"][:, [WIDTH]], _NARROWEST_SHELF, _WIDEST_SHELF)
        radii = np.hstack([shelf * np.arange(1, on_end) / (on_end - 1), ones])
    return Rings(plan, designs["size"], ones * np.linspace(0, 1 / (shelves + 1), on_side + 1), radii, shelves)


class ChamberField(Field):
    """The unknowns are the patches' radiosities J less σT₀⁴.

    A patch receives H = F·J and gives off A(J − H). Its own σT⁴ is E = H + (J − H)/ε.
    """

    def __init__(self, plan: Plan, designs: Records, counts: tuple[int, ...]) -> None:
        self._patches = patches = patches_of(plan, designs, counts)
        hot, emissivity, zones = designs["hot"][:, None], designs["emissivity"][:, None], Zones(plan, designs, patches)
        self._black, per_kelvin = STEFAN_BOLTZMANN * hot**4, 4 * STEFAN_BOLTZMANN * hot**3
        lining = lining_losses(plan, designs, patches)
        losses = lining + other_losses(plan, designs, patches)
        slopes = lining * designs["exponent"][:, None] / ((hot - designs["sink"][:, None]) * per_kelvin)

        view, diagonal = patches.view_factors(), np.arange(lining.shape[1])
        balance = view * (slopes * (1 - 1 / emissivity) - patches.areas)[:, :, None]
        balance[:, diagonal, diagonal] += patches.areas + slopes / emissivity
        is_solid = np.ones(len(diagonal), dtype=bool)
        if isinstance(patches, Rings) and patches.on_shelves.size:
            _join_spaces(balance, view, patches, emissivity, SHELF_CONDUCTANCE / per_kelvin)
            is_solid[patches.on_shelves[:, -1]] = is_solid[patches.under_shelves[:, -1]] = False

        sight, targets = patches.sight(designs["thermocouples"]), STEFAN_BOLTZMANN * designs["set_points"] ** 4
        self._radiosities, self.powers = zones.hold(
            balance, zones.sources, losses, sight, targets - self._black, slice(None)
        )
        received = applied(view, self._radiosities)
        emitted = received + (self._radiosities - received) / emissivity
        self.losses = (losses + slopes * emitted).sum(axis=1)
        self.hottest_wall = self._temperature(emitted[:, is_solid]).max(axis=1)
        self.responses, self.bank_temperatures = zones.responses(sight), hot * np.ones(len(plan.places))

    def read(self, points: Floats) -> Floats:
        return self._temperature(applied(self._patches.sight(points), self._radiosities))

    def _temperature(self, excess: Floats) -> Floats:
        """It is NaN where the losses are so large that the linear solution passes below absolute zero."""
        return np.asarray(np.sqrt(np.sqrt((self._black + excess) / STEFAN_BOLTZMANN)))


def _join_spaces(balance: Floats, view: Floats, rings: Rings, emissivity: Floats, conductance: Floats) -> None:
    """A shelf conducts between its two faces. The gap around it is a window: J on one side is H on the other."""
    identity = np.eye(view.shape[1])
    for own, other in ((rings.under_shelves, rings.on_shelves), (rings.on_shelves, rings.under_shelves)):
        solid, behind, window = own[:, :-1].ravel(), other[:, :-1].ravel(), own[:, -1]
        received = view[:, solid] - view[:, behind]
        emitted = received + (identity[solid] - identity[behind] - received) / emissivity[:, :, None]
        balance[:, solid] += (conductance * rings.areas[:, solid])[:, :, None] * emitted
        balance[:, window] = rings.areas[:, window, None] * (identity[window] - view[:, other[:, -1]])
