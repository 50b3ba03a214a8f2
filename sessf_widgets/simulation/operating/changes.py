"""Natural mortality by region, sex, age and year, and retention by year: Wayte (2009) equations 3 and 12."""

from typing import NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.simulation.operating.fleets import Fleets
from sessf_widgets.simulation.operating.settings import FleetSettings
from sessf_widgets.simulation.operating.tables import (
    YEAR,
    Allowed,
    Row,
    about,
    age_among,
    from_its_age,
    one_or_all,
    region_among,
    rows_of,
    sex_among,
)
from sessf_widgets.stocks.annual import Floats

MAX_CHANGES = 60
"""Years in one table. Each has its own rates at age, in each of a fit's draws."""
LONG_AGO = -100_000
"""The first year of a simulated past, which therefore ends before any table's changes."""
_FIRST_DATE = 1000
_RETENTION = ("retained", "retention_50", "retention_spread")


class Conditions(NamedTuple):
    fleets: Fleets
    mortality_multiple: Floats | None
    """By one region or each, and class."""


class Changes(NamedTuple):
    """A row holds from its year on. With no year, or year 0, it holds from the start."""

    mortality: list[Row]
    retention: list[Row]

    def years(self) -> list[int]:
        return sorted({int(row["year"]) for row in self.mortality + self.retention if row.get("year")})

    def conditions(self, year: int, fleets: Fleets, shape: tuple[int, int, int]) -> Conditions:
        """Those in force in a year. `shape` counts the regions, sexes and ages."""
        mortality, retention = ([row for row in rows if row.get("year", 0) <= max(year, 0)] for rows in self)
        columns = {name: getattr(fleets, name).copy() for name in _RETENTION}
        for row in retention:
            for name in row.keys() & columns:
                columns[name][one_or_all(row, "fleet")] = row[name]
        if not mortality:
            return Conditions(fleets._replace(**columns), None)
        multiple = np.ones((shape[0] if "region" in mortality[0] else 1, *shape[1:]))
        for row in mortality:
            multiple[one_or_all(row, "region"), one_or_all(row, "sex"), from_its_age(row)] = row["multiple"]
        return Conditions(fleets._replace(**columns), multiple.reshape(len(multiple), -1))


def mortality_rows(text: str | None, shape: tuple[int, int, int], *, is_dated: bool) -> list[Row]:
    """The rows of `mortality_table`, each a multiple of M. `shape` counts regions, sexes and ages."""
    if not text:
        return []
    keys = {
        "year": YEAR,
        "age": age_among(shape[2]),
        "region": region_among(shape[0]),
        "sex": sex_among(shape[1]),
    }
    with about("mortality_table"):
        rows = rows_of(text, keys | {"multiple": Allowed(0.01, 100)}, required=["multiple"], keys=list(keys))
        return _with_sound_years(rows, is_dated)


def retention_rows(text: str | None, fleets: int, *, is_dated: bool) -> list[Row]:
    if not text:
        return []
    keys = {
        "year": YEAR,
        "fleet": Allowed(1, fleets, True, "There is no fleet {:g}. Number them from 1, in their order."),
    }
    with about("retention_table"):
        rows = rows_of(text, keys | dict.fromkeys(_RETENTION), required=["year"], keys=list(keys))
        if not (given := rows[0].keys() & _RETENTION):
            raise InputError("Nothing in it changes. Add a column for retained or retention_50.")
        for row in rows:
            FleetSettings(**{name: row[name] for name in given})
        return _with_sound_years(rows, is_dated)


def _with_sound_years(rows: list[Row], is_dated: bool) -> list[Row]:
    years = sorted({row["year"] for row in rows if row.get("year")})
    if len(years) > MAX_CHANGES:
        raise InputError(f"It has {len(years)} different years, and the limit is {MAX_CHANGES}. Join some.")
    for year in (year for year in years if (year >= _FIRST_DATE) != is_dated):
        raise InputError(
            f"Year {year:g} is not a date, and the stock has a catch history. Give calendar years."
            if is_dated
            else f"A simulated past has no dates, and so no {year:g}. Count the years of management from 1."
        )
    return rows
