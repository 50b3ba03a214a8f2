"""A stock's two tables: its calculation, and the data behind it."""

from collections.abc import Sequence

import numpy as np

from sessf_widgets import homes
from sessf_widgets.methods.advice.choice import Advice
from sessf_widgets.methods.advice.history import previous_tac_of
from sessf_widgets.methods.catch_rates.tier4 import Tier4Result
from sessf_widgets.methods.common.catches import Catches
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views.advice.sheet.content import cells
from sessf_widgets.views.advice.sheet.document import Grid, printable
from sessf_widgets.views.common.outputs import outputs_table
from sessf_widgets.views.common.tables import Column
from sessf_widgets.words import span

MOST_COLUMNS = 10
_NOTES = {
    "Total": "The total is landings plus discards.",
    "State": "State is the part of the catch taken under State rules.",
    "(D/C)+1": "(D/C)+1 is the discard multiplier.",
    "CPUE": "CPUE is the standardised catch rate.",
    "With discards": "With discards is CPUE times the multiplier, scaled to a mean of 1.",
    "Geometric mean": "The geometric mean is the catch rate before standardisation.",
}


def grid_of(columns: Sequence[Column], shares: Sequence[float] = (), style: str = "cell") -> Grid:
    rows = (
        cells((column.text(row) for column in columns), 200, style) for row in range(len(columns[0].values))
    )
    return Grid(
        tuple(printable(column.name, 60) for column in columns),
        tuple(rows),
        tuple(shares or [1 / len(columns)] * len(columns)),
        tuple(i for i, column in enumerate(columns) if column.format and i),
    )


def calculation(advice: Advice) -> Grid:
    if not isinstance(result := advice.result, Tier4Result):
        columns = outputs_table(result).columns[:-1]
        return grid_of(columns, (0.5, 0.25, 0.25) if len(columns) == 3 else (0.4, 0.2, 0.15, 0.25))

    def weight(value: float | None) -> str:
        return "–" if value is None else f"{value:,.3f}"

    of_quota = homes.latest_with(result.stock.agreed, "tac").get("tac") if advice.quota else None
    left = {
        "Reference years": span(result.reference_years),
        "Target CPUE": f"{result.cpue_target:,.4f}",
        "Limit CPUE": f"{result.cpue_limit:,.4f}",
        f"Recent CPUE, {span(result.recent_period)}": f"{result.cpue_recent:,.4f}",
        "Weighted discards (t)": weight(result.weighted_discards),
    }
    right = {
        "Scaling": f"{result.scaling:.4f}",
        "C_MSY (t)" if result.c_msy else "Catch target (t)": weight(result.c_msy or result.catch_target),
        f"RBC{', after the cap' * result.capped} (t)": weight(result.rbc),
        "Previous RBC (t)": weight(advice.previous_rbc),
        f"Previous TAC{', whole quota' * bool(of_quota)} (t)": weight(of_quota or previous_tac_of(result)),
    }
    pairs = [
        column
        for half in (left, right)
        for column in (Column("Quantity", list(half)), Column("Value", list(half.values()), ">"))
    ]
    return grid_of([*pairs[:2], Column("", [""] * len(left)), *pairs[2:]], (0.3, 0.16, 0.06, 0.32, 0.16))


def data_table(stock: Stock, catches: Catches | None, raised: Annual | None) -> tuple[Grid, str]:
    """With sentences that explain its columns. `raised` is the CPUE with discards, if the method read one."""
    years, nothing = stock.years, Annual.known()
    landed, discards = (catches.landings, catches.discards) if catches else (nothing, nothing)
    with np.errstate(divide="ignore", invalid="ignore"):
        multiplier = 1 + discards.on(years) / np.where(landed.on(years) > 0, landed.on(years), np.nan)
    weights = ",.3f" if not landed or landed.values.max() < 1e4 else ",.0f"
    series = {
        "Catch": (landed, weights),
        "Discards": (discards, weights),
        "Total": (catches.removals if catches and discards else nothing, weights),
        "State": (stock["state"], weights),
        "(D/C)+1": (Annual.known(years, multiplier), ".3f"),
        "CPUE": (stock["cpue"], ""),
        "With discards": (raised or nothing, ""),
        "Geometric mean": (stock.geometric_mean, ""),
        "TAC": (stock["tac"], ",.10g"),
    }
    series |= {
        f"{name} " * (name in series) or name: (one, "") for name, one in stock.further_indices.items()
    }
    held = {
        name: (one, form or (",.4f" if one.values.max() < 1000 else ",.0f"))
        for name, (one, form) in series.items()
        if one
    }
    shown, rest = list(held)[: MOST_COLUMNS - 1], list(held)[MOST_COLUMNS - 1 :]
    columns = [
        Column("Year", years, "d"),
        *(Column(name, held[name][0].on(years), held[name][1]) for name in shown),
    ]
    notes = ["Weights are in tonnes.", *(_NOTES[name] for name in shown if name in _NOTES)]
    notes += ["The TAC is that of the whole quota."] * ("TAC" in shown and bool(homes.quota_of(stock.agreed)))
    notes += [f"The full report has {len(rest)} more indices."] * bool(rest)
    share = min(0.93 / len(shown), 0.31)
    return grid_of(columns, (1 - share * len(shown), *[share] * len(shown)), "data"), " ".join(notes)
