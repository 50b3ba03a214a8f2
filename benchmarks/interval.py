"""How often the Tier 4 interval covers a simulated true RBC: python -m benchmarks.interval"""

import numpy as np
import pandas as pd

from sessf_widgets import tier4

RUNS, NOISE, CATCH = 2000, 0.2, 500


def coverage(correlation: float) -> float:
    abundance = np.linspace(1.3, 0.8, 36)
    target = abundance[:10].mean()
    limit = target * 0.20 / 0.48
    truth = CATCH * (abundance[-4:].mean() - limit) / (target - limit)
    random, covered = np.random.default_rng(1), 0
    for _ in range(RUNS):
        errors = random.normal(0, NOISE, 36)
        for i in range(1, 36):
            errors[i] = correlation * errors[i - 1] + np.sqrt(1 - correlation**2) * errors[i]
        cpue = abundance * np.exp(errors - NOISE**2 / 2)
        stock = pd.DataFrame({"year": range(1986, 2022), "catch": CATCH, "cpue": cpue})
        interval = tier4(stock, reference_years=(1986, 1995)).interval
        covered += bool(interval and interval.lower <= truth <= interval.upper)
    return covered / RUNS


if __name__ == "__main__":
    for correlation in (0, 0.5):
        print(f"Correlation {correlation}: the 90% interval covers {coverage(correlation):.0%}")
