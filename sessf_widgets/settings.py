"""What every method's settings are made of.

A method declares each setting once, with `setting`. Stock files, flags, URLs, notebook parameters and
controls all derive from that declaration, and all accept the same spellings of a value.
"""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, ClassVar, Literal, Self, get_args, get_origin

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
)

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.homes import Home, from_history
from sessf_widgets.homes import Tables as Tables
from sessf_widgets.spellings import LARGEST
from sessf_widgets.words import listing, quoted

FRACTION = "fraction"
ASSUMED = "Assumed."
"""What a control says of a value that is only an assumption until the user gives it."""
TABLE = "table"
"""The unit of a setting that holds a table's text. Its flag takes a file."""


_as_json = json.JSONEncoder(default=str).encode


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
    """Where the value in force comes from, when the setting is not given."""
    home: Home | None
    """Where the stock states it, if it is a fact that other methods share."""


def setting(
    default: Any,
    label: str,
    help: str,
    *,
    unit: str = "",
    slider: tuple[float, float, float] | None = None,
    names: Mapping[str, str] | None = None,
    unset: str = "",
    home: Home | None = None,
    **bounds: Any,
) -> Any:
    """Declare a setting. As a keyword's default in a `rule` or a `panel`, it gives that its label and slider.

    Parameters
    ----------
    default, label, help
        Its value, its name on a page, and a sentence about it.
    slider : tuple of float, optional
        The lowest value, the highest and the step.
    **bounds
        Any of ge, gt, le and lt, beyond which a value is refused.

    Examples
    --------
    >>> sessf.setting(0.8, "Share", "The share of the mean catch.", slider=(0, 1, 0.05), ge=0).default
    0.8
    """
    extra: dict[str, Any] = {"unit": unit, "slider": slider, "names": names or {}, "unset": unset}
    extra["home"] = home
    return Field(default, title=label, description=help, json_schema_extra=extra, **bounds)


