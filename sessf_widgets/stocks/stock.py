"""A stock: its data, its agreed settings, and a record of how they were read."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from sessf_widgets.errors import InputError
from sessf_widgets.settings import Settings, Tables, setting
from sessf_widgets.spellings import LARGEST, Amounts, Yearly
from sessf_widgets.stocks.ages import AgeSamples
from sessf_widgets.stocks.annual import Annual, Years, years_in
from sessf_widgets.stocks.lengths import LengthSamples
from sessf_widgets.stocks.logbooks.logbook import Logbook
from sessf_widgets.stocks.synthesis.report import SynthesisReport
from sessf_widgets.words import listing, quoted, span

if TYPE_CHECKING:
    import pandas as pd

SERIES = {
    "catch": "Landed catch",
    "discards": "Discards",
    "total": "Total removals",
    "state": "State catch",
    "cpue": "CPUE",
    "tac": "TAC",
}
"""The series that a stock can hold. All are in tonnes but CPUE, which has any one unit."""
BY_PART = "cpue by part"
"""The role of a column that holds an index for each fleet or zone."""


@dataclass(frozen=True)
class Reading:
    """What the reader made of a table."""

    origin: str
    headers: tuple[str, ...]
    columns: Mapping[str, str]
    """The header that each series, and the year, came from."""
    notes: tuple[str, ...] = ()
    """What was tidied, with no bearing on the meaning."""
    warnings: tuple[str, ...] = ()
    """What had to be interpreted. Every result repeats these."""
    checksums: Mapping[str, str] = field(default_factory=dict)
    """The SHA-256 of each file read, by its name."""
    subjects: Mapping[str, str] = field(default_factory=dict)
    """For a warning that is only about the ages or the lengths, which of those it is."""
    assumed: tuple[str, ...] = ()
    """Units that were guessed. No figure in tonnes is sound until the user gives them."""

    def cautions_for(self, needs: Iterable[str] | None) -> tuple[str, ...]:
        """The warnings, less those about samples that a method with these needs does not read."""
        read = (None, *(self.subjects.values() if needs is None else needs))
        return tuple(warning for warning in self.warnings if self.subjects.get(warning) in read)

    @property
    def unused(self) -> tuple[str, ...]:
        return tuple(header for header in self.headers if header not in self.columns.values())

    def adding(self, notes: Iterable[str], warnings: Iterable[str]) -> "Reading":
        return replace(
            self,
            notes=tuple(dict.fromkeys((*self.notes, *notes))),
            warnings=tuple(dict.fromkeys((*self.warnings, *warnings))),
        )

    def changes(self) -> tuple[str, ...]:
        """Whatever was added up, converted, filled or left out, a sentence each."""
        return self.notes

    def to_dict(self) -> dict[str, Any]:
        """A result's `read`, fit for JSON."""
        return {
            "origin": self.origin,
            "columns": dict(self.columns),
            "unused": list(self.unused),
            "changes": list(self.changes()),
            "cautions": list(self.warnings),
        }


class Truth(Settings):
    """What is known of a simulated stock, to set beside the estimates."""

    k: float | None = setting(None, "K", "Unfished biomass.", unit="t", gt=0, le=LARGEST)
    r: float | None = setting(None, "r", "The intrinsic rate of increase.", gt=0, le=10)
    msy: float | None = setting(None, "MSY", "Maximum sustainable yield.", unit="t", gt=0, le=LARGEST)
    z: float | None = setting(None, "Z", "Recent total mortality of fully selected fish.", ge=0, le=10)
    biomass: Yearly = setting((), "Biomass", "Tonnes at the start of each year.")
    efficiency: Amounts = setting(
        (), "Gear efficiency", "The share of the fish in its path that a gear takes."
    )


class Uncertainty(Settings):
    """How well a stock's data are known."""

    cpue: Yearly = setting((), "Error of CPUE", "The standard error of each year's log CPUE.")


