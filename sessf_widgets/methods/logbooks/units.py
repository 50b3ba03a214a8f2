"""Shots summed by gear within each grid-year unit, which is all that cross-sampling needs of them."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from sessf_widgets.errors import InputError
from sessf_widgets.methods.logbooks.areas import Cells, Swept, unwrapped
from sessf_widgets.methods.logbooks.selection import Selection
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.logbooks.logbook import ranked
from sessf_widgets.words import listing, quoted

MAX_GEARS = 20


@dataclass(frozen=True, eq=False)
class Units:
    """The units that two or more gears fished, down, by those gears, across."""

    gears: tuple[str, ...]
    shots: Floats
    catch: Floats
    area: Floats
    clump: Floats
    """For each gear, the weight of catch that varies as one fish does in a Poisson count."""
    selection: Selection
    warnings: tuple[str, ...]

    @property
    def overlap(self) -> Floats:
        """How many units each pair of gears shares."""
        present = (self.shots > 0).astype(float)
        return np.asarray(present.T @ present)


def units_of(swept: Swept, size: float) -> Units:
    """The shots summed by gear, year and place. A grid's cells are `size` degrees wide."""
    chosen, warnings = swept.selection, list(swept.warnings)
    logbook = chosen.logbook
    if {"longitude", "latitude"} <= logbook.numbers.keys():
        east, north = logbook.numbers["longitude"], logbook.numbers["latitude"]
        chosen = chosen.without(np.isnan(east + north), "no position")
        place, what = (
            Cells.of(unwrapped(east[chosen.kept]), north[chosen.kept], size).codes,
            f"{size:g}° cell",
        )
    else:
        logbook.require(
            *["longitude", "latitude"] * ("zone" not in logbook.factors), purpose="Cross-sampling"
        )
        chosen = chosen.without(logbook.factors["zone"].codes < 0, "no zone")
        place, what = logbook.factors["zone"].codes[chosen.kept], "zone"
        warnings.append("The logbook has no positions, so gears are compared within each zone and year.")

    used, gear = ranked(swept.gear.codes[chosen.kept])
    names, year = [swept.gear.names[i] for i in used], logbook.factors["year"]
    if len(names) > MAX_GEARS:
        raise InputError(
            f"There are {len(names):,} gears, and the limit is {MAX_GEARS}. Group them, or choose some with "
            "`gears`.",
            setting="gears",
        )
    cell = ranked(place.astype(np.int64) * year.size + year.codes[chosen.kept])[1] * len(names) + gear
    catch, area = logbook.catch[chosen.kept], swept.area[chosen.kept]

    def summed(values: Floats | None) -> Floats:
        size = (int(cell.max()) // len(names) + 1) * len(names)
        return np.bincount(cell, values, size).reshape(-1, len(names)).astype(float)

    shots, catches, areas = summed(None), summed(catch), summed(area)
    linked = _linked(names, shots, catches, what, warnings)
    shared = np.ix_(np.count_nonzero(shots[:, linked], axis=1) > 1, linked)

    rate = np.divide(catches, areas, out=np.zeros_like(areas), where=areas > 0)
    scatter = summed((catch - area * rate.ravel()[cell]) ** 2)
    # What that scatter would be, for each tonne of clump, given that each rate was fitted to its own shots.
    expected = catches - rate * np.divide(summed(area**2), areas, out=np.zeros_like(areas), where=areas > 0)
    clump = _clump(scatter[shared], expected[shared], catches[shared], shots[shared])
    clump *= max(1.0, _disagreement(catches[shared] / clump, areas[shared] / clump))
    gears = tuple(name for name, is_linked in zip(names, linked, strict=True) if is_linked)
    return Units(gears, shots[shared], catches[shared], areas[shared], clump, chosen, tuple(warnings))


def _linked(names: list[str], shots: Floats, catches: Floats, what: str, warnings: list[str]) -> np.ndarray:
    """The gears that can be compared: the linked group with the most shots."""
    if len(names) == 1:
        raise InputError(
            f"Cross-sampling compares gears, and every shot is by {quoted(names[0])}. Add another gear's "
            "shots, or clear `gears`.",
            setting="gears",
        )
    present = (shots > 0) & (catches.sum(axis=1, keepdims=True) > 0)
    group = connected_components(present.T.astype(float) @ present, directed=False)[1]
    if np.bincount(group).max() < 2:
        raise InputError(
            f"The gears {listing(map(quoted, names))} never overlap: no two fished in the same {what} and "
            "year where the fish was caught, so they cannot be compared. Raise `unit_size`, or choose one "
            "with `gears`.",
            setting="unit_size",
        )
    linked = group == (np.bincount(group, shots.sum(axis=0)) * (np.bincount(group) > 1)).argmax()
    if not linked.all():
        inside, outside = (
            listing(quoted(names[i]) for i in np.flatnonzero(side)) for side in (linked, ~linked)
        )
        warnings.append(
            f"There is no estimate for {outside}, which never overlap{'s' * int((~linked).sum() == 1)} with "
            f"{inside} in the same {what} and year. Raise `unit_size` to compare them."
        )
    return np.asarray(linked)


def _clump(scatter: Floats, expected: Floats, catches: Floats, shots: Floats) -> Floats:
    """The variance of a gear's catches over their mean, which §5.5.2 advises correcting for in weights.

    A gear with no repeated shots to show it takes its mean catch, as if each shot were one fish.
    """
    mean = catches.sum(axis=0) / shots.sum(axis=0)
    mean = np.where(mean > 0, mean, mean[mean > 0].min())
    is_shown = (expected.sum(axis=0) > 1e-6 * mean) & (catches.sum(axis=0) > 0)
    shown = np.divide(scatter.sum(axis=0), expected.sum(axis=0), out=mean.copy(), where=is_shown)
    return np.asarray(np.maximum(shown, 1e-4 * mean))


def _disagreement(counts: Floats, exposure: Floats) -> float:
    """How much more the units differ on the ratios between gears than their shots' scatter explains.

    The report gives each unit its own efficiencies. This widens the intervals to the same end.
    """
    efficiency = np.ones(counts.shape[1])
    for _ in range(50):
        density = counts.sum(axis=1) / np.maximum(exposure @ efficiency, 1e-300)
        efficiency = counts.sum(axis=0) / np.maximum(density @ exposure, 1e-300)
    fitted = exposure * efficiency * density[:, None]
    spread = fitted * (1 - fitted / np.maximum(fitted.sum(axis=1, keepdims=True), 1e-300))
    comparisons = np.count_nonzero(fitted) - np.count_nonzero(density)
    if (residual_df := comparisons - (counts.shape[1] - 1)) < 1:
        return 1.0
    return float(np.square(counts - fitted).sum() / spread.sum() * comparisons / residual_df)
