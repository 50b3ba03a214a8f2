"""A state-space model: its data and priors, and what its parameters mean. `kernel/` has its equations."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sessf_widgets.methods.biomass.state_space.kernel.arrays import (
    INDICES,
    PROCESS,
    RATE,
    SCALE,
    SHAPE,
    Problem,
)
from sessf_widgets.methods.biomass.surplus import curve
from sessf_widgets.methods.common.advice_checks import index_level
from sessf_widgets.stocks.annual import Annual, Floats

LONG_INDEX, USUAL_LEVEL = 7, 0.75
"""An index with fewer values has no best years to compare with, so real indices' usual level stands in."""


class LogNormal(NamedTuple):
    """A prior, by its median and its standard deviation in logs. A `log_sd` of zero fixes the value."""

    median: float
    log_sd: float = 0.0
    lower: float = 0.0
    upper: float = math.inf
    degrees_of_freedom: float = math.inf
    """If finite, the log is Student's t, whose tails are heavier, and `log_sd` is its scale."""


NO_CEILING = LogNormal(1.0, math.inf)


class StatusPrior(NamedTuple):
    """A prior on the mean biomass of some years, as a share of K or else as a multiple of B_MSY."""

    years: tuple[int, int]
    median: float
    log_sd: float
    of_b_msy: bool = False
    is_default: bool = False
    """Whether it is the learnt one, which the data are free to overrule."""
    index_power: float = 0
    """The median is multiplied by the indices' level against their best years, to this power."""


@dataclass(frozen=True, kw_only=True)
class Priors:
    scale: LogNormal
    """On MSY, or on K if `scale_is_k`, in tonnes."""
    rate: LogNormal
    """On F_MSY, or on r = m·F_MSY if `rate_is_r`."""
    shape: LogNormal
    """On m, which is 2 for Schaefer's curve and 1 for Fox's: `curve.shape_of(peak) + 1`."""
    initial_depletion: LogNormal
    """On ψ. Its bounds are not used."""
    process_error: LogNormal
    observation_error: LogNormal
    """On each index's τ, the error that is estimated beyond what is known."""
    ceiling: LogNormal = NO_CEILING
    """Each year's P has the upper half of this as a penalty, above its median."""
    status: StatusPrior | None = None
    scale_is_k: bool = False
    rate_is_r: bool = False
    jabba: bool = False
    """Use JABBA's uniform q and soft bounds, and its vague priors on any error that is not fixed."""


