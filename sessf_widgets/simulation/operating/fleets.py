"""The fleets, each one gear in one region, and how they share the catch."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.simulation.operating import selection
from sessf_widgets.simulation.operating.selection import Selection, selection_of
from sessf_widgets.simulation.operating.settings import FleetSettings, SpaceSettings
from sessf_widgets.simulation.operating.tables import Allowed, about, region_among, rows_of
from sessf_widgets.stocks.annual import Floats

MAX_FLEETS = 20
SAMPLE_SIZE, LOG_SD = Allowed(0, 1_000_000), Allowed(0, 3)
_DATA = {"cpue_power": Allowed(0.01, 5), "cpue_cv": LOG_SD, "sample_size": SAMPLE_SIZE}


class Fleets(NamedTuple):
    region: np.ndarray
    """From zero."""
    selection: tuple[Selection, ...]
    past_shares: Mapping[int, Floats]
    """Of the catch, in those years for which they are known."""
    share: Floats
    retained: Floats
    retention_50: Floats
    retention_spread: Floats
    follow: Floats
    follow_power: Floats
    cpue_power: Floats | None = None
    """A multiple of the setting. Like the next two, it is None unless the table gives it."""
    cpue_cv: Floats | None = None
    sample_size: Floats | None = None

    def shares(self, retainable: Floats, unfished: Floats, deviation: Floats | None) -> Floats:
        """Equation 44, by fleet and run, from each one's retainable biomass, now and unfished."""
        shares = self.share[:, None]
        if np.count_nonzero(self.follow):
            abundance = retainable / unfished
            shares = shares * (1 + self.follow[:, None] * (abundance ** self.follow_power[:, None] - 1))
        elif deviation is None:
            return shares
        shares = shares * (1 if deviation is None else deviation) + 1e-300
        return np.asarray(shares / shares.sum(axis=0))

    def expected_cpue(self, abundance: Floats, power: float) -> Floats:
        """Equation 32 without its errors. The last two axes are fleets and runs."""
        if self.cpue_power is not None:
            return np.asarray(abundance ** (power * self.cpue_power[:, None]))
        return abundance if power == 1 else abundance**power


def fleet_rows(settings: SpaceSettings) -> list[dict[str, float]]:
    """The rows of the table of fleets, or without one a fleet for each region."""
    if not all(settings.habitat):
        raise InputError(
            "A region has no fish. Give each a share above zero in `habitat`.", setting="habitat"
        )
    if not settings.fleets:
        return [{"region": i + 1, "share": share} for i, share in enumerate(settings.habitat)]
    allowed = {"region": region_among(len(settings.habitat)), "share": None, **selection.COLUMNS, **_DATA}
    with about("fleets"):
        rows = rows_of(settings.fleets, allowed | dict.fromkeys(FleetSettings.specs()), most=MAX_FLEETS)
        for row in rows:
            FleetSettings(**{name: row[name] for name in row.keys() & FleetSettings.specs()})
            if not row.get("share", 1) > 0:
                raise InputError("A fleet's share must be above zero. Raise it, or remove the row.")
    return rows


def fleets_of(settings: SpaceSettings, life: dict[str, Any]) -> Fleets:
    """The fleets, with the settings' values for whatever their table leaves out."""
    rows = fleet_rows(settings)
    defaults = {"region": 1, "share": 1} | {name: getattr(settings, name) for name in FleetSettings.specs()}
    columns = {
        name: np.array([row.get(name, defaults.get(name)) for row in rows], dtype=float)
        for name in defaults.keys() | (rows[0].keys() & _DATA)
    }
    columns["share"] /= columns["share"].sum()
    with about("fleets"):
        gears = tuple(selection_of(row, life) for row in rows)
    return Fleets(columns.pop("region").astype(np.int64) - 1, gears, {}, **columns)