@dataclass(frozen=True, eq=False, repr=False)
class Stock:
    """One stock's yearly data and agreed settings. Make one with `load_stock`."""

    name: str
    series: Mapping[str, Annual]
    reading: Reading
    source: str = ""
    agreed: Tables = field(default_factory=dict)
    further_indices: Mapping[str, Annual] = field(default_factory=dict)
    """Indices of abundance besides the CPUE, by their headers."""
    ages: AgeSamples | None = None
    truth: Truth | None = None
    logbook: Logbook | None = None
    absent_logbook: str = ""
    """The name of a logbook that its file names, and that was not there."""
    cpue_error: Annual = field(default_factory=Annual.known)
    """The standard error of log CPUE, where that is known."""
    cpue_checks: tuple[Any, ...] = ()
    """Those of a CPUE standardised from its logbook, which every result that rests on it carries."""
    lengths: LengthSamples | None = None
    synthesis: tuple[SynthesisReport, ...] = ()
    """Stock Synthesis assessments: the base case, and then any sensitivities."""
    unedited: Tables | None = None
    """In a working copy, the tables as they were agreed. Its `agreed` then holds the edits too."""
    geometric_mean: Annual = field(default_factory=Annual.known)
    """The CPUE before it was standardised, which the report shows and no method reads."""
    layout: Mapping[str, Any] = field(default_factory=dict)
    """The settings with which its own table was read. Next year's table is read with them too."""
    index_errors: Mapping[str, Annual] = field(default_factory=dict)
    """As `cpue_error`, for any of the further indices."""

    def __repr__(self) -> str:
        held = [
            *self.series,
            *(name for name in ("ages", "lengths", "logbook", "synthesis") if getattr(self, name)),
        ]
        return f"<Stock {self.name!r}, {self.coverage}: {', '.join(held)}>"

    def __getitem__(self, name: str) -> Annual:
        """A series, which is empty if the stock lacks it."""
        if name not in SERIES:
            raise KeyError(name)
        return self.series.get(name) or Annual.known()

    @property
    def indices(self) -> dict[str, Annual]:
        """Every index of abundance by name, the CPUE first."""
        return ({SERIES["cpue"]: self["cpue"]} if self["cpue"] else {}) | dict(self.further_indices)

    @property
    def columns(self) -> dict[str, Annual]:
        return {**self.series, **self.further_indices}

    @property
    def period(self) -> tuple[int, int]:
        """The years of its yearly table, or failing that of its logbook or its samples."""
        if self.logbook and not self.series:
            return self.logbook.period
        if (samples := self.ages or self.lengths) and not self.series:
            return int(samples.years[0]), int(samples.years[-1])
        firsts, lasts = zip(*(series.period for series in self.columns.values()), strict=True)
        return min(firsts), max(lasts)

    @property
    def coverage(self) -> str:
        return span(self.period) if self.period[0] else "one undated sample"

    @property
    def years(self) -> Years:
        return years_in(self.period)

    def to_frame(self) -> "pd.DataFrame":
        """The data by year, with NaN where a value is missing."""
        import pandas as pd

        columns = {name: series.on(self.years) for name, series in self.columns.items()}
        return pd.DataFrame(columns, index=pd.Index(self.years, name="year"))

    def lacks(self, needs: Iterable[str]) -> list[str]:
        """Those of the series that it has not. The need for an 'index' is met by any index of abundance.

        A logbook stands in for catch and for an index, since a method is given them from it.
        """
        held = {*self.series, *["catch"] * ("total" in self.series), *["index"] * bool(self.indices)}
        held |= {name for name in ("ages", "lengths") if getattr(self, name)}
        if self.logbook:
            is_indexed = not self.indices or bool(self.agreed.get("standardise", {}).get("replace_cpue"))
            held |= {"logbook", "catch", "index", *["cpue"] * is_indexed}
        return [name for name in needs if name not in held]

    def require(self, *needs: str) -> None:
        for name in self.lacks(needs):
            if self.absent_logbook and name in ("logbook", "cpue", "index"):
                raise InputError(
                    f"This method needs the logbook {quoted(self.absent_logbook)}, which a saved stock file "
                    "never holds. Put it in the same folder, or choose both files together."
                )
            if name == "logbook":
                raise InputError(
                    "This method needs a logbook, and the stock has none. Give a table with a row for each "
                    "shot, and columns such as Year, Catch, Effort and Vessel: alone, beside the yearly "
                    "table, or as 'logbook' in a stock file."
                )
            if name == "ages":
                raise InputError(
                    "This method needs an age table, and the stock has none. Give one, with columns such "
                    "as Year, Age and Count: alone, beside the yearly table, or as 'ages' in a stock file."
                )
            if name == "lengths":
                raise InputError(
                    "This method needs a length table, and the stock has none. Give one, with columns such "
                    "as Year, Length and Count: alone, beside the yearly table, or as 'length_table' in a "
                    "stock file."
                )
            name = "cpue" if name == "index" else name
            if name == "cpue" and (indices := self.further_indices):
                raise InputError(
                    f"This method reads one CPUE series, and the table has {listing(map(quoted, indices))}. "
                    "Choose one with `cpue_column`.",
                    setting="cpue_column",
                    choices=indices,
                )
            unused = self.reading.unused
            seen = f" Columns not used: {listing(map(quoted, unused))}." if unused else ""
            seen += " Name any that add up to it with `fleet_columns`." * (
                name == "catch" and len(unused) > 1
            )
            raise InputError(
                f"This method needs a '{SERIES[name]}' column with values in it, and the table has none. "
                f"Add one, or name it with `{name}_column`.{seen}",
                setting=f"{name}_column",
                choices=unused,
            )

    def agreeing_to(self, settings: Settings) -> "Stock":
        """This stock, with `settings` as their method's agreed ones."""
        others = {name: table for name, table in self.agreed.items() if name != settings.table}
        inherited = settings.unchecked(**settings.stated(others))
        plain, specs = inherited.to_dict(), settings.specs()
        confirmed = {
            key for key in specs if specs[key].unset and settings.has(key) and not inherited.has(key)
        }
        table = {
            key: value for key, value in settings.to_dict().items() if value != plain[key] or key in confirmed
        }
        return replace(self, agreed={**others, settings.table: table})
