"""From a rule's function to a result, with the checks and the steps to a TAC that every rule shares."""

import math
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from numbers import Real
from pathlib import PurePath
from typing import Any

from sessf_widgets.errors import InputError
from sessf_widgets.methods.catch_rates.tier4.assessment import Tier4Result
from sessf_widgets.methods.common.checks import at_most
from sessf_widgets.methods.common.data_checks import up_to_date
from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.methods.common.tac_steps import RbcPolicy, Step, tac_for
from sessf_widgets.methods.own.data import RuleData, data_of
from sessf_widgets.spellings import LARGEST
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import quoted

ANSWERED = "Faults of the rule"
_TIER4 = Tier4Result.outputs()


class RuleFault(Exception):
    """The function raised, or gave something that is no catch."""


def fault_in(own: str, error: BaseException) -> str:
    """With the line of the file `own` at which it arose."""
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == own]
    is_a_file = (
        own.endswith(".py") and not PurePath(own).stem.isdecimal()
    )  # a cell's has a number for its name
    place = f" at line {lines[-1]}{f' of {PurePath(own).name}' * is_a_file}" if lines else ""
    return f"It raised {type(error).__name__}{place}: {quoted(error, 200)}."


def figures_from(
    function: Callable[..., Any], data: RuleData, keywords: Mapping[str, Any]
) -> dict[str, float]:
    """Its `rbc`, and any other figures that it names."""
    try:
        answer = function(data, **keywords)
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        raise RuleFault(fault_in(function.__code__.co_filename, error)) from None
    figures = dict(answer) if isinstance(answer, Mapping) else {"rbc": answer}
    figures = {
        str(name): value[()] if getattr(value, "ndim", 1) == 0 else value for name, value in figures.items()
    }
    rbc = figures.get("rbc")
    if isinstance(rbc, bool) or not isinstance(rbc, Real) or not 0 <= float(rbc) <= LARGEST:
        raise RuleFault(f"It gave {quoted(rbc)}, and not a number of tonnes from zero up.")
    return {
        name: float(value)
        for name, value in figures.items()
        if isinstance(value, Real) and math.isfinite(value)
    }


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RuleResult(Result):
    stock: Stock
    settings: RbcPolicy
    title: str
    memory: Mapping[str, Any]
    """What the rule agreed once, for a simulation to go on with."""

    rbc: float = output("RBC", "t", "The recommended biological catch, which is the rule's own advice.")
    figures: dict[str, float] = output("Figures", "various", "The rule's working, by name.")
    rbc_limited: float = output(*_TIER4["rbc_limited"])
    tac: float = output(*_TIER4["tac"])
    tac_steps: tuple[Step, ...] = output(*_TIER4["tac_steps"])

    @property
    def method(self) -> str:  # type: ignore[override]
        return self.settings.table


def advised(
    function: Callable[..., Any], keywords: Mapping[str, Any], title: str, stock: Stock, settings: RbcPolicy
) -> dict[str, Any]:
    """The fields of its result. A rule that fails has an RBC of zero, and is unusable."""
    data, fault = data_of(stock, settings), ""
    try:
        figures = figures_from(function, data, keywords)
    except RuleFault as error:
        figures, fault = {"rbc": 0.0}, str(error)
    rbc = figures.pop("rbc")
    tac = tac_for(settings.limited(rbc), settings, stock)
    checks = [at_most(ANSWERED, bool(fault), 0, f"The rule {function.__name__} gives no catch.", fault)]
    if not fault:
        checks += tac.checks(rbc)
        if data.has_read_index and tac.catches:
            checks.append(up_to_date("index", data.index.period[1], tac.catches.landings.period[1]))
    return {
        "stock": stock,
        "settings": settings,
        "warnings": (*data.cautions, *tac.warnings * (not fault)),
        "checks": tuple(checks),
        "assumptions": tuple(data.assumptions),
        "title": title,
        "memory": data.memory,
        "rbc": rbc,
        "figures": figures,
        "rbc_limited": settings.limited(rbc),
        "tac": tac.tonnes,
        "tac_steps": tac.steps,
    }
