"""A printed document as plain data, with the measurements that its HTML and Word forms share.

Lengths are in points. Every line has an exact height, so a substituted font cannot deepen it.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from sessf_widgets.catalogue import labelled
from sessf_widgets.views.common.charts import BLUE, INK, Chart

A4, MARGIN, FOOT = (595.3, 841.9), 40, 26
"""The foot lies in the bottom margin, which it deepens by that much."""
WIDTH, HEIGHT = A4[0] - 2 * MARGIN, A4[1] - 2 * MARGIN - FOOT
PAD = (5, 2)
"""Beside, and above and below, the text of a cell."""
PICTURE = (WIDTH / 2 - 2 * PAD[0], 127)
MUTED, ACCENT, RULE, WASH = "#53616f", "#005a8e", "#dbe2e8", "#f3f6f9"
DISCLAIMER = (
    "RBC is the recommended biological catch, and TAC the total allowable catch. These figures are not "
    "official advice, and the management authority sets each TAC. sessf-widgets is independent of CSIRO "
    "and AFMA."
)


class Style(NamedTuple):
    size: float
    line: float
    before: float = 0
    colour: str = INK
    bold: bool = False
    indent: float = 0
    after: float = 0


STYLES = {
    "title": Style(19, 23, bold=True),
    "subtitle": Style(10, 13, 1, MUTED),
    "sound": Style(14, 18, 9, bold=True),
    "illustrative": Style(14, 18, 9, "#7a4b00", bold=True),
    "unusable": Style(14, 18, 9, "#a32d00", bold=True),
    "heading": Style(12, 16, 11, ACCENT, bold=True),
    "body": Style(10, 13.5, 3),
    "bullet": Style(9.5, 12.5, 3, indent=12),
    "failure": Style(9.5, 12.5, 3, "#a32d00", bold=True, indent=12),
    "cell": Style(9, 12),
    "strong": Style(9, 12, bold=True),
    "figure": Style(16, 20, 0, BLUE, bold=True),
    "small": Style(8, 10.5, 0, MUTED),
}
"""A headline takes the style named for its standing."""
GAP = 4
"""Above a table, or a row of figures or charts."""
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
"""Word's XML cannot hold some of these, and others would reverse the text that follows them."""


def printable(text: str, most: int) -> str:
    """Any text as one paragraph of at most that many characters, marked where it was cut."""
    line = " ".join(UNPRINTABLE.sub(" ", text).split())
    return line if len(line) <= most else f"{line[: most - 1].rstrip()}…"


def message(text: str, most: int) -> str:
    """The same for a method's words, which name settings in backticks."""
    return printable(labelled(text), most)


class Span(NamedTuple):
    """Some words of a paragraph."""

    words: str
    looks: frozenset[str] = frozenset()
    """Any of 'italic' and 'bold'."""
    target: str = ""
    """The anchor of the paragraph that it refers to."""


@dataclass(frozen=True)
class Text:
    words: str
    style: str = "body"
    link: str = ""
    """An address, relative to the document."""
    spans: tuple[Span, ...] = ()
    """Its words in parts, if they are not all alike."""
    number: str = ""
    """What goes before a heading or a caption, such as '3.1' or 'Table 4'."""
    anchor: str = ""


@dataclass(frozen=True)
class Contents:
    headings: tuple[Text, ...]


@dataclass(frozen=True)
class Grid:
    """A table across the page."""

    header: tuple[str, ...]
    """Empty if it has none."""
    rows: tuple[tuple[Text, ...], ...]
    shares: tuple[float, ...]
    """Of the page's width, for each column."""
    numeric: tuple[int, ...] = ()
    """The columns that align to the right."""


@dataclass(frozen=True)
class Tiles:
    """The chief figures side by side, each as its label, its value and a note."""

    items: tuple[tuple[Text, Text, Text], ...]


@dataclass(frozen=True, eq=False)
class Picture:
    chart: Chart

    @cached_property
    def png(self) -> bytes:
        """Drawn once, for every form and document that shows it."""
        from sessf_widgets.views.common.images import image

        return image(replace(self.chart, wide=False, tall=False), "png", scale=0.8)  # for text of 8 points

    @property
    def title(self) -> Text:
        return Text(printable(self.chart.title, 110), "strong")

    @property
    def description(self) -> str:
        return printable(f"{self.chart.title}: {self.chart.y.label} against {self.chart.x.label}", 250)

    @property
    def legend(self) -> list[tuple[str, str, str]]:
        """Each entry's symbol, its colour as it looks on paper, and its label."""
        return [
            (
                "■" if path.fill else "●" if not path.width else "– –" if path.dashed else "▬",
                _on_white(path.colour, max(path.fill, 0.25) if path.fill else 1),
                printable(path.label.partition(": drag")[0], 40),
            )
            for path in self.chart.legend
        ]


def _on_white(colour: str, opacity: float) -> str:
    return "#" + bytes(round(255 - opacity * (255 - part)) for part in bytes.fromhex(colour[1:])).hex()


@dataclass(frozen=True)
class Pictures:
    """One or two charts in a row."""

    items: tuple[Picture, ...]


Block = Text | Grid | Tiles | Pictures | Contents
Page = tuple[Block, ...]


@dataclass(frozen=True)
class Layout:
    title: str
    pages: tuple[Page, ...]
    """Each starts a new sheet of paper."""
    styles: Mapping[str, Style] = field(default_factory=lambda: STYLES, kw_only=True)
    is_long: bool = field(default=False, kw_only=True)
    """Whether its pages run on over several sheets, which are then numbered."""

    def draw(self) -> list[bytes]:
        """Its charts. They are otherwise drawn when a form first needs them."""
        rows = (block for page in self.pages for block in page if isinstance(block, Pictures))
        return [picture.png for row in rows for picture in row.items]
