"""The catch-rate series that the empirical rules read, and its recent years."""

import numpy as np
from numpy.typing import ArrayLike

from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.catches import Catches
from sessf_widgets.methods.common.data_checks import USUAL_LAG
from sessf_widgets.stocks.annual import Annual, Floats, Years
from sessf_widgets.words import span, year_list


def raised_for_discards(cpue: Floats | float, discards: Floats, landings: Floats) -> Floats:
    return cpue * (discards / np.where(landings == 0, np.inf, landings) + 1)


def with_discards(cpue: Annual, catches: Catches) -> Annual:
    """CPUE × (D/C + 1), rescaled to a mean of 1 (Sporcic 2023 §5.2.1).

    A year with no discard estimate, or no landings to divide by, is left out.
    """
    landings = catches.landings.on(cpue.years)
    landings[landings == 0] = float("nan")
    raised = Annual.known(
        cpue.years, raised_for_discards(cpue.values, catches.discards.on(cpue.years), landings)
    )
    return Annual.known(raised.years, raised.values / raised.values.mean()) if raised.values.any() else raised


def split_noise(noise: float, error: Annual, years: Years) -> tuple[float, Floats]:
    """Divide a series' scatter in logs between its known sampling errors and the rest.

    It gives the share of each residual that the sampling errors leave, and each year's own. So the scatter is
    never counted twice, and is never taken as less than those errors.
    """
    known = error.on(years)
    typical = float(np.mean(error.values**2))
    share = np.sqrt(max(0, 1 - typical / noise**2)) if noise else 0
    return float(share), np.where(np.isnan(known), np.sqrt(typical), known)


def recent_period(cpue: Annual, catches: Catches, length: int) -> tuple[tuple[int, int], list[str]]:
    """The last `length` years up to the latest CPUE, with warnings."""
    first, last = cpue.period
    if last - length + 1 < first:
        raise InputError(
            f"The CPUE covers only {span(cpue.period)}, and the last {length} years are needed. "
            "Add earlier years, or lower `recent_years`.",
            setting="recent_years",
        )
    period = (last - length + 1, last)
    later = catches.landings.years[catches.landings.years > last]
    if not 0 < len(later) <= USUAL_LAG:  # a longer lag fails a check
        return period, []
    return period, [
        f"There is catch but no CPUE for {year_list(later)}, so the recent years are {span(period)}."
    ]


def fewest_surveyed(length: ArrayLike) -> np.ndarray:
    """Our own rule: two values in up to five years, three in more, and always a quarter of them."""
    length = np.asarray(length)
    return np.asarray(np.minimum(length, np.maximum(np.where(length > 5, 3, 2), np.ceil(length / 4))))


def surveyed(cpue: Annual, period: tuple[int, int], setting: str) -> tuple[Annual, list[str]]:
    """The values in the period that `setting` chose, with a caution on any years that have none."""
    inside = (cpue.years >= period[0]) & (cpue.years <= period[1])
    found, length = Annual(cpue.years[inside], cpue.values[inside]), period[1] - period[0] + 1
    if len(found) == length:
        return found, []
    missing = f"There is no CPUE for {year_list(cpue.gaps(period))}"
    if len(found) < (fewest := int(fewest_surveyed(length))):
        raise InputError(
            f"{missing}, and {span(period)} needs at least {fewest} values. Supply more, or widen "
            f"`{setting}`.",
            setting=setting,
        )
    return found, [f"{missing}, so {span(period)} rests on the {len(found)} years that have one."]
