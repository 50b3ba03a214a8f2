"""Settings that several methods declare alike. Each passes its default, and anything else that differs."""

from functools import partial

from sessf_widgets import homes
from sessf_widgets.settings import ASSUMED, FRACTION, setting

_share = partial(setting, unit=FRACTION, ge=0.01)

target_depletion = partial(_share, label="Target biomass", slider=(0.3, 0.7, 0.01), home=homes.POLICY, lt=1)
limit_depletion = partial(_share, label="Limit biomass", slider=(0, 0.4, 0.01), home=homes.POLICY, ge=0, lt=1)
break_depletion = partial(_share, label="Break point", slider=(0.2, 0.6, 0.01))
initial_depletion = partial(_share, 1.0, "Initial depletion", slider=(0.1, 1, 0.01), unset=ASSUMED, le=1)
final_depletion = partial(_share, label="Final depletion", slider=(0.05, 0.95, 0.01), ge=0.001, lt=1)
natural_mortality = partial(
    setting, label="Natural mortality, M", slider=(0.02, 0.6, 0.01), home=homes.BIOLOGY, ge=0.001, le=5
)
reference_years = partial(setting, label="Reference years", home=homes.CATCH_RATES)
discards_in_cpue = partial(
    setting,
    False,
    "Count discards in CPUE",
    "Raise each catch rate to include discards.",
    home=homes.CATCH_RATES,
)
peels = partial(
    setting,
    5,
    "Retrospective years",
    "How many of the latest years to leave out in turn.",
    slider=(0, 10, 1),
    ge=0,
)
