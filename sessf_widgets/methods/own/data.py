"""What a rule is given. It is the same for a real stock and for each run of a simulation."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.catches import account
from sessf_widgets.methods.common.tac_steps import RbcPolicy
from sessf_widgets.stocks.annual import Annual, Floats, Years, years_in
from sessf_widgets.stocks.lengths import LengthSamples
from sessf_widgets.stocks.stock import Stock

T = TypeVar("T")


@dataclass(kw_only=True, eq=False)
class RuleData:
    """Each array has a value for every one of `years`, oldest first, and NaN where that is unknown."""

    years: Years
    """Up to the last catch."""
    tac: float | None
    previous_rbc: float | None
    """The TAC in force and the last advice, in tonnes, if they are known."""
    cpue_error: Annual
    """The index's standard errors in logs, where it has any."""
    series: Callable[[str], Any]
    """It gives 'catch', 'discards', 'index', 'survey' or 'lengths', or None if there is none."""
    memory: dict[str, Any] = field(default_factory=dict)
    assumptions: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    has_read_index: bool = False

    def _required(self, name: str, words: str) -> Any:
        if (values := self.series(name)) is None:
            raise InputError(f"This rule needs {words}, and the stock has none.")
        return values

    @cached_property
    def catch(self) -> Floats:
        """Landings, in tonnes."""
        return np.array(self._required("catch", "each year's catch"))

    @cached_property
    def discards(self) -> Floats:
        """In tonnes, and zero where there is no estimate."""
        return np.asarray(np.nan_to_num(self._required("discards", "each year's catch")))

    @property
    def removals(self) -> Floats:
        return self.catch + self.discards

    @cached_property
    def index(self) -> Annual:
        """The CPUE or survey, as the `years` that have a value and those `values`."""
        self.has_read_index = True
        index: Annual = self._required("index", "one index of abundance")
        return index

    @cached_property
    def cpue(self) -> Floats:
        return self.index.on(self.years)

    @property
    def survey(self) -> Annual:
        """An index that is taken to be the biomass itself, in tonnes."""
        survey: Annual = self.series("survey") or self.index
        return survey

    @property
    def lengths(self) -> LengthSamples | None:
        """With `years`, the `middles` of its bins in cm, and `counts` by year and bin."""
        lengths: LengthSamples | None = self.series("lengths")
        return lengths

    def agreed(self, name: str, work_out: Callable[[], T]) -> T:
        """A value that is agreed once and then kept. In a simulation, later years get the first year's."""
        if name not in self.memory:
            self.memory[name] = work_out()
        value: T = self.memory[name]
        return value

    def assume(self, words: str) -> None:
        """Make the result illustrative. The words follow "It assumes"."""
        self.assumptions.append(words)

    def caution(self, sentence: str) -> None:
        self.cautions.append(sentence)


def data_of(stock: Stock, policy: RbcPolicy) -> RuleData:
    index, errors = stock["cpue"], stock.cpue_error
    if not index and len(stock.further_indices) == 1:
        ((name, index),) = stock.further_indices.items()
        errors = stock.index_errors.get(name, errors)
    series: dict[str, Any] = {"index": index or None, "lengths": stock.lengths}
    years = years_in(index.period) if index else np.arange(0)
    if not stock.lacks(["catch"]):
        catches = account(stock, policy)
        first, last = catches.landings.period
        years = years_in((min([first, *years[:1]]), last))
        series |= {"catch": catches.landings.on(years), "discards": catches.discards.on(years)}

    def get(name: str) -> Any:
        if name == "index" and stock.further_indices and not index:
            stock.require("cpue")  # which asks the user to choose one
        return series.get(name)

    return RuleData(
        years=years, tac=policy.current_tac, previous_rbc=policy.previous_rbc, cpue_error=errors, series=get
    )
