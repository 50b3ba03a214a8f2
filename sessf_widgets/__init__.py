"""Live harvest control rules for setting fishery catch limits.

>>> import sessf_widgets as sessf
>>> round(sessf.tier4("mirror-dory-east").rbc, 1)
137.8

Each method is a function, such as `tier4`, and most have a live panel, such as `Tier4Explorer`. `overview`
runs every method that a stock's data support, and `load_stock` reads a table of your own.

These names are the whole public interface. Each is imported on first use, so that a script which only
calculates never loads the widgets.
"""

from sessf_widgets import api as _api
from sessf_widgets.version import __version__ as __version__

__all__ = _api.NAMES


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return globals().setdefault(name, _api.exported(name))


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
