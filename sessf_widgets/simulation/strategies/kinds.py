"""The catalogue's strategies by name, with their options. Stock files load this, so it imports no kernel."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pkgutil import resolve_name
from typing import Any, NamedTuple

from pydantic import ConfigDict

from sessf_widgets.catalogue import METHODS, Method, Simulated
from sessf_widgets.errors import InputError, suggest
from sessf_widgets.methods.catch_rates.gradient import GradientSettings
from sessf_widgets.methods.common.tac_steps import TacPolicy
from sessf_widgets.settings import FRACTION, Settings, Spec, Tables, setting, tonnage
from sessf_widgets.words import as_key, quoted


class ConstantSettings(Settings):
    catch: float | None = tonnage("Catch", "The TAC in every year. If not set, the starting TAC.")


class OriginalTier4Settings(GradientSettings, TacPolicy):
    """The gradient rule on mean catch, as an RBC."""


class Cadence(Settings):
    """Multi-year TACs, after CSIRO's public simulator, ratpackR. Every strategy has these options."""

    model_config = ConfigDict(title="The rules")

    assessment_interval: int = setting(
        1, "Years between assessments", "The TAC is carried over in between.", slider=(1, 10, 1), ge=1, le=200
    )
    buffer_rate: float = setting(
        0.0,
        "Buffer a year",
        "Taken off a carried TAC for each year since its assessment.",
        unit=FRACTION,
        slider=(0, 0.2, 0.01),
        ge=0,
        le=1,
    )
    buffer_floor: float = setting(
        0.5,
        "Least that the buffer leaves",
        "As a share of the assessed TAC.",
        unit=FRACTION,
        slider=(0, 1, 0.05),
        ge=0,
        le=1,
    )

    def buffer(self, age: int) -> float:
        """The share of the assessed TAC that is set when the assessment is that many years old."""
        return max(self.buffer_floor, 1 - age * self.buffer_rate)


@dataclass(frozen=True)
class Kind(Simulated):
    method: Method | None = None
    """The one that gives its advice for a real stock."""

    @property
    def settings_model(self) -> type[Settings]:
        model: type[Settings] = (
            self.resolved(self.model) if self.model or not self.method else self.method.settings_model
        )
        return model

    @property
    def options(self) -> dict[str, Spec]:
        return self.settings_model.specs() | Cadence.specs()

    @staticmethod
    def resolved(path: str) -> Any:
        return resolve_name(f"sessf_widgets.simulation.strategies.{path}")


def _strategies(method: Method) -> tuple[Simulated, ...]:
    """A rule that declares none is run as it stands, if it reads only what every simulated run has."""
    is_rule = (
        method.gives
        and method.gives.kind != "MSY"
        and {*method.needs} <= {"catch", "discards", "cpue", "index"}
    )
    plain = Simulated(
        method.name, method.gives.title if method.gives else "", method.summary, cost=RERUN_COST
    )
    return method.strategies or (plain,) * bool(is_rule)


RERUN_COST = 1000
_constant = partial(Kind, implementation="empirical:Constant", model="kinds:ConstantSettings")
_YARDSTICKS = (
    _constant("constant-catch", "Constant catch", "The starting TAC, in every year."),
    _constant("no-catch", "No catch", "The fishery closes.", preset={"catch": 0}),
)


class _Kinds(Mapping[str, Kind]):
    """It follows the catalogue, to which a user's rule can be added at any time."""

    def __init__(self) -> None:
        self._methods: list[Method] = []
        self._kinds: dict[str, Kind] = {}

    def _current(self) -> dict[str, Kind]:
        if self._methods != (methods := list(METHODS.values())):
            kinds = (Kind(**vars(one), method=method) for method in methods for one in _strategies(method))
            self._kinds, self._methods = {kind.name: kind for kind in (*kinds, *_YARDSTICKS)}, methods
        return self._kinds

    def __getitem__(self, name: str) -> Kind:
        return self._current()[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._current())

    def __len__(self) -> int:
        return len(self._current())


KINDS = _Kinds()


class Choice(NamedTuple):
    """A strategy as it is written: `tier3`, or `tier3(regions=maximum, rule=f40)`."""

    name: str
    options: Mapping[str, str]

    @property
    def kind(self) -> Kind:
        return KINDS[self.name]

    def _listed(self) -> str:
        return ", ".join(f"{name}={value}" for name, value in self.options.items())

    def __str__(self) -> str:
        return f"{self.name}({self._listed()})" if self.options else self.name

    @property
    def title(self) -> str:
        return f"{self.kind.title} ({self._listed().replace('_', ' ')})" if self.options else self.kind.title

    def with_option(self, name: str, value: float) -> "Choice":
        return Choice(self.name, {**self.options, name: f"{value:.6g}"})

    def settings(self, shared: Mapping[str, Any], agreed: Tables | None = None) -> Any:
        """Its own options, over any that all strategies share, over the stock's agreed settings."""
        return self._made(self.kind.settings_model, agreed or {}, shared, self.kind.preset)

    def cadence(self, shared: Mapping[str, Any]) -> Cadence:
        cadence: Cadence = self._made(Cadence, {}, shared, {})
        return cadence

    def _made(self, model: type[Settings], agreed: Tables, *layers: Mapping[str, Any]) -> Any:
        given = {name: value for layer in (*layers, self.options) for name, value in layer.items()}
        try:
            return model.agreed(agreed, **{name: given[name] for name in given.keys() & model.specs()})
        except InputError as error:
            raise InputError(f"In {self}, {str(error).replace('`', '')}", setting="strategy") from None


def parse_choice(text: str) -> Choice:
    match = re.fullmatch(r"([^()]+)(?:\(([^()]*)\))?", text.strip().lower())
    if not match:
        raise InputError(
            f"The brackets in {quoted(text)} do not pair. Write it as tier4(recent_years=3).",
            setting="strategy",
        )
    name = re.sub(r"[\s_]+", "-", match[1].strip()).replace("tier-", "tier")
    if name not in KINDS:
        raise InputError(f"There is no strategy {quoted(name)}. {suggest(name, KINDS)}", setting="strategy")
    options, known = {}, KINDS[name].options
    for item in filter(str.strip, re.split("[,;]", match[2] or "")):
        key, is_paired, value = item.partition("=")
        key = as_key(key)
        if key not in known:
            raise InputError(f"{name} has no option {quoted(key)}. {suggest(key, known)}", setting="strategy")
        options[key] = value.strip() if is_paired else "yes"
    return Choice(name, options)


def parse_strategies(value: Any) -> tuple[str, ...]:
    if not isinstance(value, str | list | tuple):
        raise ValueError("give their names, such as tier4, gradient")
    texts = re.split(r"[,;+](?![^()]*\))", value) if isinstance(value, str) else map(str, value)
    return tuple(dict.fromkeys(str(parse_choice(text)) for text in texts if text.strip()))
