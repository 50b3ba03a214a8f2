"""Multinomial samples of ages and lengths: Wayte (2009) §11.3.2 and §11.3.3."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Literal

import numpy as np

from sessf_widgets.simulation.projection import Projection
from sessf_widgets.stocks.annual import Floats

LENGTH_CLASS = 2
"""Centimetres."""
Of = Literal["ages", "lengths"]


class Samples:
    """Counts have runs first. Each kind of sample is drawn apart from the others, once a year."""

    def __init__(self, projection: Projection) -> None:
        self._projection, self._settings = projection, projection.scenario.settings
        self._species = projection.scenario.species
        self._drawn: dict[tuple[str, int], Floats] = {}

    def by_region(self, of: Of, year: int, discarded: bool) -> Floats:
        """Then by region, and age or class of length. The region's fleets and the sexes are joined."""
        fleets, regions = self._species.fleets, len(self._settings.habitat)
        sizes = (
            self._settings.sample_size * np.bincount(fleets.region, fleets.share, regions)
            if fleets.sample_size is None
            else np.bincount(fleets.region, fleets.sample_size, regions)
        )

        def expected() -> Floats:
            available, share = self._caught(year, discarded)
            within = 1.0 * (np.arange(regions)[:, None] == fleets.region)
            if of == "ages":
                return np.asarray(
                    self._ageing_error @ np.tensordot(within, available * share.mean(axis=2), 1)
                )
            fish = np.tensordot(within, available[:, :, None] * share, 1)
            return self._in_classes(fish, self._projection.snapshots[year].at_length.length)

        return self._draw(of + " discarded" * discarded, year, sizes, expected)

    def by_fleet(self, of: Of, year: int, discarded: bool) -> Floats:
        """Then by fleet, sex, and age or class of length."""
        fleets = self._species.fleets
        sizes = (
            self._settings.sample_size * fleets.share if fleets.sample_size is None else fleets.sample_size
        )
        source = f"fleet {of}" + " discarded" * discarded
        counts = self._draw(
            source, year, sizes, lambda: self._by_sex(of, year, *self._caught(year, discarded))
        )
        return counts.reshape(*counts.shape[:2], 2, -1)

    def by_survey(self, of: Of, year: int) -> Floats:
        """Then by survey, sex, and age or class of length."""
        usual = self._settings.sample_size
        sizes = np.array(
            [usual if survey.sample_size is None else survey.sample_size for survey in self._species.surveys]
        )
        counts = self._draw(
            f"survey {of}", year, sizes, lambda: self._by_sex(of, year, *self._surveyed(year))
        )
        return counts.reshape(*counts.shape[:2], 2, -1)

    def _draw(self, source: str, year: int, sizes: np.ndarray, expected: Callable[[], Floats]) -> Floats:
        """`expected` gives relative numbers, by sample, cell and run."""
        if (source, year) not in self._drawn:
            deviations, caught = self._projection.deviations, expected().transpose(2, 0, 1)
            total = caught.sum(axis=-1, keepdims=True)
            fish = np.round(sizes).astype(int) * (total[..., 0] > 0)
            counts = deviations.stream(source, year).multinomial(
                fish, caught / (total + 1e-300), (deviations.runs, len(sizes))
            )
            self._drawn = {
                key: kept for key, kept in self._drawn.items() if key[1] in self._projection.snapshots
            }
            self._drawn[source, year] = counts.astype(float)
        return self._drawn[source, year]

    def _caught(self, year: int, discarded: bool) -> tuple[Floats, Floats]:
        """By fleet: ũ N exp(−M/2), and the share landed or discarded at each length: equations 39 and 42."""
        numbers, harvest_rate, at_length, species = self._projection.snapshots[year]
        # A closed fishery is still sampled, as if by a survey with its gear.
        available = (harvest_rate[:, None] + 1e-12) * numbers[species.fleets.region] * species.half_survival
        return available, at_length.selected * (1 - at_length.retained if discarded else at_length.retained)

    def _surveyed(self, year: int) -> tuple[Floats, Floats]:
        """The same by survey, with Σ K N exp(−t M) over the regions."""
        numbers, _, at_length, species = self._projection.snapshots[year]
        available = [
            np.tensordot(survey.covers, numbers * species.survival(survey.timing), 1)
            for survey in species.surveys
        ]
        selected = [species.selected(survey.selection, at_length.length) for survey in species.surveys]
        return np.array(available), np.array(selected)

    def _by_sex(self, of: Of, year: int, available: Floats, share: Floats) -> Floats:
        """By gear, the females' cells and then the males', and run. Sexes modelled as one are half each."""
        ages, length = len(self._species.ages), self._projection.snapshots[year].at_length.length
        cells = [
            self._ageing_error[:, sex] @ (available[:, sex] * share[:, sex].mean(axis=2))
            if of == "ages"
            else self._in_classes(available[:, sex, None] * share[:, sex], length[sex])
            for sex in (slice(ages), slice(-ages, None))
        ]
        return np.concatenate(cells, axis=1)

    @cached_property
    def _ageing_error(self) -> Floats:
        """The ageing error matrix: the probability of each read age, for each sex and true age."""
        species = self._species
        true = np.tile(species.caught_ages, len(species.lengths))
        sd = np.maximum(self._settings.ageing_cv * true, 1e-9)
        below = (1 + np.vectorize(math.erf)((species.ages[:-1, None] + 0.5 - true) / sd / 2**0.5)) / 2
        return np.asarray(np.diff(below, axis=0, prepend=0, append=1))

    def _in_classes(self, fish: Floats, length: Floats) -> Floats:
        """Fish by sample, sex and age, quantile of length and run, as by sample, class of length and run."""
        classes, runs = int(1.2 * self._species.greatest_length / LENGTH_CLASS) + 1, fish.shape[-1]
        length_class = np.minimum(length // LENGTH_CLASS, classes - 1).astype(int)
        cells = (length_class * runs + np.arange(runs)).ravel()
        return np.array([np.bincount(cells, part.ravel(), classes * runs).reshape(-1, runs) for part in fish])
