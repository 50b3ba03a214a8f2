"""The choice among the standardisation's models."""

from pkgutil import resolve_name

from sessf_widgets.methods.logbooks.empty_years import YearlyIndex
from sessf_widgets.methods.logbooks.settings import StandardiseSettings
from sessf_widgets.stocks.logbooks.logbook import Logbook

_MODELS = {"lognormal": "index:lognormal", "delta-lognormal": "delta:delta", "tweedie": "tweedie:tweedie"}
"""By path, so that only the Tweedie model pays to import SciPy."""


def fitted(logbook: Logbook, settings: StandardiseSettings) -> YearlyIndex:
    """The yearly index from the model that the settings choose."""
    return YearlyIndex(resolve_name(f"{__package__}.{_MODELS[settings.model]}")(logbook, settings))
