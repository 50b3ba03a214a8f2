"""A report's own estimates, with intervals from its standard deviations."""

from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from sessf_widgets.methods.common.checks import Check, at_most
from sessf_widgets.stocks.annual import Floats, Years
from sessf_widgets.stocks.synthesis.report import SynthesisReport
from sessf_widgets.words import percent

LARGEST_GRADIENT = 0.001
"""Our own threshold: ten times Stock Synthesis's usual criterion."""
CHANGED_BIOLOGY = 0.05


class Band(NamedTuple):
    value: Floats
    lower: Floats
    upper: Floats

    def interval(self, at: int) -> tuple[float, float] | None:
        return (float(self.lower[at]), float(self.upper[at])) if self.upper[at] > self.value[at] else None


@dataclass(frozen=True, eq=False)
class Status:
    """Up to the year of the advice. A year with no standard deviation has its value for both limits."""

    years: Years
    spawning_biomass: Band
    depletion: Band
    recruits: Band
    """In thousands."""


def depletion_sd(report: SynthesisReport) -> Floats:
    """Failing the report's own, the unfished biomass is taken as known."""
    own = np.array(report.depletion_sd)
    return np.where(own > 0, own, np.array(report.spawning.sd) / report.unfished)


def status_of(report: SynthesisReport, year: int, level: float) -> Status:
    """Normal intervals for biomass and depletion, and log-normal for recruits, as r4ss draws them."""
    z, until = NormalDist().inv_cdf(0.5 + level / 2), slice(year - report.first_year + 1)

    def normal(values: Floats, sd: Floats) -> Band:
        return Band(values[until], np.maximum(0, values - z * sd)[until], (values + z * sd)[until])

    spawning, recruits = np.array(report.spawning.values), np.array(report.recruits.values)[until]
    cv = np.minimum(np.array(report.recruits.sd)[until], 1e3 * recruits) / np.maximum(recruits, 1e-300)
    factor = np.exp(z * np.sqrt(np.log1p(cv**2)))
    return Status(
        np.array(report.years)[until],
        normal(spawning, np.array(report.spawning.sd)),
        normal(spawning / report.unfished, depletion_sd(report)),
        Band(recruits, recruits / factor, recruits * factor),
    )


def convergence(report: SynthesisReport) -> list[Check]:
    """The check of the report's final gradient, if it gives one."""
    if report.gradient is None:
        return []
    return [
        at_most(
            "The assessment's final gradient",
            report.gradient,
            LARGEST_GRADIENT,
            "The assessment may not have converged.",
            f"Its final gradient is {report.gradient:.2g}. Refit it from other starting values.",
            matters=False,
        )
    ]


def cautions(report: SynthesisReport, year: int) -> list[str]:
    """Warnings about what the report lacks, or says, for that year."""
    at, warnings = year - report.first_year, []
    if not report.spawning.sd[at]:
        warnings.append(
            f"The report has no standard deviation for {year}, so there is no interval. Run the model with "
            "its Hessian."
        )
    elif not report.depletion_sd[at]:
        warnings.append(
            "The report's Bratio is not of the unfished biomass, so the interval of depletion treats that "
            "biomass as known."
        )
    if (
        abs((ratio := report.benchmarks.get("unfished", report.unfished) / report.unfished) - 1)
        > CHANGED_BIOLOGY
    ):
        warnings.append(
            f"With the model's recent biology the unfished stock would be {percent(ratio)} of its virgin "
            "size. Depletion is of the virgin size, and the target F is for the recent biology."
        )
    if report.retrospective_year:
        warnings.append(
            f"This is a retrospective run, which ignores the data after {report.retrospective_year}."
        )
    return warnings
