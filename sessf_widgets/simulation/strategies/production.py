"""The state-space model and Dynamic Tier 4, refitted at every assessment in every run.

Each run's data become a stock, from which the real method builds its model. The run's last fit is
then brought up to date, with the same target as a full fit: by a particle filter for the state-space model,
and by a short chain for Dynamic Tier 4, whose estimate needs whole paths.
"""

from abc import abstractmethod
from dataclasses import replace
from typing import Any, Generic, TypeVar
from zlib import crc32

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.dynamic_tier4 import assessment as dynamic
from sessf_widgets.methods.biomass.dynamic_tier4.posterior import as_fits, with_process_error
from sessf_widgets.methods.biomass.dynamic_tier4.settings import DynamicTier4Settings
from sessf_widgets.methods.biomass.state_space import assessment as state_space
from sessf_widgets.methods.biomass.state_space.filtering import Track, followed, track_of
from sessf_widgets.methods.biomass.state_space.model import StateSpaceModel
from sessf_widgets.methods.biomass.state_space.sampler import PROVISIONAL, Posterior, sample
from sessf_widgets.methods.biomass.state_space.settings import StateSpaceSettings
from sessf_widgets.methods.biomass.state_space.structure import with_structural_error
from sessf_widgets.methods.biomass.state_space.tracking import refit
from sessf_widgets.methods.biomass.surplus.fit_kernel import LOG_F_MSY
from sessf_widgets.methods.biomass.surplus.fitting import Fits
from sessf_widgets.methods.biomass.surplus.rule import advice, cautious_rbc, harvest_rate
from sessf_widgets.methods.common.data_checks import RECENT_YEARS
from sessf_widgets.methods.common.progress import watching
from sessf_widgets.methods.common.quantiles import quantiles
from sessf_widgets.methods.common.ramp import ramp
from sessf_widgets.simulation.scenario import Scenario
from sessf_widgets.simulation.strategies.base import Estimate, Plan, Strategy, tac_in_force
from sessf_widgets.simulation.strategies.rerun import stock_of
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.stock import Stock

Options = TypeVar("Options", StateSpaceSettings, DynamicTier4Settings)
TOLERANCE = 1e-3
"""In log-likelihood, which is a small part of a standard error. Next year's search goes on from there."""
_READ = ("depletion", "biomass_now", "r", "shape")


def _true_stock(scenario: Scenario, noise: float) -> Stock:
    """The past without a run's own errors, for a first fit that depends on no run."""
    past = scenario.past
    years = slice(max(1, len(past) - scenario.lag))
    discards, removals = past.discards[years, 0], (past.landings + past.discards)[years, 0]
    if not removals.any():
        raise InputError("It needs past catches, and this stock has none. Lower `start_depletion`.")
    errors = np.random.default_rng(0).lognormal(0, noise, len(removals))
    return stock_of(scenario, discards, removals, past.abundance[years, :, 0].mean(axis=1) * errors)


class _Refitted(Strategy[Options], Generic[Options]):
    reads = ("depletion", "biomass", "f_target")

    @classmethod
    @abstractmethod
    def model(cls, stock: Stock, settings: Options) -> StateSpaceModel: ...

    @abstractmethod
    def refitted(self, run: int, model: StateSpaceModel, seed: int) -> dict[str, Floats]:
        """Bring a run's fit up to that model, and give the draws that the real method applies its rule to."""

    @classmethod
    def planned(cls, scenario: Scenario, plan: Plan) -> Plan:
        if plan.settings.catch_years:  # its history must run on into the future
            if not plan.real:
                raise InputError("`catch_years` can only narrow a real stock's data.")
            settings = plan.settings.replace(catch_years=None)
            plan = replace(plan, settings=settings, real=None)
        if plan.real:
            start = plan.real.posterior
        elif scenario.fit and scenario.real and plan.record:
            with watching(None):
                stock = stock_of(
                    scenario, plan.record.discards, plan.record.removals, np.asarray(scenario.real.cpue)
                )
                start = sample(cls.model(stock, plan.settings), 0, PROVISIONAL)
        else:
            with watching(None):
                start = sample(cls.model(_true_stock(scenario, 0.2), plan.settings), 0, PROVISIONAL)
        return replace(plan, start=cls.start_of(start, is_full=bool(plan.real)))

    @classmethod
    def start_of(cls, posterior: Posterior, *, is_full: bool) -> Any:
        """What every run's first refit goes on from."""
        every = slice(None, None, 20 if is_full else 1)
        return replace(
            posterior, theta=posterior.theta[:, every], log_depletion=posterior.log_depletion[:, every]
        )

    def prepare(self) -> None:
        self._fits = [self.plan.start] * self.projection.deviations.runs

    def _of_run(self, run: int) -> Stock:
        data = self.data
        return stock_of(self.scenario, data.discards[run], data.removals(slice(None))[run], data.cpue[run])

    def estimate(self) -> Estimate:
        draws: list[dict[str, Floats]] = []
        for run, cpue in enumerate(self.data.cpue):
            seed = crc32(cpue.astype(np.float32).tobytes())
            try:
                with watching(None):
                    draws.append(self.refitted(run, self.model(self._of_run(run), self.settings), seed))
            except InputError as error:  # a run that cannot be fitted is counted
                self.fault = self.fault or str(error)
                draws.append(dict.fromkeys(_READ, np.full(1, np.nan)))
            self.projection.check_cancelled()
        medians = {name: np.array([quantiles(of_run[name], 0.5)[0] for of_run in draws]) for name in _READ}
        return self._summary(medians) | {"draws": draws}

    def _summary(self, values: dict[str, Floats]) -> Estimate:
        rate = harvest_rate(1, values["r"] / values["shape"], values["shape"], self.settings)
        return {
            "depletion": values["depletion"],
            "biomass": values["biomass_now"],
            "f_target": -np.log1p(-np.minimum(rate, 1 - 1e-12)),
        }

    def chosen(self, draws: list[Floats]) -> Floats:
        """Each run's RBC, from its draws of one."""
        return np.array([np.median(rbc) for rbc in draws])

    def rule(self, estimate: Estimate) -> Floats:
        settings = self.settings
        if "draws" in estimate:
            return self.chosen([advice(of_run, settings)["rbc"] for of_run in estimate["draws"]])
        corners = settings.limit_depletion, settings.break_depletion
        return np.asarray(
            -np.expm1(-estimate["f_target"]) * ramp(estimate["depletion"], *corners) * estimate["biomass"]
        )


