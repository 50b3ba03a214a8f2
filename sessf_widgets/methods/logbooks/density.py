"""Biomass from the density surface, and fishing mortality against ωM: Zhou et al. (2013) §5.5.2."""

from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.fmsy import MortalitySettings, productivity
from sessf_widgets.methods.biomass.sra.settings import SraSettings
from sessf_widgets.methods.common.catches import agreed_catches
from sessf_widgets.methods.common.checks import at_least, at_most
from sessf_widgets.methods.common.one_thread import one_thread
from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.methods.logbooks import gear_efficiency, yearly_stock
from sessf_widgets.methods.logbooks.areas import Swept, swept
from sessf_widgets.methods.logbooks.selection import Removal, logbook_of, values_of
from sessf_widgets.methods.logbooks.settings import DensitySettings, EfficiencySettings
from sessf_widgets.methods.logbooks.surface import Map, Surface, fit_surface
from sessf_widgets.stocks.annual import Floats, Years
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import counted, year_list

if TYPE_CHECKING:
    from sessf_widgets.methods.biomass.sra.assessment import SraResult

CELL_SIZES = (0.01, 0.02, 0.05, 0.1, 0.2)
"""The report's three, and two more."""
SENSITIVE = 1.5


class CellSize(NamedTuple):
    size: float
    cells: int
    area: float
    biomass: float


class _Efficiency(NamedTuple):
    medians: Floats
    """For every gear of the logbook, and NaN where it is not known."""
    shifts: Floats
    """Draws of the change in log density that their errors make."""
    reference: str
    warnings: list[str]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DensityResult(Result):
    method = "density"

    stock: Stock
    settings: DensitySettings
    surface: Surface
    map: Map
    reference_gear: str

    year: int = output("Year", "year", "The year of the single values below.")
    biomass_now: float = output("Biomass", "t", "The mean weight of fish open to the gears in that year.")
    biomass_cv: float = output(
        "Error of biomass", "fraction", "Its coefficient of variation, from the surface and the efficiencies."
    )
    f_now: float = output("Fishing mortality, F", "a year", "That year's removals over its biomass.")
    f_msy: float = output(
        "F_MSY", "a year", "The fishing mortality that gives the greatest yield: ω times M."
    )
    natural_mortality: float = output("Natural mortality, M", "a year", "As given, or as assumed.")
    omega: float = output("Omega, ω", "ratio", "F_MSY as a multiple of M, as given or as looked up.")
    area: float = output("Area", "km²", "The ground over which density is summed.")
    efficiency: dict[str, float] = output(
        "Efficiency", "fraction", "What turns a gear's catch into a density."
    )
    shots: int = output("Shots used", "count", "Those with a catch, an area and a position.")
    explained: float = output("Deviance explained", "fraction", "How much of the shots' scatter is modelled.")
    withheld: int = output("Map cells withheld", "count", "Those fished by too few vessels to be shown.")
    intervals: dict[str, tuple[float, float]] = output("Intervals", "as above", "The range of biomass and F.")
    years: Years = output("Years", "years", "Those with usable shots.")
    biomass: Floats = output("Biomass by year", "t", "The mean weight of fish open to the gears.")
    lower: Floats = output("Lower limit", "t", "The low end of each year's interval.")
    upper: Floats = output("Upper limit", "t", "The high end of each year's interval.")
    removals: Floats = output(
        "Removals", "t", "The yearly table's, or in a year that it lacks the logbook's."
    )
    f: Floats = output("F by year", "a year", "Removals over biomass.")
    f_by_gear: dict[str, Floats] = output("F by gear", "a year", "F, shared out as the logbook's catch is.")
    cell_sizes: tuple[CellSize, ...] = output(
        "Cell sizes", "various", "The biomass under other sizes of cell."
    )
    removed: tuple[Removal, ...] = output("Removed", "shots and t", "What each filter and fault left out.")

    @cached_property
    def at(self) -> int:
        return int(np.searchsorted(self.years, self.year))

    def in_force(self, setting: str) -> Any:
        if setting == "reference_efficiency":
            return max(round(self.efficiency[self.reference_gear], 2), 0.01)
        return super().in_force(setting)

    def as_stock(self) -> Stock:
        """The stock without its shots, with this biomass and its error as the final status for an SRA.

        As in the report, a year's biomass is the one that follows the catch of the year before.
        """
        stock = yearly_stock.yearly(self.stock)
        first, last = (stock["catch"] or stock["total"]).period
        first = (stock.agreed.get("sra", {}).get("catch_years") or [first])[0]
        if not first < self.year <= last + 1:
            raise InputError(
                f"A stock reduction needs the catches up to {self.year - 1}, and they cover {first}–{last}. "
                "Add them, or change `year`.",
                setting="year",
            )
        mortality = {
            name: value for name in MortalitySettings.specs() if (value := getattr(self.settings, name))
        }
        return yearly_stock.agreeing(
            stock,
            SraSettings,
            final_biomass=float(f"{self.biomass_now:.6g}"),
            final_cv=round(min(self.biomass_cv, 3), 3),
            catch_years=[first, self.year - 1],
            status_year=None,
            **mortality,
        )

    def sra(self, **settings: Any) -> "SraResult":
        """A stock reduction analysis that ends at this biomass. Keywords are its settings."""
        from sessf_widgets.methods.biomass.sra.assessment import compute

        stock = self.as_stock()
        return compute(stock, SraSettings.agreed(stock.agreed, **settings))

    def _columns(self) -> dict[str, Any]:
        limits = {"biomass_lower": self.lower, "biomass_upper": self.upper}
        return {"year": self.years, "removals": self.removals, "biomass": self.biomass, **limits, "f": self.f}


