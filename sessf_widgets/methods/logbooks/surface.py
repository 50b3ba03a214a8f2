"""The density of fish by place, depth and year, and the biomass under it: Zhou et al. (2013) §5.5.2."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.logbooks import gam
from sessf_widgets.methods.logbooks.areas import Cells, Swept, cell_area, unwrapped
from sessf_widgets.methods.logbooks.gam import Gam
from sessf_widgets.methods.logbooks.selection import Selection, level_of
from sessf_widgets.methods.logbooks.settings import DensitySettings
from sessf_widgets.stocks.annual import Floats, Years
from sessf_widgets.stocks.logbooks.logbook import Codes, Mask, ranked
from sessf_widgets.words import counted, listing, quoted

FEWEST_SHOTS = 50
SITES, DEPTHS = 120, 200
"""The surface is evaluated on a lattice of this many steps along the ground, and this many of depth."""
WHOLE = "all"
MOST_VESSELS = 1000
_OF_A_PLACE = ("position", "depth")


class Spread(NamedTuple):
    """The stock's ground, with the biomass on it in each year."""

    area: float
    parts: int
    biomass: Floats
    error: Floats
    """The surface's part of the standard error of its log."""


class Map(NamedTuple):
    """Only the cells that may be shown."""

    longitude: Floats
    latitude: Floats
    pattern: Floats
    """Tonnes a km² where the year's effect is 1."""
    withheld: int


