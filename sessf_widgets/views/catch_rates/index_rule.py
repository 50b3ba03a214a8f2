"""An index rule is shown as a user's own is, with its formula."""

import inspect

from sessf_widgets.methods.catch_rates.index_rules.assessment import IndexRuleResult
from sessf_widgets.views.common.view import View
from sessf_widgets.views.own import rule

_KEY = " A is the previous advice, I the index, b the safeguard and m the precaution."


def view(result: IndexRuleResult) -> View:
    formula = inspect.getdoc(result.settings.function) or ""
    return rule.view(result, formula + _KEY * (" b m" in formula))
