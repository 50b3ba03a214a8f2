"""The statistics by which a fit is judged. `checks.py` sets their thresholds."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from sessf_widgets.methods.biomass.state_space.kernel.arrays import SCALE
from sessf_widgets.methods.biomass.state_space.sampler import PEEL, Posterior, sample
from sessf_widgets.methods.biomass.surplus import curve
from sessf_widgets.methods.biomass.surplus.summary import Fan, fan_of, smoothed
from sessf_widgets.methods.common.compiled import threads
from sessf_widgets.methods.common.progress import Progress, report
from sessf_widgets.stocks.annual import Annual, Floats

FEWEST_VALUES = 5
"""Of all the indices together, for a fit or a peel."""


@dataclass(frozen=True, eq=False)
class IndexFit:
    observed: Annual
    expected: Fan
    """q·B, in the observed years."""
    q: float
    error: float
    """The typical standard deviation in logs, known and estimated together."""

    @property
    def residuals(self) -> Floats:
        return np.asarray(np.log(self.observed.values / self.expected.median))

    @property
    def nll(self) -> float:
        """The negative log likelihood of the log index, about the median path."""
        return float(np.sum(math.log(2 * math.pi * self.error**2) + (self.residuals / self.error) ** 2) / 2)


def index_fits(posterior: Posterior, level: float) -> dict[str, IndexFit]:
    """Each index's expected values, catchability a tonne, and residuals in logs."""
    model, fits = posterior.model, {}
    for name, index in model.indices.items():
        tau, qk = model.index_parameters(posterior.theta, name)
        expected = posterior.expected_index(name, index.years).reshape(-1, len(index))
        fits[name] = IndexFit(
            index,
            fan_of(np.ascontiguousarray(expected.T), level),
            q=float(np.median(qk / posterior.values["k"])),
            error=math.sqrt(np.median(tau) ** 2 + model.known_variance(name).mean()),
        )
    return fits


def runs_test(residuals: Floats) -> float:
    """The Wald–Wolfowitz test: the exact chance of so few runs of one sign, were their order random."""
    signs = residuals > 0
    above, below = int(signs.sum()), int((~signs).sum())
    if not above or not below:
        return 0.5 ** (len(signs) - 1)
    orders = 0
    for runs in range(2, 2 + int(np.count_nonzero(np.diff(signs)))):
        more, fewer = (runs + 1) // 2 - 1, runs // 2 - 1
        orders += math.comb(above - 1, more) * math.comb(below - 1, fewer)
        orders += math.comb(above - 1, fewer) * math.comb(below - 1, more)
    return orders / math.comb(above + below, above)


def process_deviations(posterior: Posterior) -> Floats:
    """Each year's posterior median of ln P′ less its expectation under the reported catch."""
    values, now = posterior.values, posterior.depletion[:, ::4, :-1]
    r, shape, k = (values[name][:, ::4, None] for name in ("r", "shape", "k"))
    remaining = now + curve.production(now, r, shape) - posterior.model.catch / k
    # With catch error, a draw need not be able to supply the catch as reported.
    deviations = posterior.log_depletion[:, ::4, 1:] - np.log(np.maximum(remaining, 0.01 * now))
    return np.asarray(np.median(deviations, axis=(0, 1)))


def prior_share(posterior: Posterior) -> float:
    """How far the posterior mean of ln MSY, or ln K, would move for each unit that its prior's centre did.

    That derivative is the covariance with the prior's score. In a normal model it is the posterior's variance
    over the prior's: 0 if the data decide, and 1 if they say nothing.
    """
    centre, sd, _, _, tails = posterior.model.parameter_priors[:, SCALE]
    distance = posterior.theta[..., SCALE].ravel() - centre
    score = (1 + 1 / tails) * distance / (sd**2 + distance**2 / tails)
    return float(np.cov(distance, score)[0, 1])


def upper_tail_share(posterior: Posterior) -> float:
    """The same ratio of variances, judged from the distance between the median and the 95th percentile.

    Data that set only a lower bound push the posterior into the prior's tail. It then hardly follows the
    prior's centre, yet that tail is all that holds it in.
    """
    _, sd, _, _, tails = posterior.model.parameter_priors[:, SCALE]
    median, upper = np.quantile(posterior.theta[..., SCALE], [0.5, 0.95])
    return float(((upper - median) / (sd * stdtrit(min(tails, 1e6), 0.95))) ** 2)


def second_peak(draws: Floats) -> float:
    """The largest share of the draws that a valley, under half the lower peak's height, sets apart."""
    lowest, highest = np.quantile(draws, [0.005, 0.995])
    if highest - lowest < 1e-9:
        return 0.0
    counts = np.histogram(draws, 60, (lowest, highest))[0]
    density = smoothed(counts)
    lower_peak = np.minimum(np.maximum.accumulate(density), np.maximum.accumulate(density[::-1])[::-1])
    below = counts.cumsum() / counts.sum()
    return float(np.minimum(below, 1 - below)[density < lower_peak / 2].max(initial=0))


@dataclass(frozen=True, eq=False)
class Peel:
    """A fit without the indices after `last_year`. It keeps the catches, and so can predict those indices."""

    last_year: int
    msy: float
    b_over_bmsy: Annual
    """Medians, up to the start of the year after."""
    predicted: dict[str, float]
    """Each index in the year after."""


def retrospective(posterior: Posterior, peels: int, seed: int) -> tuple[Peel, ...]:
    """Fits with all the catches, but with the indices cut off one year earlier each time."""
    model = posterior.model
    years = np.concatenate([index.years for index in model.indices.values()])
    last_years = [year - 1 for year in np.unique(years)[::-1][:peels].tolist()]

    def peel(last_year: int) -> Peel:
        fit = sample(model.until(last_year), seed + last_year - model.first_year, PEEL)
        kept, ahead = np.arange(model.first_year, last_year + 2), np.array([last_year + 1])
        return Peel(
            last_year,
            float(np.median(fit.values["msy"])),
            Annual.known(kept, _median_status(fit)[: len(kept)]),
            {name: float(np.median(fit.expected_index(name, ahead))) for name in fit.model.indices},
        )

    usable = [year for year in last_years if (years <= year).sum() >= FEWEST_VALUES]
    peeled = []
    for done in threads().map(peel, usable):
        peeled.append(done)
        report(Progress(len(peeled), len(usable), "retrospective fits"))
    return tuple(peeled)


def _median_status(posterior: Posterior) -> Floats:
    return np.asarray(np.median(posterior.depletion / posterior.values["peak"][..., None], axis=(0, 1)))


def mohns_rho(posterior: Posterior, peels: tuple[Peel, ...]) -> float | None:
    """How far, on average, each peel's last B/B_MSY lies above the whole fit's for that year (Mohn 1999)."""
    whole = _median_status(posterior) if peels else np.empty(0)
    ratios = [peel.b_over_bmsy.values[-1] / whole[len(peel.b_over_bmsy) - 1] for peel in peels]
    return float(np.mean(ratios)) - 1 if peels else None


def mase(name: str, index: Annual, peels: tuple[Peel, ...]) -> float | None:
    """The mean absolute log error of the peels' predictions, over that of repeating the last value."""
    errors, naive = [], []
    for peel in peels:
        place = int(np.searchsorted(index.years, peel.last_year + 1))
        if name in peel.predicted and peel.last_year + 1 in index.years:
            errors.append(abs(math.log(index.values[place] / peel.predicted[name])))
            naive.append(abs(math.log(index.values[place] / index.values[place - 1])))
    return sum(errors) / sum(naive) if sum(naive) else None
