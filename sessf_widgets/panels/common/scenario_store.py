"""The meeting that every panel of this kernel pins to."""

import secrets
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any

import traitlets

from sessf_widgets import catalogue
from sessf_widgets.methods.advice.change import chief_output, figure_standing
from sessf_widgets.methods.common.checks import failures
from sessf_widgets.methods.common.result import Result
from sessf_widgets.sources.scenarios import Meeting, Scenario, logbooks_in
from sessf_widgets.sources.stock_file import write_stock_file
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.version import provenance
from sessf_widgets.views.presenter import view_of


def logbook_checksum(stock: Stock) -> str:
    return stock.reading.checksums.get(stock.logbook.file, "") if stock.logbook else ""


def self_contained(result: Result, whole: Stock) -> Stock:
    """A yearly method's result holds a logbook's index, so it needs no shots unless they fail a check."""
    return result.stock if result.stock and not failures(result.stock.cpue_checks) else whole


class ScenarioStore(traitlets.HasTraits):
    meeting = traitlets.Instance(Meeting, ())
    uploads: Any = traitlets.Dict()
    """The files of uploaded logbooks, by checksum. No scenario or link holds one."""
    pinned = traitlets.Unicode()
    """The id of the last scenario that was pinned in this kernel."""
    folder: Path | None = None

    def logbook(self, name: str, checksum: str) -> bytes | None:
        return self.uploads.get(checksum) or logbooks_in(self.folder)(name, checksum)

    def pin(self, result: Result, whole: Stock, name: str) -> Scenario:
        method, chief = catalogue.METHODS[result.method], chief_output(result)
        assert result.stock
        stock = self_contained(result, whole)
        about = result.outputs()[chief] if chief else None
        scenario = Scenario(
            id=secrets.token_hex(8),
            name=name,
            method=method.name,
            subject=result.stock.name,
            stock_file=write_stock_file(stock),
            logbook_checksum=logbook_checksum(stock),
            pinned=datetime.now(UTC).isoformat(),
            version=provenance(),
            checksums=dict(result.stock.reading.checksums),
            headline=view_of(result).headline,
            measure=f"{about.label} ({about.unit})" if about else "",
            figure=getattr(result, chief) if chief else None,
            standing=figure_standing(result, chief),
        )
        self.meeting = self.meeting.with_scenarios([*self.meeting.scenarios, scenario])
        self.pinned = scenario.id
        return scenario


@cache
def scenario_store() -> ScenarioStore:
    return ScenarioStore()