class StateSpace(_Refitted[StateSpaceSettings]):
    @classmethod
    def model(cls, stock: Stock, settings: StateSpaceSettings) -> StateSpaceModel:
        return state_space.inputs_of(stock, settings).model

    @classmethod
    def start_of(cls, posterior: Posterior, *, is_full: bool) -> Track:
        return track_of(posterior)

    def refitted(self, run: int, model: StateSpaceModel, seed: int) -> dict[str, Floats]:
        self._fits[run], posterior = followed(model, self._fits[run], seed)
        errors = self.settings.msy_structural_error, self.settings.status_structural_error
        values = with_structural_error(posterior, *errors, seed).values
        return {name: values[name] for name in _READ}

    def chosen(self, draws: list[Floats]) -> Floats:
        settings, recent = self.settings, self.data.removals(slice(-RECENT_YEARS, None)).mean(axis=1)
        large = settings.large_increase * np.maximum(recent, tac_in_force(self.projection, settings))
        return np.array(
            [cautious_rbc(rbc, settings.rbc_quantile, most) for rbc, most in zip(draws, large, strict=True)]
        )


def _of_fits(fits: Fits) -> dict[str, Floats]:
    values = fits.values()
    return {name: values[name] for name in _READ}


class DynamicTier4(_Refitted[DynamicTier4Settings]):
    """Without process error, one compiled search finds every run's posterior mode, sixty times as fast."""

    @classmethod
    def model(cls, stock: Stock, settings: DynamicTier4Settings) -> StateSpaceModel:
        return with_process_error(dynamic.inputs_of(stock, settings).model, settings)

    def refitted(self, run: int, model: StateSpaceModel, seed: int) -> dict[str, Floats]:
        self._fits[run] = refit(model, self._fits[run], seed)
        return _of_fits(as_fits(self._fits[run])[0])

    @classmethod
    def planned(cls, scenario: Scenario, plan: Plan) -> Plan:
        settings = plan.settings
        if settings.process_error != 0 or scenario.fit:
            return super().planned(scenario, plan)
        stock = _true_stock(scenario, 1e-3)
        try:
            model = dynamic.inputs_of(stock, _seen(settings, stock)).model
            return replace(plan, start=model.fit(settings.starts).best().theta)
        except InputError:
            raise InputError(
                "No stock with the reference years' MSY could have given these catches. Change the reference "
                "years, or try dynamic-tier4(msy_from=fit)."
            ) from None

    def estimate(self) -> Estimate:
        if isinstance(self.plan.start, Posterior):
            return super().estimate()
        stock, removals = self._of_run(0), self.data.removals(slice(None))
        model = dynamic.inputs_of(stock, _seen(self.settings, stock)).model
        cpue = self.data.index(slice(-len(model.logs), None), count_discards=self.settings.discards_in_cpue)
        logs, theta = np.log(np.maximum(cpue, 1e-300)), np.concatenate(self._fits)
        for place, value in model.fixed.items():
            theta[:, place] = value
        fits = model.search(theta, tolerance=TOLERANCE, catches=removals, logs=logs)
        if (died := ~np.isfinite(fits.objective)).any():  # so start again from a larger stock
            larger = theta[died]
            larger[:, LOG_F_MSY] = np.maximum(larger[:, LOG_F_MSY] - 1, model.problem.lower[LOG_F_MSY])
            again = model.search(larger, tolerance=TOLERANCE, catches=removals[died], logs=logs[died])
            for values, others in zip(fits, again, strict=True):
                values[died] = others
        is_fitted = np.isfinite(fits.objective)
        self._fits = [np.where(is_fitted[:, None], fits.theta, self.plan.start)]
        return self._summary(
            {name: np.where(is_fitted, values, np.nan) for name, values in _of_fits(fits).items()}
        )


def _seen(settings: DynamicTier4Settings, stock: Stock) -> Any:
    """Its reference years, less any that a lag still hides."""
    first, last = map(int, settings.reference_years or ())
    return (
        settings
        if last <= stock.period[1]
        else settings.replace(reference_years=(min(first, stock.period[1]), stock.period[1]))
    )
