"""What every method returns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np

from sessf_widgets import catalogue
from sessf_widgets.methods.common.advice_checks import of_any_catch
from sessf_widgets.methods.common.checks import (
    SLIPS,
    Check,
    Checks,
    Standing,
    at_most,
    failures,
    inside_intervals,
    settings_in_use,
    standing_of,
)
from sessf_widgets.methods.common.dating import overtaken
from sessf_widgets.methods.common.real_record import real_record
from sessf_widgets.presentation import Presented
from sessf_widgets.settings import Settings
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.stock import Stock

if TYPE_CHECKING:
    import pandas as pd


class Output(NamedTuple):
    """One of a result's values, defined in words."""

    label: str
    unit: str
    definition: str


RBC_STANDING = Output(
    "Standing of the RBC", "name", "That of the Tier 4 assessment behind it, which has checks of its own."
)


def output(label: str, unit: str, definition: str) -> Any:
    """Declare a field as an output, which puts it in the JSON, the summary and the definitions."""
    return field(metadata={"output": Output(label, unit, definition)})


def usable(label: str) -> Any:
    """Declare `reliable` as an output. Every result works it out from its checks."""
    about = Output(label, "yes or no", "No if it failed a check that matters, which the warnings then name.")
    return field(init=False, metadata={"output": about})


