"""Where a simulation starts: a fit to a real stock, its catch history alone, or a simulated past."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biology.life_history import LifeHistory, life_history_of
from sessf_widgets.methods.biology.tier1 import ASSUMED_DEPLETION
from sessf_widgets.methods.biomass.surplus.history import History, history_of
from sessf_widgets.methods.biomass.surplus.settings import HistorySettings
from sessf_widgets.methods.catch_rates.tier4.assessment import check_within, reference_period
from sessf_widgets.methods.catch_rates.tier4.settings import Tier4Settings
from sessf_widgets.methods.common.catches import DiscardSettings
from sessf_widgets.simulation.conditioning.biology import assumptions_of, central_life
from sessf_widgets.simulation.conditioning.indices import Evidence, evidence_of
from sessf_widgets.simulation.operating import past as pasts
from sessf_widgets.simulation.operating.allocation import fitted_allocation
from sessf_widgets.simulation.operating.assembly import species_of, table_warnings
from sessf_widgets.simulation.operating.at_age import Species
from sessf_widgets.simulation.operating.past import DEPLETION_TOLERANCE, REFERENCE_LENGTH
from sessf_widgets.simulation.operating.population import Population, population_of
from sessf_widgets.simulation.operating.regions import recruitment_factor
from sessf_widgets.simulation.record import real_advice, real_stock
from sessf_widgets.simulation.scenario import DEFAULT_TARGET, Scenario
from sessf_widgets.simulation.settings import USUAL_CPUE_CV, WITHOUT_A_STOCK, MseSettings
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import listing, percent, rounded

FITTED_RECRUITMENT_MEMORY = 0.4
MOST_ALLOCATION_SD = 3.0


class _Start(NamedTuple):
    catches: Floats
    unfished_biomass: float
    reference: slice
    warnings: list[str]


def scenario_of(stock: Stock | None, settings: MseSettings, *, is_hurried: bool = False) -> Scenario:
    """The true stock and its past. If `is_hurried`, a fit that has not yet been made is provisional."""
    recruitment_factor(settings, len(settings.habitat))  # so that a bad table is refused before any run
    if stock and settings.reference_years == settings.inherited(stock).get("reference_years", ()):
        settings = settings.model_copy(
            update={"reference_years": None}
        )  # which would move them for every rule
    scenario = _started(stock, settings, is_hurried)
    period = (int(scenario.real.years[0]), int(scenario.real.years[-1])) if scenario.real else None
    last_year = scenario.year_at(len(scenario.past) + settings.years - 1)
    if warnings := table_warnings(scenario.species, period, last_year):
        scenario = replace(scenario, warnings=(*scenario.warnings, *warnings))
    return _with_fitted_allocation(scenario) if settings.fit_allocation else scenario


def _with_fitted_allocation(scenario: Scenario) -> Scenario:
    """It is fitted once, to the median of the runs' pasts."""
    settings, abundance = scenario.settings, np.median(scenario.past.abundance, axis=-1)
    fleets, sd = fitted_allocation(scenario.species.fleets, dict(enumerate(abundance, scenario.year_at(0))))
    return replace(
        scenario,
        settings=settings.replace(allocation_sd=settings.allocation_sd or min(sd, MOST_ALLOCATION_SD)),
        population=replace(scenario.population, allocation=fleets),
    )


def _started(stock: Stock | None, settings: MseSettings, is_hurried: bool) -> Scenario:
    if not stock or settings.start_from == "steady" or stock.lacks(["catch"]):
        if settings.start_from in ("fitted", "history"):
            raise InputError(
                "There is no catch history to start from. Give a stock that has one, or set `start_from` to "
                "steady.",
                setting="start_from",
            )
        lacks = "no catches" * bool(stock and settings.start_from is None)
        defaults = {name: value for name, value in WITHOUT_A_STOCK.items() if getattr(settings, name) is None}
        return _unfitted(stock, None, settings.replace(**defaults), lacks)
    accounting = dict(DiscardSettings.agreed(stock.agreed))
    history = history_of(stock, HistorySettings(**accounting, catch_years=settings.catch_years))
    if settings.start_from == "history" or (settings.lead_in_catch is not None and not settings.start_from):
        return _unfitted(stock, history, settings, "")
    if not isinstance(evidence := evidence_of(stock, history), str):
        return _fitted(stock, history, evidence, settings, is_hurried)
    if settings.start_from == "fitted":
        raise InputError(f"{_too_thin(evidence)} Or clear `start_from`.", setting="start_from")
    return _unfitted(stock, history, settings, evidence)


def _too_thin(lacks: str) -> str:
    return (
        f"The simulations cannot be fitted to this stock, since it has {lacks}. Add that, or try the rules "
        "on a labelled preset, by `species` and `start_depletion`."
    )


