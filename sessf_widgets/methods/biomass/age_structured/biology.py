"""The model's life history, whose curves a table at age can replace."""

import re
from dataclasses import replace

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biology.equilibrium import Schedule
from sessf_widgets.methods.biology.life_history import Curves, LifeHistory, life_history_of
from sessf_widgets.methods.biology.settings import LifeHistorySettings
from sessf_widgets.methods.biomass.age_structured.settings import BESIDE_A_TABLE, AgeStructuredSettings
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.number_table import read_numbers
from sessf_widgets.words import listing, quoted

OLDEST = 200
_HEADERS = {
    "age": "ages?",
    "weight": "(mean )?(weights?|wt|waa|mass)",
    "maturity": "(proportion )?(maturity|mature|mat|maa)",
    "selectivity": "selectivity|selection|selex|sela?|vulnerability",
    "length": "(mean )?(lengths?|len|laa)",
}


def biology_of(settings: AgeStructuredSettings) -> LifeHistory:
    """The life history under a catch taken at mid-year, from the settings or from their table by age."""
    if not settings.at_age:
        life = life_history_of(settings)
        return replace(life, schedule=replace(life.schedule, is_pulse=True))
    try:
        curves = _curves(settings.at_age)
    except InputError as error:
        raise InputError(f"In `at_age`: {error}", setting="at_age") from None
    life = life_history_of(LifeHistorySettings(**{name: getattr(settings, name) for name in BESIDE_A_TABLE}))
    values = {name: life.values[name] for name in ("natural_mortality", "steepness")}
    assumed = tuple(name for name in life.assumed if name in values)
    schedule = Schedule(
        np.array([[values["natural_mortality"]]]),
        curves.weight * curves.maturity,
        curves.selectivity,
        curves.weight,
        values["steepness"],
        is_pulse=True,
    )
    warnings = (
        (f"Nothing gives {listing(f'`{name}`' for name in assumed)}, so flathead's is assumed.",)
        if assumed
        else ()
    )
    return LifeHistory("own table at age", values, assumed, curves, schedule, warnings)


def _role(header: str) -> str | None:
    words = re.sub(r"[\W_]+", " ", re.sub(r"[(\[].*", "", header.lower())).strip()
    words = re.sub(r" (at age|kg|g|cm|years?)\b", "", words)
    return next((role for role, pattern in _HEADERS.items() if re.fullmatch(pattern, words)), None)


def _curves(text: str) -> Curves:
    by_name: dict[str, Floats] = {}
    for header, values in read_numbers(text, wanted=lambda header: bool(_role(header))).items():
        if (role := str(_role(header))) in by_name:
            raise InputError(f"{quoted(header)} is a second column of {role}. Keep one.")
        is_grams = role == "weight" and re.search(r"(?i)[\W_]g\b", header)
        by_name[role] = np.array(values) / (1000 if is_grams else 100 if "%" in header else 1)
    if lacking := [role for role in _HEADERS if role not in (*by_name, "length")]:
        raise InputError(
            f"It has no column of {listing(lacking)}. Head them age, weight, maturity and selectivity."
        )
    order = np.argsort(by_name["age"])
    ages = by_name["age"][order]
    if len(ages) < 3 or ages[0] % 1 or not 0 <= ages[0] < ages[-1] <= OLDEST or (np.diff(ages) != 1).any():
        raise InputError(
            f"It needs a row for each of at least three whole ages in turn, up to {OLDEST}. Fill any gap."
        )
    for role in ("weight", "maturity", "selectivity"):
        most = 1e6 if role == "weight" else 1 + 1e-6
        if by_name[role].min() < 0 or not 0 < by_name[role].max() <= most:
            raise InputError(
                f"Its {role} must lie from 0 to {most:,.0f}, and not all be 0. Correct that column."
            )
    by_name.setdefault("length", np.zeros(len(ages)))
    curves = Curves(
        **{role: np.pad(by_name[role][order], (int(ages[0]), 0))[None] for role in _HEADERS if role != "age"}
    )
    if not ((curves.weight * curves.maturity)[0, 1:].any() and (curves.weight * curves.selectivity).any()):
        raise InputError(
            "No fish with a weight both matures after age 0 and is caught. Correct those columns."
        )
    return replace(curves, selectivity=curves.selectivity / curves.selectivity.max())