@dataclass(frozen=True, eq=False, kw_only=True)
class StateSpaceModel:
    first_year: int
    catch: Floats
    indices: Mapping[str, Annual]
    """Above zero, and within the catch's years. Unless `mid_year`, the year after them is allowed too."""
    priors: Priors
    standard_errors: Mapping[str, Annual] = field(default_factory=dict)
    """In logs, for any index and year that has one."""
    fixed_error: float = 0.0
    catch_error: float = 0.0
    mid_year: bool = False
    bias_correction: bool = False
    """Take σ²/2 off each process deviation, so that it leaves the mean biomass unchanged."""
    initial_process_error: bool = True
    """Whether the first biomass has a process deviation too."""

    @property
    def unit(self) -> float:
        """The sampler sees catch as a multiple of this, and so cannot depend on the unit of catch."""
        return float(self.catch.max())

    @cached_property
    def log_means(self) -> Floats:
        """The sampler sees each log index less its mean, for the same reason."""
        return np.array([np.log(index.values).mean() for index in self.indices.values()])

    @cached_property
    def parameter_priors(self) -> Floats:
        """The mean, standard deviation and bounds of each place in θ. The prior on each ln qK is flat."""
        priors, count = self.priors, len(self.indices)
        flat = LogNormal(1.0, math.inf)
        listed = [priors.scale, priors.rate, priors.shape, priors.process_error]
        table = np.array(listed + [priors.observation_error] * count + [flat] * count, dtype=float).T.copy()
        table[[0, 2, 3], SCALE] /= self.unit
        table[[0, 2, 3]] = np.log(np.maximum(table[[0, 2, 3]], 1e-100))
        return table

    @cached_property
    def status_prior(self) -> StatusPrior | None:
        """It is worked out here, so that a fit without the latest years of an index knows nothing of them."""
        if not (status := self.priors.status):
            return None
        levels = [
            max(index_level(index), 0.05) for index in self.indices.values() if len(index) >= LONG_INDEX
        ]
        level = math.exp(np.mean(np.log(levels or [USUAL_LEVEL])))
        return status._replace(median=status.median * level**status.index_power)

    def known_variance(self, name: str) -> Floats:
        """SE² + fixed², in each of an index's years. A year with no SE takes the mean of the others."""
        errors = self.standard_errors.get(name, Annual.known()).on(self.indices[name].years)
        usual = 0.0 if np.isnan(errors).all() else float(np.nanmean(errors))
        return np.nan_to_num(errors, nan=usual) ** 2 + self.fixed_error**2

    @cached_property
    def problem(self) -> Problem:
        priors, indices = self.priors, list(self.indices.values())
        mean, sd, lower, upper, tails = self.parameter_priors
        series = np.repeat(np.arange(len(indices)), [len(index) for index in indices])
        year = np.concatenate([index.years for index in indices]) - self.first_year
        status = self.status_prior or StatusPrior((self.first_year, self.first_year - 1), 1.0, 1.0)
        first, last = (end - self.first_year for end in status.years)
        # The kernel does not check its subscripts.
        if min(year.min(), first) < 0 or max(year.max() + self.mid_year, last + 1) > len(self.catch):
            raise ValueError("An index or a reference year lies outside the catch history.")
        return Problem(
            catch=self.catch / self.unit,
            catch_error=float(self.catch_error),
            year=year,
            series=series,
            log_index=np.log(np.concatenate([index.values for index in indices])) - self.log_means[series],
            known_variance=np.concatenate([self.known_variance(name) for name in self.indices]),
            mid_year=self.mid_year,
            bias_correction=self.bias_correction,
            initial_process_error=self.initial_process_error,
            free=np.flatnonzero(sd),
            prior=np.array([mean, np.where(sd > 0, sd, 1) ** -2, lower, upper, tails]),
            scale_is_k=priors.scale_is_k,
            rate_is_r=priors.rate_is_r,
            initial_mean=math.log(priors.initial_depletion.median),
            initial_sd=float(priors.initial_depletion.log_sd),
            ceiling=math.log(priors.ceiling.median),
            ceiling_precision=float(priors.ceiling.log_sd) ** -2,
            reference_first=first,
            reference_count=last - first + 1,
            reference_mean=math.log(status.median),
            reference_sd=float(status.log_sd),
            reference_is_b_msy=status.of_b_msy,
            jabba=priors.jabba,
        )

    def parameters(self, theta: Floats) -> dict[str, Floats]:
        """What θ, along the last axis, says of the stock. `shape` is m − 1, as `curve.py` has it."""
        scale, rate, m = (np.exp(theta[..., place]) for place in (SCALE, RATE, SHAPE))
        shape = np.where(np.abs(m - 1) < curve.FOX, curve.FOX, m - 1)
        f_msy, peak = rate / m if self.priors.rate_is_r else rate, curve.peak_of(shape)
        k = self.unit * (scale if self.priors.scale_is_k else scale / (f_msy * peak))
        return {
            "msy": f_msy * peak * k,
            "k": k,
            "r": m * f_msy,
            "f_msy": f_msy,
            "b_msy": peak * k,
            "peak": peak,
            "shape": shape,
            "process_error": np.exp(theta[..., PROCESS]),
        }

    def index_parameters(self, theta: Floats, name: str) -> tuple[Floats, Floats]:
        """An index's τ, and its qK: its expected value in an unfished stock."""
        place = list(self.indices).index(name)
        log_tau, log_qk = theta[..., INDICES + place], theta[..., INDICES + len(self.indices) + place]
        return np.exp(log_tau), np.exp(log_qk + self.log_means[place])

    def until(self, last_year: int) -> "StateSpaceModel":
        """The model with all its catches, but no index after that year. An index with none left goes."""
        cut = {
            name: Annual.known(index.years, np.where(index.years <= last_year, index.values, np.nan))
            for name, index in self.indices.items()
        }
        return replace(self, indices={name: index for name, index in cut.items() if index})
