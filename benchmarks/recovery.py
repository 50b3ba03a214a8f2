"""How well Dynamic Tier 4 recovers simulated truth: python -m benchmarks.recovery"""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from sessf_widgets import InputError, dynamic_tier4
from sessf_widgets.simulation.surplus import Population, as_stock, index_of
from sessf_widgets.stocks.annual import Floats

STOCKS = 200
FIRST_YEAR, YEARS, REFERENCE = 1970, np.arange(50), (1990, 1999)
POPULATION = Population(k=10_000, f_msy=0.866 * 0.2, peak=0.4)


@dataclass(frozen=True)
class Case:
    population: Population = POPULATION
    early: float = 1
    """Fishing, as a multiple of F_MSY, up to the end of the reference years."""
    late: float = 0.9
    creep: float = 0
    """The yearly rise in catchability."""
    lost_years: int = 0
    settings: dict[str, Any] = field(default_factory=dict)


REFUSED = {"depletion": np.nan, "rbc": np.nan, "empirical": np.nan, "held": False, "flagged": True}
NOISY = replace(POPULATION, process_error=0.1)
CASES = {
    "Every assumption holds": Case(),
    "The same, for a stock now near 25%": Case(late=1.6),
    "Process error of 0.1, estimated": Case(NOISY),
    "Process error of 0.1, set to 0": Case(NOISY, settings={"process_error": 0}),
    "M assumed at twice the truth": Case(settings={"natural_mortality": 0.4}),
    "Unfished reference years, so marked": Case(early=0.02, settings={"undeveloped": True}),
    "Lightly fished reference years, not marked": Case(early=0.2),
    "Reference years really near 60%": Case(early=0.55),
    "Reference years really near 25%": Case(early=1.5),
    "First 15 years of catch missing": Case(lost_years=15),
    "Catchability rises 2% a year": Case(creep=0.02),
}


def errors(case: Case, stocks: int = STOCKS) -> dict[str, Floats]:
    """Each estimate's error in each simulated stock, and whether the fit was flagged or its interval held."""
    rows = []
    for seed in range(stocks):
        random, population = np.random.default_rng(seed), case.population
        effort = np.interp(YEARS, [0, 5, 29, 33, 39, 43], [0, case.early, case.early, 1.5, 1.5, case.late])
        biomass, catch = population.fished(effort, random)
        cpue = index_of(biomass, 0.15, random) * (1 + case.creep) ** YEARS
        cpue[:16] = np.nan
        stock = as_stock(population, FIRST_YEAR, biomass, catch, cpue)
        settings = {"natural_mortality": 0.2, "catch_years": (FIRST_YEAR + case.lost_years, FIRST_YEAR + 49)}
        try:
            found = dynamic_tier4(stock, reference_years=REFERENCE, draws=1000, **settings | case.settings)
        except InputError:
            rows.append(REFUSED)
            continue
        depletion, z = biomass[-1] / population.k, population.shape
        rate = population.f_msy * (1 + z) / z * (1 - 0.48**z) * np.clip((depletion - 0.2) / 0.15, 0, 1)
        lower, upper = found.intervals["depletion"]
        rbc = rate * biomass[-1]
        rows.append(
            {
                "depletion": found.depletion - depletion,
                "rbc": (found.rbc - rbc) / population.msy,
                "empirical": (found.empirical_rbc - rbc) / population.msy,
                "held": lower <= depletion <= upper,
                "flagged": not found.reliable,
            }
        )
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def main() -> None:
    print(
        "| Case | Depletion error | RBC error | Empirical RBC error | Interval holds | Flagged or refused "
        "|\n|---|---|---|---|---|---|"
    )
    for title, case in CASES.items():
        found = errors(case)
        spreads = (
            "{:+z.0f} ({:+z.0f} to {:+z.0f})".format(*100 * np.nanquantile(found[name], [0.5, 0.1, 0.9]))
            for name in ("depletion", "rbc", "empirical")
        )
        print(
            f"| {title} | {' | '.join(spreads)} | {found['held'].mean():.0%} | "
            f"{found['flagged'].mean():.0%} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
