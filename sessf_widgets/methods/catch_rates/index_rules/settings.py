"""One set of settings for all the index rules, made from their keywords."""

from collections.abc import Callable
from typing import Any, Literal

from pydantic import ConfigDict

from sessf_widgets.catalogue import INDEX_RULES
from sessf_widgets.methods.catch_rates.index_rules import ices, noaa
from sessf_widgets.methods.common.tac_steps import RbcPolicy
from sessf_widgets.methods.own.keywords import keywords_of, settings_for
from sessf_widgets.settings import setting

FUNCTIONS: dict[str, Callable[..., Any]] = {
    "rfb": ices.rfb,
    "rb": ices.rb,
    "chr": ices.chr_rule,
    "2-over-3": ices.two_over_three,
    "ismooth": noaa.ismooth,
    "survey-biomass": noaa.survey_biomass,
}
_KEYWORDS = {name: tuple(keywords_of(function)) for name, function in FUNCTIONS.items()}
_OfTheRules: Any = settings_for(FUNCTIONS.values(), RbcPolicy, "", "The rule")


class IndexRuleSettings(_OfTheRules):
    model_config = ConfigDict(title="Index rule")
    table = "index-rule"

    rule: Literal["rfb", "rb", "chr", "2-over-3", "ismooth", "survey-biomass"] = setting(
        "rfb",
        "Rule",
        "Four are ICES's, and two are NOAA's.",
        names={name: title for name, (title, _) in INDEX_RULES.items()},
    )

    @property
    def function(self) -> Callable[..., Any]:
        return FUNCTIONS[self.rule]

    def idle(self) -> set[str]:
        return {name for names in _KEYWORDS.values() for name in names} - {*_KEYWORDS[self.rule]}