@dataclass(frozen=True, eq=False)
class Surface:
    selection: Selection
    model: Gam
    years: Years
    depths: Floats
    """Those of the rows of its smooth of depth, if it has one."""
    longitude: Floats
    latitude: Floats
    caught: Mask
    is_median: bool
    _spreads: dict[float, Spread] = field(default_factory=dict)

    @cached_property
    def _fleet(self) -> Floats:
        """Each vessel's fishing power times its share of the shots. Efficiency is that of their mean."""
        if not (vessels := self.model.smooths.get("vessel")):
            return np.ones(1)
        return np.asarray(
            np.exp(self.model.effect("vessel")) * np.bincount(vessels.codes) / len(vessels.codes)
        )

    @cached_property
    def pattern(self) -> Floats:
        """The density at each shot's place and depth, where the year's effect is 1."""
        smooths = self.model.smooths
        logs = sum(self.model.effect(name)[smooths[name].codes] for name in smooths if name in _OF_A_PLACE)
        return np.asarray(np.exp(self.model.intercept + logs) * self._fleet.sum())

    @cached_property
    def trend(self) -> Floats:
        return np.exp(self.model.effect("year"))

    def _typical(self, parts: Codes) -> Floats:
        """The pattern's mean over each part's shots, or as in the report its median."""
        counts = np.bincount(parts)
        if not self.is_median:
            return np.asarray(np.bincount(parts, self.pattern) / counts)
        ordered, starts = self.pattern[np.lexsort((self.pattern, parts))], np.cumsum(counts) - counts
        return np.asarray((ordered[starts + (counts - 1) // 2] + ordered[starts + counts // 2]) / 2)

    def spread(self, parts: Codes, areas: Floats) -> Spread:
        """B = Σ D·A over parts of the ground, which hold the shots as `parts` says."""
        tonnes = self._typical(parts) * areas
        shares = self.pattern * (tonnes / tonnes.sum() / np.bincount(parts, self.pattern))[parts]
        gradients = self.model.gradient("year", self.model.smooths["year"].basis)
        for name, smooth in self.model.smooths.items():
            if name == "vessel":
                gradients += self.model.gradient(name, self._fleet / self._fleet.sum())
            elif name in _OF_A_PLACE:
                weights = np.bincount(smooth.codes, shares, len(smooth.basis))
                gradients += self.model.gradient(name, weights @ smooth.basis)
        return Spread(
            float(areas.sum()),
            int(np.count_nonzero(areas)),
            tonnes.sum() * self.trend,
            self.model.errors(gradients),
        )

    def over_cells(self, size: float) -> Spread:
        """Over every cell where the fish was ever caught."""
        if size not in self._spreads:
            cells = Cells.of(self.longitude, self.latitude, size)
            is_ground = np.bincount(cells.codes, self.caught) > 0
            self._spreads[size] = self.spread(cells.codes, cell_area(cells.latitude, size) * is_ground)
        return self._spreads[size]

    def over_areas(self, settings: DensitySettings) -> Spread:
        """Over areas that are given, for each zone or for the whole."""
        logbook = self.selection.logbook
        if not all(area for _, area in settings.areas):
            raise InputError("`areas` gives an area of zero. Leave that zone out.", setting="areas")
        if [name.lower() for name, _ in settings.areas] == [WHOLE]:
            return self.spread(np.zeros(len(self.caught), np.int32), np.array([settings.areas[0][1]]))
        logbook.require("zone", purpose=f"Unless it is given as {WHOLE}=…, `areas`")
        zone = logbook.factors["zone"]
        given = {level_of(zone, name, "areas"): area for name, area in settings.areas}
        fished, parts = ranked(zone.codes[self.selection.kept])
        for names, fault, remedy in (
            (set(fished.tolist()) - given.keys() - {-1}, "gives no area for", "Add it, or set `zones`"),
            (
                given.keys() - set(fished.tolist()),
                "gives an area for, but no usable shot is in,",
                "Leave it out",
            ),
        ):
            if names:
                zones = listing(quoted(zone.names[i]) for i in sorted(names)[:20])
                raise InputError(f"`areas` {fault} zone {zones}. {remedy}.", setting="areas")
        return self.spread(parts, np.array([given.get(int(i), 0.0) for i in fished]))

    def mapped(self, size: float, least_vessels: int) -> Map:
        """A cell is shown only if enough vessels have fished it. Each year's map pools all of their shots."""
        cells = Cells.of(self.longitude, self.latitude, size)
        vessels = np.ones(len(cells))
        if vessel := self.selection.logbook.factors.get("vessel"):
            codes = vessel.codes[self.selection.kept]
            pairs = ranked((cells.codes.astype(np.int64) * vessel.size + codes)[codes >= 0])[0]
            vessels = np.maximum(1, np.bincount(pairs // vessel.size, minlength=len(cells)))
        shown = vessels >= least_vessels
        return Map(
            cells.longitude[shown],
            cells.latitude[shown],
            self._typical(cells.codes)[shown],
            int((~shown).sum()),
        )


def fit_surface(swept: Swept, efficiency: Floats, settings: DensitySettings) -> Surface:
    """log D = β + f(longitude, latitude) + f(depth) + f(year), where D = catch / (area × efficiency)."""
    chosen, is_median = swept.selection, settings.response == "median"
    logbook = chosen.logbook
    east, north, depth = (logbook.numbers.get(name) for name in ("longitude", "latitude", "depth"))
    assert east is not None and north is not None
    chosen = chosen.without(np.isnan(east + north), "no position")
    chosen = chosen.without(np.isnan(efficiency[swept.gear.codes]), "a gear of unknown efficiency")
    if depth is not None:
        chosen = chosen.without(np.isnan(depth), "no depth")
    if is_median:
        chosen = chosen.without(logbook.catch == 0, "a catch of zero")
    kept = chosen.kept
    if (caught := int(np.count_nonzero(logbook.catch[kept]))) < FEWEST_SHOTS:
        raise InputError(
            f"A density surface needs {FEWEST_SHOTS} usable shots with a catch, and there "
            f"{'is' if caught == 1 else 'are'} {counted(caught, 'shot')}. Add shots, or loosen the filters."
        )
    east, north, gear = unwrapped(east[kept]), north[kept], swept.gear.codes[kept]

    x, y = _drawn_in(east), _drawn_in(north)
    sites = Cells.of(x, y, max(np.ptp(x), np.ptp(y), 0.01) / SITES)
    squeeze = np.cos(np.radians(sites.latitude.mean()))
    smooths = {
        "position": gam.surface(sites.codes, sites.longitude * squeeze, sites.latitude, settings.knots)
    }
    depths = np.empty(0)
    if depth is not None and np.ptp(depth[kept]) > 0:
        # On the scale of its square root, so that the shelf has more of the knots than the deep does.
        roots = np.sqrt(depth[kept])
        steps, codes = ranked(np.rint((roots - roots.min()) / np.ptp(roots) * DEPTHS).astype(np.int64))
        depths = (roots.min() + steps / DEPTHS * np.ptp(roots)) ** 2
        smooths["depth"] = gam.curve(codes, np.sqrt(depths), 10)
    used, codes = ranked(logbook.factors["year"].codes[kept])
    years = logbook.years[used]
    smooths["year"] = gam.curve(codes, years.astype(float), int(np.clip(np.ptp(years), 1, 60)))
    if settings.vessel_effects and "vessel" in logbook.factors:
        fleet, codes = ranked(logbook.factors["vessel"].codes[kept])  # shots without one share a level
        if len(fleet) > MOST_VESSELS:
            raise InputError(
                f"There are {len(fleet):,} vessels, and the limit is {MOST_VESSELS:,}. Turn off "
                "`vessel_effects`, or raise `vessel_years`.",
                setting="vessel_effects",
            )
        smooths |= {"vessel": gam.random_effect(codes)} if len(fleet) > 1 else {}

    density = logbook.catch[kept] / (swept.area[kept] * efficiency[gear])
    model = gam.fit_gam(smooths, density, _precision(density, gear, swept.area[kept]), of_logs=is_median)
    return Surface(chosen, model, years, depths, east, north, density > 0, is_median)


def _drawn_in(degrees: Floats) -> Floats:
    """Far outliers go to the ground's edge, lest one mistyped position spread the knots over an ocean."""
    low, high = np.quantile(degrees, [0.01, 0.99])
    return np.asarray(np.clip(degrees, low - (high - low) / 4, high + (high - low) / 4))


def _precision(density: Floats, gear: Codes, area: Floats) -> Floats:
    """Less weight for a gear whose shots scatter more, and for a shot too small to meet many fish."""
    shots = np.maximum(np.bincount(gear), 1)
    mean = np.bincount(gear, density) / shots
    overall = density.var() / density.mean() ** 2
    squares = np.bincount(gear, (density - mean[gear]) ** 2) / np.where(mean > 0, mean, np.inf) ** 2
    # Ten shots' worth of the overall scatter keeps a rare gear from seeming exact.
    scatter = (squares + 10 * overall + 1e-9) / (shots * (mean > 0) + 10)
    size = area / (np.bincount(gear, area) / shots)[gear]
    return np.asarray(np.minimum(np.sqrt(size), 1) / scatter[gear] * np.where(mean > 0, 1, 1e-6)[gear])
