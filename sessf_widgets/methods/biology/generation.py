"""A stock's generation time: the mean age of its unfished spawning biomass."""

import numpy as np

from sessf_widgets.methods.biology.equilibrium import survivorship
from sessf_widgets.methods.biology.life_history import LifeHistory, life_history_of
from sessf_widgets.methods.biology.settings import LifeHistorySettings
from sessf_widgets.methods.common.rebuilding import Generation
from sessf_widgets.stocks.stock import Stock

MATURITY_TIMES_MORTALITY = 1.65
"""Jensen (1996): the age at maturity is about this over M."""


def generation_from(life: LifeHistory) -> Generation:
    """The mean age of the unfished spawning biomass, in years."""
    spawning = (survivorship(life.schedule.fates(0)[0]) * life.schedule.fecundity).sum(axis=0)
    years = float(np.average(np.arange(len(spawning)), weights=spawning))
    return Generation(years, f"from {'an assumed' if life.is_illustrative else 'its'} life history")


def generation_of(stock: Stock, mortality: float) -> Generation:
    """Without a life history, it is the age at maturity plus the 1/M years that a mature fish can expect."""
    settings = LifeHistorySettings.agreed(stock.agreed)
    if settings.species or settings.has("maturity_50"):
        return generation_from(life_history_of(settings))
    return Generation(
        (MATURITY_TIMES_MORTALITY + 1) / mortality, f"roughly, from an M of {mortality:g} alone"
    )
