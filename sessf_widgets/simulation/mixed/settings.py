"""The settings of a mixed fishery, and the example that stands in for a user's own."""

from pydantic import ConfigDict

from sessf_widgets.settings import TABLE, Settings, random_seed, setting
from sessf_widgets.simulation.operating.settings import share
from sessf_widgets.simulation.settings import MAX_SIMULATIONS
from sessf_widgets.stocks.number_table import TableText

CHOSEN = "chosen"
"""As a row's data, the stock that the method itself is given."""
EXAMPLE = """\
stock,trawl catch,seine catch,strategy,species,start_depletion,unfished_biomass,selection_50
Flathead,1500,700,tier1,flathead-2013,0.45,36000,
Whiting,0,900,tier4,whiting,0.5,5000,15
Blue-eye,85,0,tier1,blue-eye,0.35,3000,"""
"""Invented, on the presets' biology. It describes no real fishery."""


class MixedSettings(Settings):
    model_config = ConfigDict(title="Mixed fishery")
    table = "mixed"

    fishery: TableText = setting(
        None,
        "Fishery",
        "A row for each stock, with its strategy, its species or data, and each fleet's catch in tonnes.",
        unit=TABLE,
        unset="An invented example.",
    )
    fish_on: float = share(
        0.0, "Fishing on", "At 0 a fleet stops at its first full quota. At 1 it goes on to its last target's."
    )
    discard_mortality: float = share(
        1.0, "Discard mortality", "The share of the catch over quota that dies. None of it is landed."
    )
    max_effort: float | None = setting(
        None, "Most effort", "As a multiple of today's. If not set, there is no limit.", gt=0, le=1000
    )
    years: int = setting(35, "Years", "How long the strategies run.", slider=(5, 100, 1), ge=2, le=200)
    simulations: int = setting(1000, "Simulations", "Runs of the whole fishery.", ge=2, le=MAX_SIMULATIONS)
    seed: int = random_seed("The same seed gives the same runs, on any number of computers.")
    risk_limit: float = share(0.2, "Limit for risk", "The share of unfished to stay above.", 0.5)
    risk_level: float = share(
        0.1, "Risk allowed", "The share of years in which a stock may be below its limit.", 0.5
    )

    def unused(self) -> dict[str, str]:
        return self.unless(self.fish_on, "`fish_on` is above 0", "discard_mortality")
