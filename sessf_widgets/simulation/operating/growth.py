"""Growth that is given as a table, in place of equations 15 to 17 of Wayte (2009) §11.2.4."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biology.life_history import by_sex
from sessf_widgets.simulation.operating.tables import Allowed, Row, about, rows_of, sex_among
from sessf_widgets.stocks.annual import Floats

_VALUES = {"length": Allowed(0.001, 3000), "cv": Allowed(0, 0.35), "weight": Allowed(1e-12, 1e6)}


class Growth(NamedTuple):
    """Each is by sex and age, as the year starts."""

    length: Floats
    increment: Floats
    """Over the year that follows."""
    cv: Floats | None
    condition: Floats | None
    """The weight that is given, over that of equation 16."""

    def condition_at(self, length: Floats) -> Floats | float:
        """For lengths whose first axis is of sexes and ages."""
        if self.condition is None:
            return 1.0
        of_each_sex = zip(np.split(length, len(self.length)), self.length, self.condition, strict=True)
        return np.concatenate([np.interp(*of_sex) for of_sex in of_each_sex])


def growth_of(text: str | None, life: Mapping[str, Any]) -> Growth | None:
    """The growth in `growth_table`, by sex and age in years, or None without a table."""
    if not text:
        return None
    a, b = (by_sex(dict(life), name) for name in ("weight_a", "weight_b"))
    with about("growth_table"):
        allowed = {"sex": sex_among(len(a)), "age": Allowed(0, 1000), **_VALUES}
        rows = rows_of(text, allowed, required=("age", "length"), keys=("sex", "age"))
        sexes = [
            _checked([row for row in rows if row.get("sex", sex) == sex]) for sex in range(1, len(a) + 1)
        ]

    def at_each_age(name: str, ages: int = life["max_age"] + 1) -> Floats:
        return np.array(
            [np.interp(np.arange(ages), [r["age"] for r in own], [r[name] for r in own]) for own in sexes]
        )

    if "weight" in rows[0]:  # between the ages given, it follows the curve rather than a straight line
        sexes = [
            [row | {"condition": row["weight"] / (a[sex, 0] * row["length"] ** b[sex, 0])} for row in own]
            for sex, own in enumerate(sexes)
        ]
    return Growth(
        at_each_age("length"),
        np.diff(at_each_age("length", life["max_age"] + 2)),
        at_each_age("cv") if "cv" in rows[0] else None,
        at_each_age("condition") if "weight" in rows[0] else None,
    )


def _checked(rows: list[Row]) -> list[Row]:
    if len(rows) < 2 or rows[0]["age"]:
        raise InputError("Each sex needs a row for age 0, and at least one more. Add them.")
    for younger, older in pairwise(rows):
        if older["length"] < younger["length"]:
            raise InputError(f"The fish are shorter at age {older['age']:g} than before. Smooth the lengths.")
    return rows
