"""A vessel as the models need it, with whatever was not given assumed from the report's sample."""

from dataclasses import dataclass

from sessf_widgets.methods.economics.gears import GEARS, in_words
from sessf_widgets.methods.economics.prices import Dollars, dollars_of
from sessf_widgets.methods.economics.settings import CostSettings
from sessf_widgets.words import listing

MEDIAN_DAYS = 128.0
MEAN_PRICE = 8.1
"""$/kg of all Australia's wild catch in 2008–09, §5.3.3."""
SAMPLED = {
    "length": (3, 46, " m"),
    "days": (1, 365, " days"),
    "age": (0, 67, " years"),
    "catch": (0, 7467, " t"),
}
"""The least and the most in Table 5-3."""


@dataclass(frozen=True)
class Vessel:
    gear: str
    length: float
    days: float
    age: float
    price: float
    catch: float | None
    dollars: Dollars
    settings: CostSettings

    def assumed(self, *used: str) -> tuple[str, ...]:
        return tuple(name for name in used if getattr(self.settings, name) is None)

    def warnings(self, *used: str) -> list[str]:
        """Which of these inputs were assumed, and which lie beyond the surveyed vessels."""
        warnings, gear = [], GEARS[self.gear]
        if assumed := self.assumed(*(name for name in used if name != "catch")):
            shown = {
                "gear": in_words(self.gear),
                "length": f"a length of {self.length:g} m",
                "days": f"{self.days:g} days",
                "age": f"a hull {self.age:g} years old",
                "price": f"${self.price:,.2f} a kg",
            }
            warnings.append(
                "Typical of the report's fleets, these are assumed: "
                f"{listing(shown[name] for name in assumed)}. Set "
                f"{listing(f'`{name}`' for name in assumed)}."
            )
        for name, (least, most, unit) in SAMPLED.items():
            if name in used and (value := getattr(self, name)) is not None and not least <= value <= most:
                warnings.append(
                    f"`{name}` of {value:,g}{unit} is outside the range that the models were fitted on, "
                    f"{least}–{most:,}{unit}."
                )
        least, most, _ = SAMPLED["length"]
        if least <= self.length <= most and abs(self.length - gear.length) > 3 * gear.length_sd:
            warnings.append(
                f"A length of {self.length:g} m is outside the usual range for {in_words(self.gear)}: the "
                f"surveyed vessels averaged {gear.length:.1f} m, with a standard deviation of "
                f"{gear.length_sd:.1f} m."
            )
        return warnings


def vessel_of(settings: CostSettings) -> Vessel:
    """The vessel that the settings describe, with the report's usual values for the rest."""
    name, dollars = settings.gear or "fish-trawl", dollars_of(settings)
    price = settings.price or round(MEAN_PRICE * dollars.inflation * dollars.indices.general, 1) or 0.1
    return Vessel(
        gear=name,
        length=settings.length or float(round(GEARS[name].length)),
        days=settings.days or MEDIAN_DAYS,
        age=float(round(GEARS[name].age)) if settings.age is None else settings.age,
        price=price,
        catch=settings.revenue / price / 1000 if settings.revenue else settings.catch,
        dollars=dollars,
        settings=settings,
    )
