"""Sentences on the stock's shared facts that a method has its own value for, or ignores."""

from sessf_widgets import catalogue, homes
from sessf_widgets.methods.common.result import Result
from sessf_widgets.spellings import as_text
from sessf_widgets.words import listing, opening

_MOST_NAMED = 4


def overridden(result: Result) -> list[str]:
    settings = result.settings
    return [
        f"This method's own `{name}` ({as_text(getattr(settings, name)) or 'not set'}) overrides the stock's "
        f"({as_text(value) or 'not set'})."
        for name, value in settings.overrides(result.stock.agreed if result.stock else {}).items()
    ]


def _stated(tables: homes.Tables) -> dict[str, homes.Home]:
    """The facts that bear on catch advice, and that the stock gives other than by default."""
    found = {}
    for table, values in tables.items():
        model = catalogue.model_of(table)
        for spec in map(model.specs().get, values):
            is_home = spec and spec.home and spec.home.holder(tables, spec.name) == table
            if (
                spec
                and spec.home
                and is_home
                and model.parsed(spec.name, values[spec.name]) not in (None, spec.default)
            ):
                found[spec.name] = spec.home
    return {name: home for name, home in found.items() if home != homes.VESSEL}


def ignored(result: Result) -> list[str]:
    """Only a method that gives a catch says so."""
    settings, gives = result.settings, catalogue.METHODS[result.method].gives
    if not (gives and result.stock):
        return []
    used = settings.specs().keys() - settings.unused().keys() - settings.idle_for(result.stock).keys()
    used |= {"species"} if "natural_mortality" in used else set()
    left = {name: home for name, home in _stated(result.stock.agreed).items() if name not in used}
    biology = [name for name, home in left.items() if home == homes.BIOLOGY]
    many = biology if len(biology) > _MOST_NAMED else []
    names = [f"`{name}`" for name in left if name not in many] + [
        f"{len(many)} values of its life history"
    ] * bool(many)
    return [f"{opening(gives.title)} ignores the stock's {listing(names)}."] if names else []
