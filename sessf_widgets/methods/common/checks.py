"""How far a result can be trusted: its checks, and the standing that follows from them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from sessf_widgets.words import listing

if TYPE_CHECKING:
    import pandas as pd

Standing = Literal["sound", "illustrative", "unusable"]
STANDINGS: tuple[Standing, ...] = ("sound", "illustrative", "unusable")
"""From best to worst."""
SLIPS = "Effect of values that look like slips"
WIDE_INTERVAL = 0.8
"""A skewed distribution can leave a good estimate outside an interval of a lower level than this."""


@dataclass(frozen=True)
class Check:
    """A statistic set against a threshold."""

    name: str
    value: float
    threshold: float
    passed: bool
    finding: str
    """If it failed, what is wrong, as one short sentence. It can be a headline, so it quotes no advice."""
    remedy: str = ""
    matters: bool = True
    """Whether failing makes the result unusable. Otherwise failing is a caution."""

    @property
    def message(self) -> str:
        return "" if self.passed else f"{self.finding} {self.remedy}".strip()

    def to_dict(self) -> dict[str, Any]:
        return {
            name: getattr(self, name)
            for name in ("name", "value", "threshold", "passed", "matters", "message")
        }


class Checks(tuple[Check, ...]):
    """A result's checks."""

    def to_frame(self) -> "pd.DataFrame":
        """A row for each: `name`, `value`, `threshold`, `passed`, `matters` and `message`."""
        import pandas as pd

        return pd.DataFrame([check.to_dict() for check in self])


def at_most(
    name: str, value: float, threshold: float, finding: str, remedy: str = "", *, matters: bool = True
) -> Check:
    return Check(name, float(value), float(threshold), bool(value <= threshold), finding, remedy, matters)


def at_least(
    name: str, value: float, threshold: float, finding: str, remedy: str = "", *, matters: bool = True
) -> Check:
    return Check(name, float(value), float(threshold), bool(value >= threshold), finding, remedy, matters)


def failures(checks: Iterable[Check]) -> list[Check]:
    """Those that failed, the ones that matter first."""
    return sorted((check for check in checks if not check.passed), key=lambda check: not check.matters)


def standing_of(checks: Iterable[Check], assumptions: Iterable[str]) -> Standing:
    if any(check.matters for check in failures(checks)):
        return "unusable"
    return "illustrative" if tuple(assumptions) else "sound"


def worst(*standings: Standing) -> Standing:
    return max(standings, key=STANDINGS.index)


def inside_intervals(estimates: Mapping[str, tuple[float, float, float]], level: float) -> Check:
    """`estimates` holds each one's lower limit, value and upper limit, by its label."""
    outside = [
        label
        for label, (lower, value, upper) in estimates.items()
        if not lower - 1e-6 * abs(lower) <= value <= upper + 1e-6 * abs(upper)
    ]
    return at_most(
        "Estimates outside their own intervals",
        len(outside),
        0,
        "The estimate lies outside its own interval.",
        f"That is so for {listing(outside or [''])}. The model and the data disagree, so neither the "
        "estimate nor the interval holds. Try other assumptions, or another method.",
        matters=level >= WIDE_INTERVAL,
    )


def settings_in_use(unused: Mapping[str, str]) -> Check:
    """`unused` has the reason why each setting that was given has no effect."""
    sentences = []
    for reason in dict.fromkeys(unused.values()):
        names = [f"`{name}`" for name in unused if unused[name] == reason]
        sentences.append(f"{listing(names)} {'are' if names[1:] else 'is'} not used {reason}.")
    return at_most("Settings with no effect", len(unused), 0, " ".join(sentences), matters=False)
