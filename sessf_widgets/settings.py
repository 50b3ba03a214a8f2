"""What every method's settings are made of.

A method declares each setting once, with `setting`. Stock files, flags, URLs, notebook parameters and
controls all derive from that declaration, and all accept the same spellings of a value.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from numbers import Real
from typing import Annotated, Any, ClassVar, Literal, Self, get_args, get_origin

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    ValidationError,
    ValidationInfo,
    field_validator,
)

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.words import listing, quoted

FIRST_YEAR, LAST_YEAR = 1800, 2200
LARGEST = 1e12
FRACTION = "fraction"
TABLE = "table"
"""The unit of a setting that holds a table's text. Its flag takes a file."""


@dataclass(frozen=True)
class Spec:
    """One setting, as a flag or a control needs to know it."""

    name: str
    label: str
    help: str
    unit: str
    default: Any
    group: str
    """The title of the model that declares it."""
    type: type | None
    """bool, int or float, where it is one of those."""
    choices: tuple[str, ...]
    optional: bool
    slider: tuple[float, float, float] | None
    """The lowest value, highest value and step that are worth dragging through."""
    names: Mapping[str, str]
    """What a menu calls any choice that is more than its words with a capital."""
    unset: str
    """Where the value in force comes from, when an optional setting is not given."""


def setting(
    default: Any,
    label: str,
    help: str,
    *,
    unit: str = "",
    slider: tuple[float, float, float] | None = None,
    names: Mapping[str, str] | None = None,
    unset: str = "",
    **bounds: Any,
) -> Any:
    """Declare a setting. `bounds` are pydantic's: ge, gt, le and lt."""
    extra: dict[str, Any] = {"unit": unit, "slider": slider, "names": names or {}, "unset": unset}
    return Field(default, title=label, description=help, json_schema_extra=extra, **bounds)


def tonnage(label: str, help: str) -> Any:
    """Declare an optional weight in tonnes."""
    return setting(None, label, help, unit="t", ge=0, le=LARGEST)


def level(default: float, help: str) -> Any:
    """Declare the probability that a method's intervals hold."""
    return setting(default, "Interval level", help, unit=FRACTION, slider=(0.5, 0.99, 0.01), gt=0, lt=1)


def random_seed(help: str) -> Any:
    return setting(1, "Seed", help, ge=0, le=2**32)


class Settings(BaseModel):
    """A frozen, validated set of settings. Bad values raise `InputError`."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True, coerce_numbers_to_str=True
    )

    alternatives: ClassVar[tuple[str, ...]] = ()
    """Optional settings that say one thing in different ways, so that giving one unsets the others."""

    def __init__(self, /, **values: Any) -> None:
        specs = self.specs()
        for name in values.keys() - specs.keys():
            raise InputError(f"There is no setting {quoted(name)}. {suggest(name, specs)}")
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise _explain(error, specs, values) from None
        if len(given := [name for name in self.alternatives if getattr(self, name) is not None]) > 1:
            raise InputError(
                f"{listing(f'`{name}`' for name in given)} are alternatives. Give only one.", setting=given[0]
            )

    @field_validator("*", mode="before")
    @classmethod
    def _tidy(cls, value: Any, info: ValidationInfo) -> Any:
        spec = cls.specs()[str(info.field_name)]
        if isinstance(value, bool) and spec.type is not bool:
            raise ValueError("it is not a yes-or-no setting")
        if not isinstance(value, str):
            return value
        text = value.strip()
        if spec.optional and text.lower() in ("", "none"):
            return None
        if spec.unit == FRACTION and (match := re.fullmatch(r"(\d+\.?\d*) ?%", text)):
            return float(match[1]) / 100
        if spec.unit == "t" and re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+\.\d+", text):
            return text.replace(",", "")
        return text.lower() if spec.choices else text

    @classmethod
    @cache
    def specs(cls) -> dict[str, Spec]:
        """Every setting by name, the model's own before those that it inherits."""
        models = [model for model in cls.__mro__ if issubclass(model, Settings)]
        specs: dict[str, Spec] = {}
        for model in models:
            specs |= {
                name: _spec(model, name)
                for name in model.__annotations__
                if name in model.model_fields.keys() - specs.keys()
            }
        return specs

    @classmethod
    def overlay(cls, values: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
        """Unchecked values, with changes laid over them."""
        replaces = any(changes.get(name) is not None for name in cls.alternatives)
        return {**values, **dict.fromkeys(cls.alternatives if replaces else ()), **changes}

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some settings changed."""
        return type(self)(**self.overlay(dict(self), changes))

    def require_below(self, lower: str, upper: str, *, blame: str) -> Self:
        if (low := getattr(self, lower)) >= (high := getattr(self, upper)):
            raise InputError(
                f"`{lower}` ({low:g}) must be below `{upper}` ({high:g}). Lower the one or raise the other.",
                setting=blame,
            )
        return self

    def idle(self) -> set[str]:
        """The settings that have no effect, given the others. A panel hides them."""
        return set()

    def to_dict(self) -> dict[str, Any]:
        """Plain values, fit for JSON, from which these settings can be made again."""
        plain = self.model_dump(mode="json")
        return {name: plain[name] for name in self.specs()}


def _spec(model: type[Settings], name: str) -> Spec:
    field = model.model_fields[name]
    extra: Any = field.json_schema_extra
    members = (field.annotation,) if get_origin(field.annotation) is Literal else get_args(field.annotation)
    kinds = [kind for kind in members or (field.annotation,) if kind is not type(None)]
    only = kinds[0] if len(kinds) == 1 else None
    return Spec(
        name=name,
        label=str(field.title),
        help=str(field.description),
        default=field.default,
        group=model.model_config.get("title") or "",
        type=only if only in (bool, int, float) else None,
        choices=get_args(only) if get_origin(only) is Literal else (),
        optional=type(None) in members,
        **extra,
    )


def _explain(error: ValidationError, specs: Mapping[str, Spec], values: Mapping[str, Any]) -> InputError:
    fault = error.errors()[0]
    cause = fault.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return cause
    spec = specs[str(fault["loc"][0])]
    reason = str(cause or fault["msg"].replace("Input should", "it must").split(", unable")[0])
    value = values[spec.name]
    message = f"`{spec.name}` cannot be {quoted(value)}: {reason}."
    if spec.unit == FRACTION and fault["type"].startswith("less_than") and 1 <= float(value) <= 100:
        message += f" It is a fraction: for {float(value):g}%, write {float(value) / 100:g}."
    return InputError(message, setting=spec.name, choices=spec.choices)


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
    years = _items(value, r"to|[-–—:,\s]")
    if len(years) != 2:
        raise ValueError("give a first and a last year, such as 1986-1995")
    first, last = map(_year, years)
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
Weights = Annotated[tuple[float, ...], BeforeValidator(_parse_weights)]
Yearly = Annotated[
    tuple[tuple[int, float], ...],
    BeforeValidator(_parse_yearly),
    PlainSerializer(lambda pairs: {str(year): amount for year, amount in pairs}),
]
