"""The species and its gears, put together from a life history and the settings' tables."""

from typing import Any

import numpy as np

from sessf_widgets.methods.biology.life_history import by_sex
from sessf_widgets.simulation.operating.allocation import past_shares
from sessf_widgets.simulation.operating.at_age import Species
from sessf_widgets.simulation.operating.changes import LONG_AGO, Changes, mortality_rows, retention_rows
from sessf_widgets.simulation.operating.fleets import fleet_rows, fleets_of
from sessf_widgets.simulation.operating.growth import growth_of
from sessf_widgets.simulation.operating.selection import tabulated
from sessf_widgets.simulation.operating.surveys import surveys_of
from sessf_widgets.simulation.operating.tables import numbered
from sessf_widgets.simulation.settings import MseSettings


def species_of(life: dict[str, Any], settings: MseSettings, period: tuple[int, int] | None) -> Species:
    """`period` is that of a catch history, if there is one."""
    shape = (len(settings.habitat), len(by_sex(life, "linf")), life["max_age"] + 1)
    fleets, surveys = fleets_of(settings, life), surveys_of(settings.surveys, shape[0], life)
    of_fleets, of_surveys = numbered("fleet", len(fleets.share)), numbered("survey", len(surveys))
    curves = tabulated(settings.selectivity_table, of_fleets + of_surveys)
    fleets = fleets._replace(
        selection=tuple(curves.get(name, own) for name, own in zip(of_fleets, fleets.selection, strict=True))
    )
    surveys = tuple(
        survey._replace(selection=curves.get(name, survey.selection))
        for name, survey in zip(of_surveys, surveys, strict=True)
    )
    if settings.fleet_catches:
        shares = past_shares(settings.fleet_catches, len(of_fleets), period)
        is_given = settings.fleets and "share" in fleet_rows(settings)[0]
        usual = fleets.share if is_given else np.mean(list(shares.values()), axis=0)
        fleets = fleets._replace(past_shares=shares, share=usual)
    changes = Changes(
        mortality_rows(settings.mortality_table, shape, is_dated=bool(period)),
        retention_rows(settings.retention_table, len(of_fleets), is_dated=bool(period)),
    )
    first_year = period[0] if period else LONG_AGO
    at_first = changes.conditions(first_year, fleets, shape)
    return Species(
        life,
        at_first.fleets,
        settings.old_length_cv,
        surveys=surveys,
        growth=growth_of(settings.growth_table, life),
        mortality_multiple=at_first.mortality_multiple,
        first_year=first_year,
        changes={
            year: changes.conditions(year, fleets, shape) for year in changes.years() if year > first_year
        },
    )


def table_warnings(species: Species, period: tuple[int, int] | None, last_year: int) -> list[str]:
    """What the tables lack, or hold in vain. `last_year` is the last that is simulated."""
    warnings, known = [], len(species.fleets.past_shares)
    if late := [year for year in species.changes if year > last_year]:
        warnings.append(
            f"The simulations end in year {last_year}, so the changes from year {late[0]} on are not used. "
            "Raise `years`."
        )
    if known and period and (lacking := period[1] - period[0] + 1 - known):
        warnings.append(
            f"`fleet_catches` has no catch in {lacking} of the years of the catch history. In those, the "
            "fleets take their usual shares."
        )
    return warnings
