"""A control for each kind of setting, made from its declaration."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from html import escape
from typing import Any, Protocol

import ipywidgets as widgets

from sessf_widgets.errors import InputError
from sessf_widgets.panels.common.parts import Edits, Html, alert, make, set_class, set_options
from sessf_widgets.settings import ASSUMED, FRACTION, TABLE, Settings, Spec
from sessf_widgets.spellings import as_text
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.views.common.scales import round_step

Change = Callable[[dict[str, Any]], None]


@dataclass(frozen=True)
class State:
    """All that a control may need to show."""

    stock: Stock
    agreed: Settings
    settings: Settings
    """The last that were valid."""
    typed: Mapping[str, Any]
    """What was entered, while that is not valid."""
    result: Any
    error: InputError | None
    message: str
    """The error, with settings called by their labels."""


class Control(Protocol):
    @property
    def widgets(self) -> tuple[Any, ...]: ...

    def show(self, state: State) -> None: ...


class _RangeFirst:
    """A slider that sends its value last. The browser would clip it to the old range, and send that back."""

    def get_state(self, *args: Any, **kwargs: Any) -> dict[str, Any]:
        state = super().get_state(*args, **kwargs)  # type: ignore[misc]
        return dict(sorted(state.items(), key=lambda item: item[0] == "value"))


class _IntSlider(_RangeFirst, widgets.IntSlider):
    pass


class _FloatSlider(_RangeFirst, widgets.FloatSlider):
    pass


class _IntRangeSlider(_RangeFirst, widgets.IntRangeSlider):
    pass


class _FloatRangeSlider(_RangeFirst, widgets.FloatRangeSlider):
    pass


class Field:
    """One input with its help, its agreed value when it differs, and any error. As it stands, a text box."""

    def __init__(self, spec: Spec, change: Change, help: str = "") -> None:
        self.spec, self._change, self._help = spec, change, help or spec.help
        self._own = Edits()
        self.input = self.make_input(f"{spec.label} (t)" if spec.unit == "t" else spec.label)
        self._own.watch(self.input, self.entered)
        self.note = make(Html, "sessf-help")

    @property
    def widgets(self) -> tuple[Any, ...]:
        return self.input, self.note

    def make_input(self, label: str) -> Any:
        hint = "Not set" if self.spec.optional else ""
        return make(widgets.Text, description=label, placeholder=hint, continuous_update=False)

    def put(self, value: Any, state: State) -> None:
        self.input.value = as_text(state.typed.get(self.spec.name, value))
        if self.spec.optional:  # an empty box shows what stands in for it
            chosen = self.in_force(None, state) if value is None else None
            self.input.placeholder = f"{chosen:.6g}" if isinstance(chosen, int | float) else "Not set"

    def entered(self, value: Any) -> None:
        self._change({self.spec.name: value})

    def is_hidden(self, state: State) -> bool:
        return self.spec.name in state.settings.idle() or self.spec.name in state.settings.idle_for(
            state.stock
        )

    def in_force(self, value: Any, state: State) -> Any:
        """The value, or if it is not set the one that the method chose, if any."""
        if value is not None or state.result is None:
            return value
        return state.result.in_force(self.spec.name)

    def _stand_in(self, state: State) -> str:
        """Where the value on show comes from. One that is assumed can be made the user's own."""
        name, life = self.spec.name, getattr(state.result, "life", None)
        unset = ASSUMED if self.spec.unset and life and name in life.assumed else self.spec.unset
        confirm = (
            f'<button type="button" data-confirm="{name}" aria-label="Confirm {escape(self.spec.label)}" '
            'title="Take this value as your own">Confirm</button>. '
        )
        is_open = unset == ASSUMED and self.in_force(self.spec.default, state) is not None
        return f"<i>{unset}</i> " * bool(unset) + confirm * is_open

    def show(self, state: State) -> None:
        name = self.spec.name
        value, agreed = getattr(state.settings, name), getattr(state.agreed, name)
        with self._own, self.input.hold_sync():
            self.put(value, state)
        at_fault = state.error is not None and state.error.setting == name
        set_class(self.input, "sessf-changed", value != agreed)
        set_class(self.input, "sessf-invalid", at_fault)
        for widget in self.widgets:
            set_class(widget, "sessf-hidden", self.is_hidden(state) and not at_fault)
        was = (
            "<b>Changed: it was "
            f"{escape(self.spec.names.get(as_text(agreed), as_text(agreed)) or 'not set')}.</b> "
            * (value != agreed)
        )
        was += "" if state.settings.has(name) else self._stand_in(state)
        self.note.value = alert(state.message) if at_fault else f"{was}{escape(self._help)}"


class Lines(Field):
    def make_input(self, label: str) -> Any:
        return make(widgets.Textarea, description=label, rows=3, continuous_update=False)


class Tick(Field):
    def make_input(self, label: str) -> Any:
        return make(widgets.Checkbox, description=label, indent=False)

    def put(self, value: Any, state: State) -> None:
        self.input.value = value


