"""The likelihood of the indices, and its search over the one free parameter: the unfished biomass."""

from dataclasses import dataclass

import numpy as np

from sessf_widgets.methods.biomass.age_structured.model import AgeModel, Trajectory
from sessf_widgets.methods.biomass.surplus.fitting import IndexFit
from sessf_widgets.methods.biomass.surplus.history import History
from sessf_widgets.methods.biomass.surplus.indices import Indices
from sessf_widgets.stocks.annual import Annual, Floats

SPAN = (0.01, 300)
"""The search runs from the first times the largest catch to the second times all the catches together."""
GRID = 16
NEGLIGIBLE = 7
"""A rise in −log L past which a value has no weight."""
MOST_CORRELATION = 0.8


@dataclass(frozen=True, eq=False)
class Likelihood:
    """Each index is log-normal about q times the selected biomass, with q and σ in closed form."""

    history: History
    indices: Indices
    least_error: float

    def _errors(self, path: Trajectory) -> list[tuple[Floats, Floats, Floats]]:
        """Each index's residuals, scaled by any known errors, with its ln q and σ."""
        errors, floor = [], self.least_error if len(self.indices.series) > 1 else 1e-6
        for name, index in self.indices.series.items():
            weights = self.indices.weights(name).reshape(-1, *[1] * (path.biomass.ndim - 1))
            biomass = path.biomass[index.years - self.history.period[0]]
            logs = (np.log(index.values) - np.log(biomass.T + 1e-300)).T
            residuals = (logs - (log_q := (weights * logs).mean(axis=0))) * np.sqrt(weights)
            errors.append((residuals, log_q, np.maximum(floor, np.sqrt((residuals**2).mean(axis=0)))))
        return errors

    def nll(self, model: AgeModel, path: Trajectory) -> Floats:
        """Infinite where the stock could not have supplied the catches."""
        total = sum(
            len(residuals) * np.log(sigma * np.sqrt(2 * np.pi)) + (residuals**2).sum(axis=0) / (2 * sigma**2)
            for residuals, _, sigma in self._errors(path)
        )
        return np.where(model.is_possible(path), total, np.inf)

    def fits(self, path: Trajectory) -> dict[str, IndexFit]:
        """Of one trajectory."""
        index_fits = {}
        for (name, index), (residuals, log_q, sigma) in zip(
            self.indices.series.items(), self._errors(path), strict=True
        ):
            years = np.arange(index.period[0], index.period[1] + 1)
            predicted = Annual.known(years, np.exp(log_q) * path.biomass[years - self.history.period[0]])
            unscaled = residuals / np.sqrt(self.indices.weights(name))
            index_fits[name] = IndexFit(index, predicted, unscaled, float(np.exp(log_q)), float(sigma))
        return index_fits

    @property
    def bounds(self) -> tuple[float, float]:
        """Of the log of the unfished biomass."""
        catch = self.history.catch
        return float(np.log(SPAN[0] * catch.max())), float(np.log(SPAN[1] * catch.sum()))

    def best(self, model: AgeModel) -> float:
        """By ever finer grids, which unlike a local search cannot stop at the lesser of two peaks."""
        (low, high), points = self.bounds, 512
        for _ in range(4):
            grid = np.linspace(low, high, points)
            at = int(self.nll(model, model.run(np.exp(grid), self.history.catch)).argmin())
            low, high, points = grid[max(at - 1, 0)], grid[min(at + 1, points - 1)], 128
        return float(np.exp(grid[at]))

    def sample(self, model: AgeModel, information: float, places: Floats) -> Floats:
        """Each replicate's unfished biomass at a quantile of its likelihood, tempered by `information`.

        Before the indices are seen, every final depletion is as likely as any other.
        """
        low, high = (np.full(len(places), bound) for bound in self.bounds)
        each = np.arange(len(places))
        for _ in range(4):  # each grid spans what the last found to matter
            grid = np.linspace(low, high, GRID)
            path = model.run(np.exp(grid), self.history.catch)
            nll = np.minimum(self.nll(model, path), 1e300)
            rise = information * (nll - nll.min(axis=0))
            matters = (rise < NEGLIGIBLE) & (path.depletion[-1] < 0.99) | (rise == 0)
            low = grid[np.maximum(matters.argmax(axis=0) - 1, 0), each]
            high = grid[np.minimum(GRID - matters[::-1].argmax(axis=0), GRID - 1), each]
        density = np.exp(-rise)
        mass = (density[1:] + density[:-1]) * (np.abs(np.diff(path.depletion[-1], axis=0)) + 1e-12)
        above = np.cumsum(mass, axis=0)
        cell = (above < places * above[-1]).sum(axis=0)
        short = (above[cell, each] - places * above[-1]) / mass[cell, each]
        return np.asarray(np.exp(grid[cell + 1, each] - short * (grid[1] - grid[0])))


def information_of(fits: dict[str, IndexFit]) -> float:
    """The share of index values that count as independent: (1 − ρ)/(1 + ρ), by the residuals' lag-one ρ."""
    products = squares = 0.0
    for fit in fits.values():
        scaled = fit.residuals / fit.sigma
        products += float((scaled[1:] * scaled[:-1])[np.diff(fit.observed.years) == 1].sum())
        squares += float(scaled @ scaled)
    correlation = float(np.clip(products / max(squares, 1e-12), 0, MOST_CORRELATION))
    return (1 - correlation) / (1 + correlation)
