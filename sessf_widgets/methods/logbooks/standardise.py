"""A whole CPUE standardisation, and the Tier 4 advice that follows from it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.catch_rates.tier4.assessment import Tier4Result, as_agreed
from sessf_widgets.methods.catch_rates.tier4.settings import Tier4Settings
from sessf_widgets.methods.common.checks import Standing, standing_of, worst
from sessf_widgets.methods.common.data_checks import still_caught
from sessf_widgets.methods.common.one_thread import one_thread
from sessf_widgets.methods.common.result import RBC_STANDING, Result, output
from sessf_widgets.methods.logbooks import yearly_stock
from sessf_widgets.methods.logbooks.delta import DeltaModel
from sessf_widgets.methods.logbooks.empty_years import ERROR_WHEN_EMPTY, YearlyIndex
from sessf_widgets.methods.logbooks.index import Effects, IndexModel, NestedModel
from sessf_widgets.methods.logbooks.models import fitted
from sessf_widgets.methods.logbooks.selection import Removal, logbook_of
from sessf_widgets.methods.logbooks.settings import StandardiseSettings
from sessf_widgets.methods.logbooks.terms import effort_column
from sessf_widgets.stocks.annual import Floats, Years
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import year_list

if TYPE_CHECKING:
    from sessf_widgets.methods.biomass.production.assessment import ProductionResult

_INDEX = "mean of 1"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StandardiseResult(Result):
    method = "standardise"

    stock: Stock
    settings: StandardiseSettings
    model: IndexModel
    yearly: YearlyIndex
    advice: Tier4Result | None
    """The Tier 4 assessment on this index, if its years allow one."""

    factors: tuple[str, ...] = output("Factors", "names", "The terms of the model, in order.")
    shots: int = output("Shots used", "count", "Those left after the filters that the model can use.")
    parameters: int = output("Coefficients", "count", "How many the model estimates.")
    r_squared: float = output(
        "R²",
        "fraction",
        "The share that it explains of the variance in log catch rate, among shots with a catch. For the "
        "Tweedie model, the share of the deviance.",
    )
    sigma: float | None = output(
        "Residual error",
        "log units",
        "The standard deviation of a shot with a catch, about a log-normal fit.",
    )
    tweedie_power: float | None = output(
        "Tweedie power", "exponent", "The p in: variance of a catch = dispersion × mean to the power p."
    )
    dispersion: float | None = output("Tweedie dispersion", "kg^(2 − p)", "From the Pearson residuals.")
    years: Years = output("Years", "years", "Those with usable shots, or with fishing and no catch.")
    index: Floats = output("Index", _INDEX, "Each year's catch rate, with the other factors held constant.")
    se: Floats = output("Standard error", "log units", "That of each year against the first with a catch.")
    relative_error: Floats = output(
        "Relative error", "log units", "The standard error of each year against the mean of all years."
    )
    lower: Floats = output("Lower limit", _INDEX, "The low end of each year's interval.")
    upper: Floats = output("Upper limit", _INDEX, "The high end of each year's interval.")
    geometric_mean: Floats = output(
        "Geometric mean", _INDEX, "Each year's catch rate among shots with a catch, not standardised."
    )
    zero_share: Floats = output("Empty shots", "fraction", "The share of each year's that caught nothing.")
    chance_of_catch: Floats | None = output(
        "Chance of a catch",
        "fraction",
        "The delta-lognormal model's first part, for the same shots each year.",
    )
    models: tuple[NestedModel, ...] = output("Nested models", "various", "The fit as each term is added.")
    influence: dict[str, Floats] = output(
        "Influence", "ratio", "How much each term raised each year's unstandardised catch rate."
    )
    overall_influence: dict[str, float] = output(
        "Overall influence", "fraction", "How far a term moves the catch rate in a typical year, either way."
    )
    influence_trend: dict[str, float] = output(
        "Trend in influence", "fraction a year", "How fast a term raised the unstandardised catch rate."
    )
    removed: tuple[Removal, ...] = output("Removed", "shots and t", "What each filter and fault left out.")
    rbc: float | None = output("RBC", "t", "The Tier 4 recommended biological catch from this index.")
    rbc_standing: Standing | None = output(*RBC_STANDING)

    @cached_property
    def effects(self) -> dict[str, Effects]:
        """Each term's coefficients and their standard errors. No vessel is named.

        Those of the delta-lognormal model are for the rate when there is a catch.
        """
        return {term: self.model.effects(term) for term in self.factors}

    @property
    def reference_years(self) -> tuple[int, int]:
        return self.advice.reference_years if self.advice else (int(self.years[0]), int(self.years[-1]))

    def as_stock(self) -> Stock:
        """The stock with this index and its errors as its CPUE, and without the shots."""
        return _indexed(self.stock, self.yearly, self.settings)

    def tier4(self, **settings: Any) -> Tier4Result:
        """The Tier 4 assessment on this index. Keywords are its settings."""
        return as_agreed(self.as_stock(), **settings)

    def production(self, **settings: Any) -> "ProductionResult":
        """A production model fitted to this index. Keywords are its settings."""
        from sessf_widgets.methods.biomass.production.assessment import compute
        from sessf_widgets.methods.biomass.production.settings import ProductionSettings

        stock = self.as_stock()
        return compute(stock, ProductionSettings.agreed(stock.agreed, **settings))

    def _columns(self) -> dict[str, Any]:
        names = ("index", "se", "lower", "upper", "geometric_mean", "zero_share")
        return {"year": self.years, **{name: getattr(self, name) for name in names}}


def _indexed(stock: Stock, index: YearlyIndex, settings: StandardiseSettings) -> Stock:
    indexed = yearly_stock.with_index(stock, index)
    if settings.reference_years is None:
        return indexed
    return yearly_stock.agreeing(
        indexed, Tier4Settings, reference_years=settings.to_dict()["reference_years"]
    )


def _advice(stock: Stock) -> tuple[Tier4Result | None, tuple[str, ...]]:
    try:
        advice = as_agreed(stock)
    except InputError as error:
        return None, (f"There is no Tier 4 advice. {error}", *stock.reading.warnings)
    return advice, advice.warnings


@one_thread()
def compute(stock: Stock, settings: StandardiseSettings) -> StandardiseResult:
    """An index of abundance from the stock's logbook, by a linear model of its catch rates.

    The log-normal index is exp(year effect + se²/2), rescaled to a mean of 1, and leaves out empty shots. The
    delta-lognormal and Tweedie models count them. The result's `tier4()` and `production()` run those methods
    on the index.

    References
    ----------
    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. Appendix 2.

    Examples
    --------
    >>> result = sessf.standardise("simulated-logbook", factors=["year", "vessel", "month"])
    >>> round(float(result.to_frame()["index"].mean()), 6)
    1.0
    """
    logbook = logbook_of(stock)
    yearly = fitted(logbook, settings)
    model, (lower, upper) = yearly.model, yearly.interval(settings.interval_level)
    models = tuple(
        replace(nested, index=yearly.extended(nested.index)) for nested in map(model.nested, model.terms)
    )
    influence = {term: model.influence(term) for term in model.terms if "year" not in term.split(":")}
    geometric_mean = yearly.filled(model.geometric_mean, 0)
    power = getattr(model, "power", None)
    advice, of_advice = _advice(_indexed(stock, yearly, settings))
    checks = (still_caught(yearly.cpue, 1), *yearly.checks)

    warnings = model.warnings
    first, last = settings.shot_years or logbook.period
    if ends := [
        year
        for year in logbook.years
        if first <= year <= last and not yearly.years[0] <= year <= yearly.years[-1]
    ]:
        warnings.append(f"There is no usable shot in {year_list(ends)}, so the index does not reach there.")
    if stock.indices and not settings.replace_cpue:
        warnings.append(
            "The other methods read the table's own index, so this RBC is not the stock's advice. Turn on "
            "`replace_cpue` to give them this one."
        )
    if not effort_column(logbook):
        warnings.append("The logbook has no effort or area, so the index is of catch per shot.")

    return StandardiseResult(
        stock=stock,
        settings=settings,
        warnings=tuple(dict.fromkeys((*warnings, *of_advice))),
        model=model,
        yearly=yearly,
        advice=advice,
        factors=tuple(model.terms),
        shots=model.selection.shots,
        parameters=models[-1].parameters,
        r_squared=models[-1].r_squared,
        sigma=None if power else model.fit.sigma,
        tweedie_power=power,
        dispersion=getattr(model, "dispersion", None),
        years=yearly.years,
        index=yearly.index,
        se=yearly.filled(model.se, ERROR_WHEN_EMPTY),
        relative_error=yearly.relative_error,
        lower=lower,
        upper=upper,
        geometric_mean=geometric_mean / geometric_mean.mean(),
        zero_share=1 - yearly.fishing.catches / yearly.fishing.shots,
        chance_of_catch=yearly.filled(model.chance(), 0) if isinstance(model, DeltaModel) else None,
        models=models,
        influence={term: yearly.filled(values, 1) for term, values in influence.items()},
        # Bentley et al.'s two measures, over the years with a catch.
        overall_influence={term: float(np.expm1(np.abs(np.log(x)).mean())) for term, x in influence.items()},
        influence_trend={
            term: float(np.expm1(np.polyfit(model.years, np.log(x), 1)[0])) for term, x in influence.items()
        },
        removed=model.selection.removals,
        rbc=advice.rbc if advice else None,
        rbc_standing=worst(advice.standing, standing_of(checks, ())) if advice else None,
        checks=checks,
    )
