"""The discard-weighting calculation, and its effect on Tier 4 advice. Sporcic (2023) §5.1–5.2."""

from dataclasses import dataclass, replace
from typing import Any

from sessf_widgets.errors import InputError
from sessf_widgets.methods.catch_rates.tier4 import Tier4Result, as_agreed
from sessf_widgets.methods.common.catches import (
    Catches,
    DiscardSettings,
    WeightedMean,
    account,
    weighted_recent,
)
from sessf_widgets.methods.common.checks import Standing
from sessf_widgets.methods.common.cpue import with_discards
from sessf_widgets.methods.common.result import RBC_STANDING, Result, output
from sessf_widgets.settings import FRACTION
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.stock import Stock

__all__ = ["DiscardSettings", "DiscardsResult", "compute"]


@dataclass(frozen=True)
class Effect:
    """Tier 4 advice under one treatment of discards."""

    case: str
    cpue_recent: float
    cpue_target: float
    catch_target: float
    rbc: float
    tac: float


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DiscardsResult(Result):
    method = "discards"

    stock: Stock
    settings: DiscardSettings
    catches: Catches
    cpue_with_discards: Annual

    weighted_discards: float | None = output(*Tier4Result.outputs()["weighted_discards"])
    weighted_proportion: float | None = output(
        "Weighted proportion",
        FRACTION,
        "The share of the catch expected to be discarded, by the same weights.",
    )
    weighting: WeightedMean | None = output(
        "Weighting",
        "t",
        "The recent years, latest first, with their discards and their shares of the weight.",
    )
    fill_proportion: float | None = output(
        "Filling proportion",
        FRACTION,
        "The mean share discarded in the filling window, which fills early years.",
    )
    filled_years: tuple[int, ...] = output(
        "Filled years", "list of years", "The years whose discards come from the filling proportion."
    )
    rbc: float | None = output(
        "RBC", "t", "The stock's Tier 4 recommended biological catch, with these discards."
    )
    rbc_standing: Standing | None = output(*RBC_STANDING)
    tac: float | None = output(*Tier4Result.outputs()["tac"])
    effects: tuple[Effect, ...] = output(
        "Effects", "t", "Tier 4 advice as agreed, and with these discards counted in CPUE and not."
    )

    def _columns(self) -> dict[str, Any]:
        return self.catches.by_year(
            discard_proportion=self.catches.proportion, cpue_with_discards=self.cpue_with_discards
        )


def compute(stock: Stock, settings: DiscardSettings) -> DiscardsResult:
    """Next year's expected discards, the filling of early years, and their effect on Tier 4 advice.

    Expected discards are a weighted mean of the last four years, by 8, 4, 2 and 1 from the latest back.

    References
    ----------
    Sporcic (2023). Tier 4 assessment for western deepwater sharks in the SESSF. CSIRO. §5.1–5.2.

    Examples
    --------
    >>> round(sessf.discards("mirror-dory-east").weighted_discards, 2)
    37.97
    """
    catches = account(stock, settings)
    latest = catches.landings.period[1]
    weighting, warnings = weighted_recent(catches.discards, latest, settings.weights, "discards")
    proportion, _ = weighted_recent(catches.proportion, latest, settings.weights, "discards")
    if not catches.discards:
        warnings.append("There are no discard estimates in use, so there is nothing to weight.")

    agreed = DiscardSettings.agreed(stock.agreed)
    changes = {name: value for name, value in settings if value != getattr(agreed, name)}
    advice, effects = None, []
    if stock["cpue"]:
        try:
            advice = as_agreed(stock, **changes)
        except InputError as error:
            warnings.append(f"The effect on the advice cannot be shown. {error}")
    if advice:
        warnings += advice.warnings
        effects = _effects(stock, changes, advice)

    return DiscardsResult(
        stock=stock,
        settings=settings,
        warnings=(*warnings, *catches.warnings),
        catches=catches,
        cpue_with_discards=with_discards(stock["cpue"], catches),
        weighted_discards=weighting.mean if weighting else None,
        weighted_proportion=proportion.mean if proportion else None,
        weighting=weighting,
        fill_proportion=catches.fill_proportion,
        filled_years=catches.filled_years,
        rbc=advice.rbc if advice else None,
        rbc_standing=advice.standing if advice else None,
        tac=advice.tac if advice else None,
        effects=tuple(effects),
    )


def _effects(stock: Stock, changes: dict[str, Any], advice: Tier4Result) -> list[Effect]:
    counted = advice.settings.discards_in_cpue
    contrast = "…if left out of CPUE" if counted else "…if counted in CPUE"
    cases = {
        "As agreed": _if_possible(
            stock if stock.unedited is None else replace(stock, agreed=stock.unedited), {}
        ),
        "These discards": advice,
        contrast: _if_possible(stock, {**changes, "discards_in_cpue": not counted}),
    }
    return [
        Effect(case, result.cpue_recent, result.cpue_target, result.catch_target, result.rbc, result.tac)
        for case, result in cases.items()
        if result
    ]


def _if_possible(stock: Stock, changes: dict[str, object]) -> Tier4Result | None:
    try:
        return as_agreed(stock, **changes)
    except InputError:
        return None
