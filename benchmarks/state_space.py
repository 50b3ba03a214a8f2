"""The state-space model's speed and accuracy: python -m benchmarks.state_space [PART ...]

The parts are numpyro, growth, quick and calibration. Times are CPU times, without compilation. It exits with
1 if a target is missed.
"""

import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
from arviz_stats.base import array_stats
from scipy import stats

from benchmarks import state_space_references as references
from benchmarks.report import Row, peak_megabytes, report, shared_data
from sessf_widgets import load_stock
from sessf_widgets.methods.biomass.state_space.assessment import compute, inputs_of, preview
from sessf_widgets.methods.biomass.state_space.kernel.metropolis import take_steps
from sessf_widgets.methods.biomass.state_space.sampler import sample
from sessf_widgets.methods.biomass.state_space.settings import StateSpaceSettings

DEFAULTS = StateSpaceSettings()
BUNDLED = ("deepwater-shark-west", "mirror-dory-east", "mirror-dory-west", "gemfish-west")


def timed(job: Callable[[], Any]) -> tuple[Any, float]:
    started = time.process_time()
    return job(), time.process_time() - started


def against_numpyro() -> Iterator[Row]:
    """Both include their warm-up. NumPyro is given the better of its two parameterisations."""
    bigeye = [shared_data(f"production/bigeye-{part}.csv") for part in ("catch", "cpue")]
    for title, source in (("Pink ling", shared_data("production/pink-ling.csv")), ("Bigeye", bigeye)):
        model = inputs_of(load_stock(source), DEFAULTS).model
        posterior, seconds = timed(partial(sample, model, 1))
        runs = [
            references.by_numpyro(model, chains=4, warm_up=500, draws=1000, centred=centred)
            for centred in (True, False)
        ]
        rates = [min(array_stats.ess(draws) for draws in values.values()) / taken for values, taken in runs]
        theirs = runs[int(np.argmax(rates))][0]
        ours = min(array_stats.ess(posterior.values[name]) for name in theirs) / seconds
        yield (
            f"{title}: effective samples a second, against NumPyro",
            max(rates),
            ours,
            ours / max(rates),
            10,
            True,
        )
        for name in ("msy", "depletion"):
            for label, share in (("5%", 0.05), ("median", 0.5), ("95%", 0.95)):
                unit = 100 if name == "depletion" else 1
                peer, own = (unit * np.quantile(values[name], share) for values in (theirs, posterior.values))
                yield f"{title}: {name}, {label}", peer, own, own / peer, None, True


def growth() -> Iterator[Row]:
    """The long history is the short one's catches over again, on a stock that can supply them."""
    times, peaks, sizes = [], [], []
    for repeats in (1, 10):
        model = references.example(50 * repeats, catch=np.tile(references.example(50).catch, repeats))
        model = references.simulated(model, np.random.default_rng(1))[0]
        fits = [timed(partial(sample, model, seed)) for seed in range(3)]
        times.append(1e3 * np.median([seconds for _, seconds in fits]))
        sizes.append(np.median([posterior.convergence[1] for posterior, _ in fits]))
        peaks.append(peak_megabytes(partial(sample, model, 1)))
    yield "Time for 500 years against 50 (ms)", *times, times[1] / times[0], 10, False
    yield "Peak memory of the same (MB)", *peaks, peaks[1] / peaks[0], 10, False
    yield "Effective samples of the same", *sizes, sizes[1] / sizes[0], None, True


def quick() -> Iterator[Row]:
    """The quick forms against a full fit. An error is the root mean square of log ratios to its median."""
    times, errors = {}, {}

    def note(form: str, job: Callable[[], Any], exact: Any) -> Any:
        found, seconds = timed(job)
        times.setdefault(form, []).append(1e3 * seconds)
        errors.setdefault(form, []).append(np.log(medians(found) / medians(exact)))
        return found

    def medians(found: Any) -> np.ndarray:
        values = found.posterior_draws
        return np.array([np.median(values[name]) for name in ("msy", "depletion", "rbc")])

    for stock in map(load_stock, BUNDLED):
        earlier = compute(stock, DEFAULTS)
        moved = DEFAULTS.replace(msy_prior=1.3 * earlier.in_force("msy_prior"))
        exact = compute(stock, moved.replace(draws=40_000, peels=0))
        for seed in range(2, 7):
            note("Full fit with its checks", partial(compute, stock, moved.replace(seed=seed)), exact)
            note("Short run", partial(preview, stock, moved.replace(seed=seed)), exact)
            start = compute(stock, DEFAULTS.replace(seed=seed, peels=0))
            note("Reweighting", partial(preview, stock, moved.replace(seed=seed), start), exact)
    whole = np.median(times["Full fit with its checks"])
    for form, taken in times.items():
        msy, depletion, rbc = np.sqrt(np.mean(np.square(errors[form]), axis=0))
        title = f"{form} (ms); error {msy:.1%} in MSY, {depletion:.1%} in depletion, {rbc:.1%} in RBC"
        yield title, whole, np.median(taken), whole / np.median(taken), None, True


def calibration() -> Iterator[Row]:
    for name, ranks in references.calibration_ranks(references.example(), 1000, seed=1).items():
        chance = stats.chisquare(np.bincount(ranks * 10 // references.RANKS, minlength=10)).pvalue
        held = 100 * np.mean((ranks >= 5) & (ranks < references.RANKS - 5))
        yield (
            f"Calibration of {name}: 80% interval holds (%); uniform ranks, p = {chance:.2f}",
            80,
            held,
            held / 80,
            0.95,
            True,
        )


PARTS = {"numpyro": against_numpyro, "growth": growth, "quick": quick, "calibration": calibration}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - PARTS.keys():
        sys.exit(f"There is no part {', '.join(unknown)}. Choose from: {', '.join(PARTS)}.")
    take_steps.prepare()
    sys.exit(report(chain.from_iterable(PARTS[name]() for name in sys.argv[1:] or PARTS)))
