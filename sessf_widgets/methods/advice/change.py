"""Why a figure differs between two stocks as agreed: new data, revised data and each changed setting."""

from dataclasses import dataclass, replace
from itertools import count
from typing import TYPE_CHECKING, Any

from sessf_widgets.catalogue import Method
from sessf_widgets.errors import InputError, suggest
from sessf_widgets.methods.advice.shapley import Cause, shares
from sessf_widgets.methods.advice.vintages import differing, mixed
from sessf_widgets.methods.common.checks import Standing, worst
from sessf_widgets.methods.common.progress import Progress, report
from sessf_widgets.methods.common.result import Result
from sessf_widgets.presentation import Presented
from sessf_widgets.settings import Spec
from sessf_widgets.spellings import as_text
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import listing, quoted, year_list

if TYPE_CHECKING:
    import pandas as pd

MOST_CAUSES = 10
"""Every combination is run, so more are joined by their groups of settings."""
NEW, REVISED, METHOD, OTHERS = "New data", "Revised data", "Method", "Other methods' settings"
_CHIEF = (
    "rbc",
    "tac",
    "mcy",
    "msy",
    "weighted_discards",
    "total",
    "biomass_now",
    "f",
    "f_msy",
    "exact_biomass_ratio",
)


def chief_output(result: Result) -> str | None:
    """The name of the figure that a result is compared by, if it has one."""
    return next((name for name in _CHIEF if name in figures_of(result)), None)


def figure_standing(result: Result, figure: str | None) -> Standing:
    """A figure that a result takes from another method has that method's standing too."""
    return worst(result.standing, getattr(result, f"{figure}_standing", None) or "sound")


def figures_of(result: Result) -> list[str]:
    return [name for name in result.outputs() if isinstance(getattr(result, name), float)]


@dataclass(frozen=True)
class Part:
    cause: str
    detail: str
    change: float


@dataclass(frozen=True, repr=False)
class Change(Presented):
    """A figure before and after, and the part of the difference that each cause made."""

    subject: str
    figure: str
    label: str
    unit: str
    before: float
    after: float
    parts: tuple[Part, ...]
    """Largest first. They sum to `after` − `before`."""
    warnings: tuple[str, ...]
    standing: Standing = "sound"
    """The worse of the two figures'."""
    season: int | None = None
    """That of the last assessment, if the change is from one that the stock's history dates."""
    data_to: int | None = None
    """If the change is from the last assessment, the last year of data that it is taken to have used."""
    basis: str = ""
    """Sentences on how that year is known."""
    is_recalculated: bool = False
    """Whether `before` was never advised, and is only today's figure without the newer data."""

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"parts": [vars(part) for part in self.parts], "warnings": list(self.warnings)}

    def to_frame(self) -> "pd.DataFrame":
        """A row for each cause: `cause`, `detail` and `change`."""
        import pandas as pd

        return pd.DataFrame(self.parts, columns=["cause", "detail", "change"])


def _causes(
    names: list[str], others: list[str], specs: dict[str, Spec], methods: list[Method]
) -> list[Cause]:
    tied = {name for method in methods for name in method.settings_model.alternatives}
    for group in (lambda name: name in tied or name, lambda name: specs[name].group, lambda name: True):
        grouped = {frozenset(other for other in names if group(other) == group(name)) for name in names}
        if len(grouped) + len(others) <= MOST_CAUSES:
            break
    return [*grouped, *(frozenset([name]) for name in others)]


def explain(before: tuple[Stock, Method], after: tuple[Stock, Method], figure: str | None = None) -> Change:
    sides, methods = (before, after), [before[1], after[1]]
    results = [method.run(stock) for stock, method in sides]
    figure = _figure(results, figure)
    old, new = (result.stock for result in results)  # a logbook has become its index by now
    settings = {
        method.name: [dict(method.agreed(stock.agreed)) for stock in (old, new)] for method in methods
    }
    specs = {name: spec for method in methods for name, spec in method.settings_model.specs().items()}
    changed = {name: (a[name], b[name]) for a, b in settings.values() for name in a if a[name] != b[name]}
    data = {
        (False, False): old,
        (True, False): mixed(old, new),
        (False, True): mixed(new, old),
        (True, True): new,
    }
    added, revised = differing(old, data[True, False]), differing(old, data[False, True])
    tables = [{name: table for name, table in s.agreed.items() if name not in settings} for s in (old, new)]
    logbooks = [stock.logbook and stock.reading.checksums.get(stock.logbook.file) for stock in (old, new)]
    details = {
        NEW: added and f"Data for {year_list(added)} were added.",
        REVISED: (revised - {0} and f"Data for {year_list(revised - {0})} were revised.")
        or (revised and "The undated sample was revised.")
        or (logbooks[0] != logbooks[1] and "The logbook was revised."),
        METHOD: methods[0] is not methods[1] and f"{methods[0].title} → {methods[1].title}.",
        OTHERS: tables[0] != tables[1] and "Those that it builds on.",
    }
    causes, runs = (
        _causes(list(changed), [name for name in details if details[name]], specs, methods),
        count(1),
    )

    def value(made: Cause) -> float | None:
        method, (first, second) = methods[METHOD in made], settings[methods[METHOD in made].name]
        stock = replace(data[NEW in made, REVISED in made], agreed=(new if OTHERS in made else old).agreed)
        report(Progress(next(runs), 2 ** len(causes), "combinations"))
        if made in (frozenset(), frozenset().union(*causes)):
            return float(getattr(results[bool(made)], figure))
        try:
            chosen = method.settings_model(**first | {name: second[name] for name in made & first.keys()})
            found: float | None = getattr(method.unchecked(stock, chosen), figure)
        except InputError:
            return None
        return found

    def described(cause: Cause, change: float) -> Part:
        names = sorted(cause)
        words = [
            f"{(specs[name].label + ': ') * (len(names) > 1)}{' → '.join(map(_shown, changed[name]))}."
            if name in changed
            else str(details[name])
            for name in names
        ]
        labels = [specs[name].label if name in changed else name for name in names]
        return Part(
            listing(labels) if len(labels) < 4 else f"{len(labels)} changes together", " ".join(words), change
        )

    parts = [described(*item) for item in shares(causes, value).items() if item[1] or item[0] != {OTHERS}]
    standing = worst(*(figure_standing(result, figure) for result in results))
    about = results[1].outputs()[figure]
    return Change(
        subject=new.name if old.name == new.name else f"{old.name} to {new.name}",
        figure=figure,
        label=about.label,
        unit=about.unit,
        before=getattr(results[0], figure),
        after=getattr(results[1], figure),
        parts=tuple(sorted(parts, key=lambda part: -abs(part.change))),
        warnings=tuple(
            ["One of the two fits is unreliable, and so is this explanation of the change."]
            * (standing == "unusable")
        ),
        standing=standing,
    )


def _shown(value: Any) -> str:
    text = " ".join(as_text(value).split()) or "not set"
    return text if len(text) <= 60 else f"{text[:60]}…"


def _figure(results: list[Result], asked: str | None) -> str:
    shared = [name for name in figures_of(results[1]) if name in figures_of(results[0])]
    if asked and asked not in shared:
        raise InputError(f"They do not both give a figure {quoted(asked)}. {suggest(asked, shared)}")
    if not (figure := asked or next((name for name in _CHIEF if name in shared), None)):
        raise InputError(
            "These two give no single figure in common, so their change cannot be split by cause."
        )
    return figure
