"""The life history that lengths are read against, and which parts of it nobody gave.

No other species stands in. Without a preset, what is missing takes a rule of thumb, and is named.
"""

from dataclasses import dataclass
from math import exp, log
from typing import Any

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.ages.lengths.model import LN_19, Population, Sex
from sessf_widgets.methods.ages.lengths.settings import LengthSettings
from sessf_widgets.methods.biology.life_history import logistic
from sessf_widgets.methods.biology.presets import PRESETS
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.lengths import LengthSamples
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import listing

OF_MALES = ("male_linf", "male_natural_mortality", "male_growth_k", "male_t0")
_READ = (
    *("linf", "length_cv", "m_over_k", "natural_mortality", "growth_k", "t0", "weight_b"),
    *("maturity_by", "maturity_50", "maturity_spread", "steepness", "max_age", *OF_MALES),
)
_USUAL = {"length_cv": 0.1, "m_over_k": 1.5, "t0": 0.0, "steepness": 0.75}
_USUAL_MORTALITY = 0.2
_MATURE_AT, _ALL_MATURE_AT = 0.66, 1.1
"""The 50% length as a share of L∞, and the 95% length as a multiple of that."""
_WORDS = {
    "linf": "an L∞ of {:.3g} cm",
    "length_cv": "a CV of length of {:g}",
    "m_over_k": "an M/K of {:.3g}",
    "growth_k": "a growth rate of {:.3g}",
    "natural_mortality": "a natural mortality of {:.3g}",
    "t0": "a t₀ of {:g}",
    "weight_b": "a weight exponent of {:g}",
    "maturity_50": "50% maturity at {:.3g}",
    "maturity_spread": "a spread of maturity of {:.2g}",
    "steepness": "a steepness of {:g}",
    "max_age": "an oldest age of {:g}",
}


@dataclass(frozen=True, eq=False)
class Biology:
    values: dict[str, Any]
    assumed: frozenset[str]
    """The values that come from neither the user nor a report on the chosen species."""
    is_guessed: bool
    """Whether L∞ itself came from the lengths, which makes any answer circular."""
    warnings: tuple[str, ...]

    @property
    def of_spr(self) -> tuple[str, ...]:
        """The values on which SPR rests."""
        by_age = ("natural_mortality", "t0") * (self.values["maturity_by"] == "age")
        return ("linf", "m_over_k", "length_cv", "maturity_50", "maturity_spread", "weight_b", *by_age)

    def assumptions(self, names: tuple[str, ...]) -> dict[str, str]:
        """In words, those of the values that were assumed."""
        return {name: _WORDS[name].format(self.values[name]) for name in names if name in self.assumed}

    @property
    def sexes(self) -> tuple[Sex, ...]:
        values = self.values
        females = Sex(1, values["m_over_k"])
        if not values.keys() & set(OF_MALES):
            return (females,)
        linf, m, k, t0 = (values.get(name, values[name.removeprefix("male_")]) for name in OF_MALES)
        # The sexes are equal in number at age 0, and have no length at their own t₀.
        recruits = exp(values["natural_mortality"] * values["t0"] - m * t0)
        return females, Sex(linf / values["linf"], m / k, m / values["natural_mortality"], recruits)

    def mature(self, grown: Floats, linf: Floats) -> Floats:
        """The share mature, among fish that have grown to a share of their own L∞."""
        values = self.values
        half, spread, size = values["maturity_50"], values["maturity_spread"], grown * linf
        if values["maturity_by"] == "age":
            size = values["t0"] - np.log(np.maximum(1 - grown, 1e-9)) / values["growth_k"] + 0 * linf
        return logistic(size - half, spread)

    def fecundity(self, population: Population, linf: Floats) -> Floats:
        """By row of L∞, group and cell."""
        mature = self.mature(population.middles / population.group_linf[:, None], linf[:, None, None])
        return np.asarray(mature * population.middles ** self.values["weight_b"])


