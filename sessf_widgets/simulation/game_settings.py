"""The settings of Manage this fishery."""

from pydantic import ConfigDict

from sessf_widgets.errors import InputError
from sessf_widgets.settings import Settings, random_seed, setting
from sessf_widgets.spellings import Tonnages


class GameSettings(Settings):
    model_config = ConfigDict(title="Manage this fishery")
    table = "manage"

    seed: int = random_seed(
        "Players who share a seed and a stock meet the same luck, and can compare scores."
    )
    years: int = setting(15, "Years to play", "How many TACs you set.", slider=(5, 30, 1), ge=1, le=100)
    tacs: Tonnages | None = setting(None, "TACs so far", "Your TAC for each year in turn, in tonnes.")

    def check(self) -> None:
        if len(self.tacs or ()) > self.years:
            raise InputError(
                f"There are {len(self.tacs or ())} `tacs` for {self.years} `years`. Remove some, or play "
                "longer.",
                setting="tacs",
            )
