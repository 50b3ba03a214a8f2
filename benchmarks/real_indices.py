"""Every method's advice on assessed stocks with their real indices: python -m benchmarks.real_indices

FOLDER holds series.csv (Stock, Year, Catch, CPUE), truth.csv (stock, natural_mortality, msy, b_over_bmsy) and
history.csv (stock, Year, b_over_bmsy). Each method has its defaults, and natural mortality where it is known.
Earlier years are replayed for more cases. With --learn, the state-space model's learnt values are learnt
again without each fold of stocks, and scored on that fold. It exits with 1 if a target is missed.
"""

import argparse
import json
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import stats
from tqdm import tqdm

from benchmarks.assessed import stocks_in
from benchmarks.track_records import mortality
from sessf_widgets import InputError, Stock, catalogue
from sessf_widgets.methods.advice.vintages import up_to
from sessf_widgets.methods.biomass.state_space.priors import status_from_trends, upper_quartile
from sessf_widgets.methods.biomass.state_space.reweighting import weights_for
from sessf_widgets.methods.biomass.state_space.settings import LEARNT, Learnt
from sessf_widgets.methods.biomass.state_space.structure import with_structural_error
from sessf_widgets.methods.biomass.surplus.rule import advice, cautious_rbc
from sessf_widgets.methods.common.advice_checks import index_level
from sessf_widgets.methods.common.real_record import GUESS, PATH, RealRecord

DATA = Path(__file__).parents[2] / "shared" / "data"
REPLAYS, FEWEST_VALUES, FOLDS = (5, 10, 15), 7, 10
NOTHING = (np.nan, np.nan, np.nan)
GRID = (
    {"status_at_best": (1.1, 1.4, 1.8), "catch_power": (0, 0.25, 0.5, 0.75), "index_power": (0, 0.25, 0.5)},
    {"msy_multiple": (0.7, 0.8, 0.9)},
    {"msy_prior_sd": (0.35, 0.5, 0.7)},
    {"process_error": (0.1, 0.15, 0.2)},
    {"msy_structural_error": (0.175, 0.25, 0.35)},
    {"status_structural_error": (0.25, 0.35, 0.5)},
)
"""The values among which each is learnt. Those that stand in for each other are tried together."""
LEAST_TYPICAL = 0.55
LEAST_GAIN = 0.02
"""The score is nearly flat, so a value leaves the middle of its grid only to gain this share of it."""


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    stock: Stock
    natural_mortality: float | None
    msy: float
    b_over_bmsy: float
    years_back: int = 0
    is_real: bool = True


class Answer(NamedTuple):
    catch: float
    status: Sequence[float] = NOTHING
    msy: Sequence[float] = NOTHING
    """Each has its lower limit, its estimate and its upper limit."""
    is_yield: bool = False


def cases_in(folder: Path, replays: Sequence[int] = REPLAYS) -> list[Case]:
    history = folder / "history.csv"
    past = pd.read_csv(history).set_index(["stock", "Year"]).b_over_bmsy if history.exists() else pd.Series()
    cases = []
    for stock, truth in stocks_in(folder):
        cases.append(now := Case(truth.name, stock, mortality(truth), truth.msy, truth.b_over_bmsy))
        for back in replays:
            year = stock["catch"].period[1] - back
            if (then := past.get((truth.name, year), 0)) > 0 and sum(
                stock["cpue"].years <= year
            ) >= FEWEST_VALUES:
                cases.append(replace(now, stock=up_to(stock, year), b_over_bmsy=then, years_back=back))
    return cases


def result_of(method: catalogue.Method, case: Case, preset: Mapping[str, Any]) -> Any:
    """None if it is refused or unusable."""
    takes_it = "natural_mortality" in method.settings_model.specs()
    try:
        result = method.run(
            case.stock, **preset, **({"natural_mortality": case.natural_mortality} if takes_it else {})
        )
    except InputError:
        return None
    return result if result.reliable else None


def answer_of(result: Any) -> Answer:
    def limits(name: str, value: float) -> Sequence[float]:
        lower, upper = result.interval_of(name) or (np.nan, np.nan)
        return lower, value, upper

    gives, status = catalogue.METHODS[result.method].gives, NOTHING
    if hasattr(result, "b_over_bmsy"):
        status = limits("b_over_bmsy", result.b_over_bmsy)
    elif hasattr(result, "b_msy"):
        status = limits("b_over_bmsy", result.biomass_now / result.b_msy)
    elif depletion := result.implied_status()[0]:  # Tier 4 takes B_MSY to be 40% of unfished
        status = limits("b_over_bmsy", depletion / result.settings.msy_depletion)
    msy = limits("msy", result.msy) if hasattr(result, "msy") else NOTHING
    return Answer(getattr(result, gives.field), status, msy, gives.kind == "MSY")


def _by_index(stock: Stock) -> Answer:
    level = index_level(stock["cpue"])
    return Answer(upper_quartile(stock["catch"].values) * level, (np.nan, level / 0.5, np.nan))


