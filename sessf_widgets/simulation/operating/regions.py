"""How the regions are linked: movement, the unfished stock that it leads to, and shared recruitment."""

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.simulation.operating.settings import SpaceSettings, VariationSettings
from sessf_widgets.simulation.operating.tables import (
    SHARE,
    about,
    age_among,
    from_its_age,
    one_or_all,
    region_among,
    rows_of,
    sex_among,
)
from sessf_widgets.stocks.annual import Floats


def mixed(habitat: Floats, mixing: Floats) -> Floats:
    """Equation 27, where each class's `mixing` is shared out by `habitat`, which the stock then keeps."""
    return np.asarray(np.eye(len(habitat))[..., None] * (1 - mixing) + habitat[None, :, None] * mixing)


def mean_movement(settings: SpaceSettings, habitat: Floats, sexes: int, ages: Floats) -> Floats:
    """Equation 27, by origin, destination and class. An age is the one just reached."""
    first, last = settings.moving_ages or (0, np.inf)
    moves, regions = (ages >= first) & (ages <= last), len(habitat)
    if not settings.movement_table:
        return mixed(habitat, np.tile(settings.mixing * moves, sexes))
    region = region_among(regions)
    allowed = {
        "from": region,
        "to": region,
        "share": SHARE,
        "age": age_among(len(ages)),
        "sex": sex_among(sexes),
    }
    moving = np.zeros((regions, regions, sexes, len(ages)))
    with about("movement_table"):
        keys = ("age", "from", "to", "sex")
        for row in rows_of(settings.movement_table, allowed, required=("from", "to", "share"), keys=keys):
            if row["from"] == row["to"]:
                raise InputError(
                    f"A row leads from region {row['to']:g} to itself. Remove it: the rest stay."
                )
            origin, destination, sex = (one_or_all(row, name) for name in ("from", "to", "sex"))
            moving[origin, destination, sex, from_its_age(row)] = row["share"]
        by_class = (moving * moves).reshape(regions, regions, -1)
        leaving = by_class.sum(axis=1)
        if (most := leaving.max(axis=1)).max() > 1 + 1e-9:
            raise InputError(
                f"The shares that leave region {most.argmax() + 1} add up to {most.max():g}. Lower them to 1."
            )
    return np.asarray(by_class + np.eye(regions)[..., None] * np.maximum(1 - leaving, 0)[:, None])


def movement(mean: Floats, deviation: Floats | None = None) -> Floats:
    """Equations 25 and 26, by origin, destination, class and run."""
    probabilities = mean[..., None] * (1 if deviation is None else deviation)
    return np.ascontiguousarray(probabilities / probabilities.sum(axis=1, keepdims=True))


def unfished_numbers(
    survival: Floats, moving: Floats, fecundity: Floats, habitat: Floats, sexes: int
) -> Floats:
    """Equations 29 to 31 for one recruit of each sex, by region, class and run.

    Equation 23 makes the regions' shares of recruits the leading eigenvector of the spawning biomass that a
    recruit to one region gives each. Regions that no movement links keep their shares of `habitat`.
    """
    regions, (classes, runs) = len(habitat), fecundity.shape
    alive = np.broadcast_to(survival, (regions, classes, runs)).T.reshape(runs, sexes, -1, 1, regions)
    arrives, same = moving.T.reshape(sexes, -1, regions, regions), np.eye(regions)
    numbers = np.empty((*alive.shape[:3], regions, regions))  # by region now, and then that of birth
    numbers[:, :, 0] = same
    for age in range(1, classes // sexes):
        numbers[:, :, age] = (arrives[:, age] * alive[:, :, age - 1]) @ numbers[:, :, age - 1]
    numbers[:, :, -1] = np.linalg.solve(same - arrives[:, -1] * alive[:, :, -1], numbers[:, :, -1])
    numbers = numbers.reshape(runs, classes, regions, regions)

    spawning = np.einsum("cn,ncrb->nrb", fecundity, numbers)
    generations = same + spawning / (spawning.max(axis=(1, 2), keepdims=True) + 1e-300)
    for _ in range(30):  # each squaring doubles their number
        generations = generations @ generations
        generations /= generations.max(axis=(1, 2), keepdims=True)
    recruits = generations @ habitat
    recruits /= recruits.sum(axis=1, keepdims=True)
    return np.ascontiguousarray(np.einsum("ncrb,nb->rcn", numbers, recruits))


def recruitment_factor(settings: VariationSettings, regions: int) -> Floats | None:
    """A square root of equation 21's matrix, if any pair of regions has a correlation of its own."""
    if not settings.correlation_table:
        return None
    matrix, region = np.full((regions, regions), settings.regional_correlation), region_among(regions)
    allowed, pairs = {"region": region, "other": region, "correlation": SHARE}, set()
    with about("correlation_table"):
        for row in rows_of(settings.correlation_table, allowed, required=allowed):
            first, other = sorted((int(row["region"]), int(row["other"])))
            if first == other or (first, other) in pairs:
                raise InputError(f"Remove a row for regions {first} and {other}: give each pair only once.")
            pairs.add((first, other))
            matrix[first - 1, other - 1] = matrix[other - 1, first - 1] = row["correlation"]
        np.fill_diagonal(matrix, 1)
        values, vectors = np.linalg.eigh(matrix)
        if values.min() < -1e-9:
            raise InputError("No recruitment can have all these correlations at once. Make them more alike.")
    return np.asarray(vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T)
