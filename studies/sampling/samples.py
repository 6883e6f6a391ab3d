"""Samples of the uncertain figures. Every design gets the same ones, so its result does not depend on its batch."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs, Pick, Reference, get_table
from studies.problem.evaluation import Evaluation
from studies.problem.study import Spread, Study
from studies.sampling.parameters import Parameter, scattered

SEARCH, CONFIRMATION, REPORT, SENSITIVITY = range(4)
"""Streams of samples that are independent of each other."""
BATCH = 8192
_table = cache(get_table)


def sobol_points(dimensions: int, count: int, seed: int, stream: int) -> Floats:
    """Scrambled points in the unit cube. Each leading power of two of them is evenly spread by itself."""
    from scipy.stats import qmc

    engine = qmc.Sobol(max(dimensions, 1), rng=np.random.default_rng([seed, stream]))
    return np.asarray(engine.random_base2((count - 1).bit_length())[:count, :dimensions])


def affordable(seconds: float, each: float, least: int, most: int) -> int:
    """The number of samples that take about this long, as a power of two."""
    return int(np.clip(2 ** np.floor(np.log2(seconds / each)), least, most))


class Samples:
    def __init__(self, study: Study, spreads: Sequence[Spread], count: int, seed: int, stream: int) -> None:
        self.study, self.count = study, count
        self._spreads = [(Parameter.of(study, spread.path), spread) for spread in spreads]
        self._places = 2 * sobol_points(len(spreads), count, seed, stream).T - 1
        self._factors = {
            parameter: parameter.within(spread, np.ones(count), places)
            for (parameter, spread), places in zip(self._spreads, self._places, strict=True)
            if parameter.is_factor
        }

    def evaluate(self, designs: Inputs, start: int, stop: int) -> Iterator[Evaluation]:
        """Evaluate each design with the samples from `start` to `stop`, in batches that fit in memory."""
        complete, total = self.study.model.complete(designs), designs.size * (stop - start)
        for first in range(0, total, BATCH):
            design, sample = np.divmod(np.arange(first, min(first + BATCH, total)), stop - start)
            sample += start
            idle = _idle_entries(self.study, complete, slice(design[0], design[-1] + 1))
            settings = {
                parameter: self._factors[parameter][sample]
                if parameter.is_factor
                else parameter.within(spread, parameter.nominal(complete)[design], places[sample])
                for (parameter, spread), places in zip(self._spreads, self._places, strict=True)
                if (parameter.is_factor or parameter.path in complete) and parameter.path.rpartition(".")[0] not in idle
            }
            nominal = complete.take(design) if self.study.computed else complete
            yield Evaluation(self.study, scattered(self.study, designs.take(design), settings, nominal))

    def worst_violations(self, designs: Inputs, start: int, stop: int) -> tuple[Floats, Floats]:
        """For each design and sample: the worst violation, and the worst that is not of a yes-or-no limit."""
        worst, graded = [], []
        for evaluation in self.evaluate(replace(designs, wanted=self.study.wanted), start, stop):
            parts = np.full((2, evaluation.inputs.size), -1e3)
            for name, violation in evaluation.violations.items():
                declared = self.study.model.limit(name)
                part = parts[int(name in self.study.limits or bool(declared and not declared.yes_no))]
                np.maximum(part, violation, out=part)
            worst.append(parts.max(axis=0))
            graded.append(parts[1])
        return np.concatenate(worst).reshape(designs.size, -1), np.concatenate(graded).reshape(designs.size, -1)


def _idle_entries(study: Study, complete: Inputs, designs: slice) -> set[str]:
    """The catalog entries that none of these designs has chosen. Their factors are left out, to save time."""
    offered, chosen, linked = set[str](), set[str](), set[str]()
    for path, value in complete.values.items():
        if isinstance(value, Pick | str) and isinstance(field := study.model.field(path), Reference):
            pick = complete.words(path)
            offered.update(f"{field.table}.{id}" for id in pick.options)
            chosen.update(f"{field.table}.{pick.options[index]}" for index in np.unique(pick.index[designs]))
            linked.update(link.table for link in _table(field.table).fields if isinstance(link, Reference))
    return {entry for entry in offered - chosen if entry.partition(".")[0] not in linked}
