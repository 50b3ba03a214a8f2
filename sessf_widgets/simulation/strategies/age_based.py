"""Strategies that rest on a life history: Tier 1, Tier 3 and age-structured stock reduction."""

from dataclasses import replace
from typing import Any, Generic, TypeVar

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.ages.catch_curve import by_region, combined
from sessf_widgets.methods.ages.life_history_fit import CLEARLY_BETTER, myef_advantage
from sessf_widgets.methods.ages.scoring import AgeFit
from sessf_widgets.methods.ages.settings import FITTED, Tier3Settings
from sessf_widgets.methods.ages.tier3_advice import averaged_years
from sessf_widgets.methods.ages.tier3_rule import corners_of, rule_of
from sessf_widgets.methods.biology.equilibrium import HIGHEST_F
from sessf_widgets.methods.biology.settings import Tier1RuleSettings
from sessf_widgets.methods.biology.tier1_rule import levels_of, tier1_rule
from sessf_widgets.methods.biomass.age_structured.model import AgeModel
from sessf_widgets.methods.biomass.age_structured.settings import AgeStructuredSettings
from sessf_widgets.methods.common.catches import discard_proportion, weighted_latest
from sessf_widgets.simulation.scenario import Scenario
from sessf_widgets.simulation.strategies.base import Estimate, Plan, Strategy
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.stock import Stock

Rule = TypeVar("Rule", bound=Tier1RuleSettings)


def _reachable(f: Any) -> Any:
    if np.isnan(f).any():
        raise InputError(
            "No rate of fishing brings this stock down to the rule's target. Raise `target_depletion`, or "
            "lower `selection_50`.",
            setting="target_depletion",
        )
    return f


class _Tier1Rule(Strategy[Rule], Generic[Rule]):
    reads, needs_index = ("depletion", "biomass", "f_target"), False

    @classmethod
    def planned(cls, scenario: Scenario, plan: Plan) -> Plan:
        return replace(plan, start=float(_reachable(plan.life.schedule.f_for(levels_of(plan.settings)[1]))))

    def rule(self, estimate: Estimate) -> Floats:
        return tier1_rule(
            estimate["depletion"], estimate["biomass"], estimate["f_target"], levels_of(self.settings)[0]
        )[1]


class Tier1(_Tier1Rule[Tier1RuleSettings]):
    """No assessment is fitted. It sees the true depletion and biomass, times one error."""

    @classmethod
    def lacking(cls, stock: Stock, settings: Any) -> str:
        is_assessed = stock.synthesis or None not in (settings.depletion, settings.biomass)
        return "" if is_assessed else "a full assessment"

    @classmethod
    def planned(cls, scenario: Scenario, plan: Plan) -> Plan:
        """Where biology differs between runs, an assessment would know each one's, unless told otherwise."""
        plan, settings = super().planned(scenario, plan), scenario.settings
        is_told = settings.assumed_mortality or settings.assumed_steepness or settings.productivity != 1
        if not scenario.fit or is_told or plan.life.values != scenario.life.values:
            return plan
        return replace(plan, start=scenario.population.f_for(levels_of(plan.settings)[1]))

    def prepare(self) -> None:
        if self.scenario.lag:
            self.projection.keep_snapshots()
        f = np.nan_to_num(self.plan.start, nan=HIGHEST_F)
        self._f_target = f[self.scenario.draws] if f.ndim else np.full(len(self.projection.tac), f)

    def estimate(self) -> Estimate:
        projection, year = self.projection, self.data.known
        error = projection.deviations.assessment[projection.year]
        return {
            "depletion": error * projection.depletion[year],
            "biomass": error * projection.vulnerable_biomass(year),
            "f_target": self._f_target,
        }


