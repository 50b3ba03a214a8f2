"""The meeting's work, kept in the visitor's own browser so that it outlives the page and its kernel.

Each scenario, note and agreement is an entry of its own, so two open pages never overwrite each other's.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import anywidget
import traitlets

from sessf_widgets import catalogue
from sessf_widgets.panels.common.background import attempt
from sessf_widgets.panels.common.bridge import LONGEST_MESSAGE, asset
from sessf_widgets.panels.common.parts import Edits, bare
from sessf_widgets.panels.common.scenario_store import scenario_store
from sessf_widgets.sources.scenarios import Meeting, Scenario

_TYPED = ("name", "notes")
_LOGBOOK = "logbook/"


def entries_of(meeting: Meeting) -> dict[str, str]:
    entries = {"title": meeting.title, "notes": meeting.notes}
    for one in meeting.scenarios:
        entries[f"scenario/{one.id}"] = one.model_dump_json(exclude={*_TYPED, "agreed"})
        entries |= {f"{field}/{one.id}": getattr(one, field) for field in _TYPED}
        entries |= {_agreement(one): one.id} if one.agreed else {}
    return entries


def _agreement(scenario: Scenario) -> str:
    subject, method = scenario.question
    return f"agreed{f'-{method}' * bool(method)}/{subject}"


def meeting_of(entries: Mapping[str, str]) -> Meeting:
    """An entry that cannot be read, as from a later version, is passed over and stays in the browser."""
    scenarios = []
    for text in (text for key, text in entries.items() if key.startswith("scenario/")):
        with suppress(ValueError):
            one = Scenario.model_validate_json(text)
            typed = {field: entries.get(f"{field}/{one.id}", "") for field in _TYPED}
            if one.method in catalogue.METHODS:  # an earlier version kept one agreement for each stock
                agreed = entries.get(_agreement(one), entries.get(f"agreed/{one.subject}")) == one.id
                scenarios.append(one.model_copy(update=typed | {"agreed": agreed}))
    scenarios.sort(key=lambda one: one.pinned)
    return Meeting(title=entries.get("title", ""), notes=entries.get("notes", ""), scenarios=tuple(scenarios))


def _has_moved(key: str, stored: Mapping[str, str], read: Mapping[str, str]) -> bool:
    """Whether an agreement belongs under another key than an earlier version gave it."""
    return stored.get(key) != read.get(key) and (key in read or stored[key] in read.values())


class Storage(anywidget.AnyWidget):
    _esm = asset("storage.js")

    longest_message = traitlets.Int(LONGEST_MESSAGE).tag(sync=True)
    wants_logbooks = traitlets.Bool().tag(sync=True)
    """Whether to load every kept logbook, and not just one that the address names."""

    def __init__(self, opened: Callable[[str], object], *, wants_logbooks: bool = False) -> None:
        """`opened` gets what follows the # of the address, once the kept work has arrived."""
        super().__init__(wants_logbooks=wants_logbooks, **bare(anywidget.AnyWidget, "sessf-storage"))
        self._opened, self._own = opened, Edits()
        self._stored: set[str] = set()
        self._own.watch(scenario_store(), self._meeting_changed, "meeting")
        self._own.watch(scenario_store(), self._uploaded, "uploads")
        self._entries = entries_of(scenario_store().meeting)
        self.on_msg(self._received)

    def _meeting_changed(self, meeting: Meeting) -> None:
        old, self._entries = self._entries, entries_of(meeting)
        changed = {
            key: self._entries.get(key)
            for key in old | self._entries
            if old.get(key) != self._entries.get(key)
        }
        self.send({"put": changed})

    def _uploaded(self, uploads: Mapping[str, bytes]) -> None:
        for checksum in uploads.keys() - self._stored:
            self.send({"file": _LOGBOOK + checksum}, [uploads[checksum]])
        if dropped := self._stored - uploads.keys():
            self.send({"put": dict.fromkeys(_LOGBOOK + checksum for checksum in dropped)})
        self._stored = set(uploads)

    def _received(self, _: object, message: Mapping[str, Any], buffers: Sequence[memoryview]) -> None:
        files = {
            key.removeprefix(_LOGBOOK): bytes(data)
            for key, data in zip(message["files"], buffers, strict=True)
        }
        entries = {
            key: text for key, text in {**self._entries, **message["entries"]}.items() if text is not None
        }
        self._stored |= files.keys()
        with self._own:
            scenario_store().uploads = scenario_store().uploads | files
            scenario_store().meeting = meeting_of(entries)
        self._entries = entries_of(scenario_store().meeting)
        agreements = (key for key in entries | self._entries if key.startswith("agreed"))
        if moved := {
            key: self._entries.get(key) for key in agreements if _has_moved(key, entries, self._entries)
        }:
            self.send({"put": moved})
        if "fragment" in message:
            attempt(lambda: self._opened(message["fragment"]))
            self.send({"opened": True})
