"""A stock's one advice: which method gives it, and which sound methods are far from it."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.breakout import IndexCheck
from sessf_widgets.methods.advice.change import Change
from sessf_widgets.methods.advice.figures import (
    Figure,
    fault_in,
    figure_of,
    is_stated,
    lacking,
    outcome_of,
    steps_of,
)
from sessf_widgets.methods.advice.history import change_in, index_since, previous_rbc_of
from sessf_widgets.methods.advice.settings import AdviceSettings
from sessf_widgets.methods.common.checks import STANDINGS
from sessf_widgets.methods.common.sharing import overridden
from sessf_widgets.methods.common.tac_steps import Step
from sessf_widgets.presentation import Presented
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import called, opening, tonnes

FAR = 2
"""Our own threshold: two catches are far apart if one is over this many times the other."""
_A = {"RBC": "an RBC", "TAC": "a TAC"}
NO_TIER = (
    "No tier can set a catch from these data. Tier 4 needs catch and CPUE, Tier 3 needs catch with ages or "
    "lengths, and Tier 1 needs a full assessment."
)

Run = Callable[[Stock, catalogue.Method], Any]
"""It gives a method's result or its error, perhaps from work that is already done."""


@dataclass(frozen=True, eq=False, repr=False)
class Advice(Presented):
    """The leading method's result, whose every field it has too, and how that method was chosen."""

    result: Any
    chosen_by: str
    """Why this method gives the advice, as a sentence."""
    problems: tuple[str, ...]
    """Why any method that would have come first does not."""
    whole: Stock
    """The stock with any logbook, which a yearly method's result has not."""
    others: tuple[Figure, ...] | None = None
    """The other methods' figures. If they are not given, they are worked out when first needed."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "result":
            raise AttributeError(name)
        return getattr(self.result, name)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *dir(self.result)})

    @cached_property
    def figure(self) -> Figure:
        return figure_of(self.result)

    @property
    def rbc(self) -> float | None:
        """Tonnes. The gradient rule has none, and nor has a method that gives a long-term yield."""
        return self.figure.tonnes if self.figure.kind == "RBC" else None

    @property
    def tac(self) -> float | None:
        return self.figure.tac

    @property
    def tac_steps(self) -> tuple[Step, ...]:
        return steps_of(self.result)

    @property
    def rbc_limited(self) -> float | None:
        return self.tac_steps[0].tonnes if self.tac_steps else None

    @property
    def previous_rbc(self) -> float | None:
        return previous_rbc_of(self.result)

    @property
    def season(self) -> int | None:
        return AdviceSettings.agreed(self.whole.agreed).season

    @property
    def quota(self) -> str | None:
        """The quota that it shares. Its `tac` is then its part, before the quota's limits on change."""
        return AdviceSettings.agreed(self.whole.agreed).quota

    @cached_property
    def index_check(self) -> IndexCheck | None:
        """Whether the index still lies within what was expected at the last assessment."""
        return index_since(self.result)

    @cached_property
    def change(self) -> Change | str:
        """The change in its figure since the last assessment, by cause, or why it cannot be split."""
        return change_in(self.result)

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.result.warnings, *overridden(self.result), *self.problems)

    @cached_property
    def dissent(self) -> str:
        """A sentence on each sound method that is far from this one."""
        if not self.reliable:
            return ""
        far = [
            f"{opening(other.title)} is sound, but gives {_A[pair[0]]} of {tonnes(pair[1])}."
            for other in (_others(self) if self.others is None else self.others)
            if other.standing == "sound"
            and (pair := other.beside(self.figure))
            and max(pair[1:]) > FAR * min(pair[1:])
        ]
        return " ".join(far)

    def beside(self, figures: Mapping[str, Figure]) -> "Advice":
        """The same, compared with figures that are already at hand, by their methods' names."""
        return replace(
            self,
            others=tuple(
                figures[name] for name in catalogue.METHODS if name in figures and name != self.method
            ),
        )

    def beside_quick_methods(self, run: Run = outcome_of) -> "Advice":
        """The same, compared with no model that takes seconds to fit."""
        return replace(self, others=tuple(_others(self, run, only_quick=True)))

    def to_dict(self) -> dict[str, Any]:
        """The leading method's, with the keys that every advice has."""
        names = ("season", "quota", "rbc", "rbc_limited", "tac", "previous_rbc", "chosen_by", "dissent")
        return {
            **self.result.to_dict(),
            **{name: getattr(self, name) for name in names},
            "index_check": self.index_check and self.index_check.to_dict(),
            "warnings": list(self.warnings),
        }


