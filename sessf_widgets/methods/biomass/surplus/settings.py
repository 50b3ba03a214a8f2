"""The settings that the biomass models share. Any stock file may load them, so they import no kernel."""

from pydantic import ConfigDict

from sessf_widgets.methods.common.catches import DiscardSettings
from sessf_widgets.settings import setting
from sessf_widgets.spellings import Names, YearRange

MAX_BOOTSTRAPS = 10_000
WITHOUT_A_TAC = {"weights": "by this method, which sets no TAC"}


class HistorySettings(DiscardSettings):
    model_config = ConfigDict(title="Catch history")

    catch_years: YearRange | None = setting(
        None, "Catch years", "The years to model. If not set, from the first catch to the last."
    )


class IndexSettings(HistorySettings):
    model_config = ConfigDict(title="Indices")

    indices: Names = setting(
        (), "Indices to fit", "Their names, with commas between. If not set, all of them."
    )
    least_error: float = setting(
        0.05,
        "Least error of an index",
        "Among several indices, none is trusted beyond this standard deviation in logs. Otherwise a short "
        "one could be fitted exactly.",
        slider=(0.01, 0.3, 0.01),
        ge=0.001,
        le=2,
    )


class FitSettings(IndexSettings):
    model_config = ConfigDict(title="Fitting")

    starts: int = setting(12, "Starts", "How many places the search starts from.", ge=1, le=200)
    bootstraps: int = setting(
        400, "Bootstrap refits", "How many refits make the intervals.", ge=20, le=MAX_BOOTSTRAPS
    )