def tonnage(label: str, help: str, home: Home | None = None) -> Any:
    """Declare an optional weight in tonnes."""
    return setting(None, label, help, unit="t", home=home, ge=0, le=LARGEST)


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

    table: ClassVar[str] = ""
    """A method's own table in a stock file, which is its name."""
    home: ClassVar[Home | None] = None
    """That of each setting which this class itself declares, unless the setting names another."""
    builds_on: ClassVar[str] = ""
    """The method that this one extends, whose table stands behind its own."""
    redefined: ClassVar[tuple[str, ...]] = ()
    """Settings that mean something else in that method, so that its table does not supply them."""
    alternatives: ClassVar[tuple[str, ...]] = ()
    """Optional settings that say one thing in different ways, so that giving one unsets the others."""

    inert: ClassVar[Mapping[str, str]] = {}
    """Settings that it inherits and can never use, each with its reason, as for `unused`."""
    old_names: ClassVar[tuple[str, ...]] = ()
    """Settings that others have replaced. Like the inert ones, they are accepted but not shown."""

    def __init__(self, /, **values: Any) -> None:
        self._read(values)
        self.check()

    @classmethod
    def unchecked(cls, /, **values: Any) -> Self:
        """Settings that are each valid, but may conflict. One table holds only some of a method's."""
        settings = cls.__new__(cls)
        settings._read(values)
        return settings

    def _read(self, values: Mapping[str, Any]) -> None:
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

    def check(self) -> None:
        """Raise if the settings conflict."""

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
        text = re.sub(r"(?<=\d) ?t$", "", text) if spec.unit == "t" else text
        if spec.type and re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", text):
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
    def shown(cls) -> dict[str, Spec]:
        """The settings that a panel, a command's help and the reference offer."""
        return {name: spec for name, spec in cls.specs().items() if name not in (*cls.inert, *cls.old_names)}

    @classmethod
    def overlay(cls, values: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
        """Unchecked values, with changes laid over them."""
        replaces = any(changes.get(name) is not None for name in cls.alternatives)
        return {**values, **dict.fromkeys(cls.alternatives if replaces else ()), **changes}

    @classmethod
    @cache
    def tables_for(cls, name: str) -> tuple[str, ...]:
        """Where a setting is looked for, in order: the method's own table, and at last the fact's home."""
        home = cls.specs()[name].home
        behind = cls.builds_on * (name not in cls.redefined)
        return tuple(dict.fromkeys(filter(None, (cls.table, behind, *(home.tables if home else ())))))

    @classmethod
    def sources(cls, tables: Tables) -> dict[str, str]:
        """The table that supplies each setting which the stock states. The method's own come last."""
        names = {name for table in tables.values() for name in table} & cls.specs().keys()
        found = {
            name: source
            for name in sorted(names)
            if (source := next((one for one in cls.tables_for(name) if name in tables.get(one, ())), None))
        }
        return dict(sorted(found.items(), key=lambda item: item[1] == cls.table))

    @classmethod
    def parsed(cls, name: str, plain: Any) -> Any:
        """One value of a table as this method holds it, or the error if it cannot."""
        return _parsed(cls, name, _as_json(plain))

    @classmethod
    def implied(cls, tables: Tables) -> dict[str, Any]:
        """Values that follow from the stock's other facts, for where nothing states them."""
        return {}

    @classmethod
    def stated(cls, tables: Tables) -> dict[str, Any]:
        """What the stock's tables give this method, less any shared value that it cannot take."""
        values = {name: value for name, value in from_history(tables).items() if name in cls.specs()}
        values |= cls.implied(tables)
        for name, table in cls.sources(tables).items():
            if table == cls.table or not isinstance(cls.parsed(name, tables[table][name]), InputError):
                values = cls.overlay(values, {name: tables[table][name]})
        return values

    @classmethod
    def agreed(cls, tables: Tables, /, **changes: Any) -> Self:
        """The defaults, overridden by a stock's tables and then by `changes`."""
        return cls(**cls.overlay(cls.stated(tables), changes))

    def overrides(self, tables: Tables) -> dict[str, Any]:
        """The stock's value of each shared fact that this method's table replaces, or None if it has none."""
        found = {}
        for name, table in self.sources(tables).items():
            home, own = self.specs()[name].home, getattr(self, name)
            if home and own == self.parsed(name, tables[table][name]):
                holder = home.holder(tables, name)
                found[name] = (
                    self.parsed(name, tables[holder][name]) if holder else from_history(tables).get(name)
                )
        return {
            name: value
            for name, value in found.items()
            if value != getattr(self, name) and not isinstance(value, InputError)
        }

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some settings changed."""
        return type(self)(
            **self.overlay({name: getattr(self, name) for name in self.model_fields_set}, changes)
        )

    def has(self, name: str) -> bool:
        """Whether a setting was given, even if at its default."""
        return name in self.model_fields_set and getattr(self, name) is not None

    def require_below(self, lower: str, upper: str, *, blame: str) -> None:
        if (low := getattr(self, lower)) >= (high := getattr(self, upper)):
            raise InputError(
                f"`{lower}` ({low:g}) must be below `{upper}` ({high:g}). Lower the one or raise the other.",
                setting=blame,
            )

    def idle(self) -> set[str]:
        """The settings that have no effect, given the others. A panel hides them."""
        return set()

    def idle_for(self, stock: Any) -> dict[str, str]:
        """As `unused`, for those that the data of this stock, if any, leave idle. A panel hides them."""
        return {}

    def unused(self) -> dict[str, str]:
        """Every setting that has no effect, with the end of a sentence that begins "It is not used"."""
        return {**dict.fromkeys(sorted(self.idle()), "with these settings"), **self.inert}

    def ignored(self, tables: Tables, also_unused: Mapping[str, str] | None = None) -> dict[str, str]:
        """The settings that were given and have no effect, each with its reason.

        One that the stock shares may be meant for other methods, but the policy is meant for all.
        """
        specs, sources = self.specs(), self.sources(tables)
        shared = {name for name, table in sources.items() if table not in (self.table, "tac", "advice")}
        ignored = {
            name: reason
            for name, reason in {**(also_unused or {}), **self.unused()}.items()
            if name not in shared and getattr(self, name) != specs[name].default
        }
        for name, table in sources.items():
            value = tables[table][name]
            is_refused = value is not None and isinstance(self.parsed(name, value), InputError)
            if is_refused and getattr(self, name) == specs[name].default:
                ignored[name] = f"as the stock has it, since this method cannot take {quoted(value)}"
        lacking = tables.get("tac", {}).keys() - {*specs, "rbc"} if "current_tac" in specs else ()
        return ignored | dict.fromkeys(sorted(lacking), "by this method, though the stock's policy has it")

    def unless(self, is_used: object, condition: str, *names: str) -> dict[str, str]:
        return {} if is_used else dict.fromkeys(names, f"unless {condition}")

    def to_dict(self) -> dict[str, Any]:
        """Plain values, fit for JSON, from which these settings can be made again."""
        plain = self.model_dump(mode="json")
        return {name: plain[name] for name in self.specs()}


@lru_cache(1024)
def _parsed(model: type[Settings], name: str, text: str) -> Any:
    try:
        return getattr(model.unchecked(**{name: json.loads(text)}), name)
    except InputError as error:
        return error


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
        **extra | {"home": extra["home"] or vars(model).get("home")},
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
    is_percentage = spec.unit == FRACTION and fault["type"].startswith("less_than") and "%" not in str(value)
    if is_percentage and 1 <= (number := float(fault["input"])) <= 100:
        message += f" It is a fraction: for {number:g}%, write {number / 100:g}."
    return InputError(message, setting=spec.name, choices=spec.choices)
