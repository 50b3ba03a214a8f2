"""ICES's rules for stocks with an index, as Fischer's cat3advice has them, and its older 2-over-3 rule."""

import numpy as np

from sessf_widgets import homes
from sessf_widgets.errors import InputError
from sessf_widgets.methods.own.data import RuleData
from sessf_widgets.settings import FRACTION, setting
from sessf_widgets.spellings import FIRST_YEAR, LAST_YEAR, YearRange
from sessf_widgets.stocks.lengths import LengthSamples

TRIGGER_YEAR = setting(
    None,
    "Trigger year",
    "The agreed year of the lowest index. If not set, the lowest so far.",
    ge=FIRST_YEAR,
    le=LAST_YEAR,
)
TRIGGER = setting(
    1.4, "Trigger", "As a multiple of the index in that year.", slider=(1, 4, 0.1), ge=0, le=100
)
MULTIPLIER = setting(None, "Precaution, m", "If not set, the rule's own.", slider=(0.3, 1, 0.05), gt=0, le=2)
GROWTH_K = setting(
    None, "Growth rate, k", "Of von Bertalanffy's curve. It chooses m.", home=homes.BIOLOGY, gt=0, le=10
)
LENGTH_RATIO = setting(
    None,
    "Length ratio, f",
    "Mean length over the reference length. If not set, from the lengths.",
    slider=(0.5, 1.5, 0.01),
    gt=0,
    le=5,
)
LINF = setting(None, "L∞", "In cm, for the reference length.", home=homes.BIOLOGY, gt=0, le=5000)
FIRST_CAPTURE = setting(
    None, "Length at first capture", "In cm. If not set, from the last five samples.", gt=0, le=5000
)
REFERENCE_LENGTH = setting(
    None, "Reference length", "In cm. If not set, 0.75 of that plus 0.25 L∞.", gt=0, le=5000
)
HARVEST_YEARS = setting(
    None, "Harvest years", "Those whose harvest rate is the target. If not set, those with f of 1 or more."
)
HARVEST_SHARE = setting(
    1.0,
    "Share of that rate",
    "The target, as a multiple of their mean.",
    slider=(0.2, 1.5, 0.02),
    gt=0,
    le=10,
)
INDEX_YEARS = setting(
    1, "Years of index", "How many of the latest are averaged.", slider=(1, 5, 1), ge=1, le=20
)
SURVIVAL = setting(
    0.0,
    "Discard survival",
    "The share of discards that live.",
    unit=FRACTION,
    slider=(0, 1, 0.05),
    ge=0,
    le=1,
)
DISCARD_RATE = setting(
    None,
    "Discard rate",
    "As a share of the catch. If not set, the last three years'.",
    unit=FRACTION,
    ge=0,
    lt=1,
)
LATEST = setting(2, "Latest values", "How many are averaged above the line.", slider=(1, 5, 1), ge=1, le=50)
EARLIER = setting(
    3, "Earlier values", "How many before those are averaged below it.", slider=(1, 10, 1), ge=1, le=50
)
BUFFER = setting(False, "Precautionary buffer", "Take a further 20% off.")


def recent_removals(data: RuleData) -> float:
    """The mean of the last three years, in tonnes."""
    if np.isnan(latest := data.removals[-3:]).all():
        raise InputError("There is no catch in the last three years. Add it.")
    return float(np.nanmean(latest))


def _previous(data: RuleData) -> float:
    if data.previous_rbc is None:
        data.assume("that the previous advice was the mean catch of the last three years")
        return recent_removals(data)
    if not data.previous_rbc:
        data.caution(
            "The previous advice is zero, which traps this rule at zero. Set `previous_rbc` to restart it."
        )
    return data.previous_rbc


def _mean_index(data: RuleData, first: int, last: int) -> float:
    """Over calendar years counted back from the index's last, which is 0. A missing value is left out."""
    back = data.index.years[-1] - data.index.years
    if not (inside := (back <= first) & (back >= last)).any():
        raise InputError(
            f"The index has no value from {first} to {last} years before its last. Add more years."
        )
    return float(data.index.values[inside].mean())


def _ratio(latest: float, earlier: float) -> float:
    if not earlier:
        raise InputError("The index is zero in all the earlier years, so it has no trend. Use another rule.")
    return latest / earlier


def _safeguard(data: RuleData, now: float, trigger_year: int | None, multiple: float) -> float:
    """b = min(1, I / trigger)."""
    years, values = data.index.years, data.index.values
    if trigger_year is None:
        data.assume(f"that the trigger was agreed in the index's lowest year, {years[values.argmin()]}")
    elif trigger_year not in years:
        raise InputError(
            f"The index has no value in {trigger_year}. Change `trigger_year`.", setting="trigger_year"
        )
    trigger = multiple * data.agreed(
        "lowest", lambda: float(values[years == trigger_year][0] if trigger_year else values.min())
    )
    if not trigger:
        data.caution(
            "The trigger is zero, so the safeguard never acts. Set `trigger_year` to a year with fish."
        )
    return min(1, now / trigger) if trigger else 1


def _stable(advice: float, previous: float, safeguard: float) -> dict[str, float]:
    """Held between 0.7 and 1.2 of the previous advice, unless the index is below its trigger."""
    held = min(max(advice, 0.7 * previous), 1.2 * previous) if safeguard == 1 else advice
    return {
        "rbc": held,
        "before_stability": advice,
        "safeguard": safeguard,
        "multiplier": held / previous if previous else np.nan,
    }


