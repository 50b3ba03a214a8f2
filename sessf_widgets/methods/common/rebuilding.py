"""How long a stock would take to rebuild, and the largest catch that lets it. The defaults are our own."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from pydantic import ConfigDict

from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.result import Output
from sessf_widgets.settings import FRACTION, Settings, setting
from sessf_widgets.spellings import FIRST_YEAR, LAST_YEAR
from sessf_widgets.stocks.annual import Floats

LONGEST = 100
"""Years."""
REBUILDING = Output(
    "Rebuilding",
    "various",
    "For a stock below its limit: the years that it needs, and the catch that allows.",
)


class RebuildingSettings(Settings):
    model_config = ConfigDict(title="Rebuilding")

    rebuild_year: int | None = setting(
        None,
        "Rebuild by",
        "The year by whose start the stock should be rebuilt. If not set, one generation after it could be "
        "with no catch.",
        ge=FIRST_YEAR,
        le=LAST_YEAR,
    )
    rebuild_probability: float = setting(
        0.5,
        "Chance of rebuilding",
        "The probability with which it should be rebuilt by then.",
        unit=FRACTION,
        slider=(0.5, 0.95, 0.05),
        gt=0,
        lt=1,
    )
    rebuild_depletion: float | None = setting(
        None,
        "Rebuild to",
        "The share of unfished biomass that counts as rebuilt. If not set, the target.",
        unit=FRACTION,
        gt=0,
        lt=1,
    )


class Generation(NamedTuple):
    years: float
    basis: str
    """Words to follow the figure."""


@dataclass(frozen=True)
class Rebuilding:
    depletion: float
    """The share of unfished biomass that counts as rebuilt."""
    probability: float
    years_without_catch: int | None
    """None if it would take over `LONGEST` years."""
    generation_time: float
    generation_basis: str
    year: int | None
    catch: float | None
    """The largest constant removals, in tonnes, that rebuild it by `year`, if any do."""
    share_of_draws: float = 1.0
    """Under 1 if most draws were above the limit, so that only those below it were projected."""


def rebuilding(
    project: Callable[[float, int], Floats],
    now: int,
    target: float,
    generation: Generation,
    ample: float,
    settings: RebuildingSettings,
) -> Rebuilding:
    """`project(catch, years)` gives depletion from the start of the year `now`.

    It has years down and draws across. The search for the catch starts from `ample` tonnes.
    """
    goal, chance = settings.rebuild_depletion or target, settings.rebuild_probability
    if settings.rebuild_year and not now < settings.rebuild_year <= now + LONGEST:
        raise InputError(
            f"`rebuild_year` must be from {now + 1} to {now + LONGEST}. Change it.", setting="rebuild_year"
        )

    def is_rebuilt(catch: float, years: int) -> np.ndarray:
        return np.asarray((project(catch, years) >= goal).mean(axis=1) >= chance)

    unfished = is_rebuilt(0, LONGEST)
    soonest = int(unfished.argmax()) if unfished.any() else None
    usual = None if soonest is None else now + min(soonest + max(1, round(generation.years)), LONGEST)
    year, catch = settings.rebuild_year or usual, None
    if year and unfished[year - now]:
        catch, most = 0.0, ample
        while is_rebuilt(most, year - now)[-1] and most < 1000 * ample:
            most *= 2
        for _ in range(12):
            middle = (catch + most) / 2
            catch, most = (middle, most) if is_rebuilt(middle, year - now)[-1] else (catch, middle)
    return Rebuilding(goal, chance, soonest, *generation, year, catch)
