"""Ranges, lists and values by year as people write them, read from text and written back."""

import re
from collections.abc import Mapping
from numbers import Real
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainSerializer

from sessf_widgets.words import quoted

FIRST_YEAR, LAST_YEAR = 1800, 2200
LARGEST = 1e12


def as_text(value: Any) -> str:
    """A setting's value as a person would type it. It reads back as the same value."""
    match value:
        case None | ():
            return ""
        case bool():
            return "yes" if value else "no"
        case float():
            return repr(value).removesuffix(".0")
        case (int(first), int(last)):
            return f"{first}–{last}"
        case (tuple(), *_):  # by year, age or name
            return ", ".join(f"{year}={as_text(amount)}" for year, amount in value)
        case tuple():
            return ", ".join(map(as_text, value))
    return str(value)


def _number(value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        raise ValueError(f"{quoted(value)} is not a number") from None
    if not 0 <= number <= LARGEST:
        raise ValueError(f"{quoted(value)} is not between 0 and {LARGEST:g}")
    return number


def _year(value: Any) -> int:
    year = _number(value)
    if not (year.is_integer() and FIRST_YEAR <= year <= LAST_YEAR):
        raise ValueError(f"{quoted(value)} is not a year from {FIRST_YEAR} to {LAST_YEAR}")
    return int(year)


def _items(value: Any, separators: str) -> list[Any]:
    if isinstance(value, str):
        return [item for item in re.split(separators, value.strip("[](){} ")) if item]
    try:
        return [value] if isinstance(value, Real) else list(value)
    except TypeError:
        raise ValueError("it must be a list") from None


def parse_year_range(value: Any) -> tuple[int, int]:
    years = _items(value, r"(?i)to|[-–—−:,/\s]")
    if len(years) != 2:
        raise ValueError("give a first and a last year, such as 1986-1995")
    first = _year(years[0])
    is_short = isinstance(value, str) and re.fullmatch(r"\d\d", years[1])  # as in 1990-99 or 1998-03
    last = _year(first + (int(years[1]) - first) % 100 if is_short else years[1])
    if first > last:
        raise ValueError(f"the earlier year comes first, as in {last}-{first}")
    return first, last


def _parse_weights(value: Any) -> tuple[float, ...]:
    weights = tuple(map(_number, _items(value, r"[,;:\s]")))
    if not any(weights) or len(weights) > 20:
        raise ValueError("give 1 to 20 weights, at least one above zero, such as 8,4,2,1")
    return weights


def _parse_yearly(value: Any) -> tuple[tuple[int, float], ...]:
    items = list(value.items()) if isinstance(value, Mapping) else _items(value, r"\s*[,;]\s*")
    pairs = [_items(item, r"\s*[=:]\s*") for item in items]
    if any(len(pair) != 2 for pair in pairs):
        raise ValueError("give a year and a value for each, such as 2020=9.5, 2021=40")
    by_year = {_year(year): _number(amount) for year, amount in pairs}
    if len(by_year) < len(pairs):
        raise ValueError("give each year once")
    return tuple(sorted(by_year.items()))


def _parse_limits(value: Any) -> tuple[float, float]:
    limits = _items(value, r"to|[–—:,;\s]|(?<![eE])-")
    if len(limits) != 2:
        raise ValueError("give a lower and an upper limit, such as 0.1-0.7")
    lower, upper = map(_number, limits)
    if lower >= upper:
        raise ValueError("the first limit must be below the second")
    return lower, upper


def _parse_mean_and_sd(value: Any) -> tuple[float, float]:
    numbers = tuple(map(_number, _items(value, r"[,;±\s]")))
    if len(numbers) != 2 or not numbers[0]:
        raise ValueError("give a mean above zero and a standard deviation, such as 1.4, 0.4")
    return numbers[0], numbers[1]


def _parse_age_range(value: Any) -> tuple[int, int]:
    ages = [_number(str(age).removesuffix("+")) for age in _items(value, r"to|[-–—:,\s]")]
    if len(ages) != 2 or not (ages[0] < ages[1] <= 200 and all(age.is_integer() for age in ages)):
        raise ValueError("give a younger and an older age in whole years, such as 2-6")
    return int(ages[0]), int(ages[1])


def parse_at_age(value: Any) -> tuple[tuple[int, float], ...]:
    items = (
        list(value.items())
        if isinstance(value, Mapping)
        else _items(re.sub(r"\s*=\s*", "=", value) if isinstance(value, str) else value, r"[,;\s]")
    )
    pairs = [tuple(map(_number, _items(item, "="))) for item in items]
    if (
        not pairs
        or any(len(pair) != 2 or not pair[0].is_integer() for pair in pairs)
        or len({pair[0] for pair in pairs}) < len(pairs)
    ):
        raise ValueError("give a value at each of some whole ages, such as 0=0.45, 4=0.15")
    return tuple(sorted((int(age), amount) for age, amount in pairs))


def parse_names(value: Any) -> tuple[str, ...]:
    names = re.split("[,;]", value) if isinstance(value, str) else map(str, _items(value, ""))
    return tuple(dict.fromkeys(name.strip() for name in names if name.strip()))


def _parse_amounts(value: Any) -> tuple[tuple[str, float], ...]:
    items = list(value.items()) if isinstance(value, Mapping) else _items(value, r"\s*[,;\n]\s*")
    pairs = [_items(item, r"\s*[=\t]\s*") for item in items]
    if any(len(pair) != 2 for pair in pairs) or len({str(pair[0]) for pair in pairs}) < len(pairs):
        raise ValueError("give each name once with its value, such as East=1200, West=850")
    return tuple((str(name), _number(amount)) for name, amount in pairs)


Amounts = Annotated[
    tuple[tuple[str, float], ...], BeforeValidator(_parse_amounts), PlainSerializer(lambda pairs: dict(pairs))
]
"""A number for each of some names."""
AgeRange = Annotated[tuple[int, int], BeforeValidator(_parse_age_range)]
AtAge = Annotated[tuple[tuple[int, float], ...], BeforeValidator(parse_at_age)]
"""Values at some ages, between which they run in straight lines."""
Limits = Annotated[tuple[float, float], BeforeValidator(_parse_limits)]
MeanAndSd = Annotated[tuple[float, float], BeforeValidator(_parse_mean_and_sd)]
Names = Annotated[tuple[str, ...], BeforeValidator(parse_names)]
YearRange = Annotated[tuple[int, int], BeforeValidator(parse_year_range)]
Tonnages = Annotated[
    tuple[float, ...], BeforeValidator(lambda value: tuple(map(_number, _items(value, r"[,;\s]"))))
]
Weights = Annotated[tuple[float, ...], BeforeValidator(_parse_weights)]
Yearly = Annotated[
    tuple[tuple[int, float], ...],
    BeforeValidator(_parse_yearly),
    PlainSerializer(lambda pairs: {str(year): amount for year, amount in pairs}),
]
