"""Sentences on the stock's shared facts that a method ignores, or has its own value for."""

from sessf_widgets import catalogue, homes
from sessf_widgets.methods.common.result import Result
from sessf_widgets.spellings import as_text
from sessf_widgets.words import listing

_MOST_NAMED = 4


def _stated(tables: homes.Tables) -> dict[str, homes.Home]:
    """The facts that bear on catch advice, and that the stock gives other than by default."""
    return {
        name: spec.home
        for table, values in tables.items()
        for name, spec in catalogue.model_of(table).specs().items()
        if name in values and spec.home and spec.home != homes.VESSEL
        if spec.home.holder(tables, name) == table
        and catalogue.model_of(table).parsed(name, values[name]) not in (None, spec.default)
    }


def sharing(result: Result) -> tuple[str, ...]:
    """An override of a value that the stock does state is a caution of the result's, and is not repeated."""
    tables, settings = result.stock.agreed if result.stock else {}, result.settings
    sentences = [
        f"This method's own `{name}` of {as_text(getattr(settings, name))} overrides the stock's, "
        "which is not set."
        for name, value in settings.overrides(tables).items()
        if value is None
    ]
    if (method := catalogue.METHODS[result.method]).gives:
        used = settings.specs().keys() - settings.unused().keys() - settings.idle_for(result.stock).keys()
        used |= {"species"} if "natural_mortality" in used else set()
        ignored = {name: home for name, home in _stated(tables).items() if name not in used}
        names = [f"`{name}`" for name in ignored]
        if len(biology := [name for name, home in ignored.items() if home.title == "biology"]) > _MOST_NAMED:
            names = [
                *(f"`{name}`" for name in ignored if name not in biology),
                f"{len(biology)} values of its biology",
            ]
        sentences += [f"{method.gives.title} ignores the stock's {listing(names)}."] if names else []
    return tuple(sentences)
