"""The plain arrays that the kernel works on."""

from typing import NamedTuple

import numpy as np

from sessf_widgets.stocks.annual import Floats, Years

SCALE, RATE, SHAPE, PROCESS, INDICES = range(5)
"""Places in θ, all in logs: MSY or K; F_MSY or r; m; σ; then each index's τ, and then each index's qK."""
CENTRE, PRECISION, LOWER, UPPER, TAILS = range(5)
"""Rows of `Problem.prior`. Each prior is a bounded Student t, which is normal if its tails are infinite."""


class Problem(NamedTuple):
    """A model's data and priors. `StateSpaceModel.problem` makes it."""

    catch: Floats
    catch_error: float
    year: Years
    """For each observation: its year from 0, its index from 0, its log, and its known variance."""
    series: Years
    log_index: Floats
    known_variance: Floats
    mid_year: bool
    bias_correction: bool
    free: Years
    """The places in θ that are estimated."""
    prior: Floats
    """A column for each place in θ."""
    scale_is_k: bool
    rate_is_r: bool
    initial_mean: float
    initial_sd: float
    initial_process_error: bool
    ceiling: float
    """The x above which a half-normal penalty applies, and that penalty's precision."""
    ceiling_precision: float
    reference_first: int
    reference_count: int
    reference_mean: float
    reference_sd: float
    reference_is_b_msy: bool
    jabba: bool


class Mixture(NamedTuple):
    """Multivariate Student t components over the free parameters."""

    weights: Floats
    means: Floats
    roots: Floats
    """The lower Cholesky factor of each scale matrix."""


class Chains(NamedTuple):
    """Where each chain is, a row each."""

    theta: Floats
    noise: Floats
    """z, which the guide turns into a path: one for each state, then one for each catch."""
    log_weight: Floats
    """The log posterior density of (θ, z), less that of z under a standard normal. NaN in a new chain."""
    path: Floats


class Proposed(NamedTuple):
    """Room for a chain's proposed next place."""

    theta: Floats
    noise: Floats
    path: Floats
    standardised: Floats
    """θ's free parameters, in the units of a mixture component."""


class Yearly(NamedTuple):
    """Room for working values, one a year."""

    depletion: Floats
    """P along the latest path."""
    index_precision: Floats
    """The year's indices, summed up as Σ 1/variance and Σ (ln I − ln qK)/variance."""
    index_information: Floats

    slope: Floats
    """The linearised process equation: x′ ~ N(slope·x + intercept, variance)."""
    intercept: Floats
    variance: Floats
    catch_slope: Floats
    """The change in x′ for one standard deviation of catch error."""
    end_share: Floats
    """The linearised log of mid-year biomass: (1 − end_share)·x + end_share·x′ + mid_year_offset."""
    mid_year_offset: Floats
    reference_share: Floats
    """Each year's weight in S, the linearised log of the reference years' mean biomass."""
    ceiling_precision: Floats
    """Zero unless the path is above the ceiling."""

    precision_ahead: Floats
    """What this year's data and all later ones say of x, in information form."""
    information_ahead: Floats
    coupling_to_reference: Floats
    """How that information falls with S so far, and with last year's x."""
    coupling_to_last: Floats

    @classmethod
    def of_length(cls, length: int) -> "Yearly":
        return cls(*np.zeros((len(cls._fields), length)))