def _species(life: LifeHistory, settings: MseSettings, history: History | None) -> tuple[Species, Population]:
    species = species_of(life.values, settings, history.period if history else None)
    return species, population_of(species, np.array([life.values["steepness"]]), settings)


def _landed(history: History, population: Population) -> Floats:
    """Fleets that discard make their own discards, so only the landings are theirs to take."""
    return (
        history.catches.landings.on(history.years)
        if population.discards_by(history.period[1])
        else history.catch
    )


def _fitted(
    stock: Stock, history: History, evidence: Evidence, settings: MseSettings, is_hurried: bool
) -> Scenario:
    from sessf_widgets.simulation.conditioning.fitting import conditioned  # which loads SciPy

    if settings.lead_in_catch is not None:
        raise InputError(
            "A fit starts where the data end. Clear `lead_in_catch`, or `start_from`.",
            setting="lead_in_catch",
        )
    if settings.recruitment_memory is None:
        settings = settings.replace(recruitment_memory=FITTED_RECRUITMENT_MEMORY)
    life = central_life(stock, settings)
    species, central = _species(life, settings, history)
    fitted = conditioned(
        life, species, history, _landed(history, central), evidence.indices, settings, is_hurried=is_hurried
    )
    real = real_stock(
        stock,
        history.years,
        evidence.as_read,
        counts_discards=evidence.counts_discards,
        fleets_discard=central.discards_by(history.period[1]),
    )
    warnings = [*evidence.warnings, *life.warnings, *history.warnings]
    if settings.start_depletion and settings.unfished_biomass:
        warnings.append("`start_depletion` sets the size of the stock, so `unfished_biomass` is not used.")
    observed = next(iter(evidence.indices.values()))
    tier4 = Tier4Settings.agreed(stock.agreed)
    if settings.reference_depletion and not settings.reference_years:
        path = np.median(fitted.past.depletion[:-1], axis=1) + 0 * observed.on(history.years)
        reference = _nearest(path, settings.reference_depletion)
    else:
        years = settings.reference_years or reference_period(observed.period, history.catches, tier4)[0]
        reference = _places(years, history)
    assumed_years = not (settings.reference_years or settings.reference_depletion or tier4.reference_years)
    return Scenario(
        settings=settings,
        life=life,
        species=fitted.species,
        population=fitted.population,
        central=central,
        past=fitted.past,
        reference=reference,
        start_tac=_start_tac(real.stock, history, settings),
        real=real,
        fit=fitted.fit,
        assumptions=(*assumptions_of(life, settings), *["Tier 4's reference years"] * assumed_years),
        warnings=tuple(warnings),
    )


def _start_tac(stock: Stock, history: History, settings: MseSettings) -> float:
    if (stated := settings.start_tac) is not None or (
        stated := Tier4Settings.agreed(stock.agreed).current_tac
    ) is not None:
        return stated
    if advice := real_advice(stock):
        return advice.tac or 0.0
    return float(history.catches.landings.on(history.years)[-1])


def _unfitted(stock: Stock | None, history: History | None, settings: MseSettings, lacks: str) -> Scenario:
    """Recruitment was average throughout, so every run starts from the same stock."""
    settings = settings.replace(cpue_cv=USUAL_CPUE_CV) if settings.cpue_cv is None else settings
    life = life_history_of(settings)
    species, population = _species(life, settings, history)
    real = None
    if stock and history:
        start = _from_history(stock, history, population, settings)
        fleets_discard = population.discards_by(history.period[1])
        real = real_stock(stock, history.years, None, counts_discards=False, fleets_discard=fleets_discard)
    else:
        start = _from_steady(life, population, settings)
    past = pasts.replay(population, start.catches, start.unfished_biomass)
    warnings = [*([_too_thin(lacks)] if lacks else []), *start.warnings, *life.warnings]
    unread = [f"[{name}]" for name in ("tac", "tier3", "gradient") if stock and stock.agreed.get(name)]
    if unread and not history:
        warnings.append(
            f"In a simulated past, the strategies do not use the stock's {listing(unread)}, except for the "
            "settings that are also this method's."
        )
    if "sigma_r" in life.assumed:
        warnings.append(
            f"The variation in recruitment is assumed to be {life.values['sigma_r']:g}. Set `sigma_r`."
        )
    if short := int((past.landings[:, 0] < 0.999 * start.catches).sum()):
        warnings.append(
            f"In {short} past years a fleet found too few fish for its catch, and took what it could. "
            "Raise `start_depletion` or `unfished_biomass`."
        )
    assumptions = list(life.assumptions("sigma_r", *["unfished_biomass"] * (not history)))
    if life.is_illustrative and not settings.species:
        assumptions = ["flathead's biology"]
    if not (settings.start_depletion or (history and settings.unfished_biomass)):
        assumptions.append(f"a start at {ASSUMED_DEPLETION:.0%} of unfished")
    stated = settings.start_tac
    if stated is None and real:
        stated = Tier4Settings.agreed(real.stock.agreed).current_tac
    return Scenario(
        settings=settings,
        life=life,
        species=species,
        population=population,
        central=population,
        past=past,
        reference=start.reference,
        start_tac=float(past.landings[-1, 0]) if stated is None else stated,
        real=real,
        fit=None,
        assumptions=(*assumptions, *["a past that is not fitted to an index"] * bool(history)),
        warnings=tuple(warnings),
    )