def biology_of(stock: Stock, samples: LengthSamples, settings: LengthSettings) -> Biology:
    """The life history for these lengths, from the settings and any preset. Lengths are in centimetres."""
    preset = PRESETS[settings.species] if settings.species else None
    given = {name: value for name in _READ if (value := getattr(settings, name)) is not None}
    if not given.get("length_cv"):  # which elsewhere means that curves are not averaged
        given.pop("length_cv", None)
    start = preset.published | preset.assumed if preset else {}
    values = {name: start[name] for name in _READ if name in start} | given
    assumed = set(preset.assumed) - given.keys() if preset else set()

    def assume(name: str, value: Any) -> None:
        if name not in values:
            values[name] = value
            assumed.add(name)

    is_guessed = "linf" not in values
    assume("linf", float(f"{samples.quantile(0.99) / 0.95:.3g}"))
    _settle_rates(values, given, assumed)
    for name, value in _USUAL.items():
        assume(name, value)
    assume("max_age", int(np.clip(round(log(100) / values["natural_mortality"]), 2, 200)))
    values.setdefault("weight_b", 3.0)  # the model's own definition of SPR

    values["maturity_by"] = _measure_of_maturity(stock, settings, values, assumed, start)
    warnings = _settle_maturity(values, assumed, settings, start)
    if settings.sexes == "females":
        values = {name: value for name, value in values.items() if name not in OF_MALES}
    elif males := [f"`{name}`" for name in OF_MALES if name in values]:
        warnings.append(
            f"The lengths are taken to be of both sexes, and the males have their own {listing(males)}. If "
            "only females were measured, set `sexes`."
        )
    return Biology(values, frozenset(assumed), is_guessed, tuple(warnings))


def _settle_rates(values: dict[str, Any], given: dict[str, Any], assumed: set[str]) -> None:
    """Any two of M, k and M/K give the third. A stated M/K replaces k, unless k alone was stated too."""
    m, k, ratio = (values.get(name) for name in ("natural_mortality", "growth_k", "m_over_k"))
    if m and k and not ratio:
        values["m_over_k"] = m / k
        assumed |= {"m_over_k"} if "growth_k" in assumed else set()
        return
    if not ratio:
        ratio = values["m_over_k"] = _USUAL["m_over_k"]
        assumed.add("m_over_k")
    if k and (not m or ("growth_k" in given and "natural_mortality" not in given)):
        m = k * ratio
    elif not m:
        m = _USUAL_MORTALITY
        assumed.add("natural_mortality")
    if k and "male_growth_k" in values:
        values["male_growth_k"] *= m / ratio / k
    values |= {"natural_mortality": m, "growth_k": m / ratio}


def _measure_of_maturity(
    stock: Stock, settings: LengthSettings, values: dict[str, Any], assumed: set[str], preset: dict[str, Any]
) -> str:
    """A life history's maturity is by age unless it says otherwise, but users of LBSPR give a length."""
    half, usual = settings.maturity_50, str(preset.get("maturity_by", "age"))
    if settings.maturity_by:
        return settings.maturity_by
    if half is None:
        return usual if settings.species else "length"
    if settings.maturity_95 or usual == "length":
        return "length"
    could_be_age = "natural_mortality" not in assumed and half * values["natural_mortality"] <= 3
    if half < 0.2 * values["linf"] or (
        could_be_age and (settings.species or half == stock.agreed.get("life-history", {}).get("maturity_50"))
    ):
        return "age"
    if could_be_age:
        raise InputError(
            f"`maturity_50` of {half:g} could be an age or a length. Set `maturity_by`.",
            setting="maturity_by",
            choices=("age", "length"),
        )
    return "length"


def _settle_maturity(
    values: dict[str, Any], assumed: set[str], settings: LengthSettings, preset: dict[str, Any]
) -> list[str]:
    is_by_age = values["maturity_by"] == "age"
    keeps_preset = preset and values["maturity_by"] == preset.get("maturity_by", "age")
    half, spread = (
        values.get(name) if keeps_preset else getattr(settings, name)
        for name in ("maturity_50", "maturity_spread")
    )
    if half is None:
        if is_by_age:
            raise InputError("Maturity is by age, and has none. Set `maturity_50`.", setting="maturity_50")
        half = float(f"{_MATURE_AT * values['linf']:.3g}")
        assumed.add("maturity_50")
    if not is_by_age and half >= values["linf"]:
        raise InputError(
            f"Most fish would never mature: `maturity_50` ({half:g} cm) is not below `linf` "
            f"({values['linf']:g} cm). Correct the one or the other.",
            setting="maturity_50",
        )
    if settings.maturity_95:
        if settings.maturity_95 <= half:
            raise InputError(
                f"`maturity_95` ({settings.maturity_95:g}) must be above `maturity_50` ({half:g}). Raise "
                "the one or lower the other.",
                setting="maturity_95",
            )
        spread = (settings.maturity_95 - half) / LN_19
        assumed.discard("maturity_spread")
    elif spread is None:
        spread = (_ALL_MATURE_AT - 1) * half / LN_19
        assumed.add("maturity_spread")
    values |= {"maturity_50": half, "maturity_spread": spread}
    is_inferred = settings.maturity_50 and not (keeps_preset or settings.maturity_by or settings.maturity_95)
    measure = "an age" if is_by_age else "a length"
    return [f"`maturity_50` is read as {measure}. Set `maturity_by` to settle that."] * bool(is_inferred)