class Sra(_Tier1Rule[AgeStructuredSettings]):
    """Zhou et al. (2013) §5.8. B0 is fitted to one estimate, made as the rule starts; catches do the rest."""

    @classmethod
    def lacking(cls, stock: Stock, settings: Any) -> str:
        return "" if settings.states_status else "an estimate of the stock's biomass or depletion"

    def prepare(self) -> None:
        projection, settings = self.projection, self.settings
        is_lagged = self.plan.life.values["spawning"] == "end"
        self._model = AgeModel(
            self.plan.life.schedule, is_lagged, settings.max_harvest_rate, settings.initial_depletion
        )
        self._year, catch = projection.now, projection.removals[: projection.now, 0]
        quantity, final = (
            "biomass",
            projection.deviations.assessment[0] * projection.vulnerable_biomass(projection.now),
        )
        if stated := settings.final_biomass or settings.final_depletion:
            quantity, final = (
                "biomass" if settings.final_biomass else "depletion",
                np.full(len(final), stated),
            )
        scale = float(np.median(self.scenario.past.unfished_biomass))
        self._unfished = self._model.unfished_for(catch, quantity, final, scale=scale)
        self._path = self._model.run(self._unfished, catch)

    def estimate(self) -> Estimate:
        now = self.projection.now
        self._path = self._model.run(self._unfished, self.projection.removals[self._year : now], self._path)
        self._year = now
        return {
            "depletion": self._path.depletion[-1],
            "biomass": self._path.biomass[-1],
            "f_target": np.full(len(self._unfished), self.plan.start),
        }


class Tier3(Strategy[Tier3Settings]):
    needs_snapshots, needs_index = True, False
    reads = ("f", "current_catch")

    @classmethod
    def lacking(cls, stock: Stock, settings: Any) -> str:
        return "" if stock.ages else "samples of ages"

    def prepare(self) -> None:
        self._corners = corners_of(self.plan.life.schedule, self.settings)
        _reachable(self._corners.target)
        self._fits: dict[str, AgeFit | None] = {}

    def current_f(self) -> Floats:
        data, settings, life = self.data, self.settings, self.plan.life
        counts = np.stack([data.ages(year) for year in data.sampled_years(settings.sample_years)], axis=2)
        first, last = settings.ages or (counts.sum(axis=(1, 2))[:, :-1].argmax(axis=1), counts.shape[-1])
        is_whole, mortality = last >= counts.shape[-1] - 1, life.schedule.mortality[0, 0]
        counts = counts[..., : last + 1]

        def f_by(method: str) -> Floats:
            estimated, self._fits[method] = by_region(
                counts,
                first,
                mortality,
                method,
                settings,
                has_plus_group=is_whole,
                life=life,
                start=self._fits.get(method),
            )
            return np.asarray(combined(estimated, settings).z - mortality)

        f = f_by(method := settings.estimator_for(life.values["selection_by"]))
        if settings.method or method == "myef":
            return f
        by_myef, fish = f_by("myef"), counts.sum(axis=2)
        fish = fish.sum(axis=1, keepdims=True) if settings.regions == "pooled" else fish
        advantage = myef_advantage(fish, *(fit.proportions for name in FITTED if (fit := self._fits[name])))
        return np.where(advantage.sum(axis=1) > CLEARLY_BETTER, by_myef, f)

    def estimate(self) -> Estimate:
        data, settings = self.data, self.settings
        first, last = averaged_years(data.known - 1, data.known - 1, self.plan.life, settings)
        recent = slice(-len(settings.weights), None)
        share = weighted_latest(
            discard_proportion(data.discards[:, recent], data.landings[:, recent]), settings.weights
        )
        catch = data.landings[:, max(first, 0) : max(last, 0) + 1].mean(axis=1) / (1 - share)
        if settings.current_catch is not None and not self.projection.year:
            catch = np.full(len(catch), settings.current_catch)
        return {"f": self.current_f(), "current_catch": catch}

    def rule(self, estimate: Estimate) -> Floats:
        f = estimate["f"]
        return np.where(
            np.isnan(f), np.nan, rule_of(self.settings)(f, self._corners, estimate["current_catch"]).rbc
        )


class KnownF(Tier3):
    @classmethod
    def lacking(cls, stock: Stock, settings: Any) -> str:
        return "the true fishing mortality"

    def current_f(self) -> Floats:
        """The true F of the latest year with data."""
        year = self.data.known - 1
        return np.asarray(
            -np.log1p(-self.data.removals(slice(year, None))[:, 0] / self.projection.vulnerable_biomass(year))
        )