def _length_ratios(
    data: RuleData,
    lengths: LengthSamples,
    linf: float | None,
    first_capture: float | None,
    reference: float | None,
) -> np.ndarray:
    """For each sample, the mean length from first capture up, over 0.75 Lc + 0.25 L∞."""
    sizes = lengths.middles

    def half_of_the_fullest() -> float:
        pooled = lengths.counts[-5:].sum(axis=0)
        return float(sizes[np.argmax(pooled >= pooled.max() / 2)])

    first = first_capture or data.agreed("first capture", half_of_the_fullest)
    counts = lengths.counts * (sizes >= first - 1e-9)
    means = counts @ sizes / np.maximum(counts.sum(axis=1), 1e-300)
    return np.asarray(means / (reference or 0.75 * first + 0.25 * (linf or np.nan)))


def rb(
    data: RuleData,
    trigger_year: int | None = TRIGGER_YEAR,
    trigger: float = TRIGGER,
    precaution: float | None = MULTIPLIER,
) -> dict[str, float]:
    """A′ = A r b m, with m = 0.5. The trend r is the last two years' index over the three before."""
    previous, trend = _previous(data), _ratio(_mean_index(data, 1, 0), _mean_index(data, 4, 2))
    safeguard = _safeguard(data, data.index.values[-1], trigger_year, trigger)
    return _stable(previous * trend * safeguard * (precaution or 0.5), previous, safeguard) | {"trend": trend}


def rfb(
    data: RuleData,
    trigger_year: int | None = TRIGGER_YEAR,
    length_ratio: float | None = LENGTH_RATIO,
    growth_k: float | None = GROWTH_K,
    trigger: float = TRIGGER,
    precaution: float | None = MULTIPLIER,
    linf: float | None = LINF,
    first_capture: float | None = FIRST_CAPTURE,
    reference_length: float | None = REFERENCE_LENGTH,
) -> dict[str, float]:
    """A′ = A r f b m. It is rb with the length ratio f, and an m of 0.95 for k under 0.2, or else 0.9."""
    if length_ratio is None and (linf or reference_length) and (lengths := data.lengths):
        length_ratio = float(_length_ratios(data, lengths, linf, first_capture, reference_length)[-1])
    if length_ratio is None:
        data.assume("that the mean length is at its reference")
    if not (precaution or growth_k):
        data.assume("that the growth rate lies between 0.2 and 0.32")
    elif not precaution and growth_k and growth_k >= 0.32:
        data.caution("ICES uses this rule only for a growth rate under 0.32. Try chr.")
    ratio, usual = 1 if length_ratio is None else length_ratio, 0.95 if growth_k and growth_k < 0.2 else 0.9
    if not ratio:
        raise InputError("No fish in the last sample reach the length at first capture. Set `first_capture`.")
    return rb(data, trigger_year, trigger, ratio * (precaution or usual)) | {
        "length_ratio": ratio,
        "precaution": precaution or usual,
    }


def chr_rule(
    data: RuleData,
    trigger_year: int | None = TRIGGER_YEAR,
    harvest_years: YearRange | None = HARVEST_YEARS,
    harvest_share: float = HARVEST_SHARE,
    index_years: int = INDEX_YEARS,
    trigger: float = TRIGGER,
    precaution: float | None = MULTIPLIER,
    discard_survival: float = SURVIVAL,
    discard_rate: float | None = DISCARD_RATE,
    linf: float | None = LINF,
    first_capture: float | None = FIRST_CAPTURE,
    reference_length: float | None = REFERENCE_LENGTH,
) -> dict[str, float]:
    """A′ = I H b m, with m = 0.5. H is the mean of dead catch ÷ index in years when f was 1 or more."""

    def mean_harvest_rate() -> float:
        rates = (data.catch + (1 - discard_survival) * data.discards) / np.where(
            data.cpue > 0, data.cpue, np.nan
        )
        is_used = ~np.isnan(rates)
        if harvest_years:
            is_used &= (data.years >= harvest_years[0]) & (data.years <= harvest_years[1])
        elif (linf or reference_length) and (lengths := data.lengths):
            ratios = _length_ratios(data, lengths, linf, first_capture, reference_length)
            is_used &= np.isin(data.years, lengths.years[ratios >= 1]) if (ratios >= 1).any() else True
            if not (ratios >= 1).any():
                data.assume("that the mean harvest rate was sustainable, though no year's lengths show it")
        else:
            data.assume("that the mean harvest rate was sustainable")
        if not is_used.any():
            raise InputError(
                "None of those years has a catch and an index. Set `harvest_years`.", setting="harvest_years"
            )
        return float(rates[is_used].mean())

    rate, now = (
        harvest_share * data.agreed("harvest rate", mean_harvest_rate),
        _mean_index(data, index_years - 1, 0),
    )
    if discard_rate is None:
        discard_rate = data.discards[-3:].mean() / (recent_removals(data) or 1) if discard_survival else 0
    dead, safeguard = (
        1 - discard_survival * discard_rate,
        _safeguard(data, now, trigger_year, trigger),
    )
    advice = now * rate * safeguard * (precaution or 0.5)
    return _stable(advice / dead, _previous(data), safeguard) | {"harvest_rate": rate, "dead_catch": advice}


def two_over_three(
    data: RuleData, latest_values: int = LATEST, earlier_values: int = EARLIER, buffer: bool = BUFFER
) -> dict[str, float]:
    """A′ = A × the last two index values over the three before, held between 0.8 and 1.2."""
    values, count = data.index.values, latest_values + earlier_values
    if len(values) < count:
        raise InputError(
            f"The index has {len(values)} values, and {count} are needed. Lower `earlier_values`.",
            setting="earlier_values",
        )
    trend = _ratio(values[-latest_values:].mean(), values[-count:-latest_values].mean())
    multiplier = min(max(trend, 0.8), 1.2) * (0.8 if buffer else 1)
    return {"rbc": _previous(data) * multiplier, "trend": trend, "multiplier": multiplier}