def _efficiency(shots: Swept, settings: DensitySettings) -> _Efficiency:
    counts = np.bincount(shots.gear.codes[shots.selection.kept], minlength=shots.gear.size)
    if np.count_nonzero(counts) == 1:
        known, warnings = settings.reference_efficiency, list(shots.warnings)
        if known is None:
            warnings.insert(
                0,
                "With one gear, its efficiency cannot be estimated, so 1 is assumed. The biomass is then a "
                "lower bound, and F an upper bound. Set `reference_efficiency`.",
            )
        draws, variance = np.ones(1), settings.reference_sd**2
        if known and variance:
            size, random = known * (1 - known) / variance - 1, np.random.default_rng(settings.seed)
            draws = (
                np.maximum(
                    random.beta(known * size, (1 - known) * size, settings.chains * settings.draws), 1e-12
                )
                / known
            )
        return _Efficiency(
            np.where(counts > 0, known or 1, np.nan),
            -np.log(draws),
            shots.gear.names[counts.argmax()],
            warnings,
        )
    estimate = gear_efficiency.estimate(shots.selection.logbook, settings)
    places = [shots.gear.names.index(name) for name in estimate.units.gears]
    medians = np.full(shots.gear.size, np.nan)
    medians[places] = np.median(estimate.draws, axis=0)
    shifts = -np.log(estimate.draws / medians[places]) @ (counts[places] / counts[places].sum())
    warnings = gear_efficiency.cautions(estimate, settings)
    if estimate.chains.acceptance < 0.1:
        warnings.insert(
            0, "The sampler of gear efficiencies did not converge. Look at their own diagnostics."
        )
    return _Efficiency(medians, shifts, estimate.units.gears[estimate.reference], warnings)


def _removals(stock: Stock, years: Years, logged: Floats) -> tuple[Floats, list[str]]:
    """The fishery's removals, where the stock has a yearly table of them."""
    if not (stock["catch"] or stock["total"]):
        return logged, [
            "F counts only the logbook's catch. For other fleets and discards, add a yearly table."
        ]
    catches = agreed_catches(stock)
    removals = catches.removals.on(years)
    if (unknown := np.isnan(removals)).any():
        warning = (
            f"The yearly table has no removals for {year_list(years[unknown])}, so the logbook's are used."
        )
        return np.where(unknown, logged, removals), [warning]
    return removals, []


def _f_by_gear(shots: Swept, years: Years, f: Floats) -> dict[str, Floats]:
    """Every shot counts here, since a shot that the surface cannot use still killed fish."""
    logbook, gear = shots.selection.logbook, shots.gear
    year = logbook.factors["year"]
    sums = np.bincount(
        (gear.codes + 1) * (year.size + 1) + year.codes + 1,
        np.nan_to_num(logbook.catch),
        (gear.size + 1) * (year.size + 1),
    ).reshape(gear.size + 1, -1)[:, 1 + np.searchsorted(logbook.years, years)]
    by_gear = dict(zip([*gear.names, "Not recorded"], np.roll(sums, -1, axis=0), strict=True))
    total = np.sum(list(by_gear.values()), axis=0)
    return {name: f * catch / np.where(total > 0, total, 1) for name, catch in by_gear.items() if catch.any()}


