"""Intervals, and the definitions of the outputs that every biomass model has."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from sessf_widgets.methods.common.result import Output
from sessf_widgets.stocks.annual import Floats

K = Output("K", "t", "Unfished biomass, or carrying capacity.")
R = Output("r", "a year", "The intrinsic rate of increase: r in the production (r/p)·B·(1 − (B/K)^p).")
MSY = Output("MSY", "t", "The maximum sustainable yield: the largest catch that could be taken every year.")
B_MSY = Output("B_MSY", "t", "The biomass that gives the MSY.")
F_MSY = Output("F_MSY", "a year", "The share of the biomass to catch each year, to get the MSY.")
DEPLETION = Output("Depletion", "share of K", "The biomass after the last catch, as a share of K.")
BIOMASS_NOW = Output("Biomass now", "t", "The biomass after the last catch, as the next year starts.")
BIOMASS = Output("Biomass", "t", "The biomass as each year starts.")

Intervals = dict[str, tuple[float, float]]


class Fan(NamedTuple):
    """A quantity by year: the interval, the middle half and the median of many trajectories."""

    lower: Floats
    lower_quartile: Floats
    median: Floats
    upper_quartile: Floats
    upper: Floats


def fan_of(paths: Floats, level: float) -> Fan:
    """From years down and trajectories across."""
    # NumPy's vectorised sort is several times faster than the partition inside its quantile.
    ordered = np.sort(paths, axis=1)
    places = np.array([(1 - level) / 2, 0.25, 0.5, 0.75, (1 + level) / 2]) * (paths.shape[1] - 1)
    below, above = ordered[:, np.floor(places).astype(int)], ordered[:, np.ceil(places).astype(int)]
    return Fan(*(below + (above - below) * (places % 1)).T)


def intervals_of(values: Mapping[str, Floats], level: float) -> Intervals:
    """The central interval that holds the share `level` of each quantity's draws."""
    fan = fan_of(np.array(list(values.values())), level)
    return {name: (float(fan.lower[i]), float(fan.upper[i])) for i, name in enumerate(values)}


def smoothed(counts: np.ndarray) -> Floats:
    """A histogram under a normal kernel whose standard deviation is two bins."""
    kernel = np.exp(-0.5 * (np.arange(-6, 7) / 2) ** 2)
    return np.convolve(counts, kernel / kernel.sum(), "same")
