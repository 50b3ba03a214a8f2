"""Whether a sample of lengths, and the fit to it, can be trusted. The thresholds are our own."""

from dataclasses import replace

import numpy as np

from sessf_widgets.methods.ages.lengths.biology import Biology
from sessf_widgets.methods.ages.lengths.estimates import Estimates
from sessf_widgets.methods.common.checks import Check, at_least, at_most
from sessf_widgets.methods.common.data_checks import RECENT_YEARS
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.lengths import LengthSamples
from sessf_widgets.words import percent

FEWEST_FITTED, FEWEST_USABLE, FEWEST_FIRM = 30, 100, 300
_FEWEST_EFFECTIVE = 50
_UNIT_RATIO = 3
_WIDEST_SPR = 0.5
"""Values of SPR further apart than this can lie on both sides of the target and the limit."""


def _graded(caution: Check, limit: float) -> Check:
    """A check that is only a caution until its value passes a further limit."""
    is_past = (caution.value - limit) * (limit - caution.threshold) > 0
    return replace(caution, threshold=float(limit)) if is_past else replace(caution, matters=False)


def of_life_history(samples: LengthSamples, biology: Biology) -> list[Check]:
    """Whether the life history was given, and suits the lengths that were sampled."""
    linf, long = biology.values["linf"], samples.quantile(0.95)
    remedy = (
        "If the lengths are in millimetres, set `length_unit`, or head them 'Length (mm)'."
        if long > linf
        else "Give `linf` in centimetres, and check the unit of the lengths."
    )
    return [
        at_least(
            "L∞ was given",
            not biology.is_guessed,
            1,
            "This stock's life history has not been given.",
            f"Set `linf`, `m_over_k` and `maturity_50` from a study of its growth, or choose a `species`. "
            f"The charts use an L∞ of {linf:g} cm, guessed from these same lengths.",
        ),
        at_most(
            "Factor between the long fish and L∞",
            max(long / linf, linf / long),
            _UNIT_RATIO,
            "The lengths and L∞ do not seem to be in the same unit.",
            f"One fish in 20 is over {long:,.4g} cm, and L∞ is {linf:,g} cm. {remedy}",
        ),
    ]


def of_fit(estimates: Estimates, row: int, samples: LengthSamples) -> list[Check]:
    """The checks of the sample in that row, and of the fit to it."""
    counts, linf = estimates.trials.counts[row, 1:-1], float(estimates.linf[row])
    fish, dispersion, longest_possible = (
        counts.sum(),
        estimates.fit.dispersion[row],
        linf * estimates.population.group_linf[-1],
    )
    longest_possible *= max(sex.linf for sex in estimates.population.sexes)
    too_long, longest = (
        counts[samples.edges[:-1] >= longest_possible].sum() / fish,
        samples.edges[:-1][counts > 0][-1],
    )
    f_over_m = estimates.values["f_over_m"][0, row]
    few = at_least(
        "Fish measured",
        fish,
        FEWEST_FIRM,
        f"Only {fish:,.0f} fish were measured.",
        f"A firm estimate needs {FEWEST_FIRM} or more. Measure more, or raise `sample_years`.",
    )
    past = at_most(
        "Share of fish too long for L∞",
        too_long,
        0.01,
        f"{percent(too_long)} of the fish are far longer than L∞.",
        f"The model has none over {longest_possible:,.3g} cm, and too short an L∞ hides fishing. Check "
        "`linf`, `length_cv` and that both are of the same kind of length, such as fork or total.",
    )
    heavy = at_most(
        "F/M",
        f_over_m,
        4,
        "Fishing mortality comes out implausibly high.",
        f"It is {f_over_m:.2g} times M. That can come from too long an L∞, or from dome-shaped selectivity "
        "or a sample of young fish. Check `linf`.",
    )
    late = at_most(
        "50% selectivity ÷ L∞",
        estimates.values["selection_50"][0, row] / linf,
        0.85,
        "In this fit, few fish are selected until they are nearly full-grown.",
        "F/M is then a guess about fish that hardly exist. Check `linf`, and pool more `sample_years`.",
    )
    short = at_least(
        "Longest fish ÷ L∞",
        samples.edges[1:][counts > 0][-1] / linf,
        0.7,
        "No fish comes near L∞.",
        "Either the stock is very heavily fished, or `linf` is not its own, or the gear misses large fish.",
    )
    misfit = f"χ² is {dispersion:.3g} times its degrees of freedom, and the intervals are widened to match."
    is_worthless = dispersion > 3 and fish / dispersion < _FEWEST_EFFECTIVE
    return [
        _graded(few, FEWEST_USABLE),
        _graded(past, 0.03),
        at_most(
            "Longest fish ÷ the model's longest",
            longest / longest_possible,
            1.25,
            f"A fish of {longest:,.4g} cm or more is far longer than L∞.",
            "The fit passes over it. Check its record.",
            matters=False,
        ),
        at_most(
            "χ² per degree of freedom",
            dispersion,
            max(3, fish / _FEWEST_EFFECTIVE) if is_worthless else 3,
            "The lengths do not have the shape of a steadily fished stock.",
            f"{misfit} Strong year classes, several gears and samples from few shots all do that. Try more "
            "`sample_years`, or the rows of one gear.",
            matters=bool(is_worthless),
        ),
        at_least(
            "F/M above zero",
            f_over_m,
            1e-3,
            "There are as many long fish as in an unfished stock, or more.",
            "Fishing is too light to measure, or `linf` is too short, or `m_over_k` is too high. Check both "
            "settings.",
        ),
        _graded(short, 0.6),
        _graded(heavy, 10),
        _graded(late, 1),
        at_most(
            "Width of SPR's interval",
            estimates.sampling_width[row],
            _WIDEST_SPR,
            "These lengths say little about SPR.",
            f"From sampling alone, its 90% interval is over {_WIDEST_SPR} wide. Measure more fish, or raise "
            "`sample_years`.",
        ),
        at_least(
            "The fit converged",
            estimates.fit.is_converged[row],
            1,
            "The fit did not converge.",
            "Check `linf`, or raise `sample_years`.",
        ),
    ]


def steady(spr: Floats, fish: Floats, pooled: int) -> Check:
    """`spr` and `fish` are by year. It matters if large samples disagree and the answer leaves some out."""
    recent = spr[-RECENT_YEARS:]
    firm = recent[fish[-RECENT_YEARS:] >= FEWEST_FIRM]
    matters = bool(pooled < len(recent) and len(firm) and np.ptp(firm) > _WIDEST_SPR)
    return at_most(
        "Range of SPR in the latest samples",
        np.ptp(recent),
        _WIDEST_SPR if matters else 0.2,
        f"SPR runs from {recent.min():.2f} to {recent.max():.2f} in the latest {len(recent)} samples.",
        "A stock seldom changes so fast, so the cause is probably recruitment or the sampling. Pool the "
        "years with `sample_years`.",
        matters=matters,
    )
