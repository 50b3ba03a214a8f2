"""Samples fitted under stated assumptions: SPR, F/M and selectivity, each with its interval."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import NormalDist
from typing import NamedTuple, Self

import numpy as np

from sessf_widgets.methods.ages.lengths.biology import Biology
from sessf_widgets.methods.ages.lengths.doubts import widened
from sessf_widgets.methods.ages.lengths.fitting import (
    ALL_NUDGES,
    LOWER,
    NUDGES,
    UPPER,
    Fit,
    Trials,
    fit,
    slopes,
)
from sessf_widgets.methods.ages.lengths.model import Population
from sessf_widgets.methods.ages.lengths.settings import LengthSettings
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.lengths import LengthSamples

ESTIMATED = ("spr", "f_over_m", "selection_50", "selection_95")
_UNBOUNDED = 1e9


class Case(NamedTuple):
    """A sample to fit, with its selectivity at L∞ and multiples of the life history's L∞ and M/K."""

    counts: Floats
    at_linf: float
    linf: float = 1
    m_over_k: float = 1


@dataclass(frozen=True, eq=False)
class Estimates:
    """A row for each case."""

    population: Population
    trials: Trials
    fit: Fit
    linf: Floats
    biology: Biology
    covariance: Floats
    """That of the fitted parameters, ln L∞ and ln M/K, with every doubt."""
    deviate: float
    """The standard errors in half an interval."""

    def of_rows(self, rows: slice | list[int]) -> Self:
        trials, fitted = (
            {name: part[rows] for name, part in vars(whole).items()} for whole in (self.trials, self.fit)
        )
        return replace(
            self,
            trials=Trials(**trials),
            fit=Fit(**fitted),
            linf=self.linf[rows],
            covariance=self.covariance[rows],
        )

    @cached_property
    def fecundity(self) -> Floats:
        return self.biology.fecundity(self.population, self.linf)

    def _delta(self, nudged: Floats) -> tuple[Floats, Floats]:
        """Half a quantity's interval by the delta method, and the change of parameters that gives it."""
        gradient = slopes(nudged)
        direction = np.einsum("rij,rj->ri", self.covariance, gradient)
        error = np.sqrt(np.maximum((gradient * direction).sum(axis=-1), 1e-24))
        return self.deviate * error, self.deviate * direction / error[:, None]

    @cached_property
    def _log_spr(self) -> Floats:
        """At each of `ALL_NUDGES`."""
        nudged, same = (self.trials.fishing(self.fit.parameters + change) for change in (NUDGES, 0))
        mortality_multiple, more = self.trials.mortality_multiple, np.exp(NUDGES.max())
        spr = (
            *self.population.spr(nudged, self.fecundity, mortality_multiple),
            self.population.spr(
                same, self.biology.fecundity(self.population, more * self.linf), mortality_multiple
            ),
            self.population.spr(same, self.fecundity, more * mortality_multiple),
        )
        return np.asarray(np.log(np.maximum(spr, 1e-300)))

    @cached_property
    def sampling_width(self) -> Floats:
        """The width of SPR's 90% interval, from sampling and misfit alone."""
        gradient = slopes(self._log_spr[: len(NUDGES)])
        variance = np.einsum("ri,rij,rj->r", gradient, self.fit.covariance, gradient)
        ends = self._log_spr[0] + np.array([[-1], [1]]) * self.deviate * np.sqrt(np.maximum(variance, 0))
        return np.asarray(np.ptp(np.exp(np.minimum(ends, 0)), axis=0) * 1.645 / self.deviate)

    @cached_property
    def values(self) -> dict[str, Floats]:
        """For each of `ESTIMATED`, three rows: the estimate, and its lower and upper limits."""
        nudged, log_linf = self.fit.parameters + ALL_NUDGES[..., :3], ALL_NUDGES[..., 3]
        fishing = self.trials.fishing(nudged)

        def limits(logs: Floats, highest: float) -> Floats:
            ends = logs[0] + np.array([[0], [-1], [1]]) * self._delta(logs)[0]
            return np.asarray(np.exp(np.minimum(ends, highest)))

        return {
            "spr": limits(self._log_spr, 0),
            "f_over_m": np.maximum(limits(nudged[..., 2], UPPER[2]) - 1, 0),
            "selection_50": self.linf * limits(np.log(fishing.selection_50) + log_linf, 1),
            "selection_95": self.linf * limits(np.log(fishing.selection_95) + log_linf, 1),
        }

    @property
    def unfished(self) -> Floats:
        """The share in each bin that the same gear would take from an unfished stock."""
        fishing = self.trials.fishing(self.fit.parameters * [1, 1, 0])
        return self.population.sampled(fishing, self.trials.bins, self.trials.mortality_multiple)

    @property
    def extremes(self) -> Self:
        """The first row, with its parameters, L∞ and M/K moved to each end of SPR's interval."""
        shift, ends = np.array([[-1], [1]]) * self._delta(self._log_spr)[1][0], self.of_rows([0, 0])
        return replace(
            ends,
            fit=replace(ends.fit, parameters=np.clip(ends.fit.parameters + shift[:, :3], LOWER, UPPER)),
            linf=ends.linf * np.exp(shift[:, 3]),
            trials=replace(
                ends.trials, mortality_multiple=ends.trials.mortality_multiple * np.exp(shift[:, 4])
            ),
        )


def estimate(
    cases: Sequence[Case], samples: LengthSamples, biology: Biology, settings: LengthSettings
) -> Estimates:
    """As the package works on the data's own bins, cases in its model must share an L∞."""
    counts, at_linf, multiples, mortality_multiple = map(np.array, zip(*cases, strict=True))
    linf = multiples * biology.values["linf"]
    population = Population.continuous(biology.sexes, biology.values["length_cv"])
    if settings.model == "lbspr":
        edges = _extended(samples.edges / linf[0], population.edges[-1])
        population = Population(population.sexes, population.cv, edges, as_package=True)
    # That no shorter or longer fish was caught is evidence too.
    bins = np.r_[
        0, samples.edges[:-1], _UNBOUNDED if samples.has_plus_group else samples.edges[-1], _UNBOUNDED
    ]
    trials = Trials(
        np.pad(counts, ((0, 0), (1, 1))), bins / linf[:, None], mortality_multiple.astype(float), at_linf
    )
    deviate = NormalDist().inv_cdf((1 + settings.interval_level) / 2)
    fitted = fit(population, trials)
    recruitment = settings.recruitment_variance * biology.values["natural_mortality"]
    covariance = widened(population, trials, fitted, (settings.linf_cv, settings.m_over_k_cv), recruitment)
    return Estimates(population, trials, fitted, linf, biology, covariance, deviate)


def _extended(edges: Floats, longest: float) -> Floats:
    """Further bins like the first and the last, from zero to the longest group's L∞."""
    first, last = np.maximum(np.diff(edges)[[0, -1]], 0.002)
    shorter = np.arange(edges[0] - first, first / 2, -first)[::-1]
    longer = np.arange(edges[-1] + last, longest + last, last)
    extended = np.unique(np.r_[0, shorter, edges, longer])
    return np.asarray(extended[: np.searchsorted(extended, longest) + 1])
