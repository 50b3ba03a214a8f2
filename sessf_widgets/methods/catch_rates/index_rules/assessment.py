"""Advice by one of the index rules."""

from dataclasses import dataclass
from typing import Any

from sessf_widgets.catalogue import INDEX_RULES
from sessf_widgets.methods.catch_rates.index_rules.noaa import USUAL_MORTALITY
from sessf_widgets.methods.catch_rates.index_rules.settings import IndexRuleSettings
from sessf_widgets.methods.common.result import output
from sessf_widgets.methods.own.advice import RuleResult, advised
from sessf_widgets.methods.own.declaring import values_for
from sessf_widgets.stocks.stock import Stock


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class IndexRuleResult(RuleResult):
    settings: IndexRuleSettings

    rule: str = output("Rule", "name", "Which of the rules gives the advice.")
    multiplier: float | None = output(
        "Multiplier", "ratio", "The advice over the previous one, or for Ismooth over the recent catch."
    )
    biomass: float | None = output(
        "Biomass", "t", "The smoothed survey's latest, for the rule that takes a share of it."
    )

    @property
    def scored_as(self) -> str:
        return self.rule

    def in_force(self, setting: str) -> Any:
        usual = {"natural_mortality": USUAL_MORTALITY, "precaution": 0.5}
        return self.figures.get(setting, usual.get(setting))


def compute(stock: Stock, settings: IndexRuleSettings) -> IndexRuleResult:
    r"""Advice by a rule of another fishery: ICES's rfb, rb, chr or 2-over-3, Ismooth, or a survey's biomass.

    The RBC is the rule's own advice. It then takes this stock's steps to a TAC, as any other RBC does.

    References
    ----------
    Fischer, S.H. cat3advice, an R package of the ICES rules for data-limited stocks.

    Legault, C.M. PlanBsmooth, an R package of the Ismooth method.

    NOAA Alaska Fisheries Science Center. rema, an R package of the random-effects model of survey biomass.

    Examples
    --------
    >>> table = "year,catch,cpue\n2019,90,1\n2020,90,1\n2021,90,1\n2022,90,1.1\n2023,90,1.1"
    >>> round(sessf.index_rule(table, rule="2-over-3", previous_rbc=100).rbc)
    110
    """
    stock.require("index")
    function, title = settings.function, INDEX_RULES[settings.rule][0]
    fields = advised(function, values_for(function, settings), title, stock, settings)
    named = {name: fields["figures"].get(name) for name in ("multiplier", "biomass")}
    return IndexRuleResult(**fields, **named, rule=settings.rule)
