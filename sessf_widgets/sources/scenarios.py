"""A meeting's pinned scenarios and notes, and the versioned file that holds them with their data."""

import json
from collections.abc import Callable
from hashlib import sha256
from pathlib import Path, PurePosixPath
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError, within
from sessf_widgets.sources.format_number import check_format
from sessf_widgets.sources.stock_file import read_stock_file
from sessf_widgets.stocks.files import BUNDLED, file_bytes
from sessf_widgets.stocks.grid import check_size, decode
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import quoted

KIND, FORMAT = "sessf-widgets scenarios", 1
MOST_SCENARIOS = 200

Logbooks = Callable[[str, str], bytes | None]
"""It finds a logbook's file by its name and checksum, since no saved file may hold one."""


def logbooks_in(*folders: Path | None) -> Logbooks:
    """It gives only a file whose checksum the asker knows, from those folders or the bundle."""

    def find(name: str, checksum: str) -> bytes | None:
        for folder in filter(None, (*folders, BUNDLED)):
            for path in (
                path for path in (folder, *folder.rglob("*")) if path.name == name and path.is_file()
            ):
                if sha256(data := file_bytes(path)).hexdigest() == checksum:
                    return data
        return None

    return find


def stock_from(text: str, origin: str, logbook_checksum: str, logbooks: Logbooks) -> Stock:
    """A stock from a stock file that came from outside, and so may name no file on this computer."""

    def open_series(path: str) -> bytes:
        if data := logbooks(PurePosixPath(path).name, logbook_checksum):
            return data
        raise InputError(
            f"It needs {quoted(path)}, which it does not hold: a logbook is never saved or put in a link. "
            "Upload that file, unchanged, in any app first."
        )

    return read_stock_file(text.encode(errors="replace"), origin, open_series, {})


class _Model(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Scenario(_Model):
    id: str = Field(pattern=r"^[0-9a-f]{8,32}$")
    name: str = ""
    notes: str = ""
    agreed: bool = False
    method: str
    subject: str
    """The stock's name."""
    stock_file: str
    """Its data, with the scenario's settings as the agreed ones."""
    logbook_checksum: str = ""
    pinned: str
    """When, in ISO 8601."""
    version: str
    checksums: dict[str, str]
    """Those of the files that the data came from."""
    headline: str
    measure: str
    figure: float | None
    """The answer as it was pinned: in words, and as the method's chief output with its label."""
    standing: Literal["sound", "illustrative", "unusable", ""] = ""
    """That figure's. A file from before results had a standing leaves it empty."""

    @property
    def sets_catch(self) -> bool:
        """Whether it gives the stock's catch advice, as a strategy or a life history does not."""
        method = catalogue.METHODS[self.method]
        quotes_advice = (
            self.measure.startswith(("RBC", "Tier 4 RBC", "Indicative TAC")) or method.subject == "advice"
        )
        return method.subject != "simulation" and bool(method.gives or quotes_advice)

    @property
    def question(self) -> tuple[str, str]:
        """What agreeing to it would settle: its stock's catch, or else its own method's question."""
        return self.subject, "" if self.sets_catch else self.method

    @property
    def agreement(self) -> str:
        """A sentence for its stock's history."""
        return f"It was agreed as {quoted(self.name, 200)}. {self.notes}".strip()

    def stock(self, logbooks: Logbooks) -> Stock:
        return stock_from(self.stock_file, f"Scenario {quoted(self.name)}", self.logbook_checksum, logbooks)


class Meeting(_Model):
    title: str = ""
    notes: str = ""
    scenarios: tuple[Scenario, ...] = ()

    def with_scenarios(self, scenarios: Any) -> Self:
        if len(scenarios := tuple(scenarios)) > MOST_SCENARIOS:
            raise InputError(
                f"A meeting holds at most {MOST_SCENARIOS} scenarios. Save these, and remove some."
            )
        return self.model_copy(update={"scenarios": scenarios})

    def changing(self, scenario: Scenario, **changes: Any) -> Self:
        """A question has one agreed scenario at most, so agreeing to one withdraws its rival."""

        def changed(other: Scenario) -> Scenario:
            if other.id == scenario.id:
                return other.model_copy(update=changes)
            is_rival = changes.get("agreed") and other.question == scenario.question
            return other.model_copy(update={"agreed": False}) if is_rival else other

        return self.with_scenarios(map(changed, self.scenarios))

    def find(self, key: str | None) -> Scenario | None:
        return next((one for one in self.scenarios if one.id == key), None)

    def rival_of(self, scenario: Scenario) -> Scenario | None:
        """Any other scenario that is agreed on the same question."""
        others = (one for one in self.scenarios if one.agreed and one.id != scenario.id)
        return next((one for one in others if one.question == scenario.question), None)

    def joined(self, other: "Meeting") -> Self:
        """With another meeting's work added. Both sets of notes are kept, and its own agreements stand."""
        meeting = self
        for new in other.scenarios:
            if not (old := meeting.find(new.id)):
                old = new.model_copy(update={"agreed": False})
                meeting = meeting.with_scenarios([*meeting.scenarios, old])
            is_agreed = old.agreed or (new.agreed and not meeting.rival_of(new))
            meeting = meeting.changing(old, notes=_both(old.notes, new.notes), agreed=is_agreed)
        return meeting.model_copy(
            update={"title": self.title or other.title, "notes": _both(self.notes, other.notes)}
        )

    def by_stock(self) -> dict[str, list[Scenario]]:
        subjects = dict.fromkeys(scenario.subject for scenario in self.scenarios)
        return {subject: [one for one in self.scenarios if one.subject == subject] for subject in subjects}


def _both(first: str, second: str) -> str:
    return second if first in second else first if second in first else f"{first}\n\n{second}"


def write_meeting(meeting: Meeting) -> str:
    return (
        json.dumps({"kind": KIND, "format": FORMAT, **meeting.model_dump()}, indent=1, ensure_ascii=False)
        + "\n"
    )


def read_meeting(data: bytes, origin: str) -> Meeting:
    with within(origin):
        check_size(len(data))
        try:
            document = json.loads(decode(data))
        except (ValueError, RecursionError):
            raise InputError(
                "It is damaged, or is not a file of scenarios. Choose the .json file that Save scenarios "
                "made, or an earlier copy of it."
            ) from None
        if not isinstance(document, dict) or document.pop("kind", None) != KIND:
            raise InputError("It is not a file of scenarios. Choose the .json file that Save scenarios made.")
        version = document.pop("format", None)
        check_format(1 if version is True else version, FORMAT)  # format 1 took JSON's true for its number
        try:
            meeting = Meeting.model_validate(document)
        except ValidationError as error:
            fault = error.errors()[0]
            place = " ".join(str(part + 1 if isinstance(part, int) else part) for part in fault["loc"])
            raise InputError(
                f"It is damaged at {quoted(place)}: {fault['msg']}. Use an earlier copy."
            ) from None
        for scenario in meeting.scenarios:
            if scenario.method not in catalogue.METHODS:
                raise InputError(
                    f"It uses a method {quoted(scenario.method)} that this version lacks. Upgrade "
                    "sessf-widgets."
                )
        if len({scenario.id for scenario in meeting.scenarios}) < len(meeting.scenarios):
            raise InputError("It is damaged: two scenarios have one id. Use an earlier copy.")
        return meeting.with_scenarios(meeting.scenarios)
