"""A view: the answer in words, and sections of charts and tables."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from sessf_widgets.methods.common.checks import Check, Standing
from sessf_widgets.settings import Settings
from sessf_widgets.views.common.charts import Chart
from sessf_widgets.views.common.tables import Notes, Table
from sessf_widgets.views.common.trees import Tree

Block = Chart | Table | Notes | Tree


@dataclass(frozen=True, eq=False)
class Section:
    title: str
    blocks: Callable[[], Iterable[Block]]
    """Called only when the section is shown, so that a slider pays for one section at most."""
    slow: bool = False
    """Whether its blocks take many runs of the method, so that a panel makes them off its main thread."""


@dataclass(frozen=True, eq=False)
class View:
    subject: str
    headline: str
    detail: str
    warnings: tuple[str, ...]
    sections: tuple[Section, ...]
    summary: Table | None = None
    """What the command line prints below the answer, if the outputs are more than single values."""
    standing: Standing = "sound"
    checks: tuple[Check, ...] = ()
    data_changes: tuple[str, ...] = ()
    """What the reader added up, converted, filled or left out."""
    ignored: tuple[str, ...] = ()
    """On any of the stock's shared facts that its method does not use."""
    settings: type[Settings] | None = None
    """Those that its words name in backticks."""
    record: str = ""
    """Its method's record on real indices, in words."""
