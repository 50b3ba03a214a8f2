"""The stock file's [advice] table, and its [[history]]."""

import json
import re
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, ConfigDict, PlainSerializer, field_validator

from sessf_widgets import catalogue, homes
from sessf_widgets.errors import InputError, suggest, within
from sessf_widgets.settings import FRACTION, Settings, setting, tonnage
from sessf_widgets.spellings import FIRST_YEAR, LAST_YEAR
from sessf_widgets.words import as_key, quoted

LONGEST_DISCUSSION = 100_000


def _first_year(value: Any) -> Any:
    """A season such as 2022/23 goes by its first year, as it does in a table."""
    found = re.fullmatch(r"\s*(\d{4})\s*[-–/]\s*(\d\d){1,2}\s*", value) if isinstance(value, str) else None
    return found[1] if found else value


Year = Annotated[int | None, BeforeValidator(_first_year)]


def _year(label: str, help: str) -> Any:
    return setting(None, label, help, ge=FIRST_YEAR, le=LAST_YEAR)


def _share(label: str, help: str, **bounds: Any) -> Any:
    return setting(None, label, help, unit=FRACTION, home=homes.POLICY, **bounds)


class EarlierAdvice(Settings):
    """One entry of a stock's history."""

    season: Year = _year("Season", "The fishing season that the advice was for.")
    data_to: Year = _year("Data to", "The last year of the index or the samples that it used.")
    rbc: float | None = tonnage("RBC", "The recommended biological catch, after any limit on its change.")
    rule_rbc: float | None = tonnage("RBC before the limit", "The rule's own, if that limit changed it.")
    tac: float | None = tonnage("TAC", "The total allowable catch that was set, for the whole of any quota.")
    method: str | None = setting(None, "Method", "The method that gave the advice.")
    note: str | None = setting(None, "Note", "Where the figures come from, and anything that is inferred.")

    def check(self) -> None:
        if self.season is None:
            raise InputError("It has no season. Add a line such as season = 2022.")
        if (self.data_to or 0) > self.season:
            raise InputError(f"Advice for {self.season} cannot rest on data to {self.data_to}. Correct one.")

    def plain(self) -> dict[str, Any]:
        return self.model_dump(exclude_none=True)

    def __str__(self) -> str:
        return json.dumps(self.plain())


def _entries(given: Any) -> tuple[EarlierAdvice, ...]:
    items = json.loads(f"[{given}]") if isinstance(given, str) else given
    entries: dict[int | None, EarlierAdvice] = {}
    for number, item in enumerate(items if isinstance(items, list | tuple) else [items], 1):
        with within(f"Entry {number} of the history"):
            if not isinstance(item, Mapping | EarlierAdvice):
                raise InputError(f"{quoted(item)} is not a table. Start each entry with [[history]].")
            entry = EarlierAdvice(**{as_key(key): value for key, value in dict(item).items()})
            if entries.setdefault(entry.season, entry) is not entry:
                raise InputError(f"The season {entry.season} is given twice. Keep one entry for it.")
    return tuple(sorted(entries.values(), key=lambda entry: entry.season or 0))


History = Annotated[
    tuple[EarlierAdvice, ...],
    BeforeValidator(_entries),
    PlainSerializer(lambda entries: [entry.plain() for entry in entries]),
]


class AdviceSettings(Settings):
    model_config = ConfigDict(title="Advice")
    table = "advice"

    method: str | None = setting(None, "Method", "Any that gives a catch. If not set, the best supported.")
    season: Year = _year("Season", "The fishing season that the advice is for.")
    data_to: Year = _year(
        "Data to", "The last year of data that this season should have. If not set, it follows the history."
    )
    quota: str | None = setting(None, "Shared quota", "Stocks that name one quota share a TAC.")
    discussion: str | None = setting(
        None, "Discussion", "Your own text for the report, in Markdown.", max_length=LONGEST_DISCUSSION
    )
    history: History = setting((), "History", "The earlier assessments, each under [[history]].")
    tac_from_history: bool = setting(
        True,
        "TAC from the history",
        "Whether the history's last TAC is the current one, which limits the change.",
    )
    previous_rbc: float | None = tonnage("Previous RBC", "The last advice.", homes.POLICY)
    rbc_change_limit: float | None = _share("Limit on RBC change", "As a share of that.", ge=0, le=1)
    target_depletion: float | None = _share("Target biomass", "As a share of unfished.", ge=0.01, le=1)
    limit_depletion: float | None = _share("Limit biomass", "As a share of unfished.", ge=0, lt=1)
    expected_level: float = setting(
        0.9,
        "Expected range",
        "The share of later years that the range expected of the index should hold.",
        unit=FRACTION,
        gt=0,
        lt=1,
    )
    expected_years: int = setting(
        4, "Expected from", "How many years before the last assessment set the expected index.", ge=1, le=20
    )
    breakout_years: int = setting(
        1, "Years outside", "How many of the latest years must lie outside that range to count.", ge=1, le=10
    )

    @field_validator("method")
    @classmethod
    def _gives_a_catch(cls, given: str | None) -> str | None:
        names = [name for name, method in catalogue.METHODS.items() if method.gives]
        name = given and given.lower().replace("_", "-").replace(" ", "-").replace("tier-", "tier")
        if name and name not in names:
            own = "For a rule of your own, name its file with --rules"
            raise ValueError(f"no method of that name gives a catch. {suggest(name, names)} {own}")
        return name
