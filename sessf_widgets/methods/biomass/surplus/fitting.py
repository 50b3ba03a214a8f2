"""A production model set up for one stock, and its fits."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.surplus import curve
from sessf_widgets.methods.biomass.surplus.fit_kernel import (
    LOG_F_MSY,
    LOG_MSY,
    LOG_START,
    PARAMETERS,
    SHAPE,
    Problem,
    minimise,
)
from sessf_widgets.methods.biomass.surplus.indices import Indices
from sessf_widgets.methods.common.compiled import THREADS, threads
from sessf_widgets.stocks.annual import Annual, Floats, years_in

STEPS = 300
"""The most that a search may take."""
F_MSY_BOUNDS = (0.005, 0.8)
MSY_BOUNDS = (0.01, 50)
"""As multiples of the largest catch."""
EXACT = 1e-4
"""The least σ of a lone index, so that noiseless data keep a finite likelihood."""


class Fits(NamedTuple):
    """Any number of fits, a row each."""

    theta: Floats
    depletion: Floats
    """As each year starts, and after the last."""
    objective: Floats
    nll: Floats
    converged: np.ndarray

    def where(self, chosen: np.ndarray | slice) -> "Fits":
        return Fits(*(values[chosen] for values in self))

    def best(self) -> "Fits":
        return self.where(self.objective.argmin(axis=0, keepdims=True))

    def values(self) -> dict[str, Floats]:
        """The outputs that the parameters give."""
        msy, f_msy, shape = (
            np.exp(self.theta[:, LOG_MSY]),
            np.exp(self.theta[:, LOG_F_MSY]),
            self.theta[:, SHAPE],
        )
        shape = np.where(np.abs(shape) < curve.FOX, curve.FOX, shape)
        k = msy / f_msy / curve.peak_of(shape)
        return {
            "k": k,
            "r": (1 + shape) * f_msy,
            "msy": msy,
            "b_msy": msy / f_msy,
            "f_msy": f_msy,
            "shape": shape,
            "initial_biomass": k * self.depletion[:, 0],
            "depletion": self.depletion[:, -1],
            "biomass_now": k * self.depletion[:, -1],
        }


class IndexFit(NamedTuple):
    observed: Annual
    predicted: Annual
    residuals: Floats
    """ln observed − ln predicted."""
    q: float
    sigma: float


@dataclass(frozen=True, eq=False)
class ProductionModel:
    first_year: int
    catch: Floats
    indices: Indices
    fixed: Mapping[int, float]
    """The parameters that are not estimated, by their places in the kernel."""
    least_error: float
    shape_bounds: tuple[float, float] = (-0.5, 5)
    start_bounds: tuple[float, float] = (0.05, 1.5)
    mid_year: bool = False
    f_msy_prior: tuple[float, float] | None = None
    """Its median, and its standard deviation in logs."""
    tie: tuple[tuple[int, int], float] | None = None
    """The reference years, and the standard deviation in logs of their mean biomass about its target."""
    unfished: bool = False

    @cached_property
    def free(self) -> np.ndarray:
        return np.array([place not in self.fixed for place in range(PARAMETERS)])

    @cached_property
    def logs(self) -> Floats:
        return np.concatenate([np.log(index.values) for index in self.indices.series.values()])

    @cached_property
    def problem(self) -> Problem:
        series, (f_msy, f_msy_sd) = self.indices.series, self.f_msy_prior or (1.0, math.inf)
        in_logs = np.log([self.catch.max() * np.array(MSY_BOUNDS), F_MSY_BOUNDS, self.start_bounds])
        lower, upper = np.vstack([in_logs, self.shape_bounds]).T.copy()
        return Problem(
            year=np.concatenate([index.years for index in series.values()]) - self.first_year,
            ends=np.cumsum([len(index) for index in series.values()], dtype=np.int64),
            weight=np.concatenate([self.indices.weights(name) for name in series]),
            least_error=float(self.least_error if len(series) > 1 else EXACT),
            mid_year=self.mid_year,
            reference=(years_in(self.tie[0]) if self.tie else np.arange(0)) - self.first_year,
            unfished=self.unfished,
            tie_weight=1 / self.tie[1] if self.tie else 0.0,
            f_msy_centre=math.log(f_msy),
            f_msy_weight=1 / f_msy_sd,
            lower=lower,
            upper=upper,
        )

    def search(
        self,
        starts: Floats,
        *,
        steps: int = STEPS,
        tolerance: float = 1e-5,
        free: np.ndarray | None = None,
        catches: Floats | None = None,
        logs: Floats | None = None,
    ) -> Fits:
        """A fit from each row of `starts`, to the model's own data or to a row of others."""
        count, theta = len(starts), np.array(starts)
        catches = np.tile(self.catch, (count, 1)) if catches is None else np.ascontiguousarray(catches)
        logs = np.tile(self.logs, (count, 1)) if logs is None else np.ascontiguousarray(logs)
        depletion, scores = np.zeros((count, len(self.catch) + 1)), np.empty((count, 3))
        problem, moving = self.problem, self.free if free is None else free

        def work(rows: slice) -> None:
            minimise(
                problem,
                catches[rows],
                logs[rows],
                moving,
                steps,
                tolerance,
                theta[rows],
                depletion[rows],
                scores[rows],
            )

        if steps and count >= 32:
            size = -(-count // (2 * THREADS))
            list(threads().map(work, [slice(first, first + size) for first in range(0, count, size)]))
        else:
            work(slice(None))
        return Fits(theta, depletion, scores[:, 0], scores[:, 1], scores[:, 2] > 0)

    def fit(self, starts: int) -> Fits:
        """A search from each of several starts, spread over F_MSY, initial depletion and shape."""
        spread = np.arange(starts) + 0.5
        theta = np.zeros((starts, 24, len(self.free)))
        theta[..., LOG_F_MSY] = np.log(0.01 * 60 ** (spread / starts))[:, None]
        theta[..., LOG_START] = np.log(0.3 + 0.7 * (spread * 0.618 % 1))[:, None]
        theta[..., SHAPE] = (0.1 + 1.9 * (spread * 0.414 % 1))[:, None]
        # Each takes the best of many stock sizes, since too small a one dies out and cannot be improved.
        theta[..., LOG_MSY] = np.log(np.geomspace(0.2 * self.catch.mean(), 30 * self.catch.max(), 24))
        if LOG_MSY in self.fixed:
            theta[..., LOG_F_MSY] = np.linspace(theta[:, 0, LOG_F_MSY], self.problem.lower[LOG_F_MSY], 24).T
        theta = np.clip(theta, self.problem.lower, self.problem.upper)
        for place, value in self.fixed.items():
            theta[..., place] = value
        objective = self.search(theta.reshape(-1, len(self.free)), steps=0).objective.reshape(starts, -1)
        chosen = np.isfinite(objective).argmax(axis=1) if LOG_MSY in self.fixed else objective.argmin(axis=1)
        fits = self.search(theta[np.arange(starts), chosen], tolerance=1e-12)
        if not np.isfinite(fits.objective).any():
            raise self.no_survivor()
        return fits.where(np.isfinite(fits.objective))

    def no_survivor(self) -> InputError:
        return InputError(
            "No stock with the MSY of the reference years survives the other years' catches. Change "
            "`reference_years`, or turn on `undeveloped`."
            if LOG_MSY in self.fixed
            else "No stock within the model's bounds survives the catches. Raise `initial_depletion`."
        )

    def index_fits(self, best: Fits) -> dict[str, IndexFit]:
        biomass = best.depletion[0] * best.values()["k"]
        biomass = (biomass[:-1] + biomass[1:]) / 2 if self.mid_year else biomass
        fits = {}
        for name, index in self.indices.series.items():
            errors = np.log(index.values / biomass[index.years - self.first_year])
            log_q = np.mean((weights := self.indices.weights(name)) * errors)
            residuals, q, years = errors - log_q, math.exp(log_q), years_in(index.period)
            sigma = max(math.sqrt(np.mean(weights * residuals**2)), self.problem.least_error)
            predicted = Annual.known(years, q * biomass[years - self.first_year])
            fits[name] = IndexFit(index, predicted, residuals, q, float(sigma))
        return fits