def _places(years: tuple[int, int], history: History) -> slice:
    check_within(years, history.period, "the catch history")
    return slice(years[0] - history.period[0], years[1] - history.period[0] + 1)


def _nearest(depletion: Floats, wanted: float) -> slice:
    """The reference years in which the stock was nearest to a level. NaN rules a year out."""
    for length in range(min(REFERENCE_LENGTH, len(depletion)), 0, -1):
        if not np.isnan(means := np.convolve(depletion, np.ones(length) / length, "valid")).all():
            break
    first = int(np.nanargmin(np.abs(means - wanted)))
    return slice(first, first + length)


def _lead_in(settings: MseSettings) -> Floats:
    return np.full(
        0 if settings.lead_in_catch is None else settings.lead_in_years, settings.lead_in_catch or 0.0
    )


def _unreachable(depletion: float, settings: MseSettings) -> InputError:
    remedy = "lower `selection_50`" if settings.lead_in_catch is None else "`lead_in_catch`"
    return InputError(
        f"No past fishing by these fleets leaves the stock at {percent(depletion)} of unfished. Change "
        f"`start_depletion`, or {remedy}.",
        setting="start_depletion",
    )


def _depletion(settings: MseSettings) -> tuple[float, list[str]]:
    note = f"No starting depletion was given, so {ASSUMED_DEPLETION:g} is assumed. Set `start_depletion`."
    return settings.start_depletion or ASSUMED_DEPLETION, [note] * (not settings.start_depletion)


def _from_steady(life: LifeHistory, population: Population, settings: MseSettings) -> _Start:
    if settings.reference_years:
        raise InputError(
            "A simulated past has no dates. Clear `reference_years`, and set `reference_depletion` instead.",
            setting="reference_years",
        )
    depletion, warnings = _depletion(settings)
    reference, unfished_biomass = (
        settings.reference_depletion or DEFAULT_TARGET,
        life.values["unfished_biomass"],
    )
    lead_in = _lead_in(settings) / unfished_biomass
    if not (steady := pasts.steady_catches(population, reference, depletion, lead_in)):
        if not (steady := pasts.steady_catches(population, depletion, depletion, lead_in)):
            raise _unreachable(depletion, settings)
        warnings.append(
            f"The stock cannot get from {percent(reference)} to {percent(depletion)} in the simulated past, "
            f"so the reference years are at {percent(depletion)} too. Change `reference_depletion`."
        )
    return _Start(
        unfished_biomass * steady[0], unfished_biomass, steady[1], [*warnings, *life.size_warnings()]
    )


def _from_history(stock: Stock, history: History, population: Population, settings: MseSettings) -> _Start:
    catches = np.r_[_landed(history, population), _lead_in(settings)]
    unfished_biomass, warnings = settings.unfished_biomass, history.late_start("add the earlier catches")
    if settings.start_depletion or not unfished_biomass:
        depletion, of_depletion = _depletion(settings)
        given, unfished_biomass = unfished_biomass, pasts.unfished_biomass_for(population, catches, depletion)
        warnings = of_depletion + warnings
        if given:
            warnings.append(
                f"To reach `start_depletion`, the unfished stock is {rounded(unfished_biomass)} t, not "
                f"{rounded(given)} t."
            )
        path = pasts.replay(population, catches, unfished_biomass).depletion[:, 0]
        if abs(path[-1] - depletion) > 10 * DEPLETION_TOLERANCE:
            raise _unreachable(depletion, settings)

    agreed = {} if settings.reference_depletion else Tier4Settings.stated(stock.agreed)
    if isinstance(years := settings.reference_years or agreed.get("reference_years"), list | tuple):
        reference = _places((years[0], years[1]), history)
    else:
        path = pasts.replay(population, catches, unfished_biomass).depletion[:, 0]
        reference = _nearest(path[:-1], settings.reference_depletion or DEFAULT_TARGET)
    return _Start(catches, unfished_biomass, reference, [*warnings, *history.warnings])