GUESSES: dict[str, tuple[str, Callable[[Stock], Answer]]] = {
    GUESS: ("Guess: the recent catch", lambda stock: Answer(stock["catch"].values[-4:].mean())),
    "guess: index ratio": ("Guess: the upper-quartile catch times the index over its best", _by_index),
}


def record_of(title: str, cases: Sequence[Case], answers: Sequence[Answer | None]) -> RealRecord:
    pairs = [(case, answer) for case, answer in zip(cases, answers, strict=True) if answer]
    truth = np.array([(case.b_over_bmsy, case.msy) for case, _ in pairs]).reshape(-1, 2)
    catch = np.array([one.catch / case.msy / (one.is_yield or case.b_over_bmsy) for case, one in pairs])
    status, msy = (np.array([one[i] for _, one in pairs]).reshape(-1, 3) / truth[:, [i - 1]] for i in (1, 2))
    catch, known = catch[~np.isnan(catch)], ~np.isnan(status[:, 1])

    def held(rows: np.ndarray) -> float:
        rows = rows[~np.isnan(rows[:, 0])]
        return np.mean((rows[:, 0] <= 1) & (rows[:, 2] >= 1)) if len(rows) else np.nan

    estimates = status[known, 1] * truth[known, 0]
    scores = (
        *((np.mean(catch > 2), np.median(catch)) if len(catch) else NOTHING[:2]),
        stats.spearmanr(estimates, truth[known, 0])[0] if known.sum() > 2 else np.nan,
        np.median(status[known, 1]) - 1 if known.any() else np.nan,
        held(status),
        held(msy),
    )
    rounded = (None if np.isnan(score) else round(float(score), 4) for score in scores)
    return RealRecord(title, len(cases), round(len(pairs) / len(cases), 4), len(catch), *rounded)


def meets_targets(record: RealRecord) -> bool:
    return (
        record.answered >= 0.8
        and record.rank_correlation >= 0.55
        and abs(record.bias) <= 0.15
        and min(record.status_held, record.msy_held) >= 0.8
        and record.too_high <= 0.15
        and record.typical >= LEAST_TYPICAL
    )


def print_records(title: str, records: Sequence[RealRecord]) -> None:
    header = ("Answers", "Scored", "Over twice", "Median", "Rank", "Bias", "Holds status", "Holds MSY")
    print(f"\n| {title} | {' | '.join(header)} |\n{'|---' * 9}|")
    for record in records:
        forms = zip(
            list(asdict(record).values())[2:],
            (".0%", "d", ".0%", ".2f", ".2f", "+.0%", ".0%", ".0%"),
            strict=True,
        )
        print(f"| {record.title} | {' | '.join('' if x is None else format(x, form) for x, form in forms)} |")


class Reweighted:
    """A state-space fit under other learnt values. Reweighting takes out those that it was made with."""

    def __init__(self, case: Case, result: Any) -> None:
        self.case, self.result = case, result
        self._losses: dict[Learnt, float] = {}

    def answer(self, learnt: Learnt, *, with_catch: bool = True) -> Answer:
        posterior, settings = self.result.posterior, self.result.settings
        model, priors = posterior.model, posterior.model.priors
        changed = replace(
            priors,
            scale=priors.scale._replace(
                median=learnt.msy_multiple * upper_quartile(model.catch), log_sd=learnt.msy_prior_sd
            ),
            process_error=priors.process_error._replace(median=learnt.process_error, log_sd=0.5),
            status=status_from_trends(model.catch, model.first_year + len(model.catch) - 1, learnt),
        )
        weights = weights_for(replace(model, priors=changed), posterior)
        errors = learnt.msy_structural_error, learnt.status_structural_error
        values = with_structural_error(posterior, *errors, settings.seed).values

        def quantile(draws: np.ndarray, shares: Any) -> Any:
            return np.quantile(draws, shares, weights=weights, method="inverted_cdf")

        status, msy = (quantile(values[name], [0.05, 0.5, 0.95]) for name in ("b_over_bmsy", "msy"))
        if not with_catch:
            return Answer(np.nan, status, msy)
        draws = quantile(advice(values, settings)["rbc"], np.linspace(0.0005, 0.9995, 1000))
        large = settings.large_increase * model.catch[-4:].mean()
        return Answer(cautious_rbc(draws, learnt.rbc_quantile, large), status, msy)

    def loss(self, learnt: Learnt) -> float:
        """The quantile score of status and MSY in logs, which only honest estimates and limits make least."""
        if learnt not in self._losses:
            found = self.answer(learnt, with_catch=False)
            misses = np.log(np.array([[self.case.b_over_bmsy], [self.case.msy]]) / [found.status, found.msy])
            self._losses[learnt] = float(np.nansum(misses * (np.array([0.05, 0.5, 0.95]) - (misses < 0))))
        return self._losses[learnt]


