"""A life history: the user's values over a preset's, as curves by sex and age."""

from dataclasses import dataclass
from functools import cache, partial
from statistics import NormalDist
from typing import Any

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biology.equilibrium import Schedule, survivorship
from sessf_widgets.methods.biology.presets import FALLBACK, PRESETS
from sessf_widgets.methods.biology.settings import LifeHistorySettings, SpeciesSettings
from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import listing

_USUAL = {
    "maturity_by": "age",
    "selection_by": "age",
    "length_cv": 0.0,
    "spawning": "start",
    "fishing": "all-year",
}
_DEVIATES = 200
"""Lengths that stand for each age's spread."""
_UNUSED = ("sigma_r", "unfished_biomass")
"""Not every method reads these, so each says for itself if they are assumed."""


@dataclass(frozen=True, eq=False)
class Curves:
    """By sex, females first, and by age. There is one row unless the sexes differ."""

    length: Floats
    weight: Floats
    maturity: Floats
    selectivity: Floats


@dataclass(frozen=True, eq=False)
class LifeHistory:
    title: str
    values: dict[str, Any]
    assumed: tuple[str, ...]
    """The settings whose values come from neither the user nor a report on the chosen species."""
    curves: Curves
    schedule: Schedule
    warnings: tuple[str, ...]

    @property
    def is_illustrative(self) -> bool:
        return bool(set(self.assumed) - set(_UNUSED))

    def assumptions(self, *also: str) -> tuple[str, ...]:
        """What was assumed, in words. `also` names any of `sigma_r` and `unfished_biomass` that is read."""
        specs = LifeHistorySettings.specs()
        names = [name for name in self.assumed if name not in _UNUSED or name in also]
        if len(names) > 3:
            return (f"{len(names)} values of the life history",)
        return tuple(f"{self.values[name]:,.10g} for “{specs[name].label}”" for name in names)

    @property
    def selection_age(self) -> int:
        """The first age at which half are selected, or as near as any comes."""
        mean = self.curves.selectivity.mean(axis=0)
        return int((mean >= min(0.5, mean.max())).argmax())

    def size_warnings(self) -> list[str]:
        size = self.values["unfished_biomass"]
        note = f"Tonnes are for an assumed unfished stock of {size:,.0f} t. Set `unfished_biomass`."
        return [note] * ("unfished_biomass" in self.assumed)


def mortality_of(settings: SpeciesSettings) -> tuple[float, list[str]]:
    """Natural mortality a year, as given or from a preset, with a warning if it is assumed."""
    mortality = (
        settings.natural_mortality or PRESETS[settings.species or FALLBACK].published["natural_mortality"]
    )
    note = (
        f"No natural mortality was given, so {mortality:g} is assumed. Set `natural_mortality` or `species`."
    )
    return mortality, [note] * (not settings.natural_mortality and not settings.species)


def life_history_of(settings: LifeHistorySettings) -> LifeHistory:
    """The settings' values over their preset's, with the curves by sex and age that follow from them."""
    preset = PRESETS[settings.species or FALLBACK]
    given = {
        name: value for name in LifeHistorySettings.specs() if (value := getattr(settings, name)) is not None
    }
    start = _USUAL | preset.published | preset.assumed
    if not settings.species and given.keys() - {"natural_mortality"}:
        start |= _USUAL  # a species of one's own does not take that preset's unusual timing
    for curve in ("maturity", "selection"):
        if (
            given.get(f"{curve}_by", start[f"{curve}_by"]) != start[f"{curve}_by"]
            and f"{curve}_50" not in given
        ):
            raise InputError(
                f"The preset's {curve} is by {start[f'{curve}_by']}. To change that, give `{curve}_50` and "
                f"`{curve}_spread` too.",
                setting=f"{curve}_50",
            )
    values = start | given
    guessed = preset.assumed if settings.species else preset.published.keys() - _USUAL.keys()
    assumed = tuple(name for name in LifeHistorySettings.specs() if name in guessed and name not in given)
    warnings = []
    if shown := [f"`{name}`" for name in assumed if name not in _UNUSED]:
        origin = (
            "No report gives these, so they are assumed"
            if settings.species
            else f"No `species` was given, so these are assumed from the {FALLBACK} preset"
        )
        warnings.append(f"{origin}: {listing(shown)}.")
    curves, schedule = _by_age(values)
    title = (
        f"{preset.title}{', changed' * (len(given) > 1)}"
        if settings.species
        else "assumed"
        if shown
        else "own"
    )
    return LifeHistory(title, values, assumed, curves, schedule, tuple(warnings))


def by_sex(values: dict[str, Any], name: str) -> Floats:
    """A column of the value, females first. There is one row unless the sexes differ."""
    sexes = ("", "male_") if any(key.startswith("male_") for key in values) else ("",)
    return np.array([[values.get(sex + name, values[name])] for sex in sexes], dtype=float)


def length_at(values: dict[str, Any], ages: Floats) -> Floats:
    """Von Bertalanffy's length in centimetres, L∞·(1 − exp(−k·(age − t₀))), by sex and by age in years."""
    linf, k, t0 = (by_sex(values, name) for name in ("linf", "growth_k", "t0"))
    return np.asarray(linf * np.maximum(0, -np.expm1(-k * (ages - t0))))


def logistic(beyond: Floats, spread: float) -> Floats:
    """The share at some distance past the 50% point. No spread is a knife edge."""
    return np.asarray((1 + np.tanh(beyond / spread / 2)) / 2 if spread else beyond >= 0, dtype=float)


