"""The area that a shot affects, and that of a cell of the grid: Zhou et al. (2013) §5.5.2."""

import re
from dataclasses import dataclass

import numpy as np

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.methods.logbooks.selection import Selection, filtered, level_of, values_of
from sessf_widgets.methods.logbooks.settings import AreaSettings
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.logbooks.logbook import Codes, Factor, Logbook, ranked
from sessf_widgets.stocks.parsing.names import simplified
from sessf_widgets.words import counted, listing, quoted

EARTH_RADIUS, KNOT = 6371.0, 1.852
ASSUMED_HEADROPE, ASSUMED_SPEED = 30.0, 3.0
"""Metres and knots. The report gives neither."""
UNNAMED = "Gear"
"""The one gear of a logbook that has no column for it."""
KINDS = {
    "minor": r"hand ?line|drop ?line|troll|trap|\bpots?\b|\brod\b|minor|^(hl|dl|tl|rr|fp|ft)$",
    "seine": r"seine|^ds$",
    "trawl": r"trawl|^(tw|ot|otb)$",
    "longline": r"long ?line|^(al|bl|ll)$",
    "gillnet": r"gill ?net|^gn$",
}
"""The names and the logbook codes of each kind of gear."""


@dataclass(frozen=True, eq=False)
class Swept:
    """The shots that have a catch, a gear and an area."""

    selection: Selection
    gear: Factor
    area: Floats
    """In km², for every shot of the logbook."""
    warnings: tuple[str, ...]


def swept(logbook: Logbook, settings: AreaSettings) -> Swept:
    """The shots that can be used, with the area that each affects: Zhou et al. (2013) §5.5.2."""
    return logbook.remember(values_of(settings, AreaSettings), lambda: _swept(logbook, settings))


def _swept(logbook: Logbook, settings: AreaSettings) -> Swept:
    gear = logbook.factors.get("gear") or Factor(np.zeros(len(logbook), np.int32), 1, (UNNAMED,))
    chosen = filtered(logbook, settings).without(gear.codes < 0, "no gear")
    blank, warnings = np.full(len(logbook), np.nan), []
    area, length, headrope, hours = (
        logbook.numbers.get(name, blank) for name in ("area", "length", "headrope", "effort")
    )
    area, kinds = area.copy(), _kinds(gear, settings)
    for code in np.unique(gear.codes[unknown := chosen.kept & np.isnan(area)]):
        shots, name, kind = unknown & (gear.codes == code), gear.names[code], kinds[code]
        if kind == "trawl":
            assumed = []
            if settings.tow_speed is None and (np.isnan(length) & (hours > 0))[shots].any():
                assumed.append(f"a `tow_speed` of {ASSUMED_SPEED:g} knots")
            tow = np.where(np.isnan(length), hours * (settings.tow_speed or ASSUMED_SPEED) * KNOT, length)[
                shots
            ]
            if settings.headrope is None and (np.isnan(headrope[shots]) & (tow > 0)).any():
                assumed.append(f"a `headrope` of {ASSUMED_HEADROPE:g} m")
            metres = np.nan_to_num(headrope[shots], nan=settings.headrope or ASSUMED_HEADROPE)
            area[shots] = settings.spread * tow * metres / 1000
            if assumed:
                warnings.append(f"The area of {quoted(name)} rests on {listing(assumed)}, which is assumed.")
        elif kind == "seine":
            area[shots] = np.pi * (length[shots] / (2 * np.pi)) ** 2
        elif kind:
            area[shots] = settings.minor_area if kind == "minor" else settings.line_width * length[shots]
        if np.isnan(area[chosen.kept & (gear.codes == code)]).all():
            if not kind and name == UNNAMED:
                raise InputError(
                    "The area that a shot affects is not known. Give the logbook an area column, in km², or "
                    "set `gear_kinds` to the kind of its gear, such as trawl.",
                    setting="gear_kinds",
                )
            need = "a length column, in km" if kind else f"its kind in `gear_kinds`, as {name}=trawl"
            raise InputError(
                f"The area that {quoted(name)} affects is not known. Give the logbook an area column, in "
                f"km², or give {need}{', or leave it out with `gears`' * (gear.size > 1)}.",
                setting="gears" if kind else "gear_kinds",
            )
    chosen = chosen.without(np.isnan(area), "no area or length").without(area == 0, "zero area")
    if (zeros := int(np.count_nonzero(logbook.catch[chosen.kept] == 0))) == 0:
        warnings.append(
            "No shot has a catch of zero. If such shots were left out, a gear that often catches nothing "
            "seems more efficient than it is, and density seems higher."
        )
    elif zeros == chosen.shots:
        raise InputError(f"All {counted(zeros, 'shot')} caught nothing. Check `catch_column`.")
    return Swept(chosen, gear, area, tuple(warnings))


def _kinds(gear: Factor, settings: AreaSettings) -> list[str]:
    kinds = [
        next((kind for kind, pattern in KINDS.items() if re.search(pattern, simplified(name))), "")
        for name in gear.names
    ]
    for item in settings.gear_kinds:
        name, _, kind = (part.strip() for part in item.rpartition("="))
        if kind.lower() not in KINDS:
            raise InputError(
                f"`gear_kinds` gives the kind {quoted(kind)}. {suggest(kind, KINDS)}", setting="gear_kinds"
            )
        kinds[level_of(gear, name, "gear_kinds") if name and UNNAMED not in gear.names else 0] = kind.lower()
    return kinds


def cell_area(latitude: Floats, size: float) -> Floats:
    """In km², from the latitude of its middle. The report's cosine has a stray factor of the size."""
    return np.asarray((np.radians(size) * EARTH_RADIUS) ** 2 * np.cos(np.radians(latitude)))


def unwrapped(longitude: Floats) -> Floats:
    """Longitudes that run on across 180°, if the ground lies there."""
    return longitude % 360 if np.ptp(longitude % 360) < np.ptp(longitude) - 1 else longitude


@dataclass(frozen=True, eq=False)
class Cells:
    codes: Codes
    """The cell of each place."""
    longitude: Floats
    latitude: Floats
    """Those of each cell's middle."""

    @classmethod
    def of(cls, longitude: Floats, latitude: Floats, size: float) -> "Cells":
        # A position on a line of the grid belongs to the cell that starts there, whatever the rounding.
        across, up = (np.floor(degrees / size + 1e-9).astype(np.int64) for degrees in (longitude, latitude))
        grid_rows = int(np.ptp(up)) + 1
        used, codes = ranked((across - across.min()) * grid_rows + (up - up.min()))
        return cls(
            codes, (used // grid_rows + across.min() + 0.5) * size, (used % grid_rows + up.min() + 0.5) * size
        )

    def __len__(self) -> int:
        return len(self.latitude)
