"""The settings that a user has changed in a workspace, as the text of an address."""

from collections.abc import Iterator, Mapping

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.panels.common.background import attempt
from sessf_widgets.settings import Settings
from sessf_widgets.stocks.stock import Stock

SHARED = (
    *("reference_years", "discards_in_cpue", "natural_mortality", "steepness", "species", "final_depletion"),
    *("target_depletion", "limit_depletion", "discount", "current_tac", "previous_rbc"),
)
"""Each means the same in every method that has it, and follows the user from one to the next."""


def is_carried(key: str) -> bool:
    return key in SHARED or "." in key


def _takes(method: catalogue.Method, name: str, text: str) -> bool:
    return not isinstance(attempt(lambda: method.agreed({}, **{name: text})), InputError)


class Carried:
    """A shared setting goes by its name, and a method's own as in `tier4.recent_years`."""

    def __init__(self, stock: Stock, values: Mapping[str, str]) -> None:
        self._stock = stock
        self.values = {key: text for key, text in values.items() if is_carried(key)}

    def _shared_with(self, method: catalogue.Method) -> dict[str, str]:
        """Less any value that only other methods take. One that none takes stays, so that it is reported."""
        return {
            name: text
            for name, text in self.values.items()
            if name in method.settings_model.specs()
            and (_takes(method, name, text) or not any(_takes(other, name, text) for other in catalogue.APPS))
        }

    def of(self, method: catalogue.Method) -> dict[str, str]:
        prefix = f"{method.identifier}."
        own = {key.removeprefix(prefix): text for key, text in self.values.items() if key.startswith(prefix)}
        return self._shared_with(method) | own

    def note(self, method: catalogue.Method, settings: Settings, changes: Mapping[str, str]) -> None:
        """A panel's settings, with those of them that differ from the agreed ones."""
        prefix = f"{method.identifier}."
        undone = [
            name
            for name, text in self._shared_with(method).items()
            if not _takes(method, name, text)
            or getattr(settings, name) != getattr(method.agreed({}, **{name: text}), name)
        ]
        kept = {
            key: text for key, text in self.values.items() if key not in undone and not key.startswith(prefix)
        }
        self.values = kept | {prefix * (name not in SHARED) + name: text for name, text in changes.items()}

    def _of_catches(self) -> Iterator[tuple[catalogue.Method, dict[str, str]]]:
        """Those with changes, and those that would otherwise inherit another's, unlike their own panels."""
        able = [method for method in catalogue.APPS if method.gives and not self._stock.lacks(method.needs)]
        changes = {method.name: self.of(method) for method in able}
        for method in able:
            if any(map(changes.get, (method.name, *method.also_reads))):
                yield method, changes[method.name]

    def behind(self, method: catalogue.Method) -> tuple[Settings, ...]:
        """For a method that runs the others, their changed settings, less those that it sets for them."""
        own = method.settings_model.specs()
        return tuple(
            other.agreed(self._stock.agreed, **{name: changes[name] for name in changes if name not in own})
            for other, changes in (self._of_catches() if method.runs_others else ())
        )

    def applied(self) -> Stock:
        """The stock, with these as the agreed settings of each method that gives it a catch."""
        stock = self._stock
        for method, changes in self._of_catches():
            stock = stock.agreeing_to(method.agreed(self._stock.agreed, **changes))
        return stock
