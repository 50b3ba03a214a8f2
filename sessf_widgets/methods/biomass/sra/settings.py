"""The settings of a stock reduction analysis. Each default is the report's value, where it has one."""

from typing import Any, Literal

from pydantic import ConfigDict

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.fmsy import MortalitySettings
from sessf_widgets.methods.biomass.surplus.curve import CURVE_NAMES
from sessf_widgets.methods.biomass.surplus.settings import WITHOUT_A_TAC, HistorySettings
from sessf_widgets.methods.common import declared
from sessf_widgets.settings import ASSUMED, FRACTION, Settings, level, random_seed, setting
from sessf_widgets.spellings import LARGEST, Limits

MAX_DRAWS, MAX_RETAINED = 100_000_000, 100_000
FEWEST_RETAINED = 30
LOWEST_PEAK, HIGHEST_PEAK = 0.05, 0.95
METHOD_NAMES = {"chase-catch": "Chase-catch", "cssra": "CSSRA", "catch-brp": "Catch-BRP"}


def _width(label: str, help: str) -> Any:
    return setting(0.5, label, help, unit=FRACTION, slider=(0.05, 0.95, 0.05), ge=0.001, lt=1)


def _error(label: str, help: str) -> Any:
    return setting(0.0, label, help, slider=(-0.8, 1, 0.05), ge=-0.95, le=10)


class ErrorSettings(Settings):
    """The experiments of §5.6.2. Each is a relative error, so that 1 doubles the value."""

    model_config = ConfigDict(title="Errors to try")

    status_error: float = _error(
        "Bias in final status", "−0.5 halves the biomass or depletion, and 1 doubles it."
    )
    r_error: float = _error("Bias in r", "The same, for chase-catch's r or the centre of CSSRA's prior.")
    k_error: float = _error("Bias in K prior", "The same, for the centre of CSSRA's prior.")


class SraSettings(ErrorSettings, MortalitySettings, HistorySettings):
    model_config = ConfigDict(title="Stock reduction")
    table = "sra"
    inert = WITHOUT_A_TAC
    alternatives = ("final_biomass", "final_depletion", "final_f")

    method: Literal["chase-catch", "cssra", "catch-brp"] = setting(
        "cssra", "Method", "Chase-catch is exact; the others sample.", names=METHOD_NAMES
    )
    final_biomass: float | None = setting(
        None, "Final biomass", "What is left after the last catch.", unit="t", ge=1e-6, le=LARGEST
    )
    final_depletion: float | None = declared.final_depletion(
        None, help="The share left in the year of the status.", unset=ASSUMED
    )
    final_f: float | None = setting(
        None,
        "Final fishing mortality",
        "The last catch as a share of that year's stock.",
        unit=FRACTION,
        slider=(0.01, 0.6, 0.01),
        ge=1e-6,
        lt=1,
    )
    final_cv: float = setting(
        0.0,
        "Error of final status",
        "Its coefficient of variation. CSSRA then draws a final status for each run.",
        unit=FRACTION,
        slider=(0, 1, 0.01),
        ge=0,
        le=3,
    )
    status_year: int | None = setting(
        None,
        "Year of the status",
        "A biomass or depletion is that as the year starts. The later catches carry it on.",
        unset="The latest.",
        ge=1,
        le=9999,
    )
    tolerance: float = setting(
        0.2,
        "Tolerance",
        "How far a kept draw may miss the final status.",
        unit=FRACTION,
        slider=(0.02, 0.6, 0.02),
        ge=0.001,
        lt=1,
    )
    r_width: float = _width("Width of r prior", "The range of growth rates tried, either side.")
    k_width: float = _width("Width of K prior", "The range of unfished biomass tried, either side.")
    prior: Literal["log-uniform", "log-normal"] = setting(
        "log-uniform",
        "Priors",
        "If log-normal, each width is a coefficient of variation.",
        names={"log-uniform": "Log-uniform", "log-normal": "Log-normal"},
    )
    initial_depletion: float = declared.initial_depletion(
        "The share of the unfished stock that was left when the catch series began."
    )
    curve: Literal["schaefer", "pella-tomlinson", "hybrid"] = setting(
        "schaefer",
        "Production curve",
        "The hybrid is the lesser of Schaefer's curve and Fletcher's.",
        names=CURVE_NAMES,
    )
    peak: float = setting(
        0.4,
        "Peak of the curve",
        "The share of unfished biomass at which production is greatest.",
        unit=FRACTION,
        slider=(0.1, 0.9, 0.01),
        ge=LOWEST_PEAK,
        le=HIGHEST_PEAK,
    )
    peak_range: Limits = setting(
        (0.1, 0.9), "Range of peaks", "CSSRA's hybrid draws each peak from this range."
    )
    trim: Limits | None = setting(
        None, "Trim limits of r", "Catch-BRP leaves out growth rates beyond these, as 0.05-0.7."
    )
    share: float = setting(
        0.1,
        "Share of the curve",
        "How much of the trimmed r–K curve to use, around its mid-point.",
        unit=FRACTION,
        slider=(0.02, 1, 0.02),
        ge=0.01,
        le=1,
    )
    r_max: float = setting(
        3.0, "Largest r", "Catch-BRP draws growth rates from zero to this.", ge=0.01, le=20
    )
    k_max: float | None = setting(
        None,
        "Largest K",
        "Catch-BRP draws K up to this. If not set, 100 times the largest catch, or more for a large stock.",
        unit="t",
        gt=0,
        le=LARGEST,
    )
    retain: int = setting(
        1000, "Draws to keep", "Drawing stops once this many are kept.", ge=FEWEST_RETAINED, le=MAX_RETAINED
    )
    draws: int = setting(2_000_000, "Most draws", "Drawing stops here in any case.", ge=100, le=MAX_DRAWS)
    interval_level: float = level(0.95, "The share of kept draws that each interval holds.")
    seed: int = random_seed("The same seed gives the same draws.")

    @property
    def draws_peaks(self) -> bool:
        return self.method == "cssra" and self.curve == "hybrid"

    def unused(self) -> dict[str, str]:
        return super().unused() | self.unless(self.method == "cssra", "`method` is cssra", "final_cv")

    def idle(self) -> set[str]:
        of_cssra, of_catch_brp = (
            {"r_width", "k_width", "prior", "final_cv", "k_error"},
            {"trim", "share", "r_max", "k_max"},
        )
        idle = {
            "chase-catch": of_cssra
            | of_catch_brp
            | {"tolerance", "retain", "draws", "interval_level", "seed"},
            "cssra": of_catch_brp,
            "catch-brp": of_cssra | {"r_error"} | set(MortalitySettings.specs()),
        }[self.method]
        if self.draws_peaks:
            return idle | {"peak"}
        return idle | {"peak_range", *["peak"] * (self.curve == "schaefer")}

    def check(self) -> None:
        if self.peak_range[0] < LOWEST_PEAK or self.peak_range[1] > HIGHEST_PEAK:
            raise InputError(
                "`peak_range` is in shares of unfished biomass. Keep it within "
                f"{LOWEST_PEAK}-{HIGHEST_PEAK}.",
                setting="peak_range",
            )