class _AsChecks:
    """A field that is given any checks, and gives them back as `Checks`."""

    def __get__(self, result: "Result | None", owner: type) -> Checks:
        return Checks(vars(result)["checks"] if result else ())

    def __set__(self, result: "Result", checks: Iterable[Check]) -> None:
        vars(result)["checks"] = tuple(checks)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(Presented):
    """A method gives its own checks and assumptions. The checks that suit every method are added here."""

    method: ClassVar[str]
    returned_for: ClassVar[str] = ""
    """If its method has another kind of result, a sentence on when it gives this one."""
    reads_data: ClassVar[bool] = True
    """Whether it rests on its stock's tables, so that how they were read bears on it."""

    stock: Stock | None
    settings: Settings
    warnings: tuple[str, ...]
    """Every caution, led by the message of each failed check of the answer."""
    checks: _AsChecks = _AsChecks()
    """Each statistic against its threshold. `checks.to_frame()` is their table."""
    assumptions: tuple[str, ...] = ()
    """The inputs that the answer rests on and that nobody gave, each as words to follow "It assumes"."""
    provisional: bool = False
    """Whether it is a quick fit, which a panel shows only until the full one is done."""
    standing: Standing = field(init=False)
    """Unusable if a check that matters failed, or else illustrative if there are assumptions, or sound."""
    reliable: bool = field(init=False)

    def __post_init__(self) -> None:
        checks = [*self.checks, *(self.stock.cpue_checks if self.stock else ()), *self._of_its_catch()]
        if self.stock and self.reads_data:
            checks += [at_most(SLIPS, 0, 0, "")] * all(check.name != SLIPS for check in checks)
            is_weighed = (
                any(output.unit == "t" for output in self.outputs().values())
                if self.stock.reading.assumed
                else False
            )
            assumptions = (*self.assumptions, *self.stock.reading.assumed * is_weighed)
            object.__setattr__(self, "assumptions", tuple(dict.fromkeys(assumptions)))
        tables = self.stock.agreed if self.stock else {}
        in_use = settings_in_use(
            self.settings.ignored(tables, self.settings.idle_for(self.stock) | self._unused())
        )
        if estimates := self.estimates_with_intervals():
            checks.append(inside_intervals(estimates, getattr(self.settings, "interval_level", 0.9)))
        checks = list({check.name: check for check in checks if check.name != in_use.name}.values())
        of_reading = self.stock.reading.cautions_for(self._reads()) if self.stock and self.reads_data else ()
        messages = (
            *(check.message for check in failures(checks)),
            self._overtaken(),
            *self.warnings,
            *of_reading,
            in_use.message,
        )
        standing = standing_of(checks, self.assumptions)
        for name, value in (
            ("checks", (*checks, in_use)),
            ("warnings", tuple(dict.fromkeys(filter(None, messages)))),
            ("standing", standing),
            ("reliable", standing != "unusable"),
        ):
            object.__setattr__(self, name, value)

    def _of_its_catch(self) -> Iterable[Check]:
        gives = (method := catalogue.METHODS.get(self.method)) and method.gives
        if not (method and gives and self.stock and (method.needs or self.is_assessment)):
            return ()
        figure = getattr(self, gives.field, None)
        checks = () if figure is None else of_any_catch(self.stock, figure, gives.kind)
        # A full assessment has weighed the index already.
        return (replace(check, matters=check.matters and not self.is_assessment) for check in checks)

    def _reads(self) -> tuple[str, ...] | None:
        """The kinds of data that it needs, or None if it may read any."""
        method = catalogue.METHODS.get(self.method)
        return method.needs if method and method.needs and not method.runs_others else None

    @property
    def scored_as(self) -> str:
        """The name of its record on real indices."""
        return self.method

    @property
    def alarm(self) -> str:
        """A warning of collapse, which comes first even when the result is not fit for advice."""
        gives = (method := catalogue.METHODS.get(self.method)) and method.gives
        if not gives or gives.kind != "RBC" or getattr(self, gives.field, None) is None:
            return ""
        depletion, limit = self.implied_status()[0], getattr(self.settings, "limit_depletion", None) or 0.2
        if depletion is None or depletion > limit:
            return ""
        return f"It puts the stock below its limit, at {depletion:.0%} of unfished."

    def _overtaken(self) -> str:
        method = catalogue.METHODS.get(self.method)
        gives_advice = method and method.gives and method.gives.kind != "MSY"
        return overtaken(self.stock, method.needs) if self.stock and method and gives_advice else ""

    @property
    def is_assessment(self) -> bool:
        """Whether its catch follows from a full assessment made elsewhere, which leads any other method."""
        return False

    def _unused(self) -> dict[str, str]:
        """As `Settings.unused`, where the settings alone cannot tell."""
        return {}

    def estimates_with_intervals(self) -> dict[str, tuple[float, float, float]]:
        """The lower limit, the value and the upper limit of each output that has an interval, by label."""
        return {
            about.label: (interval[0], value, interval[1])
            for name, about in self.outputs().items()
            if (interval := self.interval_of(name)) and isinstance(value := getattr(self, name), float)
        }

    def interval_of(self, output: str) -> tuple[float, float] | None:
        """The lower and upper limits of an output, if it has an interval."""
        interval: tuple[float, float] | None = getattr(self, "intervals", {}).get(output)
        return interval

    def implied_status(self) -> tuple[float | None, float | None]:
        """The depletion that it finds, if any, and the sustainable yield that goes with it."""
        depletion = getattr(self, "depletion", None)
        return depletion, None if depletion is None else getattr(self, "msy", None)

    @property
    def read(self) -> dict[str, Any]:
        """What each column became, and whatever was added up, converted, filled or left out."""
        return self.stock.reading.to_dict() if self.stock else {}

    @classmethod
    def outputs(cls) -> dict[str, Output]:
        return {item.name: item.metadata["output"] for item in fields(cls) if "output" in item.metadata}

    def in_force(self, setting: str) -> Any:
        """The value that the method chose for a setting that was not given, if it says."""
        return getattr(self, setting, None)

    def to_dict(self) -> dict[str, Any]:
        """The outputs unrounded, with the settings, the verdict and the reading, fit for JSON."""
        return {
            "method": self.method,
            "stock": self.stock.name if self.stock else None,
            **{name: _plain(getattr(self, name)) for name in self.outputs()},
            "settings": self.settings.to_dict(),
            "warnings": list(self.warnings),
            "standing": self.standing,
            "assumptions": list(self.assumptions),
            "checks": [check.to_dict() for check in self.checks],
            "read": self.read,
            "real_record": _plain(real_record(self.scored_as)),
        }

    def to_frame(self) -> "pd.DataFrame":
        """Its main table, with a row for each observation and a column for each variable."""
        import pandas as pd

        return pd.DataFrame(self._columns())

    def _columns(self) -> Mapping[str, Any]:
        """The columns of `to_frame`. By default, one row of the outputs that are single values."""
        values = {name: getattr(self, name) for name in self.outputs()}
        return {
            name: [value] for name, value in values.items() if isinstance(value, float | int | str | None)
        }


def _plain(value: Any) -> Any:
    if isinstance(value, Annual):
        return value.to_dict()
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if is_dataclass(value):
        return {item.name: _plain(getattr(value, item.name)) for item in fields(value)}
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return [_plain(item) for item in value] if isinstance(value, tuple) else value
