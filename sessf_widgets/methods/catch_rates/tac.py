"""The steps from RBC to TAC as a method of their own, for an RBC from any source."""

from dataclasses import dataclass
from typing import Any

from pydantic import ConfigDict

from sessf_widgets.errors import InputError
from sessf_widgets.methods.catch_rates.tier4 import Tier4Result, as_agreed
from sessf_widgets.methods.common.catches import account
from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.methods.common.tac_steps import Step, TacPolicy, indicative_tac
from sessf_widgets.settings import tonnage
from sessf_widgets.stocks.stock import Stock

_TIER4 = Tier4Result.outputs()


class TacSettings(TacPolicy):
    model_config = ConfigDict(title="Starting point")
    table, builds_on = "tac", "tier4"

    rbc: float | None = tonnage("RBC", "The catch to start from. If not set, the stock's limited Tier 4 RBC.")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TacResult(Result):
    method = "tac"

    settings: TacSettings

    rbc: float = output("RBC", "t", "The recommended biological catch that the steps start from.")
    weighted_discards: float | None = output(*_TIER4["weighted_discards"])
    weighted_state_catch: float | None = output(*_TIER4["weighted_state_catch"])
    tac: float = output(*_TIER4["tac"])
    tac_steps: tuple[Step, ...] = output(*_TIER4["tac_steps"])

    def _columns(self) -> dict[str, Any]:
        fields = {"step": "name", "change": "change", "tonnes": "tonnes", "reason": "reason"}
        return {name: [getattr(step, field) for step in self.tac_steps] for name, field in fields.items()}


def compute(stock: Stock | None, settings: TacSettings) -> TacResult:
    """The steps to an indicative total allowable catch (TAC), from `rbc` or the stock's Tier 4 advice.

    Expected discards and State catch are subtracted, the tier's discount is applied, and then the rules for
    small and large changes.

    References
    ----------
    Sporcic (2023). Tier 4 assessment for western deepwater sharks in the SESSF. CSIRO. §5.

    Wayte (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA. §5 and
    §10.

    Examples
    --------
    >>> round(sessf.tac(rbc=500, expected_discards=100, discount=0.15).tac)
    340
    """
    catches = account(stock, settings) if stock else None
    warnings = (*stock.reading.warnings, *catches.warnings) if stock and catches else ()
    advice = None
    if settings.rbc is not None:
        rbc = settings.rbc
    elif stock:
        advice = as_agreed(stock, **{name: getattr(settings, name) for name in TacPolicy.specs()})
        rbc, warnings = advice.rbc_limited, advice.warnings
    else:
        raise InputError("There is no RBC to start from. Set `rbc`, or give a stock.", setting="rbc")
    tac = indicative_tac(rbc, settings, stock, catches)
    return TacResult(
        stock=stock,
        settings=settings,
        warnings=tuple(dict.fromkeys((*warnings, *tac.warnings))),
        checks=advice.checks if advice else tac.checks(rbc),
        assumptions=advice.assumptions if advice else (),
        rbc=rbc,
        weighted_discards=tac.weighted_discards,
        weighted_state_catch=tac.weighted_state_catch,
        tac=tac.tonnes,
        tac_steps=tac.steps,
    )
