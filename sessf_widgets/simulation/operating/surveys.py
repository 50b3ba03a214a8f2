"""Surveys with a gear of their own: Wayte (2009) §11.3.1.2."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from sessf_widgets.simulation.operating import selection
from sessf_widgets.simulation.operating.fleets import LOG_SD, MAX_FLEETS, SAMPLE_SIZE
from sessf_widgets.simulation.operating.selection import Selection, selection_of
from sessf_widgets.simulation.operating.tables import SHARE, Allowed, about, region_among, rows_of
from sessf_widgets.stocks.annual import Floats


class Survey(NamedTuple):
    covers: Floats
    """Equation 37's K: 1 for each region that it takes in, and otherwise 0."""
    selection: Selection
    timing: float
    """The share of the year that has passed."""
    is_of_spawners: bool
    cv: float | None
    sample_size: float | None
    """If these two are None, the settings give them."""


def surveys_of(text: str | None, regions: int, life: Mapping[str, Any]) -> tuple[Survey, ...]:
    """The surveys in the table of surveys."""
    if not text:
        return ()
    allowed = {
        "region": region_among(regions)._replace(low=0),
        **selection.COLUMNS,
        "timing": SHARE,
        "spawning": Allowed(
            0, 1, True, "Under spawning, give 1 for spawning biomass, or 0 for what the gear selects."
        ),
        "cv": LOG_SD,
        "sample_size": SAMPLE_SIZE,
    }
    with about("surveys"):
        return tuple(
            Survey(
                np.eye(regions)[int(row["region"]) - 1] if row.get("region") else np.ones(regions),
                selection_of(row, life),
                row.get("timing", 0.5),
                bool(row.get("spawning")),
                row.get("cv"),
                row.get("sample_size"),
            )
            for row in rows_of(text, allowed, most=MAX_FLEETS)
        )
