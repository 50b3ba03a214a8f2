"""How well `lengths` finds the truth of stocks simulated by age: python -m benchmarks.length_recovery"""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import brentq

import sessf_widgets as sessf
from sessf_widgets.simulation.length_frequencies import AgedStock, by_year
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.lengths import LengthSamples
from sessf_widgets.stocks.stock import Reading, Stock

SAMPLES, EDGES, BASE = 1000, np.arange(0.0, 92, 2), AgedStock()
CASES: dict[str, dict[str, Any]] = {
    "As the model assumes": {},
    "100 fish": {"fish": 100},
    "Light fishing": {"truth": replace(BASE, f=0.05)},
    "Heavy fishing": {"truth": replace(BASE, f=0.6)},
    "M/K of 0.56": {"truth": replace(BASE, natural_mortality=0.1, f=0.08)},
    "M/K of 2.8": {"truth": replace(BASE, natural_mortality=0.5, f=0.4)},
    "The package's model": {"model": "lbspr"},
    "Mortality by age alone": {"truth": replace(BASE, keeps_rank=False)},
    "Recruitment varies, σR 0.3": {"sigma_r": 0.3},
    "Recruitment varies, σR 0.6": {"sigma_r": 0.6},
    "A dome, down to half at L∞": {"truth": replace(BASE, selection_at_linf=0.5)},
    "L∞ given 5% too short": {"linf": 0.95 * BASE.linf},
    "L∞ given 5% too long": {"linf": 1.05 * BASE.linf},
    "L∞ given 10% too short": {"linf": 0.9 * BASE.linf},
    "L∞ given 10% too long": {"linf": 1.1 * BASE.linf},
    "M/K given 20% too low": {"natural_mortality": 0.8 * BASE.natural_mortality},
    "M/K given 20% too high": {"natural_mortality": 1.2 * BASE.natural_mortality},
    "A dome, down to a fifth at L∞": {"truth": replace(BASE, selection_at_linf=0.2)},
}
NO_DOUBT: dict[str, Any] = {"linf_cv": 0, "m_over_k_cv": 0, "sigma_r": 0}


def stock_of(caught: Floats, samples: int, fish: int, sigma_r: float, random: np.random.Generator) -> Stock:
    """Each year's sample is from a stock with year classes of its own."""
    shares = np.vstack([by_year(caught, 1, sigma_r, random) for _ in range(samples)])
    counts = random.multinomial(fish, shares / shares.sum(axis=1, keepdims=True)).astype(float)
    lengths = LengthSamples(np.arange(1, samples + 1), EDGES, counts)
    return Stock("Simulated", {}, Reading("A simulation", (), {}), lengths=lengths)


def row(truth: AgedStock = BASE, fish: int = 1000, sigma_r: float = 0, **changes: Any) -> str:
    """Every sample counts, whether or not it passes the checks. The method is not told `sigma_r`."""
    stock = stock_of(truth.caught(EDGES), SAMPLES, fish, sigma_r, np.random.default_rng(1))
    found, bare = (
        sessf.lengths(stock, **truth.life_history | changes | doubts).to_frame() for doubts in ({}, NO_DOUBT)
    )
    cells = []
    for name, true in (("spr", truth.spr), ("f_over_m", truth.f / truth.natural_mortality)):
        held = [((one[f"{name}_lower"] <= true) & (true <= one[f"{name}_upper"])) for one in (found, bare)]
        cells += [f"{true:.2f}", f"{found[name].mean() - true:+.3f}"]
        cells.append(f"{held[0].mean():.0%} ({held[1].mean():.0%})")
    return " | ".join([*cells, f"{(found['fault'] != '').mean():.0%}"])


def true_multiplier(truth: AgedStock) -> float:
    """The revised rule at a steepness of 0.75, from the simulated stock's own spawning per recruit."""
    unfished = truth.spawning(0)
    f48, f40, f20 = (
        brentq(lambda f, d=d: truth.spawning(f) / unfished - (0.25 + 2.75 * d) / 3, 0, 2, xtol=1e-4)
        for d in (0.48, 0.4, 0.2)
    )
    allowed = f48 * np.clip((f20 - truth.f) / (f20 - f40), 0, 1)
    return float(min(1.5, np.expm1(-allowed) / np.expm1(-truth.f)))


def calibration(linf_cv: float, m_over_k_cv: float, sigma_r: float, samples: int = SAMPLES) -> Floats:
    """The shares of intervals that hold SPR, F/M and the RBC, when each error is drawn as the doubts say."""
    random, caught, held = np.random.default_rng(1), BASE.caught(EDGES), []
    truths = {"spr": BASE.spr, "f_over_m": BASE.f / BASE.natural_mortality, "rbc": true_multiplier(BASE)}
    for linf, mortality in np.exp(random.normal(0, (linf_cv, m_over_k_cv), (samples, 2))).tolist():
        given: dict[str, Any] = {
            "linf": linf * BASE.linf,
            "natural_mortality": mortality * BASE.natural_mortality,
        }
        doubts: dict[str, Any] = {"linf_cv": linf_cv, "m_over_k_cv": m_over_k_cv, "sigma_r": sigma_r}
        stock = stock_of(caught, 1, 1000, sigma_r, random)
        found = sessf.lengths(stock, **BASE.life_history | given | doubts, current_catch=1).intervals
        held.append([name in found and found[name][0] <= x <= found[name][1] for name, x in truths.items()])
    return np.asarray(np.mean(held, axis=0))


if __name__ == "__main__":
    print("| Case | True SPR | Bias | Coverage | True F/M | Bias | Coverage | Unusable |")
    print("|---" * 8 + "|")
    for title, case in CASES.items():
        print(f"| {title} | {row(**case)} |", flush=True)
    print("\n| `linf_cv` | `m_over_k_cv` | `sigma_r` | SPR | F/M | RBC |")
    print("|---" * 6 + "|")
    for doubts in ((0.05, 0, 0), (0, 0.2, 0), (0, 0, 0.3), (0, 0, 0.6), (0.05, 0.2, 0.6)):
        cells = [*map(str, doubts), *(f"{share:.0%}" for share in calibration(*doubts))]
        print(f"| {' | '.join(cells)} |", flush=True)