class Menu(Tick):
    def make_input(self, label: str) -> Any:
        options: list[tuple[str, str]] = [("Not set", "")] * self.spec.optional
        options += [(self.spec.names.get(c, c.replace("-", " ").capitalize()), c) for c in self.spec.choices]
        return make(widgets.Dropdown, description=label, options=options)

    def put(self, value: Any, state: State) -> None:
        chosen = self.in_force(value, state)
        self.input.value = value or ""
        if value is None and self.spec.optional:  # the first choice then says what stands in
            standing = dict(map(reversed, self.input.options[1:])).get(
                chosen if isinstance(chosen, str) else None
            )
            options = ((f"({standing})" if standing else "Not set", ""), *self.input.options[1:])
            if options != self.input.options:
                set_options(self.input, options, "")


class Slider(Field):
    """It widens its range and refines its step to hold a value, which it would otherwise alter."""

    def make_input(self, label: str) -> Any:
        kind = _IntSlider if self.spec.type is int else _FloatSlider
        return make(kind, f"sessf-setting-{self.spec.name}", description=label)

    def scale(self, value: float, state: State) -> tuple[float, float, float]:
        return self.spec.slider or (0, 1, 1)

    def put(self, value: Any, state: State) -> None:
        if (value := self.in_force(value, state)) is None:
            value = max(self.input.value, self.scale(0, state)[0])
        self._shown = value = self._typed_number(state, value)
        low, high, step = self.scale(value, state)
        decimals = min(6, max(-int(Decimal(as_text(number)).as_tuple().exponent) for number in (value, step)))
        if (Decimal(as_text(value)) - Decimal(as_text(low))) % Decimal(as_text(step)):
            step = 10**-decimals
        with self.input.hold_trait_notifications():
            self.input.min, self.input.max, self.input.step = min(low, value), max(high, value), step
            self.input.value = value
        if self.spec.type is float:
            is_share = self.spec.unit == FRACTION
            self.input.readout_format = f",.{max(decimals, 2 * is_share)}f"

    def _typed_number(self, state: State, valid: float) -> Any:
        typed = state.typed.get(self.spec.name)
        return typed if isinstance(typed, int | float) and not isinstance(typed, bool) else valid

    def entered(self, value: Any) -> None:
        if abs(value - self._shown) > 1e-6:  # less is the browser's own rounding
            super().entered(round(value, 6))


class Tonnes(Slider):
    """A weight, from nothing up to what `most` finds plausible for the stock."""

    def __init__(self, spec: Spec, change: Change, most: Callable[[State], float]) -> None:
        self._most = most
        super().__init__(spec, change)

    def scale(self, value: float, state: State) -> tuple[float, float, float]:
        step = round_step(most := self._most(state) or 1, 200)
        # Starting off the round number lets it hold any value and still take long steps.
        return float(Decimal(as_text(value)) % Decimal(as_text(step))), most, step

    def in_force(self, value: Any, state: State) -> Any:
        chosen = super().in_force(value, state)
        return value if chosen is None or value is not None else round(chosen, 1)


def largest_catch(state: State) -> float:
    stock = state.stock
    catches = [stock["catch"], stock["total"], *([stock.logbook.landings] if stock.logbook else [])]
    return max(float(catch.values.max(initial=0)) for catch in catches)


class Span(Field):
    """Two ends, which a chart can drag too."""

    def drag_to(self, period: tuple[float, float]) -> None:
        self.input.value = tuple(min(max(end, self.input.min), self.input.max) for end in period)


class Limits(Span):
    """Two numbers from zero to `most`. If they are not set, it shows those in force, or else all."""

    def __init__(
        self, spec: Spec, change: Change, most: Callable[[State], float], help: str = "", step: float = 0.001
    ) -> None:
        self._most, self._step = most, step
        super().__init__(spec, change, help)

    def make_input(self, label: str) -> Any:
        return make(
            _FloatRangeSlider,
            f"sessf-setting-{self.spec.name}",
            description=label,
            step=self._step,
            readout_format=f".{len(as_text(self._step)) - 2}f",
        )

    def put(self, value: Any, state: State) -> None:
        self._shown = self.in_force(value, state) or (0, self._most(state))
        with self.input.hold_trait_notifications():
            self.input.max, self.input.value = max(self._most(state), self._shown[1]), self._shown

    def entered(self, value: Any) -> None:
        moved = max(abs(new - old) for new, old in zip(value, self._shown, strict=True))
        if moved > 0.6 * self._step:  # less is the browser's own rounding
            super().entered(tuple(round(end, 6) for end in value))


class Years(Span):
    """A first and a last year or age, within those that `limits` gives for the stock."""

    def __init__(
        self, spec: Spec, change: Change, limits: Callable[[Stock], tuple[int, int]], help: str = ""
    ) -> None:
        self._limits = limits
        super().__init__(spec, change, help)

    def make_input(self, label: str) -> Any:
        return make(_IntRangeSlider, f"sessf-setting-{self.spec.name}", description=label)

    def put(self, value: Any, state: State) -> None:
        low, high = self._limits(state.stock)
        if not isinstance(value, tuple):  # the method chose them
            value = getattr(state.result, self.spec.name, (low, high))
        low, high = min(low, value[0]), max(high, value[1])
        with self.input.hold_trait_notifications():
            self.input.min, self.input.max, self.input.value = low, max(high, low + 1), value


def field_for(spec: Spec, change: Change) -> Field:
    if spec.unit == TABLE:
        return Lines(spec, change)
    kind = Tick if spec.type is bool else Menu if spec.choices else Slider if spec.slider else Field
    return kind(spec, change)
