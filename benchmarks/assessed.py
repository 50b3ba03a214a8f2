"""Each method's record with simulated indices: python -m benchmarks.assessed [FOLDER] [--write]

FOLDER holds series.csv (Stock, Year, Catch, CPUE) and truth.csv (stock, natural_mortality, msy, b_over_bmsy,
final_biomass). The state-space model's defaults are scored as they ship, and these stocks helped to
learn them: `benchmarks.real_indices --learn` cross-validates that. It exits with 1 if a target is missed.
"""

import argparse
import json
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from tqdm import tqdm

from benchmarks.track_records import Assessed, mortality, others, score_of
from sessf_widgets import load_stock, state_space
from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.state_space.assessment import StateSpaceResult
from sessf_widgets.methods.biomass.state_space.priors import (
    upper_quartile,
)
from sessf_widgets.methods.biomass.track_record import PATH, TrackRecord

QUANTITIES = {"msy": "MSY", "b_over_bmsy": "B/B_MSY"}
MOST_ERROR = {"msy": 0.25, "b_over_bmsy": 0.33}
LEAST_ANSWERED, LEAST_HELD, MOST_WIDTH = 0.9, 0.8, 4.0

Estimates = dict[str, np.ndarray]
"""Each quantity's lower limit, estimate and upper limit."""


@dataclass(frozen=True, eq=False)
class Case:
    truth: pd.Series
    catch: np.ndarray
    result: StateSpaceResult | None
    """None if the model refused the stock."""


class Score(NamedTuple):
    count: int
    error: float
    held: float
    width: float


def stocks_in(folder: Path) -> list[Assessed]:
    series, truths = pd.read_csv(folder / "series.csv"), pd.read_csv(folder / "truth.csv", index_col="stock")
    return [
        (load_stock(series[series.Stock == name], stock=name), truth) for name, truth in truths.iterrows()
    ]


def fit_all(stocks: Sequence[Assessed], *, use_mortality: bool, seed: int) -> list[Case]:
    cases = []
    for stock, truth in tqdm(stocks, unit="stock", disable=None):
        try:
            result = state_space(
                stock, natural_mortality=mortality(truth) if use_mortality else None, seed=seed
            )
        except InputError as error:
            print(f"{truth.name}: {error}", file=sys.stderr)
            result = None
        cases.append(Case(truth, stock["catch"].values, result))
    return cases


def as_shipped(case: Case) -> Estimates:
    result = case.result
    return {name: np.insert(result.intervals[name], 1, getattr(result, name)) for name in QUANTITIES}


def ratios(cases: Sequence[Case], estimates: Sequence[Estimates], name: str) -> np.ndarray:
    """The estimates over the assessment's value, a row for each stock that has one."""
    rows = np.array([found[name] / case.truth[name] for case, found in zip(cases, estimates, strict=True)])
    return rows[~np.isnan(rows[:, 1])]


def score(rows: np.ndarray) -> Score:
    lower, estimate, upper = rows.T
    held = np.mean((lower <= 1) & (upper >= 1))
    return Score(len(rows), np.median(np.abs(estimate - 1)), held, np.median(upper / lower))


def spread_of_f_msy(cases: Sequence[Case]) -> float:
    """The standard deviation in logs of the assessed F_MSY about ωM, which is the width of that prior."""
    ratios = [
        truth.msy * truth.b_over_bmsy / truth.final_biomass / case.result.posterior.model.priors.rate.median
        for case in cases
        if (truth := case.truth).natural_mortality > 0
    ]
    return float(np.nanstd(np.log(ratios), ddof=1))


def print_row(title: str, answered: float, cases: Sequence[Case], estimates: Sequence[Estimates]) -> bool:
    """Return whether it meets every target."""
    cells, is_met = [title, f"{answered:.0%}"], answered >= LEAST_ANSWERED
    for name in QUANTITIES:
        found = score(ratios(cases, estimates, name))
        interval = [f"{found.held:.0%}", f"{found.width:.2f}"] if found.width > 1 else ["", ""]
        cells += [f"{found.error:.1%} of {found.count}", *interval]
        is_met &= found.error < MOST_ERROR[name] and found.held >= LEAST_HELD and found.width <= MOST_WIDTH
    print(f"| {' | '.join(cells)} |", flush=True)
    return is_met


def print_records(records: Iterable[TrackRecord]) -> None:
    print("\n| Method | Answers | MSY error | Held | Calibrated | B/B_MSY error | Held | Calibrated |")
    print("|---" * 8 + "|")
    for record in records:
        cells = [record.title, f"{record.answered:.0%} of {record.stocks}"]
        for found in (record.msy, record.b_over_bmsy):
            cells += [
                f"{found.error:.0%}" if found else "",
                f"{found.held:.0%}" if found and found.held is not None else "",
                f"{found.calibrated_held:.0%}, ×/÷ {found.calibration:.1f}"
                if found and found.calibration
                else "",
            ]
        print(f"| {' | '.join(cells)} |")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    default = Path(__file__).parents[2] / "shared" / "data" / "assessed"
    parser.add_argument("folder", nargs="?", type=Path, default=default)
    parser.add_argument("--no-mortality", action="store_true", help="give the model catch and index alone")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--write", action="store_true", help="renew the records that results show")
    arguments = parser.parse_args()
    if not all((arguments.folder / name).is_file() for name in ("series.csv", "truth.csv")):
        parser.error(f"{arguments.folder} needs series.csv and truth.csv. Give a folder that has them.")

    stocks = stocks_in(arguments.folder)
    cases = fit_all(stocks, use_mortality=not arguments.no_mortality, seed=arguments.seed)
    answered = [case for case in cases if case.result and case.result.standing != "unusable"]
    if not answered:
        sys.exit("The model answered for none of these stocks.")
    share = len(answered) / len(cases)
    print("| Method | Answers | MSY error | Held | Upper ÷ lower | B/B_MSY error | Held | Upper ÷ lower |")
    print("|---" * 8 + "|")
    naive = [{"msy": np.full(3, upper_quartile(case.catch)), "b_over_bmsy": np.ones(3)} for case in cases]
    print_row("Upper-quartile catch, and B = B_MSY", 1, cases, naive)
    is_met = print_row("Defaults", share, answered, [as_shipped(case) for case in answered])
    records = {}
    if not arguments.no_mortality:
        scores = (score_of(ratios(answered, list(map(as_shipped, answered)), name)) for name in QUANTITIES)
        records["state-space"] = TrackRecord("State-space model", len(cases), share, 0.9, *scores)
        print(f"\nThe assessed F_MSY varies about its prior by {spread_of_f_msy(answered):.2f} in logs.")

    checks = [check for case in cases if case.result for check in case.result.checks]
    print("\n| Failed check | Stocks | Unusable |\n|---|---|---|")
    for name, count in Counter(check.name for check in checks if not check.passed).most_common():
        fatal = sum(check.name == name and check.matters and not check.passed for check in checks)
        print(f"| {name.replace('|', '')} | {count} | {fatal} |")
    if records:
        records |= others(stocks)
        print_records(records.values())
    if records and arguments.write:
        plain = {name: asdict(record) for name, record in records.items()}
        PATH.write_text(json.dumps(plain, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
    return int(not is_met)


if __name__ == "__main__":
    sys.exit(main())
