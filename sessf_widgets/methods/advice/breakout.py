"""Whether the index has stayed within what was expected of it when the TAC was last set.

The index is expected to stay at its recent geometric mean. The range around that comes from the errors that
the same forecast would have made in the index's own past. The rule and its thresholds are this project's own.
"""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from sessf_widgets.methods.advice.settings import AdviceSettings
from sessf_widgets.stocks.annual import Annual, Floats, Years

FEWEST_ERRORS = 5


@dataclass(frozen=True, eq=False)
class IndexCheck:
    index: Annual
    data_to: int
    """The last year of data in the last assessment."""
    level: float
    expected: float
    years: Years
    """The later years that have an index."""
    lower: Floats
    upper: Floats
    status: Literal["within", "above", "below"]

    @property
    def observed(self) -> Floats:
        return self.index.on(self.years)

    @property
    def years_outside(self) -> Years:
        return self.years[(self.observed < self.lower) | (self.observed > self.upper)]

    def to_dict(self) -> dict[str, Any]:
        single = {name: getattr(self, name) for name in ("status", "data_to", "level", "expected")}
        return single | {
            name: getattr(self, name).tolist() for name in ("years", "observed", "lower", "upper")
        }


def index_check(index: Annual, data_to: int, settings: AdviceSettings) -> IndexCheck | None:
    """None if the index has no year after `data_to`, or too few before it to show its usual changes."""
    from scipy.special import stdtrit

    is_past = (index.years <= data_to) & (index.values > 0)
    past = Annual(index.years[is_past], np.log(index.values[is_past]))
    later, window = index.years[index.years > data_to], settings.expected_years
    if not len(later) or len(past) < window + FEWEST_ERRORS:
        return None
    means = np.convolve(past.values, np.full(window, 1 / window), "valid")
    origins, reach = past.years[window - 1 :], []
    for ahead in later - origins[-1]:
        for known in range(
            ahead, 0, -1
        ):  # further ahead than the past can show, errors grow as in a random walk
            errors = Annual.known(origins, past.on(origins + known) - means).values
            if len(errors) >= FEWEST_ERRORS:
                spread = np.sqrt(np.mean(errors**2) * ahead / known)
                reach.append(stdtrit(len(errors), (1 + settings.expected_level) / 2) * spread)
                break
        else:
            return None
    expected, factor = float(np.exp(means[-1])), np.exp(np.array(reach) + 1e-9)
    observed, lower, upper = index.on(later), expected / factor, expected * factor
    last = slice(-settings.breakout_years, None)
    status: Literal["within", "above", "below"] = "within"
    if len(later) >= settings.breakout_years:
        status = (
            "below" if all((observed < lower)[last]) else "above" if all((observed > upper)[last]) else status
        )
    return IndexCheck(index, data_to, settings.expected_level, expected, later, lower, upper, status)
