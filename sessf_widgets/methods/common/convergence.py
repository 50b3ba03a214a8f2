"""Whether Markov chains have converged, by the rank-normalised diagnostics of Vehtari et al. (2021).

Each function takes draws whose last two axes are chains and draws. The tests hold them to ArviZ's, which
takes longer to import than a state-space model takes to fit.
"""

import numpy as np
from scipy.special import ndtri

from sessf_widgets.stocks.annual import Floats


def r_hat(draws: Floats) -> Floats:
    """The larger of the split R-hats of the draws and of their distances from the median (§4.1 and §4.2)."""
    halves = _split(draws)
    folded = np.abs(halves - np.median(halves, axis=(-2, -1), keepdims=True))
    return np.asarray(np.fmax(_plain_r_hat(_normal_scores(halves)), _plain_r_hat(_normal_scores(folded))))


def bulk_effective_size(draws: Floats) -> Floats:
    """The number of independent draws that would locate the centre as well (§4.1)."""
    return _effective_size(_normal_scores(_split(draws)))


def tail_effective_size(draws: Floats) -> Floats:
    """The lesser of the effective sizes for the 5% and 95% quantiles (§4.3)."""
    limits = np.quantile(draws, [0.05, 0.95], axis=(-2, -1), keepdims=True)
    return np.asarray(_effective_size(_split((draws <= limits).astype(float))).min(axis=0))


def _split(draws: Floats) -> Floats:
    """Each half of a chain counts as a chain, so that a drift shows as disagreement."""
    half = draws.shape[-1] // 2
    return np.concatenate([draws[..., :half], draws[..., -half:]], axis=-2)


def _normal_scores(draws: Floats) -> Floats:
    """Normal quantiles of the ranks among all chains, with Blom's offset. Ties share their mean rank."""
    pooled = draws.reshape(-1, draws.shape[-2] * draws.shape[-1])
    ranks = np.empty(pooled.shape)
    for row, values in enumerate(pooled):
        _, places, counts = np.unique(values, return_inverse=True, return_counts=True)
        ranks[row] = (counts.cumsum() - (counts - 1) / 2)[places]
    return np.asarray(ndtri((ranks - 3 / 8) / (pooled.shape[1] + 1 / 4)).reshape(draws.shape))


def _variances(draws: Floats) -> tuple[Floats, Floats]:
    """The mean variance within a chain, and the estimate of the posterior's that adds that between them."""
    length, within = draws.shape[-1], draws.var(axis=-1, ddof=1).mean(axis=-1)
    return within, within * (length - 1) / length + draws.mean(axis=-1).var(axis=-1, ddof=1)


def _plain_r_hat(draws: Floats) -> Floats:
    within, overall = _variances(draws)
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.asarray(np.sqrt(overall / within))


def _effective_size(draws: Floats) -> Floats:
    """From the autocorrelations of all the chains together (§3.2). A constant counts in full."""
    length, total = draws.shape[-1], draws.shape[-2] * draws.shape[-1]
    spectrum = np.abs(np.fft.rfft(draws - draws.mean(axis=-1, keepdims=True), 2 * length)) ** 2
    autocovariance = np.fft.irfft(spectrum.mean(axis=-2))[..., :length] / length
    within, overall = _variances(draws)
    sizes = np.full(np.shape(overall), float(total))
    for place in np.ndindex(sizes.shape):
        if np.ptp(draws[place]):
            correlations = 1 - (within[place] - autocovariance[place]) / overall[place]
            sizes[place] /= max(_autocorrelation_time(np.r_[1, correlations[1:]]), 1 / np.log10(total))
    return sizes


def _autocorrelation_time(correlations: Floats) -> float:
    """Geyer's (1992) initial monotone sequence: lags are summed in pairs, until a pair is not positive."""
    pairs = correlations[: 2 * max(1, (len(correlations) - 1) // 2)].reshape(-1, 2)
    sums = pairs.sum(axis=1)
    end = int(np.argmax(sums <= 0)) if (sums <= 0).any() else len(sums) - 1
    next_lag = pairs[end, 0] if sums[end] >= 0 else max(pairs[end, 0], 0)
    return float(2 * np.minimum.accumulate(sums[:end]).sum() - 1 + next_lag)