def learn(fits: Sequence[Reweighted]) -> Learnt:
    """Two passes through the grid, from its middle.

    A stock has one vote, which its replays share, or half a vote if its index is simulated.
    """
    names = [fit.case.name for fit in fits]
    votes = [(1 if fit.case.is_real else 0.5) / names.count(fit.case.name) for fit in fits]

    def loss(option: Learnt) -> float:
        return float(np.dot(votes, [fit.loss(option) for fit in fits]))

    learnt = LEARNT._replace(**{name: each[len(each) // 2] for group in GRID for name, each in group.items()})
    for group in GRID * 2:
        options = [
            learnt._replace(**dict(zip(group, each, strict=True))) for each in product(*group.values())
        ]
        best = min(options, key=loss)
        learnt = best if loss(best) < (1 - LEAST_GAIN) * loss(learnt) else learnt
    latest = [fit for fit in fits if fit.case.is_real and not fit.case.years_back]
    for quantile in (0.35, 0.4, 0.45, 0.5):  # the most cautious, from ICES's up, that gives enough catch
        learnt = learnt._replace(rbc_quantile=quantile)
        record = record_of("", [fit.case for fit in latest], [fit.answer(learnt) for fit in latest])
        if record.typical >= LEAST_TYPICAL:
            break
    return learnt


def wide_fits(cases: Sequence[Case]) -> Iterator[Reweighted]:
    """Quick fits under priors that cover the whole grid, which owe nothing to the values that ship."""
    method = catalogue.METHODS["state-space"]
    wide = {"trend_prior": False, "process_error": 0.15, "process_error_sd": 0.7}
    for case in cases:
        settings = method.agreed({}, natural_mortality=case.natural_mortality, msy_prior_sd=0.5, **wide)
        with suppress(InputError):
            yield Reweighted(case, method.preview(case.stock, settings, None))


def learnt_without_each(fits: Sequence[Reweighted], folds: int) -> dict[str, Learnt]:
    """For each stock by name, the values that are learnt without its fold of stocks."""
    fold_of = {name: place % folds for place, name in enumerate(dict.fromkeys(fit.case.name for fit in fits))}
    learnt = [learn([fit for fit in fits if fold_of[fit.case.name] != fold]) for fold in range(folds)]
    return {name: learnt[fold] for name, fold in fold_of.items()}


def cross_validated(cases: Sequence[Case], results: Sequence[Any]) -> list[Answer | None]:
    """Each usable result, under the values that are learnt without its fold of stocks."""
    simulated = [replace(case, is_real=False) for case in cases_in(DATA / "assessed")]
    fits = list(wide_fits([*cases, *simulated]))
    print(f"Learnt from all: {learn(fits)}")
    learnt = learnt_without_each(fits, FOLDS)
    return [
        result and Reweighted(case, result).answer(learnt[case.name])
        for case, result in zip(cases, results, strict=True)
    ]


def results_of(method: catalogue.Method, cases: Sequence[Case], preset: Mapping[str, Any]) -> Iterator[Any]:
    with ThreadPoolExecutor(2) as pool:
        done = pool.map(lambda case: result_of(method, case, preset), cases)
        yield from tqdm(done, method.title, len(cases), disable=None)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=DATA / "real-indices")
    parser.add_argument("--methods", nargs="+", help="by default, all that give a catch from these data")
    parser.add_argument("--no-replays", action="store_true")
    parser.add_argument(
        "--learn", action="store_true", help="cross-validate, together with ../shared/data/assessed"
    )
    parser.add_argument("--write", action="store_true", help="renew the records that results show")
    options = parser.parse_args()
    if not (options.folder / "series.csv").is_file():
        parser.error(f"{options.folder} needs series.csv and truth.csv. Give a folder that has them.")
    cases = cases_in(options.folder, () if options.no_replays else REPLAYS)
    answers = {
        name: (title, [guess(case.stock) for case in cases]) for name, (title, guess) in GUESSES.items()
    }
    for method in catalogue.METHODS.values():
        if not (method.gives and method.needs) or cases[0].stock.lacks(method.needs):
            continue
        if options.methods and method.name not in options.methods:
            continue
        forms = [
            (one.name, one.title, one.preset) for one in method.strategies if method.name == "index-rule"
        ]
        for name, title, preset in forms or [(method.name, method.gives.title, {})]:
            results = list(results_of(method, cases, preset))
            answers[name] = title, [result and answer_of(result) for result in results]
        if method.name == "state-space" and options.learn:
            answers["cross-validated"] = "State-space model, cross-validated", cross_validated(cases, results)

    def records(is_replay: bool) -> dict[str, RealRecord]:
        kept = [i for i, case in enumerate(cases) if bool(case.years_back) == is_replay]
        return {
            name: record_of(title, [cases[i] for i in kept], [found[i] for i in kept])
            for name, (title, found) in answers.items()
            if kept
        }

    latest = records(False)
    print_records("In the last year", list(latest.values()))
    print_records("Replayed 5, 10 and 15 years earlier", list(records(True).values()))
    if "cross-validated" in latest:  # which is the record to trust
        latest["state-space"] = replace(latest.pop("cross-validated"), title=latest["state-space"].title)
    if options.write:
        plain = json.loads(PATH.read_text(encoding="utf-8")) | {
            name: asdict(one) for name, one in latest.items()
        }
        PATH.write_text(json.dumps(plain, indent=1) + "\n", encoding="utf-8")
    return int("state-space" in latest and not meets_targets(latest["state-space"]))


if __name__ == "__main__":
    sys.exit(main())
