"""A method run again without its last few years, to see whether its answer holds still."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from sessf_widgets.catalogue import Method
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.vintages import up_to
from sessf_widgets.methods.common.advice_checks import RERUNS, STABILITY, stability
from sessf_widgets.methods.common.dating import last_year_of_data
from sessf_widgets.methods.common.progress import watching
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.stock import Stock


def _observed_years(stock: Stock, needs: tuple[str, ...]) -> np.ndarray:
    """Those in which the method learnt something of the stock: from a sample, an index, or else the catch."""
    if samples := [getattr(stock, kind) for kind in ("ages", "lengths") if kind in needs]:
        return np.asarray(samples[0].years[: None if samples[0].is_dated else 0])
    indices = [stock["cpue"]] if "cpue" in needs else list(stock.indices.values()) * ("index" in needs)
    return np.unique(np.concatenate([one.years for one in indices or [stock["catch"], stock["total"]]]))


def is_unchecked(method: Method, result: Any) -> bool:
    return bool(
        method.gives
        and method.needs
        and not result.provisional
        and getattr(result, method.gives.field) is not None
        and all(check.name != STABILITY for check in result.checks)
    )


def checked(method: Method, result: Any) -> Any:
    """The result with that check. A year for which the method gives no answer is left out."""
    if not is_unchecked(method, result):
        return result
    assert method.gives
    stock, settings, figures = result.stock, result.settings, {}
    *earlier, latest = _observed_years(stock, method.needs)[-RERUNS - 1 :].tolist() or [0]
    for year in earlier:
        with suppress(InputError), watching(None):
            then = method.roughly(up_to(stock, year), settings)
            figures[year] = getattr(then, method.gives.field)
    figures = {year: figure for year, figure in figures.items() if figure is not None}
    figures[latest or last_year_of_data(stock)] = getattr(result, method.gives.field)
    found = stability(Annual.known(list(figures), list(figures.values())), stock)
    return replace(result, checks=(*result.checks, *found)) if found else result
