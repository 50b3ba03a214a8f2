"""How much an answer depends on each value that looks like a slip."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from sessf_widgets.catalogue import Method
from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.checks import SLIPS, Check, at_most
from sessf_widgets.methods.common.progress import watching
from sessf_widgets.methods.common.screen import Suspect, suspects
from sessf_widgets.settings import Settings
from sessf_widgets.stocks.stock import Stock

A_LOT, NOTHING = 0.2, 0.005
"""Shares of the larger of the two answers."""
MOST_TRIED = 8


def _figures(method: Method, result: Any) -> np.ndarray:
    """Its catch and TAC, or for a method that gives none, its weights and any index."""
    if method.gives:
        names = [method.gives.field, "tac"]
    else:
        names = [name for name, output in result.outputs().items() if output.unit == "t" or name == "index"]
    values = (getattr(result, name, None) for name in names)
    return np.concatenate(
        [[], *(np.ravel(value) for value in values if isinstance(value, float | np.ndarray))]
    )


def _change(before: np.ndarray, after: np.ndarray) -> float:
    if before.shape != after.shape:
        return 1
    return float(
        np.fmax.reduce(np.abs(after - before) / np.maximum(np.maximum(before, after), 1e-12), initial=0)
    )


def _check(suspect: Suspect, change: float | None, *, is_first: bool) -> Check:
    effect = "Without it, there would be no answer."
    if change is not None:
        size = f"by {change:.0%}" if change < 0.9 else "tenfold or more"
        effect = f"Mending it would change the answer {size}."
    return at_most(
        SLIPS if is_first else f"{SLIPS}: {suspect.key}",
        1 if change is None else change,
        NOTHING,
        suspect.finding,
        f"{effect} Correct it, or if it is right, add '{suspect.key}' to `confirmed`.",
        matters=change is None or change > A_LOT,
    )


def screened(method: Method, result: Any, stock: Stock, settings: Settings, run: Callable[..., Any]) -> Any:
    """The result, with a check for each such value that bears on it. `run(stock, settings)` gives another."""
    if not (doubted := suspects(stock, settings)[:MOST_TRIED]):
        return result
    with watching(None):
        before = _figures(method, run(stock, settings) if method.has_preview else result)

        def change_by(suspect: Suspect) -> float | None:
            try:
                return max(
                    _change(before, _figures(method, run(*mend(stock, settings)))) for mend in suspect.mends
                )
            except InputError:
                return None

        changes = [(suspect, change_by(suspect)) for suspect in doubted]
    changes.sort(key=lambda pair: -2 if pair[1] is None else -pair[1])
    checks = [_check(*pair, is_first=not place) for place, pair in enumerate(changes)]
    return replace(
        result,
        checks=(
            *(one for one in checks if not one.passed),
            *(one for one in result.checks if one.name != SLIPS),
        ),
    )
