"""The performance measures of Wayte (2009) §7.3.3 and §8.3.4 and Zhou et al. (2013) §6.8, with errors."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from sessf_widgets.methods.common.result import output
from sessf_widgets.stocks.annual import Floats

EARLY_YEARS = 5
MAX_UNCAUGHT = 0.1
"""Past this share, the supply of fish sets the catch, and the strategy does not."""
SHARE, PROBABILITY = "share of unfished", "probability"


class Paths(NamedTuple):
    """By year and run."""

    depletion: Floats
    """As the strategy starts, and after each year."""
    catch: Floats
    tac: Floats
    rbc: Floats = np.empty((0, 0))
    """The latest assessment's. It is NaN where that failed, and for a rule that sets the TAC directly."""


class RunMeasures(NamedTuple):
    catch: Floats
    early_catch: Floats
    early_depletion: Floats
    early_variability: Floats
    final_depletion: Floats
    lowest_depletion: Floats
    variability: Floats
    catch_cv: Floats
    time_below: Floats
    first_tac: Floats
    final_tac: Floats
    time_closed: Floats
    held: Floats
    uncaught: Floats


def measure(paths: Paths, held: Floats, limit: float, uptake: Floats | float = 1.0) -> RunMeasures:
    """Each run's measures of catch in tonnes and of depletion: Wayte (2009) §7.3.3 and §8.3.4."""
    depletion, catch = paths.depletion[1:], paths.catch
    mean, is_open = catch.mean(axis=0), catch[:-1] > 0  # no percentage can be taken of a closed year
    changes = np.abs(np.diff(catch, axis=0)) * is_open / np.where(is_open, catch[:-1], 1)
    sought, early = (paths.tac * uptake).sum(axis=0), slice(EARLY_YEARS - 1)  # five years hold four changes
    return RunMeasures(
        catch=mean,
        early_catch=catch[:EARLY_YEARS].mean(axis=0),
        early_depletion=depletion[:EARLY_YEARS][-1].copy(),
        early_variability=changes[early].sum(axis=0) / np.maximum(is_open[early].sum(axis=0), 1),
        final_depletion=depletion[-1].copy(),
        lowest_depletion=depletion.min(axis=0),
        variability=changes.sum(axis=0) / np.maximum(is_open.sum(axis=0), 1),
        catch_cv=catch.std(axis=0, ddof=1) / np.where(mean > 0, mean, 1),
        time_below=(depletion < limit).mean(axis=0),
        first_tac=paths.tac[0].copy(),
        final_tac=paths.tac[-1].copy(),
        time_closed=(paths.tac == 0).mean(axis=0),
        held=held,
        uncaught=np.maximum(0, sought - catch.sum(axis=0)) / np.where(sought > 0, sought, 1),
    )


