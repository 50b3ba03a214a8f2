"""The CPUE gradient rule, original and revised: Zhou et al. (2013) §5.4 and Appendix 2."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ConfigDict

from sessf_widgets import homes
from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.catches import Catches, DiscardSettings, account, weighted_recent
from sessf_widgets.methods.common.cpue import recent_period, surveyed
from sessf_widgets.methods.common.data_checks import near_recent_catch, still_caught, up_to_date
from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.settings import setting, tonnage
from sessf_widgets.stocks.annual import Floats, years_in
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import span


class GradientSettings(DiscardSettings):
    model_config = ConfigDict(title="Gradient rule")
    table = "gradient"

    current_tac: float | None = tonnage(
        "Current TAC",
        "The total allowable catch now in force, which the revised rule adjusts.",
        home=homes.TAC_STEPS,
    )
    rule: Literal["original", "revised"] | None = setting(
        None,
        "Rule",
        "Original adjusts mean catch; revised, the TAC. If not set, revised when there is a TAC.",
    )
    recent_years: int = setting(
        4, "Recent years", "How many of the latest years make the trend.", slider=(2, 10, 1), ge=2, le=50
    )
    response: float = setting(
        1.0,
        "Response",
        "The rule's α: at 1, a 5% yearly rise in CPUE adds 5%.",
        slider=(0, 3, 0.1),
        ge=0,
        le=10,
    )
    weight_discards: bool = setting(
        False,
        "Weight the discards",
        "Take mean catch as mean landings plus weighted discards, not mean removals.",
    )

    def unused(self) -> dict[str, str]:
        return super().unused() | self.unless(self.weight_discards, "`weight_discards` is on", "weights")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GradientResult(Result):
    method = "gradient"

    stock: Stock
    settings: GradientSettings
    catches: Catches

    recent_period: tuple[int, int] = output("Recent years", "years", "The years that make the trend.")
    cpue_recent: float = output("Recent CPUE", "CPUE units", "Mean catch per unit of effort in those years.")
    slope: float = output("Slope", "CPUE units a year", "The least-squares slope of CPUE on year.")
    gradient: float = output("Gradient", "a year", "The slope as a share of recent CPUE.")
    multiplier: float = output(
        "Multiplier", "ratio", "One plus the response times the gradient, at least zero."
    )
    mean_catch: float = output("Mean catch", "t", "Mean yearly landings plus discards in the recent years.")
    tac_original: float = output("TAC, original rule", "t", "The multiplier times the mean catch.")
    tac_revised: float | None = output("TAC, revised rule", "t", "The multiplier times the current TAC.")
    rule: str = output("Rule", "name", "Which of the two gives the TAC.")
    tac: float = output(
        "Indicative TAC",
        "t",
        "The total allowable catch from that rule. The management authority sets the real one.",
    )

    def _columns(self) -> dict[str, Any]:
        return self.catches.by_year(cpue=self.stock["cpue"])


def cpue_slope(cpue: ArrayLike, years: ArrayLike | None = None) -> Floats:
    """The least-squares slope on years that lie along the last axis, by default in a row (equation 0.3)."""
    values = np.asarray(cpue, dtype=float)
    apart = np.arange(values.shape[-1], dtype=float) if years is None else np.asarray(years, dtype=float)
    apart = apart - apart.mean()
    return np.asarray(values @ apart / (apart @ apart))


def cpue_gradient(cpue: ArrayLike, years: ArrayLike | None = None) -> Floats:
    """The slope as a share of the mean, which makes it the same in any unit of CPUE."""
    return np.asarray(cpue_slope(cpue, years) / np.asarray(cpue).mean(axis=-1))


def multiplier_for(gradient: ArrayLike, response: float) -> Floats:
    """1 + α·gradient (equation 5-5), which the report does not floor at zero."""
    return np.asarray(np.maximum(0, 1 + np.multiply(response, gradient)))


def compute(stock: Stock, settings: GradientSettings) -> GradientResult:
    r"""The TAC from the recent trend in CPUE, by the original and the revised gradient rule.

    The gradient is the regression slope of recent CPUE over its mean. The original rule applies it to the
    mean catch, and the revised rule to the current TAC.

    References
    ----------
    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. §5.4 and Appendix 2.

    Examples
    --------
    >>> table = "year,catch,cpue\n2020,90,0.85\n2021,95,0.95\n2022,100,1.05\n2023,105,1.15"
    >>> result = sessf.gradient(table, current_tac=200)
    >>> round(result.gradient, 3), round(result.tac)
    (0.1, 220)
    """
    stock.require("catch", "cpue")
    catches = account(stock, settings)
    period, warnings = recent_period(stock["cpue"], catches, settings.recent_years)
    recent, of_gaps = surveyed(stock["cpue"], period, "recent_years")
    cpue, warnings = recent.values, warnings + of_gaps
    if not cpue.any():
        raise InputError(
            f"CPUE is zero throughout {span(period)}, which gives no gradient. Raise `recent_years`.",
            setting="recent_years",
        )
    gradient = float(cpue_gradient(cpue, recent.years))
    multiplier = float(multiplier_for(gradient, settings.response))

    if settings.weight_discards:  # equation 0.4
        discards, of_discards = weighted_recent(catches.discards, period[1], settings.weights, "discards")
        landings = catches.landings.throughout(period, "catch", "recent_years")
        mean_catch = float(landings.mean()) + (discards.mean if discards else 0)
        warnings += of_discards
    else:
        mean_catch = float(catches.removals_throughout(period, "recent_years").mean())

    original = multiplier * mean_catch
    revised = None if settings.current_tac is None else multiplier * settings.current_tac
    rule = settings.rule or ("original" if revised is None else "revised")
    tac = original if rule == "original" else revised
    if tac is None:
        raise InputError(
            "The revised rule adjusts the TAC now in force. Set `current_tac`.", setting="current_tac"
        )
    if rule == "original":
        warnings.append("The original rule ratchets the TAC down whenever it is not fully caught.")
    if multiplier == 0:
        warnings.append("CPUE is falling so fast that the rule gives a TAC of zero.")

    return GradientResult(
        stock=stock,
        settings=settings,
        warnings=(
            *warnings,
            *catches.warnings_about(years_in(period)),
        ),
        checks=(
            still_caught(stock["cpue"], tac),
            up_to_date("index", period[1], catches.landings.period[1]),
            near_recent_catch(tac, catches.removals, settings),
        ),
        catches=catches,
        recent_period=period,
        cpue_recent=float(cpue.mean()),
        slope=float(cpue_slope(cpue, recent.years)),
        gradient=gradient,
        multiplier=multiplier,
        mean_catch=mean_catch,
        tac_original=original,
        tac_revised=revised,
        rule=rule,
        tac=tac,
    )
