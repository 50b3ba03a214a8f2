"""The assessment report: every stock against its last assessment, with the assumptions and the methods."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sessf_widgets.methods.advice.quota import Quota
from sessf_widgets.version import provenance
from sessf_widgets.views.advice.history import quota_summary
from sessf_widgets.views.advice.report import methods
from sessf_widgets.views.advice.report.chapter import Chapter, chapter_of, table
from sessf_widgets.views.advice.report.prose import joined
from sessf_widgets.views.advice.report.tables import grid_of
from sessf_widgets.views.advice.sheet.content import LONGEST_NAME
from sessf_widgets.views.advice.sheet.document import (
    ACCENT,
    MUTED,
    STYLES,
    Block,
    Contents,
    Page,
    Span,
    Style,
    Text,
    printable,
)
from sessf_widgets.views.advice.sheet.forms import Document
from sessf_widgets.views.common.tables import Column
from sessf_widgets.words import counted, span

__all__ = ["Chapter", "chapter_of", "report_of"]

TITLE = "Stock assessment report"
MOST_STOCKS_IN_DETAIL = 6
"""With more, the contents leave out the parts of each stock's section."""
_STYLES = STYLES | {
    "cover": Style(26, 32, 24, bold=True, after=4),
    "title": Style(17, 22, 0, bold=True, after=2),
    "heading": Style(12.5, 16, 14, ACCENT, bold=True),
    "subheading": Style(10.5, 14, 10, bold=True),
    "front": Style(12.5, 16, 24, ACCENT, bold=True),
    "body": Style(10, 14, 7),
    "equation": Style(10, 14, 5),
    "caption": Style(9, 12, 9, MUTED, after=2),
    "table-caption": Style(9, 12, 9, MUTED, after=2),
    "data": Style(8, 9.5),
    "contents": Style(10, 13.5, 5, bold=True),
    "subcontents": Style(9.5, 12.5),
}
_BOLD = frozenset(["bold"])


def report_of(chapters: Sequence[Chapter], quotas: Sequence[Quota], date: str) -> Document:
    before = [_summary(chapters, quotas), methods.assumptions(chapters)]
    after = [methods.methods(chapters), methods.references(chapters)]
    counts: Counter[str] = Counter()
    parts = (*before, *(chapter.blocks for chapter in chapters), *after)
    pages = [_numbered(tuple(part), number, counts) for number, part in enumerate(parts, 1)]
    of_stocks = pages[len(before) : -len(after)] if len(chapters) > MOST_STOCKS_IN_DETAIL else []
    headings = [
        block
        for page in pages
        for block in (page[:1] if any(page is one for one in of_stocks) else page)
        if isinstance(block, Text) and block.style in ("title", "heading")
    ]
    front = (*_cover(chapters, date), Text("Contents", "front"), Contents(tuple(headings)))
    return Document(TITLE, (front, *pages), styles=_STYLES, is_long=True)


def _cover(chapters: Sequence[Chapter], date: str) -> Iterator[Block]:
    advices = [one.evidence.result for one in chapters if one.evidence.result]
    seasons = [advice.season for advice in advices if advice.season]
    subject = counted(len(chapters), "stock") if chapters[1:] else chapters[0].evidence.name
    season = (
        f", with advice for {span((min(seasons), max(seasons)))}"
        if seasons and len(seasons) == len(advices)
        else ""
    )
    yield Text(TITLE, "cover")
    yield Text(f"{printable(subject, LONGEST_NAME)}{season}", "sound")
    yield Text(f"Made on {date}, with sessf-widgets {provenance()}.", "subtitle")


def _summary(chapters: Sequence[Chapter], quotas: Sequence[Quota]) -> Iterator[Block]:
    evidence = [chapter.evidence for chapter in chapters]
    advices = [one.result if one.is_advice else None for one in evidence]

    def column(title: str, name: str, form: str = ",.1f") -> Column:
        values = [getattr(advice, name, None) for advice in advices]
        return Column(title, ["–" if value is None else format(value, form) for value in values], ">")

    columns = (
        Column("Stock", [one.name for one in evidence]),
        Column("Method", [one.method or "–" for one in evidence]),
        column("Season", "season", "d"),
        column("Previous RBC (t)", "previous_rbc"),
        column("RBC (t)", "rbc"),
        column("Limited RBC (t)", "rbc_limited"),
        column("Indicative TAC (t)", "tac"),
        Column("Standing", [one.standing.capitalize() or "No advice" for one in evidence]),
    )
    shared = [quota for quota in quotas if quota.is_shared]
    caption = (
        "The advice for each stock."
        + " For one that shares a quota, the TAC is its part of that." * bool(shared)
    )
    yield Text("Summary", "title")
    yield joined(
        Span("", target="advice"),
        " gives each stock's recommended biological catch (RBC), and the total allowable catch (TAC) that "
        "would follow from it. CPUE is the catch per unit of effort.",
    )
    yield from table("advice", caption, grid_of(columns, (0.22, 0.13, 0.09, 0.11, 0.1, 0.11, 0.12, 0.12)))
    for chapter in chapters:
        yield joined(Span(f"{printable(chapter.evidence.name, LONGEST_NAME)}. ", _BOLD), chapter.findings)
    for quota in shared:
        yield joined(Span(f"The {printable(quota.name, LONGEST_NAME)} quota. ", _BOLD), quota_summary(quota))


def _numbered(page: Page, section: int, counts: Counter[str]) -> Page:
    """With its headings and captions numbered, and each reference to a caption filled in."""
    blocks, captions, parts = list(page), dict[str, Span](), 0
    for at, block in enumerate(blocks):
        if isinstance(block, Text) and block.style.endswith("caption"):
            counts[kind := "Table" if block.style == "table-caption" else "Figure"] += 1
            number, anchor = f"{kind} {counts[kind]}", f"{kind.lower()}-{counts[kind]}"
            captions[block.anchor] = Span(number, target=anchor)
            blocks[at] = replace(block, number=number, anchor=anchor)
        elif isinstance(block, Text) and block.style in ("title", "heading"):
            parts += block.style == "heading"
            number = f"{section}.{parts}" if parts else str(section)
            blocks[at] = replace(block, number=number, anchor=f"section-{number.replace('.', '-')}")
    for at, block in enumerate(blocks):
        if isinstance(block, Text) and any(one.target for one in block.spans):
            blocks[at] = joined(*(captions.get(one.target, one) for one in block.spans), style=block.style)
    return tuple(blocks)
