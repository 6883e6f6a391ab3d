"""Isothermal, diffuse surfaces and cavities that are heated by light and lose heat to cold surroundings."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from objectives.arrays import Bools, Floats, Numbers
from objectives.numerics.roots import find_root
from objectives.physics.constants import STEFAN_BOLTZMANN

SUN_TEMPERATURE = 5800.0
SECOND_RADIATION_CONSTANT = 0.014387769
_TERMS = np.arange(30, 0, -1)
_SERIES = 15 / np.pi**4 * np.stack([1 / _TERMS, 3 / _TERMS**2, 6 / _TERMS**3, 6 / _TERMS**4], axis=1)


def black_body_share(wavelength_times_temperature: Floats) -> Floats:
    """The share of a black body's radiation below a wavelength, to 1e-5; the argument is in m·K."""
    y = SECOND_RADIATION_CONSTANT / wavelength_times_temperature
    decay, sums = np.exp(-y), np.zeros((4, len(y)))
    for term in _SERIES:
        sums += term[:, None]
        sums *= decay
    return np.asarray(((sums[0] * y + sums[1]) * y + sums[2]) * y + sums[3])


def cavity_absorptance(absorptance: Floats, opening: Floats) -> Floats:
    """The absorptance of an evenly lit cavity's mouth. `opening` is the mouth's area divided by that of the walls."""
    return absorptance / (opening + absorptance * (1 - opening))


@dataclass(frozen=True)
class Surface:
    """A surface that is grey on each side of a cutoff wavelength. Losses are per area [W/m²]."""

    short_wave: Floats
    long_wave: Floats
    loss_coefficient: Floats
    """The coefficient of all losses except radiation [W/(m²K)]."""
    ambient: Floats
    cutoff: Numbers = 2e-6

    def emissivity(self, temperature: Numbers) -> Floats:
        """The total emissivity. It is also the absorptance for the light of a black body at that temperature."""
        if self._grey:
            return self.long_wave
        share = black_body_share(np.atleast_1d(self.cutoff * temperature))
        return self.long_wave + (self.short_wave - self.long_wave) * share

    def radiation(self, temperature: Floats) -> Floats:
        return self._emission(temperature) - self._from_surroundings

    def loss(self, temperature: Floats) -> Floats:
        return self.radiation(temperature) + self.loss_coefficient * (temperature - self.ambient)

    def equilibrium(self, absorbed_flux: Floats) -> tuple[Floats, Bools]:
        """The temperature at which it loses all that it absorbs, and whether that was found."""
        least = STEFAN_BOLTZMANN * np.minimum(self.short_wave, self.long_wave)
        ceiling = np.sqrt(np.sqrt((absorbed_flux + self._from_surroundings) / least)) + 1.0
        return find_root(lambda trial: self.loss(trial) - absorbed_flux, self.ambient, ceiling, tolerance=1e-7)

    def _emission(self, temperature: Floats) -> Floats:
        return STEFAN_BOLTZMANN * self.emissivity(temperature) * np.square(temperature**2)

    @cached_property
    def _from_surroundings(self) -> Floats:
        return self._emission(self.ambient)

    @cached_property
    def _grey(self) -> bool:
        return np.array_equal(self.short_wave, self.long_wave)


def melt_onset_time(*, inertia: Floats, rise: Floats, net_flux: Floats, lost_share: Floats) -> Floats:
    """Time [s] for the face of a thick solid to warm by `rise`; `inertia` is conductivity × density × specific heat.

    `net_flux` is what is absorbed less what is lost at the final temperature, and `lost_share` is lost over absorbed
    there. Without loss this is exact. The last factor is a fit to finite differences, for losses mainly by radiation
    and a `lost_share` up to 0.9.
    """
    return np.pi / 4 * inertia * (rise / net_flux) ** 2 * (1 - 0.91 * lost_share + 0.315 * lost_share**2)