def able(stock: Stock) -> list[catalogue.Method]:
    """The methods that give a catch, and that the stock has the data for."""
    return [method for method in catalogue.METHODS.values() if method.gives and not lacking(stock, method)]


def _could_be_sound(stock: Stock, method: catalogue.Method) -> bool:
    """A model that must assume natural mortality is only an illustration, so it is not worth fitting here."""
    has_species = is_stated(stock, catalogue.METHODS["life-history"], "species")
    return (
        method.is_quick
        or has_species
        or any(is_stated(stock, method, name) for name in ("natural_mortality", "species", "r_prior"))
    )


def _others(advice: Advice, run: Run = outcome_of, *, only_quick: bool = False) -> list[Figure]:
    stock = advice.whole
    rivals = (
        method
        for method in able(stock)
        if method.gives
        and "MSY" not in (method.gives.kind, advice.figure.kind)
        and method.name != advice.method
        and (method.is_quick if only_quick else _could_be_sound(stock, method))
    )
    return [figure_of(outcome) for method in rivals if not fault_in(outcome := run(stock, method), method)]


def named(stock: Stock) -> str | None:
    name: str | None = stock.agreed.get("advice", {}).get("method")
    return name


def candidates(stock: Stock) -> list[catalogue.Method]:
    """The method that the stock names, or else the tiers that it supports, or else a long-term yield."""
    if name := named(stock):
        return [catalogue.find(name)]
    ranks = {
        method.name: method.gives
        for method in catalogue.METHODS.values()
        if method.gives and method.gives.preference and not lacking(stock, method)
    }
    names = sorted(
        [name for name in ranks if ranks[name].kind != "MSY"] or ranks,
        key=lambda name: ranks[name].preference or 0,
    )
    return [catalogue.METHODS[name] for name in names]


def advise(stock: Stock, run: Run = outcome_of) -> Advice:
    """A full assessment leads, then the sound tiers in their order, and then the illustrative ones."""
    methods, results, faults = candidates(stock), [], []
    for method in sorted(methods, key=lambda method: not method.needs_setting):  # any assessment first
        assert method.gives
        outcome = run(stock, method)
        if fault := fault_in(outcome, method):
            failure = "cannot run" if isinstance(outcome, InputError) else "gives no catch"
            faults.append(f"{opening(method.gives.title)} {failure}. {fault}")
            continue
        results.append(outcome)
        if outcome.standing == "sound" or (outcome.is_assessment and outcome.reliable):
            break
    if not results:
        raise InputError(" ".join(faults) or NO_TIER)
    order = [method.name for method in methods]
    best = min(
        results,
        key=lambda one: (
            not (one.is_assessment and one.reliable),
            STANDINGS.index(one.standing),
            order.index(one.method),
        ),
    )
    problems = [
        *faults,
        *(
            f"{opening(figure_of(one).title)} is not fit for advice. "
            + f"{one.alarm} {one.warnings[0]}".strip()
            for one in results
            if not one.reliable and one is not best
        ),
    ]
    return Advice(best, _reason(stock, best, len(methods)), tuple(problems), stock)


def _reason(stock: Stock, result: Any, choices: int) -> str:
    title = opening(figure_of(result).title)
    if named(stock):
        return f"{title} was chosen to give this stock's advice."
    if result.is_assessment:
        return f"{title} gives the advice, since it rests on a full assessment."
    if figure_of(result).kind == "MSY":
        return f"These data support no tier, so {called(figure_of(result).title)} stands in."
    if choices == 1:
        return f"{title} gives the advice, as the only tier that these data support."
    if result.standing == "sound":
        return f"{title} gives the advice, as the first tier that is sound."
    return f"No tier is sound, so {called(figure_of(result).title)} stands in."


def adviser(stock: Stock, run: Run = outcome_of) -> str | None:
    """The method that gives the advice, or that would if it could run. A sole candidate is not run."""
    names = [method.name for method in candidates(stock)]
    with suppress(InputError):
        return str(advise(stock, run).method) if names[1:] else next(iter(names), None)
    return names[0]
