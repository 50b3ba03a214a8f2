"""A user's function of a stock, whose words, figures, tables, charts and checks make a page."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.checks import Check
from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.methods.own.advice import fault_in
from sessf_widgets.methods.own.declaring import Own, declare, name_of, values_for
from sessf_widgets.settings import Settings
from sessf_widgets.stocks.stock import Stock


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PageResult(Result):
    stock: Stock
    parts: tuple[Any, ...]
    """All that the function gave, in order."""

    figures: dict[str, float] = output("Figures", "various", "The numbers that the function named.")

    @property
    def method(self) -> str:  # type: ignore[override]
        return self.settings.table


def _compute(function: Callable[..., Any], stock: Stock, settings: Settings) -> PageResult:
    try:
        answer = function(stock, **values_for(function, settings))
        parts = tuple(answer) if isinstance(answer, Iterator | list | tuple) else (answer,)
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"The function {function.__name__} failed. {fault_in(function.__code__.co_filename, error)}"
        ) from None
    named = (pair for part in parts if isinstance(part, Mapping) for pair in part.items())
    return PageResult(
        stock=stock,
        settings=settings,
        warnings=(),
        checks=tuple(part for part in parts if isinstance(part, Check)),
        parts=parts,
        figures={
            str(name): float(value)
            for name, value in named
            if isinstance(value, Real) and np.isfinite(float(value))
        },
    )


def declare_page(function: Callable[..., Any]) -> Own:
    title = name_of(function).replace("-", " ").capitalize()
    return declare(function, _compute, Settings, title, needs=(), shown_by="page")