@one_thread()
def compute(stock: Stock, settings: DensitySettings) -> DensityResult:
    """A density surface, the biomass under it, and fishing mortality by gear and year.

    The surface is a generalised additive model of each shot's catch over its swept area and its gear's
    efficiency. The result's `sra()` takes the biomass to a stock reduction analysis.

    References
    ----------
    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. §5.5.2.

    Examples
    --------
    >>> result = sessf.density("simulated-logbook")
    >>> lower, upper = result.intervals["biomass_now"]
    >>> lower < result.biomass_now < upper
    True
    """
    logbook = logbook_of(stock)
    logbook.require("longitude", "latitude", purpose="A density surface")
    shots = swept(logbook, settings)
    efficiency = _efficiency(shots, settings)
    key = (
        "surface",
        values_of(settings, EfficiencySettings, "interval_level"),
        settings.response,
        settings.knots,
        settings.vessel_effects,
    )
    surface = logbook.remember(key, lambda: fit_surface(shots, efficiency.medians, settings))
    years, year = surface.years, settings.year or int(surface.years[-1])
    if year not in years:
        raise InputError(
            f"There is no usable shot in {year}. Set `year` to one of {year_list(years)}.", setting="year"
        )
    at, code = int(np.searchsorted(years, year)), np.searchsorted(logbook.years, year)

    by_size = {size: surface.over_cells(size) for size in sorted({*CELL_SIZES, settings.cell_size})}
    spread = surface.over_areas(settings) if settings.areas else by_size[settings.cell_size]
    biomass, tail = spread.biomass, (1 - settings.interval_level) / 2
    # The two errors add in quadrature on each side, which keeps the skew of the efficiencies.
    own = NormalDist().inv_cdf(1 - tail) * spread.error
    below, above = (np.hypot(own, shift) for shift in np.quantile(efficiency.shifts, [tail, 1 - tail]))
    lower, upper = biomass * np.exp(-np.minimum(below, 50)), biomass * np.exp(np.minimum(above, 50))
    variance = spread.error[at] ** 2 + efficiency.shifts.var()

    removals, of_removals = _removals(stock, years, logbook.landings.on(years))
    f, prior = removals / biomass, productivity(settings)
    drawn = settings.map_cell, settings.least_vessels
    shown = logbook.remember((key, drawn), lambda: surface.mapped(*drawn))

    warnings = [*efficiency.warnings, *surface.selection.warnings, *prior.warnings, *of_removals]
    if surface.is_median:
        warnings.append(
            "The median of density is below its mean wherever catches vary, so biomass is understated."
        )
    if not settings.areas:
        halved, doubled = (surface.over_cells(settings.cell_size * by).biomass[at] for by in (0.5, 2))
        if doubled / halved > SENSITIVE:
            warnings.append(
                f"The biomass depends on `cell_size`: halving it gives {halved / biomass[at]:.0%} of this, "
                f"and doubling it {doubled / biomass[at]:.0%}. If the stock's area is known, set `areas`."
            )
    if settings.zones or settings.depths:
        warnings.append(
            "The biomass is of the zones and depths chosen, but F counts the catch from all of them."
        )
    if gaps := set(range(years[0], years[-1])) - set(years.tolist()):
        warnings.append(f"There is no usable shot in {year_list(gaps)}, so no biomass either.")
    if "vessel" not in logbook.factors and shown.withheld:
        warnings.append(
            f"The logbook names no vessels, so all {counted(shown.withheld, 'map cell')} are withheld. If "
            "its positions are not confidential, set `least_vessels` to 1."
        )

    return DensityResult(
        stock=stock,
        settings=settings,
        warnings=tuple(warnings),
        checks=(
            at_least(
                "Surface converged",
                surface.model.converged,
                1,
                "The density surface did not settle.",
                "Lower `knots`.",
            ),
            at_least(
                "Shots with a catch in the year",
                np.sum(logbook.catch[logbook.factors["year"].codes == code] > 0).item(),
                1,
                f"Nothing was caught in {year}.",
                "The stock may have collapsed, and neither biomass nor F can be estimated. Check those "
                "records, or choose another `year`.",
            ),
            at_most(
                "Catch as a share of the biomass",
                f[at],
                1,
                f"More was caught in {year} than the whole estimated biomass.",
                "The shots may cover only part of the stock, or the gears' efficiency may be too high. Check "
                "`areas` and `reference_efficiency`.",
                matters=False,
            ),
        ),
        assumptions=(
            *prior.assumptions,
            *["the gears' efficiency"] * (settings.reference_efficiency is None),
        ),
        surface=surface,
        map=shown,
        reference_gear=efficiency.reference,
        year=year,
        biomass_now=float(biomass[at]),
        biomass_cv=float(np.sqrt(np.expm1(min(variance, 50)))),
        f_now=float(f[at]),
        f_msy=prior.f_msy,
        natural_mortality=prior.natural_mortality,
        omega=prior.omega,
        area=spread.area,
        efficiency={n: float(q) for n, q in zip(shots.gear.names, efficiency.medians, strict=True) if q > 0},
        shots=surface.selection.shots,
        explained=surface.model.explained,
        withheld=shown.withheld,
        intervals={
            "biomass_now": (float(lower[at]), float(upper[at])),
            "f_now": (float(removals[at] / upper[at]), float(removals[at] / lower[at])),
        },
        years=years,
        biomass=biomass,
        lower=lower,
        upper=upper,
        removals=removals,
        f=f,
        f_by_gear=_f_by_gear(shots, years, f),
        cell_sizes=tuple(
            CellSize(size, surface.parts, surface.area, float(surface.biomass[at]))
            for size, surface in by_size.items()
        ),
        removed=surface.selection.removals,
    )
