"""The two-season, multi-fleet per-recruit model of Hillary et al. (2011) §2.1, under a fixed allocation."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biology.equilibrium import steady_recruitment, survivorship
from sessf_widgets.methods.biology.stochastic_msy.settings import StochasticMsySettings, parse_fleets
from sessf_widgets.methods.common.search import peak
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.words import quoted

MAX_HARVEST_RATE = 0.95
"""The most of any age that a season's fishing can take."""
_NUDGE = 1e-6


class Steady(NamedTuple):
    rates: Floats
    """Each fleet's harvest rate, ξ."""
    per_recruit: Floats
    """Each fleet's catch."""
    catch: Floats
    """That of all, as a share of the unfished spawning biomass."""
    spr: Floats
    depletion: Floats
    at_age: Floats
    """The share of each age that is caught in the year."""
    is_possible: np.ndarray


@dataclass(frozen=True, eq=False)
class Fishery:
    mortality: Floats
    weight: Floats
    fecundity: Floats
    """Scaled so that one unfished recruit gives a spawning potential of 1."""
    selectivity: Floats
    """By fleet and age."""
    season: np.ndarray
    """0 or 1, by fleet."""
    allocation: Floats
    steepness: float

    @classmethod
    def of(cls, settings: StochasticMsySettings) -> Self:
        """Weights are scaled so that the unfished spawning biomass is 1, and so catches are shares of it."""
        fleets, ages = parse_fleets(settings.fleets), np.arange(settings.max_age + 1)
        if len(settings.allocation) != len(fleets):
            raise InputError(
                f"`allocation` has {len(settings.allocation)} shares for {len(fleets)} fleets. Give one for "
                "each of `fleets`.",
                setting="allocation",
            )

        def at_age(pairs: tuple[tuple[int, float], ...]) -> Floats:
            return np.interp(ages, [age for age, _ in pairs], [value for _, value in pairs])

        mortality, weight, maturity = map(
            at_age, (settings.mortality_at_age, settings.weight_at_age, settings.maturity_at_age)
        )
        selectivity = np.array([at_age(fleet.selectivity) for fleet in fleets])
        maturity[0] = 0  # recruits are the year's spawning, not part of it
        if not 0.001 <= mortality.min() <= mortality.max() <= 5:
            raise InputError(
                "`mortality_at_age` must lie from 0.001 to 5 at every age. Correct it.",
                setting="mortality_at_age",
            )
        if maturity.max() > 1 or not (maturity * weight).any():
            raise InputError(
                "`maturity_at_age` must be shares up to 1, and some fish with weight must mature. Correct "
                "it.",
                setting="maturity_at_age",
            )
        for fleet, curve in zip(fleets, selectivity, strict=True):
            if not (curve * weight).any():
                raise InputError(
                    f"Fleet {quoted(fleet.name)} selects no fish. Correct `fleets`.", setting="fleets"
                )
        unfished, fecundity = survivorship(np.exp(-mortality)), maturity * weight**settings.fecundity_power
        return cls(
            mortality,
            weight / (unfished @ (maturity * weight)),
            fecundity / (unfished @ fecundity),
            selectivity / selectivity.max(axis=1, keepdims=True),
            np.array([fleet.season - 1 for fleet in fleets], dtype=np.int64),
            np.array(settings.allocation) / sum(settings.allocation),
            settings.steepness,
        )

    def under(self, rates: Floats) -> Steady:
        """The equilibrium at these harvest rates, which end in an axis of fleets."""
        half = np.exp(-self.mortality / 2)
        taken = (
            rates[..., None, :] * (self.season == [[0], [1]])
        ) @ self.selectivity  # Σξν by season and age
        early, late = np.moveaxis(1 - np.minimum(taken, MAX_HARVEST_RATE), -2, 0)
        first = survivorship(half**2 * early * late)  # equations 1 to 5
        seasons = np.stack([first, first * half * early], axis=-2)
        per_recruit = rates * ((seasons[..., self.season, :] * self.selectivity) @ self.weight)
        spr = first @ self.fecundity  # equation 6
        recruits = steady_recruitment(spr, self.steepness)
        is_possible = taken.max(axis=(-2, -1)) <= MAX_HARVEST_RATE
        return Steady(
            rates,
            per_recruit,
            per_recruit.sum(axis=-1) * recruits,
            spr,
            spr * recruits,
            1 - early * late,
            is_possible,
        )

    def at_spr(self, spr: Floats) -> Steady:
        """The harvest rates that meet the allocation and give each SPR, by Newton's method on all at once."""
        fishing = np.eye(len(self.allocation))[self.allocation > 0]
        size, shares = len(fishing), fishing @ self.allocation
        logs = np.log(0.1 * shares * -np.log(spr)[:, None])
        nudges = np.vstack([np.zeros(size), _NUDGE * np.eye(size)])
        for _ in range(40):
            tried = self.under(np.exp(logs[:, None] + nudges) @ fishing)
            split = np.log(tried.per_recruit @ fishing.T / shares + 1e-300)
            pressure = np.log(np.log(np.clip(tried.spr, 1e-300, 1 - 1e-15)) / np.log(spr)[:, None])
            misses = split - split.mean(axis=-1, keepdims=True) + pressure[..., None]
            is_met = np.abs(misses[:, 0]).max(axis=1) < 1e-10
            if is_met.all():
                break
            slopes = (misses[:, 1:] - misses[:, :1]).swapaxes(1, 2) / _NUDGE + 1e-9 * np.eye(size)
            step = np.linalg.solve(slopes, -misses[:, 0, :, None])[..., 0]
            logs = np.clip(logs + step / np.maximum(1, np.abs(step).max(axis=1, keepdims=True)), -40, 0)
        steady = self.under(np.exp(logs) @ fishing)
        return steady._replace(is_possible=steady.is_possible & is_met)

    def at_msy(self) -> Steady:
        def catch(spr: Floats) -> Floats:
            steady = self.at_spr(spr)
            return np.where(steady.is_possible, steady.catch, spr - 1)

        # Below this SPR, recruitment cannot keep up.
        least = (1 - self.steepness) / (4 * self.steepness)
        return self.at_spr(np.array([peak(catch, max(least, 1e-3), 0.9999, rounds=3)]))