@cache
def _deviates(count: int) -> Floats:
    return np.array([NormalDist().inv_cdf((i + 0.5) / count) for i in range(count)])


def _sizes(values: dict[str, Any], curve: str, ages: Floats, growing: Floats, deviates: int) -> Floats:
    """What a logistic curve is of, by sex and age: the age, or some equally likely lengths."""
    length = length_at(values, growing)[..., None]
    if values[f"{curve}_by"] == "age":
        return np.broadcast_to(ages[:, None], length.shape)
    return length * (1 + values["length_cv"] * _deviates(deviates) if values["length_cv"] else 1)


def selection_sizes(values: dict[str, Any], deviates: int) -> Floats:
    """Those of selectivity, by the age at which fish are caught."""
    ages = np.arange(values["max_age"] + 1.0)
    return _sizes(values, "selection", ages, ages + 0.5 * (values["spawning"] != "end"), deviates)


def _by_age(values: dict[str, Any]) -> tuple[Curves, Schedule]:
    of, length = partial(by_sex, values), partial(length_at, values)
    sexes = len(of("linf"))

    def weight(ages: Floats) -> Floats:
        return np.asarray(of("weight_a") * length(ages) ** of("weight_b"))

    def share(curve: str, ages: Floats, growing: Floats) -> Floats:
        """A logistic curve. By length, it is averaged over each age's: Wayte (2009) §11, equation 6."""
        size = _sizes(values, curve, ages, growing, _DEVIATES)
        return np.asarray(logistic(size - values[f"{curve}_50"], values[f"{curve}_spread"]).mean(axis=-1))

    ages, is_end = np.arange(values["max_age"] + 1.0), values["spawning"] == "end"
    caught_at = ages if is_end else ages + 0.5
    curves = Curves(
        length(ages), weight(ages), share("maturity", ages, ages), share("selection", ages, caught_at)
    )
    # Fish that age as the year starts are caught one age older than they last spawned.
    fished = np.minimum(np.arange(len(ages)) + is_end, len(ages) - 1)
    fecundity = curves.weight * curves.maturity * (np.arange(sexes) == 0)[:, None]
    for name, words, curve in (
        ("maturity_50", "matures", curves.maturity[0]),
        ("selection_50", "is caught", curves.selectivity),
    ):
        if curve.max() < 0.01 or not fecundity.any():
            raise InputError(
                f"With these values no fish ever {words}. Lower `{name}`, or raise `linf` or `max_age`.",
                setting=name,
            )
    is_pulse = values["fishing"] == "mid-year"
    selectivity, catch_weight = curves.selectivity[:, fished], weight(caught_at)[:, fished]
    return curves, Schedule(
        of("natural_mortality"), fecundity, selectivity, catch_weight, values["steepness"], is_pulse
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BiologyResult(Result):
    life: LifeHistory

    def in_force(self, setting: str) -> Any:
        value = self.life.values.get(setting)
        return super().in_force(setting) if value is None else value


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LifeHistoryResult(BiologyResult):
    method = "life-history"
    reads_data = False

    settings: LifeHistorySettings

    natural_mortality: float = output(
        "Natural mortality, M", "a year", "That of females, if the sexes differ."
    )
    steepness: float = output(
        "Steepness, h",
        "share",
        "Recruitment at 20% of the unfished spawning biomass, as a share of the unfished.",
    )
    maturity_age: int = output("Age at maturity", "years", "The first at which half the females are mature.")
    selection_age: int = output(
        "Age at selection", "years", "The first at which the gear takes half its full rate."
    )
    generation_time: float = output(
        "Generation time", "years", "The mean age of the unfished spawning biomass."
    )
    assumed: tuple[str, ...] = output("Assumed", "settings", "Values from neither you nor a report.")
    at_age: Curves = output(
        "At age", "cm, kg and shares", "Length, weight, maturity and selectivity, by sex and from age 0."
    )

    def _columns(self) -> dict[str, Any]:
        curves = dict(zip(vars(self.at_age), np.broadcast_arrays(*vars(self.at_age).values()), strict=True))
        sexes, ages = curves["length"].shape
        return {
            "sex": np.repeat(["female", "male"] if sexes > 1 else ["both"], ages),
            "age": np.tile(np.arange(ages), sexes),
            **{name: values.ravel() for name, values in curves.items()},
        }


def compute(stock: Stock | None, settings: LifeHistorySettings) -> LifeHistoryResult:
    """Length, weight, maturity and selectivity at age, for a preset `species` or your own values.

    Growth is von Bertalanffy's, and maturity and selectivity are logistic in age or in length.

    References
    ----------
    Wayte (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA. Tables
    6.1, 7.2 and 7.3.

    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. Table 6-13.

    Examples
    --------
    >>> sessf.life_history(species="flathead-2013").natural_mortality
    0.27
    """
    life = life_history_of(settings)
    maturity, survival = life.curves.maturity[0], np.exp(-life.values["natural_mortality"])
    ages = np.arange(len(maturity), dtype=float)
    spawning = life.schedule.fecundity[0] * survivorship(np.full(len(ages), survival))
    ages[-1] += survival / (1 - survival)  # the plus group's mean
    return LifeHistoryResult(
        stock=stock,
        settings=settings,
        warnings=life.warnings,
        assumptions=life.assumptions(),
        life=life,
        natural_mortality=life.values["natural_mortality"],
        steepness=life.values["steepness"],
        maturity_age=int((maturity >= min(0.5, maturity.max())).argmax()),
        selection_age=life.selection_age,
        generation_time=float(ages @ spawning / spawning.sum()),
        assumed=life.assumed,
        at_age=life.curves,
    )
