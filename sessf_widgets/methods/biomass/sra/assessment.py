"""A whole stock reduction analysis of one stock."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.sra import sensitivity
from sessf_widgets.methods.biomass.sra.estimate import Estimate, estimate
from sessf_widgets.methods.biomass.sra.model import ASSUMED_DEPLETION, status_years
from sessf_widgets.methods.biomass.sra.sensitivity import Experiment, Sensitivity
from sessf_widgets.methods.biomass.sra.settings import ErrorSettings, SraSettings
from sessf_widgets.methods.biomass.surplus import summary
from sessf_widgets.methods.biomass.surplus.history import History, history_of
from sessf_widgets.methods.biomass.surplus.summary import Fan, Intervals, fan_of, intervals_of
from sessf_widgets.methods.biomass.track_record import RECORD, TrackRecord, track_record
from sessf_widgets.methods.common.checks import at_most
from sessf_widgets.methods.common.result import Result, output, usable
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import percent

FAN_DRAWS = 5000
"""The most trajectories held at once."""
UNTOUCHED = 0.85
"""A stock that the catches never take below this share of K says nothing of its productivity."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SraResult(Result):
    """Each estimate is the median of the draws, where there are draws."""

    method = "sra"

    stock: Stock
    settings: SraSettings
    history: History
    estimate: Estimate
    fan: Fan

    k: float = output(*summary.K)
    r: float = output(*summary.R)
    msy: float = output(*summary.MSY)
    b_msy: float = output(*summary.B_MSY)
    f_msy: float = output(*summary.F_MSY)
    depletion: float = output(*summary.DEPLETION)
    biomass_now: float = output(*summary.BIOMASS_NOW)
    msy_schaefer: float | None = output(
        "MSY, Schaefer part", "t", "The hybrid's rK/4, which is never below its MSY."
    )
    n: float | None = output(
        "n", "exponent", "Fletcher's shape in the hybrid, which is 2 for Schaefer's curve."
    )
    b_over_bmsy: float = output("B/B_MSY", "ratio", "The biomass after the last catch, over B_MSY.")
    status_year: int = output("Year of the status", "year", "The given status holds as this year starts.")
    intervals: Intervals = output(
        "Spread of draws",
        "as above",
        "The report's range of each estimate among the retained draws. It is not a confidence interval.",
    )
    calibrated_intervals: Intervals = output(
        "Calibrated intervals",
        "as above",
        "90% intervals for MSY and B/B_MSY, from this method's errors on fully assessed stocks.",
    )
    record: TrackRecord = output(*RECORD)
    retained: int | None = output("Draws kept", "count", "How many draws from the priors met the rules.")
    drawn: int | None = output("Draws tried", "count", "How many were drawn from the priors.")
    reliable: bool = usable("Result is usable")
    natural_mortality: float | None = output("Natural mortality, M", "a year", "As given, or as assumed.")
    omega: float | None = output("Omega, ω", "ratio", "F_MSY as a multiple of M, as given or as looked up.")
    assumed: tuple[str, ...] = output(
        "Assumed", "settings", "Inputs that were not given, and so are only guesses."
    )
    biomass: Annual = output(*summary.BIOMASS)

    @cached_property
    def sensitivities(self) -> tuple[Sensitivity, ...]:
        """The effect of each assumption. It takes a score of runs, so it is worked out when first read."""
        return sensitivity.sensitivities(self.history, self.settings, self.estimate)

    @property
    def swings(self) -> tuple[Sensitivity, ...]:
        """Another name for `sensitivities`."""
        return self.sensitivities

    @cached_property
    def experiments(self) -> dict[str, Experiment]:
        """The report's error experiments, by setting. They take up to 49 runs, made when first read."""
        return sensitivity.experiments(self.history, self.settings)

    @cached_property
    def comparison(self) -> dict[str, Estimate | InputError]:
        return sensitivity.comparison(self.history, self.settings)

    def interval_of(self, output: str) -> tuple[float, float] | None:
        return self.calibrated_intervals.get(output) or super().interval_of(output)

    def _columns(self) -> dict[str, Any]:
        return {
            **self.history.columns(),
            "biomass": self.fan.median,
            "biomass_lower": self.fan.lower,
            "biomass_upper": self.fan.upper,
        }