@dataclass(frozen=True, kw_only=True)
class Performance:
    risk_below_limit: float = output(
        "Risk", PROBABILITY, "The share of all years and runs spent below the limit."
    )
    risk_at_end: float = output("Risk at the end", PROBABILITY, "The share of runs that end below the limit.")
    risk_ever: float = output("Risk at some time", PROBABILITY, "The share of runs that are ever below it.")
    mean_final_depletion: float = output("Final depletion", SHARE, "The mean spawning biomass at the end.")
    median_final_depletion: float = output("Median final depletion", SHARE, "The middle run's.")
    final_depletion_iqr: float = output("Its interquartile range", SHARE, "The width of the middle half.")
    mean_lowest_depletion: float = output("Lowest depletion", SHARE, "The mean of each run's worst year.")
    mean_fifth_year_depletion: float = output(
        "Depletion in year 5", SHARE, "The mean after five years, or at the end of a shorter run."
    )
    mean_catch: float = output("Mean catch", "t", "Yearly landings, over all years and runs.")
    median_catch: float = output("Median catch", "t", "The middle run's mean yearly landings.")
    mean_early_catch: float = output("Early catch", "t", "Mean landings in the first five years.")
    first_tac: float = output(
        "First TAC", "t", "The middle run's. From a real stock's data, it is that method's advice."
    )
    mean_final_tac: float = output("Final TAC", "t", "The mean of the last year's.")
    catch_variability: float = output(
        "Catch variability", "share", "The mean change from one year to the next."
    )
    early_catch_variability: float = output(
        "Early catch variability", "share", "The same, within the first five years."
    )
    median_catch_cv: float = output("Catch CV", "share", "The middle run's coefficient of variation.")
    time_closed: float = output("Time closed", PROBABILITY, "The share of all years and runs with no TAC.")
    uncaught: float = output(
        "TAC not taken", "share", "The mean share of what the fleets sought that they could not find."
    )

    standard_errors: dict[str, float]
    """The Monte Carlo error of each measure above."""
    meets_policy: bool
    """Whether the risk is within the level allowed, under TACs that can be taken."""
    is_clear: bool
    """Whether the risk is more than two standard errors from the level allowed."""
    failed_runs: int
    failed_years: int
    """Those in which the rule gave no usable TAC, and the last one was held."""
    beaten_by: tuple[str, ...] = ()
    """The strategies of the same evaluation that are clearly better in catch, risk and stability together."""


def _mean(values: np.ndarray) -> tuple[float, float]:
    return float(values.mean()), float(values.std(ddof=1) / len(values) ** 0.5)


def _quantiles(values: Floats, *levels: float) -> list[tuple[float, float]]:
    """Each one's error is half the span of the order statistics within one binomial error of its rank."""
    at = np.array(levels)
    error = np.sqrt(at * (1 - at) / len(values))
    low, middle, high = np.quantile(values, np.clip([at - error, at, at + error], 0, 1))
    return list(zip(middle.tolist(), ((high - low) / 2).tolist(), strict=True))


def summarise(runs: RunMeasures, limit: float, risk_level: float) -> Performance:
    """A strategy's performance over its runs. `limit` is a share of unfished biomass."""
    (lower, of_lower), median, (upper, of_upper) = _quantiles(runs.final_depletion, 0.25, 0.5, 0.75)
    means = {
        "risk_below_limit": _mean(runs.time_below),
        "risk_at_end": _mean(runs.final_depletion < limit),
        "risk_ever": _mean(runs.lowest_depletion < limit),
        "mean_final_depletion": _mean(runs.final_depletion),
        "median_final_depletion": median,
        # The two quartiles of a sample have a correlation of 1/3.
        "final_depletion_iqr": (
            upper - lower,
            (of_lower**2 + of_upper**2 - of_lower * of_upper * 2 / 3) ** 0.5,
        ),
        "mean_lowest_depletion": _mean(runs.lowest_depletion),
        "mean_fifth_year_depletion": _mean(runs.early_depletion),
        "mean_catch": _mean(runs.catch),
        "median_catch": _quantiles(runs.catch, 0.5)[0],
        "mean_early_catch": _mean(runs.early_catch),
        "first_tac": _quantiles(runs.first_tac, 0.5)[0],
        "time_closed": _mean(runs.time_closed),
        "mean_final_tac": _mean(runs.final_tac),
        "catch_variability": _mean(runs.variability),
        "early_catch_variability": _mean(runs.early_variability),
        "median_catch_cv": _quantiles(runs.catch_cv, 0.5)[0],
        "uncaught": _mean(runs.uncaught),
    }
    risk, error = means["risk_below_limit"]
    values: dict[str, Any] = {name: value for name, (value, _) in means.items()}
    return Performance(
        **values,
        standard_errors={name: error for name, (_, error) in means.items()},
        meets_policy=risk <= risk_level and means["uncaught"][0] <= MAX_UNCAUGHT,
        is_clear=abs(risk - risk_level) >= 2 * error,
        failed_runs=int(np.count_nonzero(runs.held)),
        failed_years=int(runs.held.sum()),
    )
