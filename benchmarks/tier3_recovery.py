"""How often Tier 3's intervals hold the truth of simulated stocks: python -m benchmarks.tier3_recovery"""

from typing import Any

import numpy as np

import sessf_widgets as sessf
from sessf_widgets.methods.ages.settings import Tier3Settings
from sessf_widgets.methods.ages.tier3 import compute
from sessf_widgets.stocks.ages import AgeSamples
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.stock import Reading, Stock

SAMPLES, YEARS, AGES = 400, np.arange(2019, 2023), 150
BY_AGE = {"species": "flathead", "selection_by": "age", "selection_50": 2.5, "selection_spread": 0.6}
EVERY = {"sigma_r": 0.6, "mortality_cv": 0.2}
CASES: dict[str, dict[str, Any]] = {
    "Sampling alone": {},
    "Each year's fish are from a few shots": {"effective": 40},
    "Recruitment varies, σR 0.6": {"sigma_r": 0.6},
    "M is out by 0.2 in logs": {"mortality_cv": 0.2},
    "Recruitment and M together": EVERY,
    "The same, with 50 fish a year": EVERY | {"fish": 50},
    "The same, by Chapman–Robson": EVERY | {"method": "chapman-robson"},
    "The same, by regression": EVERY | {"method": "regression"},
    "The same, by the life-history fit": EVERY | {"life": {"species": "flathead"}},
    "The same, for `whiting`": EVERY | {"life": {"species": "whiting"}, "f": 0.6},
    "The same, for `blue-eye`": EVERY | {"life": {"species": "blue-eye"}, "f": 0.06},
    "The same, but M is out by 0.4": EVERY | {"true_cv": 0.4},
    "The same, but F doubled three years ago": EVERY | {"earlier": 0.5},
}


def catch_at_age(selectivity: Floats, mortality: float, f: Floats) -> Floats:
    """By sampled year and age, for one recruit a year. `f` is by year, and ends with the sampled years."""
    alive, caught = np.zeros(selectivity.shape), []
    for rate in f:
        alive[:, 0], z = 1, mortality + rate * selectivity
        caught.append((alive * rate * selectivity / z * -np.expm1(-z)).sum(axis=0))
        alive = np.roll(alive * np.exp(-z), 1, axis=1)
    return np.array(caught[-len(YEARS) :])


def coverage(
    life: dict[str, Any] = BY_AGE,
    f: float = 0.15,
    fish: int = 250,
    *,
    effective: int | None = None,
    true_cv: float | None = None,
    earlier: float = 1,
    samples: int = SAMPLES,
    **changes: Any,
) -> Floats:
    """The shares of intervals that hold F and the RBC, and that F's standard error alone would hold.

    The errors are drawn as the settings say. Every sample that gives an estimate counts, whatever its checks.
    """
    random, truth = np.random.default_rng(1), sessf.refpoints(**life)
    settings: dict[str, Any] = {"sigma_r": 0, "mortality_cv": 0} | changes
    mortality, oldest = (truth.life.values[name] for name in ("natural_mortality", "max_age"))
    selectivity = truth.life.curves.selectivity[:, np.minimum(np.arange(AGES), oldest)]
    caught = catch_at_age(selectivity, mortality, np.r_[np.full(AGES, earlier * f), np.full(4, f)])
    assert truth.f48 and truth.f40
    allowed = truth.f48 * np.clip((truth.f20 - f) / (truth.f20 - truth.f40), 0, 1) if truth.f20 else truth.f48
    rbc, held = min(1.5, np.expm1(-allowed) / np.expm1(-f)), []
    for _ in range(samples):
        recruits = np.exp(random.normal(0, settings["sigma_r"], AGES + len(YEARS) - 1))
        at_age = caught * np.lib.stride_tricks.sliding_window_view(recruits, AGES)[:, ::-1]
        shares = np.add.reduceat(at_age / at_age.sum(axis=1, keepdims=True), np.arange(oldest + 1), axis=1)
        if effective:
            shares = np.array([random.dirichlet(effective * year + 1e-9) for year in shares])
        ages = AgeSamples(("",), YEARS, random.multinomial(fish, shares)[None].astype(float), True)
        stock = Stock("Simulated", {}, Reading("A simulation", (), {}), ages=ages)
        given = mortality * float(np.exp(random.normal(0, true_cv or settings["mortality_cv"])))
        try:
            result = compute(
                stock, Tier3Settings(**life, **settings, natural_mortality=given, current_catch=1)
            )
        except sessf.InputError:
            continue
        (low, high), (least, most) = result.intervals["f"], result.intervals["rbc"]
        held.append([low <= f <= high, least <= rbc <= most, abs(result.f - f) <= 1.645 * result.se])
    return np.asarray(np.mean(held, axis=0))


if __name__ == "__main__":
    print("| Case | F | RBC | F, by its standard error alone |")
    print("|---" * 4 + "|")
    for title, case in CASES.items():
        print(f"| {title} | {' | '.join(f'{share:.0%}' for share in coverage(**case))} |", flush=True)