def record_name(settings: SraSettings) -> str:
    """A method does better when it is told the final status, so each way of telling it is scored apart."""
    given = "biomass" if settings.final_biomass or settings.final_f else "assumed"
    return f"{settings.method}, {'depletion' if settings.final_depletion else given}"


def _calibrated(medians: dict[str, float], record: TrackRecord) -> Intervals:
    scores = {"msy": record.msy, "b_over_bmsy": record.b_over_bmsy}
    return {
        name: (medians[name] / score.calibration, medians[name] * score.calibration)
        for name, score in scores.items()
        if score and score.calibration
    }


def compute(stock: Stock, settings: SraSettings) -> SraResult:
    """K, r, MSY and depletion from a catch history and a final status, by stock reduction analysis.

    Chase-catch solves for K at r = 2ωM. CSSRA and Catch-BRP draw r and K, and retain the pairs that could
    have given the catches.

    References
    ----------
    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. §5.6 and §5.7.

    Examples
    --------
    >>> result = sessf.sra("simulated-stock", method="chase-catch", natural_mortality=0.2, omega=0.866)
    >>> round(result.r, 4), round(result.k, -3)  # simulated with a K of 10,000 t
    (0.3464, 10000.0)
    """
    history = history_of(stock, settings)
    reduction = estimate(history, settings)
    shown = reduction.draws.where(slice(FAN_DRAWS))
    fan = fan_of(reduction.model.paths(shown) * shown.k, settings.interval_level)
    medians = {name: reduction.median(name) for name in reduction.values}

    record = track_record(record_name(settings))

    warnings, assumed = list(reduction.warnings), []
    assumptions = list(reduction.productivity.assumptions if reduction.productivity else ())
    if reduction.productivity and settings.natural_mortality is None:
        assumed.append("natural_mortality")
    if not any(getattr(settings, name) for name in settings.alternatives):
        assumed.append("final_depletion")
        assumptions.append(f"a final depletion of {ASSUMED_DEPLETION:g}")
        warnings.insert(
            0,
            f"No final status was given, so a depletion of {ASSUMED_DEPLETION:g} is assumed, and the answer "
            "follows from it. Set `final_depletion`, `final_biomass` or `final_f`.",
        )
    assumptions += [
        f"a {spec.label[0].lower()}{spec.label[1:]} of {error:+.0%}"
        for name, spec in ErrorSettings.specs().items()
        if (error := getattr(settings, name)) and name not in settings.idle()
    ]
    year = history.period[0] + reduction.model.at
    if year < status_years(history, settings)[1]:
        warnings.append(
            f"The status is for {year}, so the stock since then follows from the model alone. The calibrated "
            "intervals were learnt with a status in the last year, and may be too narrow."
        )
    lowest = fan.median.min() / medians["k"]
    depleted = at_most(
        "Lowest depletion",
        lowest,
        UNTOUCHED,
        f"The catches never take the stock below {percent(lowest)} of K, so they say almost nothing of its "
        "productivity.",
        "The MSY only restates the assumptions: check the final status.",
    )
    if not settings.has("initial_depletion"):
        warnings += history.late_start("lower `initial_depletion`")
        assumptions += history.unfished_start()

    return SraResult(
        stock=stock,
        settings=settings,
        warnings=(*warnings, *history.warnings),
        history=history,
        estimate=reduction,
        fan=fan,
        k=medians["k"],
        r=medians["r"],
        msy=medians["msy"],
        b_msy=medians["b_msy"],
        f_msy=medians["f_msy"],
        depletion=medians["depletion"],
        biomass_now=medians["biomass_now"],
        msy_schaefer=medians.get("msy_schaefer"),
        n=medians.get("n"),
        intervals=intervals_of(reduction.values, settings.interval_level) if reduction.sample else {},
        b_over_bmsy=medians["b_over_bmsy"],
        status_year=year,
        calibrated_intervals=_calibrated(medians, record),
        record=record,
        retained=reduction.sample.kept.size if reduction.sample else None,
        drawn=reduction.sample.drawn if reduction.sample else None,
        natural_mortality=reduction.productivity.natural_mortality if reduction.productivity else None,
        omega=reduction.productivity.omega if reduction.productivity else None,
        assumed=tuple(assumed),
        checks=(depleted, *([reduction.sample.check] if reduction.sample else [])),
        assumptions=tuple(assumptions),
        biomass=Annual.known(history.biomass_years, fan.median),
    )
