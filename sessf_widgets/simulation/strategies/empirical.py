"""Strategies that fit no model."""

from functools import partial

import numpy as np

from sessf_widgets.methods.catch_rates.gradient import GradientSettings, cpue_gradient, multiplier_for
from sessf_widgets.methods.catch_rates.tier4.rule import implied_depletion, rule_of, tier4_estimate
from sessf_widgets.methods.catch_rates.tier4.settings import Tier4Settings
from sessf_widgets.methods.common.catches import weighted_latest
from sessf_widgets.simulation.scenario import UNDATED
from sessf_widgets.simulation.strategies.base import Estimate, Strategy, tac_in_force
from sessf_widgets.simulation.strategies.kinds import ConstantSettings
from sessf_widgets.stocks.annual import Floats


class Constant(Strategy[ConstantSettings]):
    def estimate(self) -> Estimate:
        return {}

    def rule(self, estimate: Estimate) -> Floats:
        catch = self.scenario.start_tac if self.settings.catch is None else self.settings.catch
        return np.full_like(self.projection.tac, catch)


class Gradient(Strategy[GradientSettings]):
    reads, is_empirical = ("gradient", "mean_catch"), True

    def estimate(self) -> Estimate:
        data, settings = self.data, self.settings
        recent = data.latest_indexed(settings.recent_years)
        period = recent if isinstance(recent, slice) else np.arange(recent[-1] + 1)[-settings.recent_years :]
        if settings.weight_discards:
            until = slice(None) if isinstance(recent, slice) else slice(recent[-1] + 1)
            mean = data.landings[:, period].mean(axis=1) + weighted_latest(
                data.discards[:, until], settings.weights
            )
        else:
            mean = data.removals(period).mean(axis=1)
        years = None if isinstance(recent, slice) else recent
        return {"gradient": cpue_gradient(data.cpue[:, recent], years), "mean_catch": mean}

    def rule(self, estimate: Estimate) -> Floats:
        settings, projection = self.settings, self.projection
        has_tac = projection.year or not self.scenario.real or settings.current_tac is not None
        base = estimate["mean_catch"]
        if settings.rule == "revised" or (has_tac and not settings.rule):
            base = tac_in_force(projection, settings) if has_tac else projection.tac
        return np.asarray(base * multiplier_for(estimate["gradient"], settings.response))


class Tier4(Strategy[Tier4Settings]):
    reads, is_empirical = ("cpue_recent", "cpue_reference", "catch_target"), True

    def prepare(self) -> None:
        start = self.scenario.first_year or UNDATED
        self._reference = tuple(int(year) - start for year in self.settings.reference_years or ())
        self._means: dict[tuple[str, int, int], Floats] = {}

    def _mean(self, series: str, period: tuple[int, int]) -> Floats:
        """Each is kept, since the reference years' are wanted every year. A lag can hide some of those."""
        first, stop = max(0, period[0]), min(period[1] + 1, self.data.known)
        if (key := (series, first, stop)) not in self._means:
            years, counted = slice(first, stop), self.settings.discards_in_cpue
            values = (
                self.data.index(years, count_discards=counted)
                if series == "cpue"
                else self.data.removals(years)
            )
            has_gaps = series == "cpue" and np.isnan(values[0]).any()
            self._means[key] = np.nanmean(values, axis=1) if has_gaps else values.mean(axis=1)
        return self._means[key]

    def estimate(self) -> Estimate:
        years = np.arange(self.data.known)[self.data.latest_indexed(self.settings.recent_years)]
        means = partial(self._mean, "cpue"), partial(self._mean, "removals")
        estimate = tier4_estimate(*means, self._reference, (years[0], years[-1]), self.settings)
        cpue_target = estimate.cpue_reference * self.settings.target_share
        depletion = implied_depletion(estimate.cpue_recent, cpue_target, self.settings.target_depletion)
        return estimate._asdict() | {"depletion": depletion}

    def rule(self, estimate: Estimate) -> Floats:
        return rule_of(self.settings)(
            estimate["cpue_recent"], estimate["cpue_reference"], estimate["catch_target"]
        ).rbc
